//! `solve` and `check`.

use serde_json::json;

use crate::leagues::{HARD, IMPOSSIBLE, SMALL};
use crate::sandbox::{Sandbox, assert_has};

fn sandbox() -> Sandbox {
    Sandbox::with(&[("small.toml", SMALL), ("impossible.toml", IMPOSSIBLE), ("hard.toml", HARD)])
}

#[test]
fn a_solved_league_is_printed_written_and_passes_check() {
    let sandbox = sandbox();
    let run = sandbox.expect(0, "solve small.toml -o s.json -o s.csv -o s.xlsx --seed 7 --stats");
    for part in ["Round", "Ñublense", "Matches", "breaks", "nodes=", "optimal: cost 2,"] {
        assert_has(&run.out, part);
    }
    assert_has(&run.err, "at most 60 s");
    let result = sandbox.json("s.json");
    let claims = ["format", "status", "objective", "bound", "seed"].map(|key| result[key].clone());
    assert_eq!(claims, [json!(1), json!("optimal"), json!(2), json!(2), json!(7)]);
    assert_eq!(result["input-sha256"].as_str().unwrap().len(), 64);
    for file in ["s.json", "s.csv", "s.xlsx"] {
        assert_has(&sandbox.expect(0, &format!("check small.toml {file}")).out, "valid: ");
    }
}

#[test]
fn check_names_the_broken_rule_and_who_breaks_it() {
    let sandbox = sandbox();
    sandbox.expect(0, "solve small.toml -o s.json");
    sandbox.write("bad.json", sandbox.read("s.json").replace("Lee", "Kim"));
    let run = sandbox.expect(1, "check small.toml bad.json");
    assert_has(&run.out, "Two matches each (rule 1, line ");
    assert_has(&run.out, "Kim");
    let score = sandbox.expect(1, "check small.toml bad.json --json").out;
    let score: serde_json::Value = serde_json::from_str(&score).unwrap();
    assert!(score["violations"].as_u64().unwrap() >= 4 && score["objective"] == 2);
}

#[test]
fn an_infeasible_league_is_explained_and_can_be_relaxed() {
    let sandbox = sandbox();
    assert_has(&sandbox.expect(1, "solve impossible.toml -o s.json -o s.csv").out, "In turn");
    let result = sandbox.json("s.json");
    assert_eq!((&result["conflict"], &result["matches"]), (&json!([2]), &json!([])));
    assert!(result["objective"].is_null() && !sandbox.path("s.csv").exists());

    assert_has(&sandbox.expect(1, "solve impossible.toml --relax -o s.json").out, "by 2 units");
    let result = sandbox.json("s.json");
    assert_eq!((&result["status"], &result["violations"]), (&json!("infeasible"), &json!(2)));
    assert_has(&sandbox.expect(0, "solve small.toml --relax").out, "optimal: cost 2,");
}

#[test]
fn what_counting_refutes_is_infeasible_however_the_relaxation_ends() {
    let sandbox = sandbox();
    sandbox.write("short.toml", SMALL.replace("min = 2\nmax = 2", "max = 1"));
    assert_has(&sandbox.expect(1, "solve short.toml --relax -t 0").out, "infeasible: ");
}

#[test]
fn a_repair_keeps_what_was_played_and_says_what_moved() {
    let sandbox = sandbox();
    sandbox.expect(0, "solve small.toml -o old.json");
    let old = sandbox.json("old.json");
    let absent = &old["matches"][5]["referees"][0];
    let referees = SMALL.split("[[rules]]").next().unwrap();
    let absence = format!("unavailable = [{{ referee = {absent}, rounds = [3] }}]");
    sandbox.write("changed.toml", format!("{referees}\n{absence}"));
    let run = sandbox.expect(0, "solve changed.toml --from old.json --played 2 -o new.json");
    assert_has(&run.out, "1 change:");
    let new = sandbox.json("new.json");
    assert!((0..5).all(|at| new["matches"][at] == old["matches"][at]));
    assert_ne!(&new["matches"][5]["referees"][0], absent);
}

#[test]
fn a_deterministic_run_gives_one_file_on_any_number_of_threads() {
    let sandbox = sandbox();
    let file = |options: &str| {
        let command =
            format!("solve hard.toml --deterministic --work-limit 1e7 -o s.json {options}");
        sandbox.expect(0, &command);
        sandbox.read("s.json")
    };
    let first = file("--threads 1");
    assert_has(&first, "\"deterministic\": true");
    assert_eq!(first, file("--threads 3"));
}

#[test]
fn no_time_gives_no_answer_but_keeps_a_start() {
    let sandbox = sandbox();
    assert_has(&sandbox.expect(3, "solve hard.toml -t 0 -o s.json").out, "unknown: ");
    assert_eq!(sandbox.json("s.json")["status"], "unknown");
    sandbox.expect(0, "solve small.toml -o s.json");
    sandbox.expect(0, "solve small.toml -t 0 --start s.json -o t.json");
    assert_eq!(sandbox.json("t.json")["matches"], sandbox.json("s.json")["matches"]);
}

#[test]
fn bad_input_and_usage_are_status_2_with_the_cause() {
    let sandbox = sandbox();
    sandbox.write("typo.toml", SMALL.replace("duties", "dutys"));
    sandbox.write("umps.txt", "nTeams=4;");
    for (arguments, cause) in [
        ("solve missing.toml", "missing.toml"),
        ("solve typo.toml", "did you mean"),
        ("solve umps.txt", "needs --q1 and --q2"),
        ("solve small.toml --q1 2 --q2 1", "umpire instances"),
        ("solve small.toml --time-limit NaN", "number of seconds"),
        ("solve small.toml --threads 0", "--threads"),
        ("solve small.toml --strategy portfoilo", "portfolio"),
        ("solve small.toml --played 3", "--from"),
        ("solve small.toml -o s.pdf", "the extension picks the format"),
        ("check small.toml missing.json", "missing.json"),
    ] {
        assert_has(&sandbox.expect(2, arguments).err, cause);
    }
}

#[test]
fn names_cannot_drive_the_terminal() {
    let sandbox = sandbox();
    sandbox.write("odd.toml", SMALL.replace("Ash", r"Ash\u001b[2J"));
    let output = sandbox.command("solve odd.toml").output().unwrap();
    let printed = [output.stdout, output.stderr].concat();
    assert!(!printed.is_empty() && !printed.contains(&0x1b));
}

#[test]
fn the_listing_commands_print() {
    let sandbox = sandbox();
    assert_has(&sandbox.expect(0, "strategies").out, "portfolio");
    assert_has(&sandbox.expect(0, "schema").out, "referees-per-match");
    assert_has(&sandbox.expect(0, "completions bash").out, "--time-limit");
    assert_has(&sandbox.expect(0, "solve --help").out, "Examples:");
}
