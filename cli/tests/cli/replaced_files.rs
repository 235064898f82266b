//! An output that exists already keeps its links, and who may use it.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::process::Command;

use crate::leagues::SMALL;
use crate::sandbox::{Sandbox, assert_has};

fn sandbox() -> Sandbox {
    Sandbox::with(&[("small.toml", SMALL), ("old.json", "old")])
}

#[test]
fn owner_group_and_mode_are_kept() {
    let sandbox = sandbox();
    let file = sandbox.path("old.json");
    // Who is not root can still hand a file to another of their own groups, if they have one.
    if chown(&file, Some(1234), Some(4321)).is_err() {
        let groups = Command::new("id").arg("-G").output().unwrap().stdout;
        let last = String::from_utf8(groups).unwrap().split_whitespace().last().unwrap().parse();
        let _ = chown(&file, None, last.ok());
    }
    fs::set_permissions(&file, Permissions::from_mode(0o660)).unwrap();
    let access = || fs::metadata(&file).map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = access();
    sandbox.expect(0, "solve small.toml -o old.json");
    assert_eq!(access(), before);
    assert_eq!(sandbox.json("old.json")["status"], "optimal");
}

#[cfg(target_os = "linux")]
#[test]
fn extended_attributes_are_kept() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};

    let sandbox = sandbox();
    let file = sandbox.path("old.json");
    let is_supported = setxattr(&file, "user.team", b"Ash", XattrFlags::empty()).is_ok();
    sandbox.expect(0, "solve small.toml -o old.json");
    let mut value = [0_u8; 3];
    let kept = getxattr(&file, "user.team", &mut value[..]).ok().map(|_| value);
    assert_eq!(kept, is_supported.then_some(*b"Ash"));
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
