//! Teams that are away, leave or join take nothing from the others.

use std::collections::BTreeSet;

use super::{add, case, hosted, infeasible, league, outline, rewrite, solved, triangle};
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

#[test]
fn a_withdrawal_cancels_a_match_that_is_unplayed_for_any_reason() {
    let closed = "unavailable = [{ team = 'B', rounds = [1] }]";
    let lost = "postponed = [{ date = '2077-10-06' }]";
    let named = "postponed = [{ date = '2077-10-06', home = 'A', away = 'B' }]";
    let cases =
        [("2077-10-04", closed), ("2077-10-06", lost), ("2077-10-06", named), ("2077-10-20", "")];
    for ((day, mishap), is_repaired_between) in
        cases.into_iter().flat_map(|it| [(it, false), (it, true)])
    {
        let sandbox = league(3, "season.legs = 1\ndates = { start = '2077-10-04' }");
        let rows = "1,2077-10-04,A,B\n2,2077-10-11,B,C\n3,2077-10-18,C,A\n";
        sandbox.write("first.csv", format!("Round,Date,Home,Away\n{rows}"));
        solved(&sandbox, "league.toml --from first.csv --played 0 -o old.csv");
        sandbox.write("old.csv", sandbox.read("old.csv").replace("2077-10-04", day));
        add(&sandbox, mishap);
        let repair = |played: usize| {
            let command = format!("league.toml --from old.csv --played {played} -o new.csv");
            let (new, _) = solved(&sandbox, &command);
            sandbox.expect(0, "check league.toml new.csv");
            sandbox.write("old.csv", sandbox.read("new.csv"));
            new
        };
        if mishap == closed {
            let rows = sandbox.read("old.csv").replace("1,2077-10-04", "1,to be arranged");
            sandbox.write("old.csv", rows);
        }
        if is_repaired_between {
            assert_eq!(repair(2).len(), 3, "{mishap}");
        }
        add(&sandbox, "withdrawn = [{ team = 'B', after = 2 }]");
        let new = repair(2);
        assert_eq!(Vec::from_iter(new.iter().map(|it| it.teams())), [["B", "C"], ["C", "A"]]);
        rewrite(&sandbox, "name = 'A'", "name = 'Ash'");
        add(&sandbox, "aliases = { A = 'Ash' }");
        add(&sandbox, "rules = [{ kind = 'matches', rounds = [3], max = 1 }]");
        assert_eq!(repair(3).len(), 2, "{mishap}");
    }
}

#[test]
fn a_match_that_a_team_played_early_stays_when_it_leaves_before_that_round() {
    for successor in ["", ", replaced-by = 'D'"] {
        let sandbox = triangle("");
        solved(&sandbox, "league.toml -o old.csv");
        sandbox.write("old.csv", sandbox.read("old.csv").replace("2077-10-11", "2077-10-09"));
        add(&sandbox, &format!("withdrawn = [{{ team = 'B', after = 1{successor} }}]"));
        for from in ["old.csv -o next.csv", "next.csv"] {
            let (new, _) =
                solved(&sandbox, &format!("league.toml --from {from} --played 2077-10-10"));
            assert_eq!(hosted(&new, "B", "C").date.as_deref(), Some("2077-10-09"), "{successor}");
        }
    }
}

#[test]
fn a_team_that_joins_has_none_of_its_games_against_one_that_has_left() {
    let sandbox = league(6, "season.games = 5");
    solved(&sandbox, "league.toml -o old.json");
    add(&sandbox, "withdrawn = [{ team = 'A', after = 2 }]");
    let (old, _) = solved(&sandbox, "league.toml --from old.json --played 2 -o next.json");
    rewrite(&sandbox, ",]", ", { name = 'Ivy', joins = 4 }]");
    let (mut new, _) = solved(&sandbox, "league.toml --from next.json --played 3");
    assert_eq!(new.extract_if(.., |game| game.has("Ivy")).count(), 5);
    assert_eq!(outline(&new), outline(&old));
}
