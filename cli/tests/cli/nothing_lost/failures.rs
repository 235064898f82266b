//! No failure loses a file, or a schedule already found.

use std::process::Stdio;

use crate::leagues::SMALL;
use crate::sandbox::{Sandbox, assert_has};

#[test]
fn an_output_that_is_an_input_or_cannot_be_written_is_refused_first() {
    let league = r#"{"tables": {"teams": "teams.csv"}}"#;
    let sandbox = Sandbox::with(&[("league.json", league), ("teams.csv", "name\nA\nB\nC\nD\n")]);
    sandbox.expect(0, "solve league.json -o old.json");
    for (output, cause) in [
        ("league.json", "would overwrite the input"),
        ("./teams.csv", "would overwrite the input"),
        ("old.json --from old.json", "would overwrite the input"),
        ("nowhere/s.json", "there is no folder"),
    ] {
        let run = sandbox.expect(2, &format!("solve league.json -o {output}"));
        assert_has(&run.err, cause);
        assert!(!run.err.contains("Solving"));
    }
    assert_eq!(sandbox.read("league.json"), league);
}

#[test]
fn a_closed_pipe_stops_only_the_printing() {
    let sandbox = Sandbox::with(&[("small.toml", SMALL)]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = sandbox.command("solve small.toml -o s.json");
    command.stdout(writer.try_clone().unwrap()).stderr(Stdio::from(writer));
    assert_eq!(command.status().unwrap().code(), Some(0));
    sandbox.expect(0, "check small.toml s.json");
}

#[cfg(unix)]
mod unix {
    use std::process::{Command, Stdio};
    use std::time::Duration;

    use crate::leagues::{HARD, SMALL};
    use crate::sandbox::{Sandbox, assert_has};

    #[test]
    fn a_signal_leaves_the_best_schedule() {
        for (signal, status) in [("INT", Some(0)), ("TERM", Some(0)), ("KILL", None)] {
            let sandbox = Sandbox::with(&[("hard.toml", HARD)]);
            let mut command = sandbox.command("solve hard.toml -q --threads 1 -o s.json");
            let mut child = command.stdout(Stdio::null()).spawn().unwrap();
            while !sandbox.path("s.json").exists() && child.try_wait().unwrap().is_none() {
                std::thread::sleep(Duration::from_millis(10));
            }
            let kill = format!("kill -{signal} {}", child.id());
            assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
            assert_eq!(child.wait().unwrap().code(), status);
            assert_eq!(sandbox.json("s.json")["status"], "feasible");
            sandbox.expect(0, "check hard.toml s.json");
        }
    }

    #[test]
    fn a_full_disk_keeps_the_old_file_and_prints_the_schedule() {
        let sandbox = Sandbox::with(&[("small.toml", SMALL), ("s.json", "old")]);
        let script = "ulimit -f 0; exec \"$0\" solve small.toml -o s.json";
        let mut shell = Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_matchday")]).current_dir(sandbox.path(""));
        let output = shell.output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert_has(&String::from_utf8_lossy(&output.stderr), "s.json: cannot be written");
        assert_has(&String::from_utf8_lossy(&output.stdout), "Birch");
        assert_eq!(sandbox.read("s.json"), "old");
        assert_eq!(sandbox.path("").read_dir().unwrap().count(), 2);
    }

    #[test]
    fn a_link_to_an_input_is_that_input() {
        let sandbox = Sandbox::with(&[("small.toml", SMALL)]);
        std::os::unix::fs::symlink("small.toml", sandbox.path("link.json")).unwrap();
        assert_has(&sandbox.expect(2, "solve small.toml -o link.json").err, "overwrite the input");
    }
}
