//! Leagues with times, courts and pairings to pick, held against enumeration.

use std::collections::BTreeSet;

use jiff::civil::{date, time};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::agreement::{check_answers, seeds, valid_cost};
use super::rank;
use crate::league::League;
use crate::league::clock::Reading;
use crate::league::tests::enumerate::{candidates, every_schedule};
use crate::league::tests::random::{Random, calendar_league, league_under_way, timed_league};
use crate::schedule::{Repair, Schedule};
use crate::solver::counting;

fn drawn(seed: u64) -> (League, String) {
    let text = [timed_league, calendar_league, league_under_way][seed as usize % 3](seed).to_toml();
    (League::from_toml(&text).unwrap(), format!("seed {seed}\n{text}"))
}

#[test]
fn the_problem_and_the_counting_agree_with_the_scorer_on_every_schedule() {
    let feasible = seeds(120).filter(|&seed| {
        let (league, context) = drawn(seed);
        check_prices(&league, &context)
    });
    assert!(feasible.count() > 40);
}

/// Returns whether any schedule is valid.
pub(super) fn check_prices(league: &League, context: &str) -> bool {
    let (lowered, mut is_feasible) = (league.lower().unwrap(), false);
    candidates(league, &mut |schedule| {
        let solution = league.solution_of(&schedule).unwrap();
        // Unless a rule names a role, the problem leaves the order of a crew to be worked out.
        let schedule =
            if league.roles.is_empty() { league.schedule_of(&solution) } else { schedule };
        let score = league.score(&schedule).unwrap();
        let priced = lowered.problem.evaluate(&solution).map(|cost| lowered.cost(cost));
        let broken = || Vec::from_iter(score.broken());
        assert_eq!(priced, valid_cost(&score), "{context}\n{schedule:?}\n{:?}", broken());
        is_feasible |= priced.is_some();
        false
    });
    assert_eq!(counting::reason(league).filter(|_| is_feasible), None, "{context}");
    is_feasible
}

#[test]
fn every_answer_equals_that_of_enumeration() {
    let feasible = seeds(60).filter(|&seed| {
        let (league, context) = drawn(seed + 1_000_000);
        check_answers(&league, seed, &context).is_feasible
    });
    assert!(feasible.count() > 20);
}

#[test]
fn a_repair_keeps_a_valid_edit_and_mends_a_clash() {
    let edits = seeds(60).filter_map(|seed| {
        let ((league, context), mut random) =
            (drawn(seed + 2_000_000), Random::seed_from_u64(seed));
        let mut old: Schedule =
            every_schedule(&league).into_iter().find(|found| found.1.is_valid())?.0;
        let (at, other) = (
            random.random_range(0..old.matches.len().max(1)),
            old.matches.choose(&mut random)?.clone(),
        );
        let played = &mut old.matches[at];
        match random.random_range(0..4) {
            0 => played.date = Some(date(2027, 3, random.random_range(1..9))),
            1 => (played.date, played.kick_off) = (other.date, Some(time(11, 15, 0, 0))),
            2 => played.ground = Some(["Hall", "Park", "School"].choose(&mut random)?.to_string()),
            _ => (played.date, played.court) = (other.date, Some("2".into())),
        }
        (league.numbered(&old).unwrap()[at].reading == Reading::Edited).then_some(())?;
        let (repair, is_valid) = (Repair::new(old.clone()), league.score(&old).unwrap().is_valid());
        let new = rank(&league, false, Some(&repair)).unwrap().schedule.unwrap();
        assert!(league.score(&new).unwrap().is_valid(), "{context}\n{old:?}\n{new:?}");
        assert_eq!(league.changes(&old, &new).is_empty(), is_valid, "{context}\n{old:?}\n{new:?}");
        Some(is_valid)
    });
    assert!(edits.count() > 5);
}

#[test]
fn the_random_leagues_use_every_key() {
    let text: String = (0..150).into_par_iter().map(|seed| drawn(seed).1).collect();
    let words: BTreeSet<&str> = text.split([' ', '"', '\n', '[', ']']).collect();
    let keys = "slots courts times day kick-off court placeholders games crossover never-meet duty-teams \
                duties-per-round plays-for available weekdays before after each-time each-court each-ground \
                grounds role always who partners rounds-off rest waits travel-time one-ground team-waiting \
                referee-waiting end extra home-dates joins matches minutes id postponed to reserve \
                withdrawn replaced-by apart together on-site fair-duties days stages \
                referee-journeys";
    assert_eq!(Vec::from_iter(keys.split(' ').filter(|key| !words.contains(key))), [""; 0]);
}
