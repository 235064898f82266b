//! Law 5: everybody whom a mishap does not touch keeps their matches and their rules.

use super::counts::units;
use super::{for_each_step, standing, verdict};
use crate::calendar::game::{Game, with_id};
use crate::calendar::random::{Kind, Step, items, texts};

#[test]
fn a_mishap_touches_only_those_whom_it_touches() {
    for_each_step("mishaps", |step, _| {
        assert_matches_are_kept(step);
        assert_nobody_plays_out_of_their_time(step);
        assert_only_the_postponed_move(step);
        assert_only_fairness_gives_way(step);
    });
}

fn assert_matches_are_kept(step: &Step) {
    let withdrawn = items(&step.league["withdrawn"]);
    let leaves = |game: &Game| {
        withdrawn
            .iter()
            .any(|it| it["replaced-by"].is_null() && game.has(it["team"].as_str().unwrap()))
    };
    let places = |game: &Game| {
        let mut places = game.teams().map(|team| step.facts().place_of(team).to_owned());
        places.sort();
        places
    };
    for old in step.old.iter().filter(|game| !leaves(game)) {
        let new = with_id(&step.new, &old.id);
        assert_eq!(new.map(places), Some(places(old)), "lost: {old:?}");
    }
    if step.mishaps.last().is_some_and(|it| it.kind != Kind::NewTeam) {
        // A team that is yet to join shares its games among those who are there by then.
        let is_awaited = |team: &str| {
            let joins = step.facts().entry("teams", team)["joins"].as_u64();
            withdrawn.last().is_some_and(|it| joins > it["after"].as_u64())
                && step.mishaps.last().is_some_and(|it| it.kind == Kind::Withdrawal)
        };
        for new in step.new.iter().filter(|game| !game.teams().into_iter().any(is_awaited)) {
            assert!(with_id(&step.old, &new.id).is_some(), "from nowhere: {new:?}");
        }
    }
}

fn assert_nobody_plays_out_of_their_time(step: &Step) {
    let days = step.facts().round_days();
    for game in step.to_come() {
        for entry in items(&step.league["withdrawn"]) {
            let next_round = days.get(entry["after"].as_u64().unwrap() as usize);
            let is_later = game.day().zip(next_round).is_some_and(|(day, next)| day >= *next);
            let has_left = is_later && game.has(entry["team"].as_str().unwrap());
            assert!(!has_left, "{entry}: {game:?}");
        }
        for team in game.teams() {
            let joins = step.facts().entry("teams", team)["joins"].as_u64().unwrap_or(0);
            let first = days.get(joins.saturating_sub(1) as usize).filter(|_| joins > 1);
            let is_early = game.day().zip(first).is_some_and(|(day, first)| day < *first);
            assert!(game.round as u64 >= joins || !is_early, "too early: {game:?}");
        }
    }
}

/// A postponed match can be left to be arranged, so no other has to move for it.
fn assert_only_the_postponed_move(step: &Step) {
    let Some(mishap) = step.mishaps.last() else { return };
    for old in &mishap.called_off {
        let new = with_id(&step.new, &old.id).filter(|it| !it.to_be_arranged);
        if mishap.kind == Kind::AgreedDay {
            let agreed = items(&step.league["postponed"]).last().unwrap()["to"].as_str().unwrap();
            let (date, start) = agreed.split_at(10);
            let is_then = |new: &Game| {
                new.slot()[0] == Some(date)
                    && (start.is_empty() || new.slot()[1] == Some(start.trim()))
            };
            assert!(new.is_none_or(is_then), "not as agreed: {new:?}");
            continue;
        }
        // A match that loses its new day too may take any other after its first.
        let first = step.mishaps.iter().flat_map(|it| &it.called_off).find(|it| it.id == old.id);
        let time = |game: &Game| (game.day(), game.start());
        let is_later = |new: &Game| time(new) != time(old) && Some(time(new)) > first.map(time);
        assert!(new.is_none_or(is_later), "not put off: {old:?} {new:?}");
    }
    let kinds = [
        Kind::Postponement,
        Kind::NewReferee,
        Kind::RefereeAway,
        Kind::HandedBack,
        Kind::Withdrawal,
    ];
    if !kinds.contains(&mishap.kind) || step.result()["closest"] != true {
        return;
    }
    // Matches do move if that fills every place in the crews.
    let is_open = |game: &Game| game.referees.contains(&None) && !game.is_over_by(step.today);
    let is_short = |games: &[Game]| games.iter().any(is_open);
    let frees_a_place = [Kind::RefereeAway, Kind::HandedBack].contains(&mishap.kind);
    if (frees_a_place || is_short(&step.old)) && !is_short(&step.new) {
        return;
    }
    for old in step.old.iter().filter(|game| !step.was_postponed(game) && !game.to_be_arranged) {
        if let Some(new) = with_id(&step.new, &old.id) {
            assert_eq!((new.round, new.teams(), new.slot()), (old.round, old.teams(), old.slot()));
        }
    }
}

fn assert_only_fairness_gives_way(step: &Step) {
    let verdict = verdict(&step.sandbox(), &step.league, "new.json");
    assert_eq!(verdict["violations"], 0, "{verdict}");
    assert_eq!(verdict["excused"], step.result()["excused"], "{verdict}");
    assert!(verdict["excused"].is_null() || !step.mishaps.is_empty(), "{verdict}");
    let rules = items(&step.league["rules"]).iter().enumerate();
    for (index, rule) in rules.filter(|(_, rule)| rule["penalty"].is_null()) {
        let found = standing(&verdict, index);
        for breach in items(&found["breaches"]) {
            assert!(breach["excuse"].as_str().is_some_and(|it| !it.is_empty()), "{found}");
            if rule["kind"] == "max-run" {
                let is_touched = |team| touches(step, team);
                assert!(texts(&breach["teams"]).into_iter().any(is_touched), "untouched: {found}");
            }
        }
        let Some(all) = units(step.facts(), rule, &step.new) else { continue };
        assert_eq!(found["units"], all, "{rule}: {found}");
        let may_give_way = match rule["kind"].as_str().unwrap() {
            "games" => rule["max"] != 0 && rule["per"] != "day",
            kind => ["max-run", "waits", "even-duties"].contains(&kind),
        };
        if !may_give_way {
            let played = units(step.facts(), rule, &step.past());
            assert!(played.is_none_or(|it| it == all), "{rule} gives way: {found}");
        }
    }
}

/// Whether any mishap so far may have changed the order of a team's matches.
fn touches(step: &Step, team: &str) -> bool {
    let facts = step.facts();
    step.mishaps.iter().any(|mishap| match mishap.kind {
        Kind::Postponement => {
            let mut teams = mishap.called_off.iter().flat_map(Game::teams);
            teams.any(|it| facts.place_of(it) == facts.place_of(team))
        }
        Kind::NewReferee | Kind::RefereeAway | Kind::HandedBack | Kind::Successor => false,
        _ => true,
    })
}
