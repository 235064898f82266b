//! Simulated annealing over fixture and referees.

macro_rules! knob {
    ($name:literal, $default:expr) => {
        $default as f64
    };
}

mod annealer;
mod bits;
mod cooling;
mod dice;
mod fixture;
mod focus;
mod gate;
mod layout;
mod ledger;
mod mix;
mod moves;
mod plan;
mod rules;
mod start;
mod state;
#[cfg(test)]
mod tests;
mod walk;
mod weights;

use super::BoxedWorker;
use crate::problem::Problem;
use annealer::Annealer;
use bits::Bits;

/// The annealer for one lane; lanes differ in their random stream and may differ in approach.
pub(super) fn worker(problem: &Problem, seed: u64, lane: usize) -> Option<BoxedWorker<'_>> {
    let cells = problem.teams.checked_pow(2)?.checked_mul(problem.rounds)?;
    if problem.teams.max(problem.referees) > fixture::MAX_TEAMS || cells >= u32::MAX as usize {
        None
    } else if problem.rounds <= Bits::<1>::MAX_ROUNDS {
        Some(Box::new(Annealer::<1>::new(problem, seed, lane)))
    } else if problem.rounds <= Bits::<2>::MAX_ROUNDS {
        Some(Box::new(Annealer::<2>::new(problem, seed, lane)))
    } else if problem.rounds <= Bits::<16>::MAX_ROUNDS {
        Some(Box::new(Annealer::<16>::new(problem, seed, lane)))
    } else {
        None
    }
}
