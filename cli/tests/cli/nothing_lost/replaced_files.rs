//! An output that exists already keeps its links and its mode.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use crate::leagues::SMALL;
use crate::sandbox::{Sandbox, assert_has};

fn sandbox() -> Sandbox {
    Sandbox::with(&[("small.toml", SMALL), ("old.json", "old")])
}

#[test]
fn the_mode_is_kept_by_the_file_and_by_its_copy() {
    let sandbox = sandbox();
    fs::set_permissions(sandbox.path("old.json"), Permissions::from_mode(0o600)).unwrap();
    sandbox.expect(0, "solve small.toml -o old.json");
    for file in ["old.json", "matchday-kept/old.1.json"] {
        assert_eq!(fs::metadata(sandbox.path(file)).unwrap().mode() & 0o777, 0o600, "{file}");
    }
    assert_eq!(sandbox.json("old.json")["status"], "optimal");
}

#[test]
fn a_chain_of_links_is_followed_to_its_end_whether_or_not_that_exists() {
    for end in ["old.json", "new.json"] {
        let sandbox = sandbox();
        fs::create_dir(sandbox.path("folder")).unwrap();
        symlink("folder/middle.json", sandbox.path("first.json")).unwrap();
        symlink(format!("../{end}"), sandbox.path("folder/middle.json")).unwrap();
        sandbox.expect(0, "solve small.toml -o first.json");
        assert!(sandbox.path("first.json").is_symlink());
        assert!(sandbox.path("folder/middle.json").is_symlink());
        assert_eq!(sandbox.json(end)["status"], "optimal");
    }
}

#[test]
fn a_loop_of_links_is_refused_and_left_alone() {
    let sandbox = sandbox();
    symlink("b.json", sandbox.path("a.json")).unwrap();
    symlink("a.json", sandbox.path("b.json")).unwrap();
    assert_has(&sandbox.expect(2, "solve small.toml -o a.json").err, "a.json: cannot be written");
    assert!(sandbox.path("a.json").is_symlink() && sandbox.path("b.json").is_symlink());
}
