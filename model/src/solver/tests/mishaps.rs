//! Postponements, withdrawals and referees who come and go, held against enumeration.

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rayon::prelude::*;

use super::agreement::{check_optimum, check_ranked, seeds};
use super::timed::check_prices;
use crate::league::League;
use crate::league::tests::enumerate::{any_schedule, candidates, every_schedule};
use crate::league::tests::random::{
    Random, larger_league, refereed_league, timed_league, tiny_league, with_mishaps,
    with_withdrawals,
};
use crate::schedule::Schedule;

/// Scoring so many takes a moment.
const MOST_CANDIDATES: usize = 3000;

/// A league after its mishaps, a schedule from before them, and words for a failure.
fn upset(seed: u64) -> Option<(League, Schedule, String)> {
    let before =
        [timed_league, timed_league, tiny_league, refereed_league][seed as usize % 4](seed);
    let all = every_schedule(&before.clone().build().unwrap());
    let valid = all.iter().filter(|found| found.1.is_valid());
    let old = &Vec::from_iter(valid).choose(&mut Random::seed_from_u64(seed))?.0;
    let text = with_mishaps(before, old, seed).to_toml();
    let (league, mut count) = (League::from_toml(&text).unwrap(), 0);
    let is_large = candidates(&league, &mut |_| {
        count += 1;
        count > MOST_CANDIDATES
    });
    (!is_large).then(|| (league, old.clone(), format!("seed {seed}\n{text}\n{old:?}")))
}

#[test]
fn every_price_optimum_and_repair_equals_that_of_enumeration() {
    let feasible = seeds(150).filter_map(upset).filter(|(league, old, context)| {
        let all = every_schedule(league);
        check_prices(league, context);
        check_ranked(league, &all, false, Some(old), context);
        check_optimum(league, &all, 0, context)
    });
    assert!(feasible.count() > 30);
}

#[test]
fn the_gaps_of_a_withdrawal_break_no_rule_further() {
    let eased = seeds(400).filter(|&seed| {
        let written = if seed % 4 == 0 { timed_league(seed) } else { larger_league(seed) };
        let (before, mut random) = (written.clone().build().unwrap(), Random::seed_from_u64(seed));
        let old = match before.timetable.is_some() || before.has_draw() {
            true => every_schedule(&before).choose(&mut random).map(|found| found.0.clone()),
            false => any_schedule(&before, &mut random),
        };
        let Some(old) =
            old.filter(|_| written.season.as_ref().is_none_or(|s| s.duty_teams.is_none()))
        else {
            return false;
        };
        let written = with_withdrawals(written, seed);
        let (context, after) =
            (format!("seed {seed}\n{}", written.to_toml()), written.build().unwrap());
        let was = before.score(&old).unwrap();
        for rule in after.score(&after.after_withdrawals(&old)).unwrap().rules {
            let units =
                was.rules.iter().filter(|old| old.name == rule.name).map(|old| old.units).sum();
            assert!(rule.units <= units, "{rule:?}\n{context}\n{old:?}");
        }
        true
    });
    assert!(eased.count() > 200);
}
