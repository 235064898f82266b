//! `slurm.sh`, run as Slurm runs one task of its array.

use std::fs;
use std::process::{Command, Output};

use crate::leagues::SMALL;
use crate::sandbox::{Sandbox, assert_has};

fn split(options: &str) -> (Sandbox, String) {
    let sandbox = Sandbox::with(&[("small.toml", SMALL)]);
    let advice = sandbox.expect(0, &format!("split small.toml -o p {options}")).out;
    (sandbox, advice)
}

/// `stand_in`, if any, is the body of a shell script that takes Matchday's place.
fn run_task(sandbox: &Sandbox, task: usize, stand_in: Option<&str>) -> Output {
    let mut shell = Command::new("sh");
    shell.arg(sandbox.path("p/slurm.sh")).current_dir(sandbox.path("")).env_remove("MATCHDAY");
    if let Some(body) = stand_in {
        // The script calls `$MATCHDAY part FOLDER N`, so `sh` runs the file named `part`.
        sandbox.write("part", body);
        shell.env("MATCHDAY", "sh");
    }
    shell.env("SLURM_ARRAY_TASK_ID", task.to_string()).output().unwrap()
}

#[test]
fn the_array_fits_a_default_slurm_however_many_parts_there_are() {
    let (sandbox, advice) = split("--parts 2001");
    assert_has(&advice, "Parts to run: 1-2001\n  on Slurm:  sbatch --array=1-1000 ");
    assert_has(&sandbox.read("p/slurm.sh"), "#SBATCH --array=1-1000\n");
    for task in [1, 1000] {
        assert!(run_task(&sandbox, task, Some("echo $2 >>ran")).status.success());
    }
    assert_eq!(sandbox.read("ran"), "1\n1001\n2001\n1000\n2000\n");
}

#[test]
fn merge_names_the_tasks_of_the_parts_that_are_left() {
    let (sandbox, _) = split("--parts 5 --max-tasks 2");
    assert!(run_task(&sandbox, 1, None).status.success());
    let advice = sandbox.command("merge p").output().unwrap().stdout;
    assert_has(&String::from_utf8_lossy(&advice), "2,4\n  on Slurm:  sbatch --array=2 ");
    assert!(run_task(&sandbox, 2, None).status.success());
    assert_has(&sandbox.expect(0, "merge p").out, "optimal: cost 2,");
}

#[test]
fn a_task_goes_on_after_a_failed_part_but_not_after_a_signal() {
    let (sandbox, _) = split("--parts 2 --max-tasks 1");
    let failed = run_task(&sandbox, 1, Some("echo $2 >>ran; [ $2 = 2 ] || exit 2"));
    assert_eq!((failed.status.code(), sandbox.read("ran").as_str()), (Some(2), "1\n2\n"));
    let stopped = run_task(&sandbox, 1, Some("kill -TERM $PPID; echo $2 >>saved"));
    assert_eq!((stopped.status.code(), sandbox.read("saved").as_str()), (Some(3), "1\n"));
}

#[test]
fn an_error_goes_to_the_log_or_else_to_slurm_s_own_output() {
    for options in ["--parts 2", "--parts 2 --max-tasks 1"] {
        let (sandbox, _) = split(options);
        assert!(!sandbox.read("p/slurm.sh").contains("--output"));
        sandbox.write("small.toml", SMALL.replace("Ash", "Oak"));
        assert_eq!(run_task(&sandbox, 1, None).status.code(), Some(2));
        assert_has(&sandbox.read("p/logs/1.log"), "changed since the split");
        fs::remove_dir_all(sandbox.path("p/logs")).unwrap();
        let task = run_task(&sandbox, 1, None);
        assert!(!task.status.success());
        assert_has(&String::from_utf8_lossy(&task.stderr), "logs/1.log");
    }
}
