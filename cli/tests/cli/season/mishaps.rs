//! Each mishap on its own.

use super::{Season, has, new_crews};
use crate::sandbox::{Sandbox, assert_has};

#[test]
fn a_washed_out_round_is_replayed_on_the_first_reserve_day_to_come() {
    let mut season = Season::of_six();
    let mut expected = season.matches();
    season.insert("[dates]", r#"reserve = ["2027-09-29", "2027-11-13", "2027-11-20"]"#);
    season.add("postponed", "{ round = 4 }");
    assert_has(
        &season.folder.expect(1, "check league.toml 0.json").out,
        "is postponed, and a repair will give it its new day",
    );
    season.repair(5);
    expected.values_mut().filter(|at| at.round == 4).for_each(|at| at.date = "2027-11-13".into());
    assert_eq!(season.matches(), expected);
}

#[test]
fn a_postponed_match_takes_the_first_day_when_its_ground_and_any_referee_are_free() {
    let mut season = Season::of_six();
    let ((teams, booked), mut expected) = (season.one_in(4), season.matches());
    let ((home, away), referee) = (&teams, &booked.crew[0]);
    // The first is the day of round 6.
    season.insert("[dates]", r#"reserve = ["2027-10-09", "2027-11-13..2027-11-15"]"#);
    season.add("postponed", &format!("{{ home = {home:?}, away = {away:?} }}"));
    season.add("unavailable", &format!(r#"{{ referee = {referee:?}, dates = ["2027-11-14"] }}"#));
    season.add("unavailable", &format!(r#"{{ ground = {home:?}, dates = ["2027-11-13"] }}"#));
    season.repair(4);
    let replay = season.matches()[&teams].clone();
    assert!(replay.date == "2027-11-14" && !has(&replay, referee), "{replay:?}");
    expected.insert(teams, replay);
    assert_eq!(season.matches(), expected);
}

#[test]
fn whoever_worked_the_rest_of_its_round_may_take_a_postponed_match() {
    let mut season = Season::begin(&[], "Ash Birch Cedar Elm --referees Kim Lee");
    let ((teams, booked), before) = (season.one_in(2), season.matches());
    let ((home, away), referee) = (&teams, &booked.crew[0]);
    season.add(
        "postponed",
        &format!(r#"{{ home = {home:?}, away = {away:?}, to = "2027-09-15 19:30" }}"#),
    );
    season.add("unavailable", &format!(r#"{{ referee = {referee:?}, dates = ["2027-09-15"] }}"#));
    assert_has(&season.repair(2).out, "now on 2027-09-15; now at 19:30; ");
    let mut after = season.matches();
    assert!(!has(&after.insert(teams.clone(), booked.clone()).unwrap(), referee));
    assert_eq!(after, before);
}

#[test]
fn a_hall_league_replays_a_round_in_its_slots() {
    let mut season =
        Season::begin(&[], "6 --referees 4 --shape central-venue --courts 2 --times 19:00,20:00");
    let mut expected = season.matches();
    season.add("postponed", r#"{ round = 3, to = "2027-12-04" }"#);
    let out = season.repair(3).out;
    assert_eq!(out.matches(": now on 2027-12-04\n").count(), 3, "{out}");
    expected.values_mut().filter(|at| at.round == 3).for_each(|at| at.date = "2027-12-04".into());
    assert_eq!(season.matches(), expected);
}

#[test]
fn a_round_may_be_put_off_to_the_evening() {
    for kick_off in ["", "kick-off = \"15:00\""] {
        let mut season = Season::of_six();
        season.insert("[dates]", kick_off);
        season.repair(0);
        season.add("postponed", r#"{ round = 4, to = "2027-09-25 19:00" }"#);
        assert_eq!(season.repair(3).out.matches(": now at 19:00\n").count(), 3);
    }
}

#[test]
fn a_postponed_match_that_must_move_again_takes_the_next_day() {
    let mut season = Season::of_six();
    let ((teams, _), mut expected) = (season.one_in(4), season.matches());
    season.insert("[dates]", r#"reserve = ["2027-11-13..2027-11-19"]"#);
    season.add("postponed", &format!("{{ home = {:?}, away = {:?} }}", teams.0, teams.1));
    season.repair(4);
    season.add("unavailable", &format!(r#"{{ team = {:?}, dates = ["2027-11-13"] }}"#, teams.0));
    season.repair(5);
    expected.get_mut(&teams).unwrap().date = "2027-11-14".into();
    assert_eq!(season.matches(), expected);
}

#[test]
fn a_new_holiday_moves_the_rounds_to_come_and_says_so() {
    let mut season = Season::of_six();
    season.insert("[dates]", r#"holidays = ["2027-10-23"]"#);
    let out = season.repair(7).out;
    assert!(out.contains("9 changes:") && !out.contains("--drop-edits"), "{out}");
    assert_eq!([7, 8].map(|round| season.one_in(round).1.date), ["2027-10-16", "2027-10-30"]);
}

#[test]
fn a_withdrawal_from_an_odd_league_leaves_byes_and_the_same_rounds() {
    let mut season = Season::begin(&[], "Ash Birch Cedar Dunley Elm Fern Gorse");
    let mut expected = season.matches();
    season.add("withdrawn", r#"{ team = "Gorse", after = 5 }"#);
    assert_has(
        &season.folder.expect(1, "check league.toml 0.json").out,
        "Gorse plays until it withdraws",
    );
    assert_has(&season.repair(3).out, "no longer played");
    expected.retain(|(home, away), at| at.round <= 5 || (home != "Gorse" && away != "Gorse"));
    assert_eq!(season.matches(), expected);
}

#[test]
fn a_successor_with_an_entry_of_its_own_hosts_at_its_own_ground() {
    let mut season = Season::of_six();
    season.insert("teams = [", r#"{ name = "Hazel", ground = "Hazel Park" },"#);
    season.add("withdrawn", r#"{ team = "Fern", after = 4, replaced-by = "Hazel" }"#);
    let out = season.repair(4).out;
    assert_eq!(out.matches("Hazel plays in place of Fern").count(), 6, "{out}");
    for played in season.folder.json("1.json")["matches"].as_array().unwrap() {
        assert_eq!(played["ground"] == "Hazel Park", played["home"] == "Hazel", "{played}");
        let absent = if played["round"].as_u64() > Some(4) { "Fern" } else { "Hazel" };
        assert!(played["home"] != absent && played["away"] != absent, "{played}");
    }
    assert_has(
        &season.folder.expect(1, "check league.toml 0.json").out,
        "Hazel has the place of Fern",
    );
}

#[test]
fn a_team_that_was_renamed_in_the_file_is_told_the_line_to_add() {
    let mut season = Season::of_six();
    season.league = season.league.replace("Fern", "Gorse");
    season.save();
    let entry = r#"{ team = "Fern", after = 4, replaced-by = "Gorse" }"#;
    assert_has(&season.attempt(1, 4).out, entry);
    season.add("withdrawn", entry);
    assert_has(&season.repair(4).out, "6 changes:");
}

#[test]
fn the_matches_of_a_referee_who_leaves_go_evenly_to_the_others() {
    for when in [r#"rounds = ["5-"]"#, r#"dates = ["2027-10-01..2028-06-30"]"#] {
        let mut season = Season::of_six();
        let before = season.matches();
        season.add("unavailable", &format!(r#"{{ referee = "Lee", {when} }}"#));
        season.repair(4);
        let after = season.matches();
        assert!(new_crews(&before, &after).iter().all(|(old, _)| old.round > 4));
        assert!(after.values().all(|at| at.round <= 4 || !has(at, "Lee")));
        let loads = ["Kim", "Mo", "Nat", "Oli"]
            .map(|name| after.values().filter(|at| has(at, name)).count());
        assert!(loads.iter().max().unwrap() - loads.iter().min().unwrap() <= 1, "{loads:?}");
    }
}

#[test]
fn no_rule_keeps_a_referee_at_work_before_joining_or_after_leaving() {
    let mut season = Season::of_six();
    season.league += "\n[[rules]]\nkind = \"duties\"\nwindow = 4\nmin = 1\n";
    season.add("unavailable", r#"{ referee = "Lee", rounds = ["2-"] }"#);
    season.insert("referees = [", r#"{ name = "Pia", joins = 6 },"#);
    season.repair(1);
    for at in season.matches().values() {
        assert!((at.round < 2 || !has(at, "Lee")) && (at.round >= 6 || !has(at, "Pia")), "{at:?}");
    }
}

#[test]
fn a_referee_who_is_only_added_gets_a_share_and_the_schedule_an_excuse() {
    let mut season = Season::of_six();
    let before = season.matches();
    season.insert("referees = [", r#"{ name = "Pia" },"#);
    assert_has(&season.repair(7).out, "There is no match for Pia");
    assert_eq!(season.matches(), before);
    season.league += "\n[[rules]]\nkind = \"even-duties\"\nmax = 1\n";
    season.save();
    assert_has(&season.repair(7).out, "add `joins = 8`");
    let changed = new_crews(&before, &season.matches());
    // The breach is smallest if Pia works each round that is left.
    assert!(changed.len() == 3 && changed.iter().all(|(_, new)| new.round > 7 && has(new, "Pia")));
    assert_has(&season.folder.expect(0, "check league.toml 2.json").out, "1 hard rule is excused");
    assert_has(&season.repair(8).out, "Nothing had to change");
    // An excuse is no part of a new season, or of its proof.
    season.folder.expect(0, "solve league.toml --start 2.json -o new.json");
    assert!(season.folder.json("new.json").get("excused").is_none());
    season.league = season.league.replace(r#""Pia""#, r#""Pia", joins = 8"#);
    season.save();
    season.folder.expect(0, "check league.toml 2.csv");
}

#[test]
fn a_decline_in_the_last_round_changes_that_match_alone() {
    let mut season = Season::of_six();
    let (((home, away), booked), before) = (season.one_in(10), season.matches());
    let referee = &booked.crew[0];
    season.add("unavailable", &format!("{{ referee = {referee:?}, rounds = [10] }}"));
    assert_has(&season.repair(9).out, &format!("1 change:\n  round 10, {home} v {away}: "));
    assert_eq!(new_crews(&before, &season.matches()).len(), 1);
}

#[test]
fn relaxing_gives_up_even_loads_before_an_absence() {
    let league = r#"
        teams = [{ name = "Ash" }, { name = "Birch" }, { name = "Cedar" }, { name = "Elm" }]
        referees = [{ name = "Kim" }, { name = "Lee" }, { name = "Mo" }]
        unavailable = [{ referee = "Lee", rounds = ["2-6"] }]
        rules = [{ kind = "even-duties", max = 1 }]"#;
    let folder = Sandbox::with(&[("league.toml", league)]);
    folder.expect(1, "solve league.toml --relax -o closest.json");
    let out = folder.expect(1, "check league.toml closest.json").out;
    assert!(out.contains("they may differ by 1") && !out.contains("unavailable"), "{out}");
}
