//! A postponed match is a match like any other, on another day.

use super::{case, hosted, infeasible, rewrite, solved};
use crate::calendar::game::{day, games};
use crate::sandbox::assert_has;

#[test]
fn postponed_match_escapes_rules() {
    let (games, _) = solved(&case("postponed-match-escapes-rules"), "league.toml");
    assert_eq!(hosted(&games, "Birch", "Ash").day(), Some(day("2027-09-25")));
    assert_eq!(hosted(&games, "Ash", "Birch").day(), Some(day("2027-10-20")));
}

#[test]
fn postponed_time_makes_a_minimum() {
    let sandbox = case("postponed-time-makes-a-minimum");
    let (new, run) = solved(&sandbox, "league.toml --from season.json --played 4");
    assert_has(&run.out, "1 change:");
    assert!(sandbox.json("new.json")["excused"].is_null());
    for (old, new) in games(&sandbox.json("season.json")).iter().zip(&new[..4]) {
        assert_eq!((old.round, old.teams(), old.start()), (new.round, new.teams(), new.start()));
    }
    assert_eq!(new[4].slot()[..2], [Some("2027-11-03"), Some("19:30")]);
}

#[test]
fn postponed_twice_is_ignored() {
    let sandbox = case("postponed-twice-is-ignored");
    let (games, run) = solved(&sandbox, "league.toml --from old.csv --played 2");
    assert_has(&run.out, "1 change:");
    assert_eq!(hosted(&games, "Ash", "Birch").day(), Some(day("2027-10-13")));
}

#[test]
fn postponed_without_a_date() {
    let sandbox = case("postponed-without-a-date");
    let (games, _) = solved(&sandbox, "league.toml");
    let moved = hosted(&games, "Ash", "Birch");
    let days_later = moved.day().unwrap() - day("2027-09-04");
    assert!(days_later > 0 && days_later % 7 == 0, "{moved:?}");
    let that_day = games.iter().filter(|game| game.date == moved.date);
    assert_eq!(that_day.filter(|game| game.has("Ash") || game.has("Birch")).count(), 1);

    rewrite(&sandbox, "spare-rounds = 4", "spare-rounds = 0");
    let (games, run) = solved(&sandbox, "league.toml");
    assert_has(&run.out, "to be arranged");
    assert!(hosted(&games, "Ash", "Birch").to_be_arranged);
    assert_eq!(games.iter().filter(|game| game.date.is_some()).count(), 11);
}

#[test]
fn postponement_switches_off_a_rule() {
    assert_has(&infeasible(&case("postponement-switches-off-a-rule"), "league.toml").out, "waits");
}
