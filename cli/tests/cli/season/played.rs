//! What a repair takes as played, and what it says of that.

use crate::sandbox::{Sandbox, assert_has};

/// A season of six rounds from `start`, which Kim can no longer work.
fn season(start: &str) -> Sandbox {
    let league = format!(
        r#"teams = [{{ name = "Ash" }}, {{ name = "Elm" }}]
        referees = [{{ name = "Kim" }}, {{ name = "Lee" }}]
        season = {{ legs = 6, order = "free" }}
        dates = {{ start = "{start}" }}
        "#
    );
    let row = |round: usize| format!("{round},{},Kim\n", ["Elm,Ash", "Ash,Elm"][round % 2]);
    let old = format!("Round,Home,Away,Referee\n{}", String::from_iter((1..=6).map(row)));
    let sandbox = Sandbox::with(&[("before.toml", &league), ("old.csv", &old)]);
    sandbox
        .write("league.toml", league + "unavailable = [{ referee = \"Kim\", rounds = [\"1-6\"] }]");
    sandbox
}

fn kept(sandbox: &Sandbox, options: &str) -> usize {
    sandbox.expect(0, &format!("solve league.toml --from old.csv -o new.csv {options}"));
    sandbox.read("new.csv").matches(",Kim,").count()
}

#[test]
fn played_takes_a_round_or_a_day() {
    let sandbox = season("2087-03-01");
    for (played, matches) in [("0", 0), ("2", 2), ("2087-03-14", 2), ("2087-03-15", 3)] {
        assert_eq!(kept(&sandbox, &format!("--played {played}")), matches, "{played}");
    }
    for played in ["soon", "15/03/2087", "2087-02-30"] {
        let run = sandbox.expect(2, &format!("solve league.toml --from old.csv --played {played}"));
        assert_has(&run.err, "give a round, or a day like 2027-10-30");
    }
}

#[test]
fn without_the_flag_the_past_is_played_and_a_note_says_so() {
    assert_eq!(kept(&season("2087-03-01"), ""), 0);
    let sandbox = season("2020-03-07");
    assert_eq!([kept(&sandbox, ""), kept(&sandbox, "--played 0")], [6, 0]);
    let repair = "solve league.toml --from old.csv -o new.json";
    let [plain, quiet, json] =
        ["", "-q", "--json"].map(|it| sandbox.expect(0, &format!("{repair} {it}")));
    let notes = sandbox.json("new.json")["notes"].take();
    let mut notes = notes.as_array().unwrap().iter().filter_map(|note| note.as_str());
    let note = notes.find(|note| note.contains("--played")).unwrap();
    [plain.out, quiet.err, json.err].iter().for_each(|said| assert_has(said, note));
}

#[test]
fn a_start_that_loses_its_edits_is_pointed_to_from() {
    let sandbox = season("2087-03-01");
    sandbox.expect(0, "report before.toml old.csv -o season.csv");
    sandbox.write("season.csv", sandbox.read("season.csv").replace("03-08", "03-09"));
    assert_has(&sandbox.expect(0, "solve before.toml --start season.csv").out, "--from");
    assert_has(&sandbox.expect(0, "solve before.toml --start season.csv -q").err, "--from");
}
