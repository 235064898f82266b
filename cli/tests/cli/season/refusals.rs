//! What cannot be, and how that is said.

use std::collections::BTreeSet;

use super::{Season, has, new_crews};
use crate::sandbox::{Sandbox, assert_has};

#[test]
fn a_wrong_entry_is_refused_with_its_line() {
    let season = Season::of_six();
    let ((home, away), _) = season.one_in(4);
    let reversed = format!(
        r#"postponed = [{{ round = 4, home = {away:?}, away = {home:?}, to = "2027-12-04" }}]"#
    );
    for (line, cause) in [
        (r#"postponed = [{ round = 11, to = "2027-12-04" }]"#, "there is no round 11"),
        (r#"postponed = [{ home = "Ash", to = "2027-12-04" }]"#, "say what is postponed"),
        (r#"postponed = [{ round = 4, to = "soon" }]"#, "`soon` is not a date"),
        (&reversed, "the old schedule has no such match"),
        (r#"withdrawn = [{ team = "Asj", after = 4 }]"#, "did you mean `Ash`?"),
        (r#"withdrawn = [{ team = "Ash", after = 11 }]"#, "`after` is too large"),
        (
            r#"withdrawn = [{ team = "Ash", after = 4 }, { team = "Ash", after = 6 }]"#,
            "has withdrawn already",
        ),
        (
            r#"withdrawn = [{ team = "Ash", after = 4, replaced-by = "Ash" }]"#,
            "has withdrawn already",
        ),
        (
            r#"withdrawn = [{ team = "Ash", after = 4, replaced-by = "Oak" }, { team = "Oak", after = 2 }]"#,
            "has not joined the league by then",
        ),
        (r#"unavailable = [{ referee = "Kim", home = "Ash" }]"#, "a declined match has"),
        (
            r#"available = [{ referee = "Kim", home = "Ash", away = "Elm" }]"#,
            "belong in `unavailable`",
        ),
    ] {
        season.folder.write("league.toml", format!("{line}\n{}", season.league));
        let error = season.attempt(2, 4).err;
        assert!(
            error.contains("league.toml, line 1: ") && error.contains(cause),
            "{line}\n{error}"
        );
    }
}

#[test]
fn a_team_of_the_league_cannot_replace_another() {
    let mut season = Season::of_six();
    season.add("withdrawn", r#"{ team = "Ash", after = 4, replaced-by = "Elm" }"#);
    assert_has(&season.attempt(2, 4).err, "both play in round 1");
}

#[test]
fn two_rounds_cannot_share_one_reserve_day() {
    let mut season = Season::of_six();
    season.insert("[dates]", r#"reserve = ["2027-11-13"]"#);
    season.add("postponed", "{ round = 3 }, { round = 4 }");
    assert_has(&season.repair(4).out, "it leaves 3 matches to be arranged");
    let postponed = season.matches().into_values().filter(|at| [3, 4].contains(&at.round));
    let mut days = Vec::from_iter(postponed.map(|at| (at.date, at.crew.len())));
    days.sort();
    assert_eq!(days, [vec![(String::new(), 0); 3], vec![("2027-11-13".into(), 1); 3]].concat());
}

#[test]
fn a_round_that_is_banned_is_pointed_to_postponed() {
    let mut season = Season::of_six();
    season.league += "\n[[rules]]\nkind = \"matches\"\nrounds = [4]\nmax = 0\n";
    season.save();
    assert_has(&season.attempt(1, 3).out, "postponed = [{ round = 4,");
}

#[test]
fn a_limit_that_the_played_matches_have_passed_is_excused_and_passed_no_further() {
    let mut season = Season::of_six();
    let before = season.matches();
    season.league +=
        "\n[[rules]]\nname = \"Few\"\nkind = \"duties\"\nreferees = [\"Kim\"]\nmax = 2\n";
    season.save();
    let out = season.repair(8).out;
    assert!(out.contains("Excused:") && out.contains("  Few (rule "), "{out}");
    let after = season.matches();
    assert!(new_crews(&before, &after).iter().all(|(old, _)| old.round > 8));
    assert!(after.values().all(|at| at.round <= 8 || !has(at, "Kim")));
}

#[test]
fn too_few_referees_for_a_daily_limit_leave_a_place_open_each_day() {
    let mut season = Season::begin(
        &[],
        "8 --referees 2 --shape central-venue --courts 1 --times 18:00,19:00,20:00,21:00",
    );
    season.league += "\n[[rules]]\nkind = \"duties\"\nper = \"day\"\nmax = 3\n";
    season.add("unavailable", r#"{ referee = "Referee 1", rounds = ["5-"] }"#);
    assert_has(&season.repair(0).out, "it leaves 10 places open");
    let open = season.matches().into_values().filter(|at| has(at, "(open)"));
    assert_eq!(BTreeSet::from_iter(open.map(|at| at.round)), (5..=14).collect());
}

#[test]
fn the_list_of_changes_replaces_no_other_file() {
    let season = Season::of_six();
    for taken in ["0.json", "league.toml", "./new.json"] {
        season
            .folder
            .expect(2, &format!("solve league.toml --from 0.json -o new.json --changes {taken}"));
    }
}

#[test]
fn a_holiday_outside_the_season_gets_a_warning() {
    let league = r#"teams = [{ name = "Ash" }, { name = "Elm" }]
        dates = { start = "2027-12-18", holidays = ["2027-12-25", "2026-12-24..2027-01-02"] }"#;
    let warnings = Sandbox::with(&[("league.toml", league)]).expect(0, "solve league.toml").err;
    assert_eq!(warnings.matches("the holiday").count(), 1);
    assert_has(&warnings, "line 2: the holiday 2026-12-24..2027-01-02 is outside the season");
}

#[test]
fn a_day_on_which_the_teams_play_is_named_with_that_match() {
    let mut season = Season::of_six();
    let ((home, away), _) = season.one_in(4);
    season
        .add("postponed", &format!(r#"{{ home = {home:?}, away = {away:?}, to = "2027-10-09" }}"#));
    let out = season.attempt(1, 4).out;
    assert_has(&out, &format!("{home} v {away} in round 4"));
    assert!(out.contains("2027-10-09") && out.contains("round 6"), "{out}");
}

#[test]
fn a_team_that_cannot_come_is_pointed_to_its_own_match() {
    let mut season = Season::of_six();
    let ((home, away), at) = season.one_in(8);
    season.add("unavailable", &format!("{{ team = {away:?}, dates = [{:?}] }}", at.date));
    assert_has(
        &season.attempt(1, 5).out,
        &format!("{{ round = 8, home = {home:?}, away = {away:?} }}"),
    );
    season
        .add("postponed", &format!(r#"{{ home = {home:?}, away = {away:?}, to = "2026-11-17" }}"#));
    assert_has(&season.repair(5).out, "is brought forward from 2027-10-23 to 2026-11-17");
}

#[test]
fn a_declined_match_is_not_dodged_by_changing_its_host() {
    let mut season = Season::begin(&[], "Ash Birch Cedar Elm --legs 1 --referees Kim Lee");
    let ((home, away), _) = season.one_in(3);
    for referee in ["Kim", "Lee"] {
        season.add(
            "unavailable",
            &format!("{{ referee = {referee:?}, home = {home:?}, away = {away:?} }}"),
        );
    }
    // Neither gets the other match of that day, as no start is known.
    assert_has(&season.repair(2).out, "it leaves 2 places open");
    assert_eq!(season.matches()[&(home, away)].crew, ["(open)"]);
}
