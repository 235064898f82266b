//! Laws 2 and 3: matches have real times and places.

use serde_json::json;

use super::counts::units;
use super::{for_each_step, standing, verdict};
use crate::calendar::game::{Game, pairs};
use crate::calendar::random::{items, push, rule};

#[test]
fn a_match_counts_when_and_where_it_is_really_played() {
    for_each_step("counts", |step, dice| {
        // Wishes of every kind show how `check` counts.
        let mut league = step.league.clone();
        for _ in 0..25 {
            let mut wish = rule(dice, &league);
            wish["penalty"] = json!(1);
            if units(step.facts(), &wish, &step.new).is_some() {
                push(&mut league["rules"], wish);
            }
        }
        let verdict = verdict(&step.sandbox(), &league, "new.json");
        let wishes = items(&league["rules"]).iter().enumerate();
        for (index, wish) in wishes.filter(|(_, rule)| rule["penalty"].is_number()) {
            if let Some(units) = units(step.facts(), wish, &step.new) {
                let found = standing(&verdict, index);
                assert_eq!(found["units"], units, "{wish}: {found}");
            }
        }

        let facts = step.facts();
        for game in step.to_come() {
            let is_away = |team| facts.bars("team", facts.place_of(team), game);
            assert!(!game.teams().into_iter().any(is_away), "a team is away: {game:?}");
            let is_closed = game.ground.as_ref().is_some_and(|it| facts.bars("ground", it, game));
            assert!(!is_closed, "the ground is closed: {game:?}");
        }
    });
}

#[test]
fn nobody_is_in_two_places() {
    for_each_step("places", |step, _| {
        let facts = step.facts();
        let to_come = step.to_come();
        let is_plain = |game: &Game| {
            // A holiday can bring a match to a day that was called off before.
            let is_put_off = step.league["postponed"].is_array() && !facts.is_in_its_round(game);
            !is_put_off && !step.was_postponed(game) && !step.was_edited(game)
        };
        for (a, b) in pairs(&step.new).filter(|(a, b)| to_come.contains(a) || to_come.contains(b)) {
            let shares_a_team = a.teams().iter().any(|team| b.has(team));
            let shares_a_referee = a.crew().iter().any(|referee| b.has(referee));
            let shares_a_court =
                a.court.is_some() && (&a.ground, &a.court) == (&b.ground, &b.court);
            // Without starts, `duties-per-round` says how many matches a referee can work in a day.
            let is_timed = a.start().and(b.start()).is_some()
                || step.league["season"]["duties-per-round"].is_null();
            let shares = shares_a_team || shares_a_referee && is_timed || shares_a_court;
            assert!(!(shares && facts.overlap(a, b)), "an overlap: {a:?} {b:?}");
            let is_one_round = a.round == b.round && is_plain(a) && is_plain(b);
            assert!(!(shares_a_team && is_one_round), "twice in a round: {a:?} {b:?}");
        }
        let usual = if step.league["slots"][0]["ground"].is_null() { 1 } else { u64::MAX };
        let duties = step.league["season"]["duties-per-round"].as_u64().unwrap_or(usual);
        for game in to_come.iter().filter(|game| !game.to_be_arranged) {
            for referee in game.crew() {
                let in_round = step.new.iter().filter(|it| it.round == game.round && is_plain(it));
                let count = in_round.filter(|it| it.has(referee)).count() as u64;
                assert!(count <= duties || !is_plain(game), "{referee} works too often: {game:?}");
                assert_eq!(game.crew().iter().filter(|it| **it == referee).count(), 1, "{game:?}");
            }
            // A ground that no team has is not limited.
            let ground = game.ground.as_deref().unwrap();
            if items(&step.league["teams"]).iter().any(|team| team["ground"] == ground) {
                let room =
                    facts.entry("grounds", ground)["matches-per-round"].as_u64().unwrap_or(1);
                let start = facts.span(game).unwrap()[0];
                let there = step.new.iter().filter(|it| it.ground == game.ground);
                let on = there
                    .flat_map(|it| facts.span(it))
                    .filter(|it| (it[0]..it[1]).contains(&start));
                assert!(on.count() as u64 <= room, "the ground is full: {game:?}");
            }
        }
    });
}
