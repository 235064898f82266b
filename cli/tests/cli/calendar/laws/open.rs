//! Law 6: a day or a place in a crew is left open before it is filled wrongly.

use super::{for_each_step, verdict};
use crate::calendar::game::{Game, day};
use crate::calendar::random::{Step, items, names, texts};

#[test]
fn what_cannot_be_filled_stays_open() {
    for_each_step("open", |step, _| {
        let facts = step.facts();
        for game in step.to_come() {
            assert_eq!(game.date.is_none(), game.to_be_arranged, "{game:?}");
            let size = if game.to_be_arranged { 0 } else { facts.crew_size(game) };
            assert_eq!(game.referees.len(), size, "{game:?}");
            for referee in game.crew() {
                assert!(!facts.is_away(referee, game, &step.new), "{referee} is away: {game:?}");
            }
            if let [Some(first), _] = &game.referees[..] {
                assert_ne!(facts.entry("referees", first)["quality"], "Local", "{game:?}");
            }
        }
        let open = |game: &Game| {
            game.referees.len() - game.crew().len() + usize::from(game.to_be_arranged)
        };
        let count: usize = step.new.iter().map(open).sum();
        assert!(count == 0 || !step.mishaps.is_empty(), "a draw leaves {count} open");
        if count > 0 {
            let verdict = verdict(&step.sandbox(), &step.league, "new.json");
            assert_eq!(items(&verdict["open"]).len(), count, "{verdict}");
            assert_the_rest_is_filled(step);
        }
    });
}

/// Where no hard rule can stand in the way, an idle referee or an empty reserve day is used.
fn assert_the_rest_is_filled(step: &Step) {
    let facts = step.facts();
    let gives_way = ["max-run", "breaks", "home-balance", "even-duties", "fair-duties", "waits"];
    let is_firm = |rule: &serde_json::Value| {
        rule["penalty"].is_null() && !gives_way.iter().any(|kind| rule["kind"] == *kind)
    };
    if items(&step.league["rules"]).iter().any(is_firm) || step.result()["closest"] != true {
        return;
    }
    let idle = |game: &Game| {
        let is_near =
            |other: &&Game| other.day().is_some_and(|it| (it - game.day().unwrap()).abs() < 7);
        let is_free = |name: &&str| {
            !step.new.iter().filter(is_near).any(|other| other.has(name))
                && facts.entry("referees", name)["quality"] != "Local"
                && !facts.is_away(name, game, &step.new)
                && items(&step.league["unavailable"])
                    .iter()
                    .all(|it| it["referee"] != *name || it["dates"].is_array())
                && facts.entry("referees", name)["plays-for"].is_null()
        };
        names(&step.league["referees"]).into_iter().filter(is_free).count()
    };
    for game in step.to_come().into_iter().filter(|game| game.leaves_something_open()) {
        if !game.to_be_arranged {
            assert_eq!(idle(game), 0, "a place could be filled: {game:?}");
            continue;
        }
        let is_ordinary = step.was_postponed(game)
            && step.league["withdrawn"].is_null()
            && facts.entry("teams", &game.home)["home-dates"].is_null();
        for date in texts(&step.league["dates"]["reserve"]).into_iter().filter(|_| is_ordinary) {
            let then = Game { date: Some(date.into()), ..game.clone() };
            let lost = step.mishaps.iter().flat_map(|it| &it.called_off).filter_map(Game::day);
            let is_late = lost.chain([step.today]).all(|it| it < day(date));
            let is_named = ["postponed", "unavailable"]
                .iter()
                .any(|key| step.league[key].to_string().contains(date));
            let is_empty = step.new.iter().all(|other| other.date != then.date);
            let fits = is_late && !is_named && is_empty && idle(&then) >= facts.crew_size(game);
            assert!(!fits, "{date} is free: {game:?}");
        }
    }
}
