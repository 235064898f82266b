//! Postponements, withdrawals and referees who come and go, held against enumeration.

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rayon::prelude::*;

use super::agreement::{check_optimum, check_ranked, seeds};
use super::timed::check_prices;
use crate::league::League;
use crate::league::tests::enumerate::{every_schedule, few_candidates};
use crate::league::tests::random::{
    Random, calendar_league, refereed_league, timed_league, tiny_league, with_mishaps,
};
use crate::schedule::Schedule;

/// Scoring so many takes a moment.
const MOST_CANDIDATES: usize = 1500;

/// A league after its mishaps, a schedule from before them, and words for a failure.
pub(super) fn upset(seed: u64) -> Option<(League, Schedule, String)> {
    let before =
        [timed_league, calendar_league, tiny_league, refereed_league][seed as usize % 4](seed);
    let all = every_schedule(&before.clone().build().unwrap());
    let valid = all.iter().filter(|found| found.1.is_valid());
    let old = &Vec::from_iter(valid).choose(&mut Random::seed_from_u64(seed))?.0;
    let text = with_mishaps(before, old, seed).to_toml();
    let league = League::from_toml(&text).unwrap();
    few_candidates(&league, MOST_CANDIDATES)?;
    Some((league, old.clone(), format!("seed {seed}\n{text}\n{old:?}")))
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
