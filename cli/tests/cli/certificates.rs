//! `solve --certificate`, and the model that `convert` writes.

use std::process::Command;

use serde_json::{Value, json};

use crate::leagues::{HARD, IMPOSSIBLE, SMALL};
use crate::sandbox::{Sandbox, assert_has};

const CHECK: &str = "veripb --elaborate c/elaborated.pbp c/model.opb c/proof.pbp";

/// Solves `league.toml` into the folder `c`. Returns all that was printed, and the summary.
#[track_caller]
fn certify(sandbox: &Sandbox, status: i32, flags: &str) -> (String, Value) {
    let run = sandbox.expect(status, &format!("solve league.toml --certificate c {flags}"));
    let summary = sandbox.json("c/certificate.json");
    assert_eq!(
        run.err
            .lines()
            .last()
            .into_iter()
            .chain(run.out.lines().last())
            .filter(|&line| line == CHECK)
            .count(),
        1,
        "{run:?}"
    );
    (run.out + &run.err, summary)
}

fn fields<const N: usize>(summary: &Value, names: [&str; N]) -> Value {
    names.iter().map(|&name| summary[name].clone()).collect()
}

#[test]
fn an_optimum_is_certified_in_the_leagues_own_costs() {
    let league = SMALL.replace("breaks = 1", "breaks = 3");
    let sandbox = Sandbox::with(&[("league.toml", &league)]);
    let (said, summary) = certify(&sandbox, 0, "-o c/s.json");
    assert_has(&said, "this schedule costs 6, and none can cost less.");
    assert_eq!(
        fields(&summary, ["claim", "objective", "bound", "complete", "unit", "offset", "verdict"]),
        json!(["optimal", 6, 6, true, 3, 0, "s VERIFIED BOUNDS 2 <= obj <= 2"])
    );
    assert_has(&sandbox.read("c/s.json"), summary["input_sha256"].as_str().unwrap());
    let model = sandbox.read("c/model.opb");
    for part in ["* t4: Ñublense", "* rule1: duties\n@rule1_1 ", "t1_hosts_t2_r1"] {
        assert_has(&model, part);
    }
    sandbox.expect(0, "convert league.toml -o alone.opb");
    assert_eq!(sandbox.read("alone.opb"), model);
}

#[test]
fn infeasibility_is_certified() {
    let sandbox = Sandbox::with(&[("league.toml", IMPOSSIBLE)]);
    let (said, summary) = certify(&sandbox, 1, "");
    assert_has(&said, "no schedule keeps all the hard rules");
    assert_eq!(
        fields(&summary, ["claim", "objective", "bound"]),
        json!(["infeasible", null, null])
    );
}

#[test]
fn json_output_stays_json() {
    let sandbox = Sandbox::with(&[("league.toml", SMALL)]);
    let run = sandbox.expect(0, "solve league.toml --json --certificate c");
    assert_eq!(serde_json::from_str::<Value>(&run.out).unwrap()["objective"], 2);
    assert_has(&run.err, CHECK);
}

#[test]
fn a_weaker_certificate_says_so_and_is_repeatable() {
    let sandbox = Sandbox::with(&[("league.toml", HARD)]);
    let proofs = [1, 2].map(|threads| {
        let flags = format!("--deterministic --work-limit 3e5 --threads {threads} -o s.json");
        let (said, summary) = certify(&sandbox, 0, &flags);
        assert_has(&said, "The certificate is weaker than the result above");
        assert_has(&said, "A higher --work-limit may prove more.");
        assert_eq!(fields(&summary, ["claim", "complete"]), json!(["bound", false]));
        assert!(summary["bound"].as_i64() < sandbox.json("s.json")["bound"].as_i64());
        sandbox.read("c/proof.pbp")
    });
    assert!(proofs[0] == proofs[1]);
}

#[test]
#[ignore = "needs VeriPB"]
fn veripb_prints_the_verdict_for_the_printed_command() {
    let checker = std::env::var_os("MATCHDAY_VERIPB").expect("MATCHDAY_VERIPB names the checker");
    let weaker = "--deterministic --work-limit 3e5";
    for (league, status, flags) in
        [(SMALL, 0, ""), (IMPOSSIBLE, 1, ""), (HARD, 0, weaker), (&with_rows_for_names(), 0, "")]
    {
        let sandbox = Sandbox::with(&[("league.toml", league)]);
        let (_, summary) = certify(&sandbox, status, flags);
        let mut command = Command::new(&checker);
        let said = command.args(CHECK.split(' ').skip(1)).current_dir(sandbox.path("")).output();
        let said = String::from_utf8(said.unwrap().stdout).unwrap();
        assert_has(&said, &format!("{}\n", summary["verdict"].as_str().unwrap()));
    }
}

