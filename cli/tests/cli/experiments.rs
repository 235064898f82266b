//! `--set`, `parameters`, `-v` and `--stats`.

use crate::sandbox::{Sandbox, assert_has};

const LEAGUE: &str = r#"
teams = [{ name = "A" }, { name = "B" }, { name = "C" }, { name = "D" }, { name = "E" }, { name = "F" }]
season = { legs = 1 }
objective = { breaks = 1 }
"#;

fn sandbox() -> Sandbox {
    Sandbox::with(&[("l.toml", LEAGUE)])
}

#[test]
fn every_listed_default_is_taken_back_and_changes_nothing() {
    let sandbox = sandbox();
    let listing = sandbox.expect(0, "parameters").out;
    let assignments: Vec<_> =
        listing.lines().step_by(2).filter_map(|line| line.split(' ').next()).collect();
    let json: Vec<serde_json::Value> =
        serde_json::from_str(&sandbox.expect(0, "parameters --json").out).unwrap();
    assert!(assignments.len() == json.len() && json.len() > 100);
    let solve = "solve l.toml --deterministic --json";
    let tuned = sandbox.expect(0, &format!("{solve} --set {}", assignments.join(" --set ")));
    assert_eq!(tuned.out, sandbox.expect(0, solve).out);
    assert_eq!(sandbox.expect(0, "parameters vsids.de").out.lines().count(), 2);
}

#[test]
fn a_parameter_changes_the_search_and_is_recorded() {
    let sandbox = sandbox();
    let run = sandbox.expect(0, "solve l.toml --set share.annealing=0 --stats -o s.json");
    assert!(!run.out.contains("annealing"), "{}", run.out);
    assert_has(&sandbox.expect(0, "solve l.toml --stats").out, "annealing");
    assert_eq!(sandbox.json("s.json")["parameters"]["share.annealing"], 0.0);
}

#[test]
fn a_bad_assignment_is_refused_with_its_cause() {
    for (set, cause) in [
        ("vsids.decoy=0.9", "did you mean `vsids.decay`?"),
        ("x=1", "`matchday parameters` lists them"),
        ("vsids.decay", "expected NAME=VALUE"),
        ("vsids.decay=high", "`high` is not a number"),
        ("vsids.decay=2", "takes a number from 0.5 to 1, not 2"),
        ("vsids.decay=0.8,0.9", "compare several with `matchday bench`"),
        ("vsids.decay=0.8 --set vsids.decay=0.9", "names `vsids.decay` twice"),
    ] {
        assert_has(&sandbox().expect(2, &format!("solve l.toml --set {set}")).err, cause);
    }
}

#[test]
fn bench_compares_every_combination() {
    let sandbox = sandbox();
    let bench = "bench l.toml --strategy cores --set encoding.variables=0,1e6 --set vsids.decay=0.8,0.9,0.8";
    assert_has(&sandbox.expect(0, bench).out, "4 of 4 runs");
    let runs = sandbox.json("matchday-bench/results.json");
    assert_eq!(runs["runs"][1]["parameters"], "encoding.variables=0 vsids.decay=0.9");
    assert!(runs["runs"][1]["status"] == "unknown" && runs["runs"][2]["proved-by"] == "cores");
    assert_has(&sandbox.expect(0, bench).err, "has 4 of 4 runs");
}

#[test]
fn a_search_is_traced_counted_and_credited() {
    let sandbox = sandbox();
    let run =
        sandbox.expect(0, "solve l.toml --strategy activity --threads 1 -v --stats -o s.json");
    for line in ["1:activity         starts", "finds cost 4", "proves bound 4"] {
        assert_has(&run.err, line);
    }
    for words in ["Propagator", "PatternSet", "closed by: activity"] {
        assert_has(&run.out, words);
    }
    assert_eq!(sandbox.json("s.json")["proved-by"], "activity");
}

#[test]
fn a_strategy_that_does_not_fit_says_so() {
    let run = sandbox().expect(3, "solve l.toml --strategy cores --set encoding.variables=10");
    assert_has(&run.err, "this --strategy can do no more");
}
