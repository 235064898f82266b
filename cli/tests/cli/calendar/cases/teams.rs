//! Teams that are away, leave or join take nothing from the others.

use std::collections::BTreeSet;

use super::{case, hosted, infeasible, solved};
use crate::calendar::game::day;
use crate::sandbox::assert_has;

#[test]
fn several_teams_in_one_absence() {
    let (games, _) = solved(&case("several-teams-in-one-absence"), "league.toml");
    assert_eq!(games.len(), 12);
    assert!(games.iter().all(|game| game.round != 2 || game.pair() == ["Cedar", "Elm"]));
}

#[test]
fn successor_ground_makes_a_minimum() {
    let sandbox = case("successor-ground-makes-a-minimum");
    let league = sandbox.read("league.toml");
    for league in [league.replace(r#", day = "Monday""#, ""), league] {
        sandbox.write("league.toml", league);
        let (games, run) = solved(&sandbox, "league.toml --from season.json --played 3");
        assert_has(&run.out, "1 change:");
        assert_eq!(games[3].teams(), ["Fir", "Ash"]);
        assert_eq!(games[3].ground.as_deref(), Some("Fir Park"));
    }
}

#[test]
fn team_joins_at_half_way() {
    let sandbox = case("team-joins-at-half-way");
    let (old, _) = solved(&sandbox, "before.toml -o before.json");
    let (new, _) = solved(&sandbox, "after.toml --from before.json --played 3");
    assert_eq!(new[..6], old[..6]);
    let rest = &new[6..];
    assert_eq!((rest.len(), BTreeSet::from_iter(rest.iter().map(|it| it.pair())).len()), (10, 10));
    assert!(rest.iter().map(|game| game.round).eq([4, 4, 5, 5, 6, 6, 7, 7, 8, 8]));
}

#[test]
fn withdrawal_drops_others_games() {
    let sandbox = case("withdrawal-drops-others-games");
    let (games, _) = solved(&sandbox, "league.toml --from season.json --played 1");
    assert_eq!((games.len(), hosted(&games, "Ash", "Birch").round), (2, 3));
    infeasible(&sandbox, "two-teams.toml");
}

#[test]
fn withdrawal_skips_a_whole_leg() {
    let sandbox = case("withdrawal-skips-a-whole-leg");
    infeasible(&sandbox, "league.toml");
    assert_has(&sandbox.expect(1, "check mirrored.toml mirrored.json").out, "Birch and Elm");
}

#[test]
fn withdrawn_team_keeps_postponed_match() {
    let sandbox = case("withdrawn-team-keeps-postponed-match");
    let (games, _) = solved(&sandbox, "league.toml -o new.ics");
    let (own, others): (Vec<_>, Vec<_>) = games.into_iter().partition(|game| game.has("Ash"));
    assert_eq!((own.len(), others.len()), (1, 6));
    assert_eq!(own[0].day(), Some(day("2027-09-11")));
    assert!(!sandbox.read("new.ics").contains("20271020"));
}