#[test]
fn no_words_of_a_rule_or_an_absence_are_published() {
    let league = r#"
teams = [{ name = "Ash" }, { name = "Birch" }, { name = "Cedar" }, { name = "Elm" }]
referees = [{ name = "Kim" }, { name = "Lee" }, { name = "Max" }]
season = { legs = 1 }
unavailable = [{ referee = "Lee", rounds = [2] }] # SECRET treatment
rules = [
  { kind = "duties", referees = ["Kim"], teams = ["Ash"], max = 0, name = "SECRET: her ex's team" },
  { kind = "duties", referees = ["Max"], max = 0, penalty = 2, name = "SECRET complaints" },
]
"#;
    let sandbox = Sandbox::with(&[("league.toml", league)]);
    assert_eq!(certify(&sandbox, 0, "").1["claim"], "optimal");
    sandbox.expect(0, "convert league.toml -o model.lp");
    for file in ["c/model.opb", "c/proof.pbp", "c/certificate.json", "model.lp"] {
        assert!(!sandbox.read(file).contains("SECRET"), "{file}");
    }
    let model = sandbox.read("c/model.opb");
    let titles =
        model.lines().filter(|line| line.starts_with("* rule") || line.starts_with("* given"));
    assert_eq!(
        Vec::from_iter(titles),
        ["* rule1: duties", "* rule2: duties", "* given3: unavailable"]
    );
}

fn with_rows_for_names() -> String {
    let name = r"Two\n+1 t1_hosts_t2_r1 >= 2 ;\r\u2028End";
    format!("name = \"{name}\"{}", SMALL.replace("Birch", "* 1 x >= 2 ; End"))
}

#[test]
fn names_stay_comments() {
    let sandbox = Sandbox::with(&[("league.toml", &with_rows_for_names())]);
    assert_eq!(certify(&sandbox, 0, "").1["claim"], "optimal");
    sandbox.expect(0, "convert league.toml -o model.lp");
    for (file, mark) in [("c/model.opb", '*'), ("model.lp", '\\')] {
        let text = sandbox.read(file);
        let lines = text.split(['\n', '\r', '\u{2028}']).filter(|line| line.contains(" ; "));
        assert_eq!(lines.map(|line| line.starts_with(mark)).collect::<Vec<_>>(), [true; 2]);
    }
}

#[test]
fn a_folder_that_cannot_be_used_is_refused_before_the_solve() {
    let sandbox = Sandbox::with(&[("league.toml", SMALL)]);
    for (flags, cause) in [
        ("--certificate league.toml", "league.toml"),
        ("--certificate c -o c/certificate.json", "another output of this command"),
        ("--certificate c --relax", "cannot be used with"),
        ("--proof-limit 5", "--certificate"),
    ] {
        let run = sandbox.expect(2, &format!("solve league.toml {flags}"));
        assert_has(&run.err, cause);
        assert!(!run.err.contains("Solving"));
    }
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 1);
}

/// The first league's model fits. The second is within the limit on terms, and the third not.
#[test]
fn a_certificate_that_is_too_large_is_refused_before_the_search() {
    let sandbox = Sandbox::with(&[]);
    sandbox.expect(0, "new 60 --referees 40 -o league.toml");
    let run = sandbox.expect(2, "solve league.toml --work-limit 1 -o s.json --certificate c");
    assert_has(run.err.split("Solving").next().unwrap(), "error: no certificate can be written");
    assert!(sandbox.path("s.json").exists() && !sandbox.path("c").exists());
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_cap_on_memory_a_model_fits_or_is_refused() {
    let names = |prefix, count| {
        Value::from_iter((0..count).map(|at| json!({ "name": format!("{prefix}{at}") })))
    };
    for (teams, status, said) in [(6, 0, ""), (24, 2, "memory"), (60, 2, "terms")] {
        let league = json!({ "teams": names("T", teams), "referees": names("R", 40) });
        let sandbox = Sandbox::with(&[("league.json", &league.to_string())]);
        let mut shell = Command::new("sh");
        let script = "ulimit -v 300000; exec \"$0\" convert league.json -o model.lp";
        shell.args(["-c", script, env!("CARGO_BIN_EXE_matchday")]).current_dir(sandbox.path(""));
        let output = shell.output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{output:?}");
        assert_has(&String::from_utf8_lossy(&output.stderr), said);
    }
}

#[cfg(unix)]
#[test]
fn a_full_disk_keeps_the_schedule_and_the_older_certificate() {
    let sandbox = Sandbox::with(&[("league.toml", SMALL), ("hard.toml", HARD)]);
    sandbox.expect(0, "solve league.toml --certificate c");
    let files =
        || ["model.opb", "proof.pbp", "certificate.json"].map(|n| sandbox.read(&format!("c/{n}")));
    let older = files();
    let script =
        "ulimit -f 100; exec \"$0\" solve hard.toml --work-limit 3e5 -o s.json --certificate c";
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_matchday")]).current_dir(sandbox.path(""));
    let output = shell.output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_has(&String::from_utf8_lossy(&output.stderr), "no certificate was written");
    sandbox.expect(0, "check hard.toml s.json");
    assert!(files() == older && sandbox.path("c").read_dir().unwrap().count() == 3);
}

#[cfg(unix)]
#[test]
fn a_signal_keeps_the_schedule_and_leaves_no_certificate() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    // The search knows at once that the twelve teams' carry-over is 132 or more; the proof does not.
    let sandbox = Sandbox::with(&[("hard.toml", HARD)]);
    let mut command = sandbox.command("solve hard.toml --time-limit 3 -o s.json --certificate c");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line.starts_with("Certifying")));
    let kill = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    assert_has(&String::from_utf8_lossy(&output.stdout), "No certificate was written");
    assert_eq!(output.status.code(), Some(0));
    sandbox.expect(0, "check hard.toml s.json");
    assert!(!sandbox.path("c").exists());
}
