//! RobinX and umpire instances, from file to checked answer.

use crate::sandbox::{Sandbox, assert_has};

const LEAGUE: &str = r#"
teams = [{ name = "A" }, { name = "B" }, { name = "C" }, { name = "D" }]
season = { order = "mirrored" }
objective = { breaks = 1 }
"#;

const UMPIRES: &str = "nTeams = 4;
dist = [[0 1 20 300] [1 0 4000 50000] [20 4000 0 600000] [300 50000 600000 0]];
opponents = [[2 -1 4 -3] [3 4 -1 -2] [4 -3 2 -1] [-2 1 -4 3] [-3 -4 1 2] [-4 3 -2 1]];";

#[test]
fn a_converted_league_is_solved_and_checked_in_both_forms() {
    let sandbox = Sandbox::with(&[("league.toml", LEAGUE)]);
    sandbox.expect(0, "convert league.toml -o league.xml --exact");
    sandbox.expect(0, "convert league.xml -o back.toml --exact");
    sandbox.expect(0, "solve league.xml --work-limit 1e7 -o solution.xml -o solution.json");
    // A mirrored season of n teams has at least 3n - 6 breaks.
    assert_has(&sandbox.read("solution.xml"), r#"infeasibility="0" objective="6""#);
    for files in ["league.xml solution.xml", "league.toml solution.json", "back.toml solution.json"]
    {
        let run = sandbox.expect(0, &format!("check {files} --json"));
        assert_eq!(serde_json::from_str::<serde_json::Value>(&run.out).unwrap()["objective"], 6);
    }
}

#[test]
fn convert_says_what_it_leaves_out() {
    let staffed = format!("{LEAGUE}referees = [{{ name = 'R' }}, {{ name = 'S' }}]");
    let sandbox = Sandbox::with(&[("league.toml", &staffed)]);
    let run = sandbox.expect(0, "convert league.toml");
    assert_has(&run.out, "<gameMode>M</gameMode>");
    assert_has(&run.err, "not carried over: the referees");
    sandbox.expect(2, "convert league.toml -o league.xml --exact");
    assert!(!sandbox.path("league.xml").exists());
    assert_has(&sandbox.expect(2, "convert league.toml -o other.toml").err, "end in .xml");
    assert_has(&sandbox.expect(2, "convert league.toml -o league.toml").err, "overwrite");
}

#[test]
fn convert_warns_of_what_the_validator_cannot_score() {
    let rules = "rules = [{ kind = 'home-balance', teams = ['A', 'B'], max = 1 }]";
    let sandbox = Sandbox::with(&[("league.toml", &format!("{LEAGUE}{rules}"))]);
    let run = sandbox.expect(0, "convert league.toml --exact -o league.xml");
    assert_has(&run.err, "validator cannot score <FA2> with only some of the teams");
}

#[test]
fn every_verdict_owns_up_to_a_constraint_that_is_not_scored() {
    let sandbox = Sandbox::with(&[("league.toml", LEAGUE)]);
    let fa3 =
        "<FairnessConstraints><FA3 teams='0;1' type='HARD' penalty='1'/></FairnessConstraints>";
    let text = sandbox.expect(0, "convert league.toml").out;
    sandbox.write("league.xml", text.replace("<FairnessConstraints/>", fa3));
    let proviso = "leaving out 1 constraint that RobinX does not score";
    assert_has(&sandbox.expect(0, "solve league.xml -q -o s.xml -o s.html").out, proviso);
    assert_has(&sandbox.expect(0, "check league.xml s.xml").out, proviso);
    assert_has(&sandbox.expect(0, "check league.xml s.xml --json").out, "\"unscored\": [");
    let report = sandbox.read("s.html");
    assert_has(&report, proviso);
    assert_eq!((report.matches(">FA3 <").count(), report.matches("Not scored").count()), (1, 1));
    assert_has(&sandbox.expect(2, "convert league.xml --exact").err, "does not score this FA3");
}

#[test]
fn umpires_are_proved_optimal_or_infeasible() {
    let sandbox = Sandbox::with(&[("four.txt", UMPIRES)]);
    sandbox.expect(0, "solve four.txt --q1 2 --q2 1 -o four.sol -o four.json");
    assert_eq!(sandbox.json("four.json")["status"], "optimal");
    sandbox.expect(0, "check four.txt four.sol --q1 2 --q2 1");
    sandbox.expect(1, "check four.txt four.sol --q1 2 --q2 2");
    sandbox.expect(1, "solve four.txt --q1 2 --q2 2");
}
