//! A repair keeps the past and a person's edits, and the rest follows the league.

use super::{add, case, league, outline, rewrite, solved};
use crate::calendar::game::{day, games};
use crate::sandbox::assert_has;

#[test]
fn excused_sheet_called_broken() {
    let sandbox = case("excused-sheet-called-broken");
    solved(&sandbox, "league.toml --from season.json --played 2 -o new.xlsx -o new.csv");
    let [json, xlsx, csv] = ["json", "xlsx", "csv"]
        .map(|form| sandbox.expect(0, &format!("check league.toml new.{form}")).out);
    assert_has(&json, "excused: Lee is unavailable");
    assert_eq!([&xlsx, &csv], [&json; 2]);
}

#[test]
fn holiday_still_played() {
    let sandbox = case("holiday-still-played");
    let old = games(&sandbox.json("season.json"));
    let assert_days = |played: usize, days: [i64; 6]| {
        let (new, _) =
            solved(&sandbox, &format!("league.toml --from season.json --played {played}"));
        let mut right = outline(&old);
        right.iter_mut().for_each(|row| row.2 = Some(day("2027-09-04") + days[row.0 - 1]));
        assert_eq!(outline(&new), right);
    };
    assert_days(2, [0, 7, 14, 28, 35, 42]);
    rewrite(&sandbox, r#""2027-09-04", holidays = ["2027-09-25"]"#, r#""2027-09-05""#);
    assert_days(0, [1, 8, 15, 22, 29, 36]);
}

#[test]
fn repair_counts_without_edits() {
    let sandbox = case("repair-counts-without-edits");
    sandbox.expect(0, "check league.toml season.json");
    for flag in ["", "--relax"] {
        let (new, run) =
            solved(&sandbox, &format!("league.toml --from season.json --played 1 {flag}"));
        assert_has(&run.out, "Nothing had to change");
        assert_eq!(new[0].day(), Some(day("2027-10-06")));
    }
}

#[test]
fn repair_rewrites_past() {
    let sandbox = case("repair-rewrites-past");
    let (new, run) = solved(&sandbox, "league.toml --from season.json");
    assert_eq!(outline(&new), outline(&games(&sandbox.json("season.json"))));
    assert_has(&run.out, "taken as played");
}

#[test]
fn start_drops_edits_silently() {
    let sandbox = case("start-drops-edits-silently");
    assert_has(&sandbox.expect(0, "check league.toml season.json").out, "cost 0");
    let (_, run) = solved(&sandbox, "league.toml --start season.json");
    assert_has(&run.out, "given those edits up");
    assert_has(&run.out, "--from");
    let (new, _) = solved(&sandbox, "league.toml --from season.json --played 0");
    assert_eq!(new[0].day(), Some(day("2027-10-06")));
}

#[test]
fn a_referee_who_was_typed_in_is_still_an_edit_once_the_match_has_moved() {
    let sandbox = league(
        2,
        "season = { legs = 1, spare-rounds = 1 }\nreferees = [{ name = 'Kim' }, { name = 'Lee' }]",
    );
    sandbox.write("first.csv", "Round,Home,Away,Referee\n1,A,B,Kim\n");
    solved(&sandbox, "league.toml --from first.csv --played 0 -o old.csv");
    sandbox.write("old.csv", sandbox.read("old.csv").replace("Kim", "Lee"));
    add(&sandbox, "unavailable = [{ team = 'A', rounds = [1] }]");
    solved(&sandbox, "league.toml --from old.csv --played 0 -o moved.csv");
    add(&sandbox, "rules = [{ kind = 'duties', referees = ['Lee'], max = 0 }]");
    let (_, run) = solved(&sandbox, "league.toml --from moved.csv --played 0");
    assert_has(&run.err, "a match that you edited has changed");
}

#[test]
fn an_excuse_does_not_blame_a_mishap_that_is_outside_its_breach() {
    let sandbox = league(
        2,
        "season = { legs = 6, order = 'free' }
        dates = { start = '2077-10-04' }
        rules = [{ kind = 'max-run', max = 1 }]
        postponed = [{ round = 1, to = '2077-10-06' }]",
    );
    sandbox.write("first.csv", "Round,Home,Away\n1,A,B\n2,B,A\n3,A,B\n4,B,A\n5,A,B\n6,B,A\n");
    solved(&sandbox, "league.toml --from first.csv --played 0 -o old.csv");
    let ban = "{ kind = 'games', teams = ['A'], venue = 'home', rounds = [5], max = 0 }";
    rewrite(&sandbox, "max = 1 }", &format!("max = 1 }}, {ban}"));
    solved(&sandbox, "league.toml --from old.csv --played 4");
    let verdict = sandbox.expect(0, "check league.toml new.json").out;
    assert_has(&verdict, "excused");
    assert!(!verdict.contains("is postponed"), "{verdict}");
}
