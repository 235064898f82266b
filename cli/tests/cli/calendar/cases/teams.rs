//! Teams that are away, leave or join take nothing from the others.

use std::collections::BTreeSet;

use super::{case, hosted, infeasible, league, outline, rewrite, solved};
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

#[test]
fn the_games_of_a_team_that_joins_are_extra_ones_for_the_others() {
    for (divisions, season, games) in [
        ("XXXX", "games = 4", 4),
        ("XXXXX", "games = 3", 3),
        ("XXYY", "games = 2, crossover = 3", 5),
        ("XXXYYY", "legs = 2, order = 'mirrored', crossover = 2, spare-rounds = 2", 5),
    ] {
        let team =
            |(number, division)| format!("{{ name = 'T{number}', division = '{division}' }},");
        let teams = String::from_iter(divisions.chars().enumerate().map(team));
        let sandbox = league(0, &format!("season = {{ {season} }}"));
        rewrite(&sandbox, "teams = [", &format!("teams = [{teams}"));
        let (old, _) = solved(&sandbox, "league.toml -o old.json");
        let last = old.iter().map(|game| game.round).max().unwrap();
        rewrite(&sandbox, ",]", &format!(", {{ name = 'Ivy', division = 'X', joins = {last} }}]"));
        let (mut new, _) =
            solved(&sandbox, &format!("league.toml --from old.json --played {}", last - 1));
        assert_eq!(new.extract_if(.., |game| game.has("Ivy")).count(), games, "{season}");
        assert_eq!(outline(&new), outline(&old), "{season}");
    }
}
