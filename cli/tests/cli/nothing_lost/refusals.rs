//! Outputs that are refused before the search, which leaves the folder as it was.

use super::valley;
use crate::sandbox::{Sandbox, assert_has};

#[track_caller]
fn assert_refused(sandbox: &Sandbox, command: &str, cause: &str) {
    let (before, run) = (sandbox.files(), sandbox.expect(2, command));
    assert_has(&run.err, cause);
    assert!(!run.err.contains("Solving") && sandbox.files() == before, "{command}");
}

#[test]
fn no_output_replaces_a_league() {
    let sandbox = valley();
    sandbox.expect(0, "solve league.toml -o season.json");
    for form in ["json", "xlsx", "xml"] {
        sandbox.expect(0, &format!("convert league.toml -o league.{form}"));
    }
    sandbox.write("other.xml", sandbox.read("league.xml"));
    sandbox.write("league.toml.txt", sandbox.read("league.toml"));
    sandbox.write("proof/certificate.json", sandbox.read("league.json"));
    for command in [
        "solve league.toml -o league.json --force",
        "solve league.toml -o league.xlsx",
        "solve league.toml --from season.json --changes league.xlsx",
        "solve league.json --from season.json --changes league.toml",
        "solve league.json --from season.json --changes league.toml.txt",
        "solve league.toml --certificate proof",
        "solve league.xml -o other.xml",
        "report league.toml season.json -o league.xlsx",
        "bench league.toml -o league.json",
    ] {
        assert_refused(&sandbox, command, "it is a league");
    }
    assert!(!sandbox.path("matchday-bench").exists());
}

#[test]
fn no_two_outputs_share_a_file_however_it_is_spelt() {
    let sandbox = valley();
    sandbox.expect(0, "solve league.toml -o season.json");
    sandbox.write("d/keep.txt", "");
    let whole = format!("-o x.json --changes {}", sandbox.path("x.json").display());
    let mut pairs = vec![
        "--changes c.html --clubs c.html",
        "--changes d/../x.json -o x.json",
        "-o x.csv -o ./x.csv",
        "-o cal/ -o cal/team-ash.ics",
        "-o cal/ -o d/../cal/",
        "--changes cal/referee-kim.ics -o cal/",
        &whole,
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("x.json", sandbox.path("link.json")).unwrap();
        std::os::unix::fs::symlink(".", sandbox.path("here")).unwrap();
        pairs.extend(["-o link.json -o x.json", "-o x.json -o here/here/x.json"]);
    }
    pairs.sort_unstable();
    for pair in pairs {
        let command = format!("solve league.toml --from season.json {pair}");
        assert_refused(&sandbox, &command, "another output of this command");
        assert!(!sandbox.path("cal").exists());
    }
}

#[test]
fn an_output_that_a_spreadsheet_has_open_is_refused() {
    for (mark, program) in [("~$season.xlsx", "Excel"), (".~lock.season.xlsx#", "LibreOffice")] {
        let sandbox = valley();
        sandbox.expect(0, "solve league.toml -o season.xlsx");
        sandbox.write(mark, "");
        let cause = format!("season.xlsx: cannot be written: it is open in {program}");
        assert_refused(&sandbox, "solve league.toml -o season.json -o season.xlsx", &cause);
        sandbox.expect(0, "check league.toml season.xlsx");
    }
}

#[test]
fn a_file_of_which_no_copy_can_be_kept_is_refused() {
    let sandbox = valley();
    sandbox.expect(0, "solve league.toml -o season.json");
    sandbox.write("matchday-kept", "a file in the folder's way");
    assert_refused(&sandbox, "solve league.toml -o season.json", "no copy can be kept");
}
