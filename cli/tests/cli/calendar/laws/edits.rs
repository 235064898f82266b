//! Law 8: what a person changed stays, and the other matches to come follow the league.

use super::{for_each_step, verdict};
use crate::calendar::facts::next;
use crate::calendar::game::{Game, weekday, with_id};
use crate::calendar::random::{Step, items, texts};

#[test]
fn edits_are_known_not_guessed() {
    for_each_step("edits", |step, _| {
        assert_edits_stay(step);
        for game in step.to_come() {
            let is_free = !step.was_postponed(game) && !game.to_be_arranged;
            if is_free && !step.was_edited(game) && step.facts().decided(game).is_null() {
                assert_follows_the_league(step, game);
            }
        }
    });
}

/// A repair keeps an edit or warns that it cannot, and keeps every edit that breaks no rule.
fn assert_edits_stay(step: &Step) {
    let fresh = step.mishaps.last().and_then(|mishap| mishap.edit.as_ref());
    let earlier = step.mishaps.iter().rev().skip(1).flat_map(|mishap| &mishap.edit);
    let standing = earlier.filter(|edit| {
        with_id(&step.old, &edit.id).is_some_and(|it| edit.holds_in(it) && !step.calls_off(it))
            && step.mishaps.last().is_none_or(|last| !last.on_the_holiday.contains(&edit.id))
            && fresh.is_none_or(|fresh| fresh.id != edit.id)
    });
    for edit in standing.chain(fresh) {
        let Some(game) = with_id(&step.new, &edit.id).filter(|it| !edit.holds_in(it)) else {
            continue;
        };
        let warns =
            |line: &str| line.contains("edit") && game.teams().iter().any(|it| line.contains(it));
        assert!(step.said.lines().any(warns), "dropped in silence: {edit:?}");
        let verdict = verdict(&step.sandbox(), &step.league, "old.json");
        assert_ne!(verdict["violations"], 0, "dropped for no reason: {edit:?}");
    }
}

fn assert_follows_the_league(step: &Step, game: &Game) {
    let (facts, dates) = (step.facts(), &step.league["dates"]);
    let host = facts.entry("teams", &game.home);
    let round_day = facts.round_days()[game.round - 1];
    let times = texts(&dates["times"]);
    let round_time =
        times.iter().cycle().nth(game.round - 1).copied().or(dates["kick-off"].as_str());
    let [_, start, ground, _] = game.slot();
    // An entry for a whole round or day also postpones the matches that come to it later.
    let is_lost = |entry: &serde_json::Value| {
        entry["home"].is_null() && (entry["round"] == game.round || entry["date"].is_string())
    };
    let is_put_off = items(&step.league["postponed"]).iter().any(is_lost);
    let slots = items(&step.league["slots"]);
    if slots.is_empty() {
        let day = host["day"].as_str().map_or(round_day, |night| next(night, round_day));
        assert!(game.day() == Some(day) || is_put_off && game.day() > Some(day), "day: {game:?}");
        if game.day() == Some(day) {
            let before = facts.entry("teams", facts.place_of(&game.home));
            let own = host["kick-off"].as_str().or(before["kick-off"].as_str());
            assert_eq!(start, own.or(round_time), "{game:?}");
        }
        assert_eq!(ground, host["ground"].as_str(), "{game:?}");
    } else if !is_put_off {
        let takes = |slot: &serde_json::Value| {
            let day = next(slot["day"].as_str().unwrap_or(weekday(round_day)), round_day);
            let times = texts(&slot["times"]);
            game.day() == Some(day)
                && ground == slot["ground"].as_str().or(host["ground"].as_str())
                && (times.is_empty() || times.contains(&start.unwrap()))
        };
        assert!(slots.iter().any(takes), "no slot: {game:?}");
    }
    let home_dates = texts(&host["home-dates"]);
    assert!(
        home_dates.is_empty() || is_put_off || home_dates.contains(&game.slot()[0].unwrap()),
        "{game:?}"
    );
}
