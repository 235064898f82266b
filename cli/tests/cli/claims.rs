//! The last line of `solve` says what was proved, and no more.

use crate::leagues::{IMPOSSIBLE, SMALL};
use crate::sandbox::{Sandbox, assert_has};

const TEAMS: &str = r#"teams = [{ name = "A" }, { name = "B" }, { name = "C" }, { name = "D" }]"#;
const DECIDED: &str = r#"fixture = [{ round = 1, home = "A", away = "B" }]"#;
/// Each of the two is broken by the decided match.
const CLASHES: &str = r#"
unavailable = [{ ground = "A", rounds = [1] }]
rules = [{ kind = "matches", between = ["A", "B"], rounds = [1], max = 0 }]"#;

fn sandbox() -> Sandbox {
    Sandbox::with(&[
        ("decided.toml", &format!("{TEAMS}\n{DECIDED}")),
        ("clashes.toml", &format!("{TEAMS}{CLASHES}")),
        ("both.toml", &format!("{TEAMS}\n{DECIDED}{CLASHES}")),
        ("impossible.toml", IMPOSSIBLE),
        ("small.toml", SMALL),
    ])
}

#[test]
fn a_relaxation_names_what_it_ranks_above_the_other_rules() {
    let sandbox = sandbox();
    assert_has(
        &sandbox.expect(1, "solve both.toml --relax -q -o relaxed.json -o relaxed.html").out,
        "by 2 units, and none that keeps the season's structure and as much of the decided \
         fixture breaks them less",
    );
    assert_eq!(sandbox.json("relaxed.json")["closest"], true);
    assert_has(&sandbox.read("relaxed.html"), "<span>2 hard rules do not hold.</span>");
    // Giving up the decided match does break less in all.
    sandbox.expect(0, "solve clashes.toml -o witness.json");
    assert_has(&sandbox.expect(1, "check both.toml witness.json").out, "by 1 unit in all");
    assert_has(
        &sandbox.expect(1, "solve impossible.toml --relax -q").out,
        "by 2 units, and none that keeps the season's structure breaks them less",
    );
}

#[test]
fn a_failed_repair_does_not_call_the_league_impossible() {
    let sandbox = sandbox();
    sandbox.expect(0, "solve decided.toml -o old.json");
    sandbox.expect(0, "solve clashes.toml");
    // The clashing match is excused once it is played, but not while it is only pinned.
    assert_has(
        &sandbox.expect(0, "solve clashes.toml --from old.json --played 1 -q").out,
        "excused",
    );
    let pinned = sandbox.read("old.json").replace(r#""round":1,"#, r#""round":1,"pinned":true,"#);
    sandbox.write("old.json", pinned);
    let repair = "solve clashes.toml --from old.json --played 0 -q";
    assert_has(
        &sandbox.expect(1, repair).out,
        "infeasible: no way to finish the season keeps all the hard rules and the pinned matches",
    );
    assert_has(
        &sandbox.expect(1, &format!("{repair} --relax")).out,
        "keeps the season's structure, the played matches and the pinned matches breaks them less",
    );
}

#[test]
fn a_repair_claims_the_fewest_moves_and_not_the_fewest_changes() {
    let sandbox = sandbox();
    for league in ["decided", "small"] {
        sandbox.expect(0, &format!("solve {league}.toml -o old.json"));
        let run = sandbox.expect(0, &format!("solve {league}.toml --from old.json -q"));
        assert_has(&run.out, "and no repair moves fewer matches (");
    }
}

#[test]
fn leagues_at_the_limits_get_their_true_optimum() {
    for (league, options, optimum) in [
        (include_str!("../leagues/large-penalty-tiny.toml"), "--strategy sweep", "19998000000004"),
        (include_str!("../leagues/long-season.toml"), "", "0"),
    ] {
        let run =
            Sandbox::with(&[("l.toml", league)]).expect(0, &format!("solve l.toml -q {options}"));
        assert_has(&run.out, &format!("optimal: cost {optimum},"));
    }
}

#[test]
fn a_large_penalty_rules_out_no_schedule() {
    const KNOWN_COST: i64 = 19_995_000_000_108;
    let sandbox = Sandbox::with(&[("l.toml", include_str!("../leagues/large-penalty.toml"))]);
    sandbox.expect(0, "solve l.toml -q --deterministic --seed 3 --work-limit 3e7 -o s.json");
    assert!(sandbox.json("s.json")["bound"].as_i64().is_some_and(|bound| bound <= KNOWN_COST));
}
