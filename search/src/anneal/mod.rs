//! Simulated annealing over fixture and referees.
//!
//! A [`state::State`] is a schedule with every constraint kept as a running count. A move is priced
//! in tiers, cheap ones first, and given up as soon as it is unlikely to pass a threshold that was
//! drawn beforehand. Hard constraints may be broken on the way, at weights that adapt. A
//! [`metropolis::Metropolis`] makes the moves, and a [`cooling::Cooling`] sets its temperature, cycle by cycle.

mod annealer;
mod bits;
mod cooling;
mod early_reject;
mod evaluator;
mod fixture;
mod focus;
mod layout;
mod metropolis;
mod moves;
mod rng;
mod rules;
mod schedule;
mod selector;
mod start;
mod state;
#[cfg(test)]
mod tests;
mod weights;

use super::BoxedWorker;
use crate::problem::Problem;
use annealer::Annealer;
use bits::Bits;

/// The annealer for one worker; workers differ in their random stream. `None` for a problem
/// with nothing to move, or too large for its tables.
pub(super) fn worker(problem: &Problem, seed: u64, worker_index: usize) -> Option<BoxedWorker<'_>> {
    let cells = problem.teams.checked_pow(2)?.checked_mul(problem.rounds)?;
    let too_large =
        problem.teams.max(problem.referees) > fixture::MAX_TEAMS || cells >= u32::MAX as usize;
    if too_large || problem.teams < 2 || problem.rounds == 0 {
        None
    } else if problem.rounds <= Bits::<1>::MAX_ROUNDS {
        Some(Box::new(Annealer::<1>::new(problem, seed, worker_index)))
    } else if problem.rounds <= Bits::<2>::MAX_ROUNDS {
        Some(Box::new(Annealer::<2>::new(problem, seed, worker_index)))
    } else if problem.rounds <= Bits::<16>::MAX_ROUNDS {
        Some(Box::new(Annealer::<16>::new(problem, seed, worker_index)))
    } else {
        None
    }
}
