//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) over fixture and referees together,
//! after Anagnostopoulos et al. (2006) and Rosati et al. (2022). It finds good schedules far sooner
//! than tree search, at any size, and proves nothing.
//!
//! A [`state::State`] is a schedule with every constraint kept as a running count. A move is priced
//! in tiers, cheap ones first, and given up as soon as it is unlikely to pass a threshold that was
//! drawn beforehand. Hard constraints may be broken on the way, at weights that adapt.
//! [`metropolis::Metropolis`] makes the moves, and [`cooling::Cooling`] sets its temperature, cycle
//! by cycle. Some cycles are a [`packing::Packing`], which settles venues before opponents.

mod annealer;
mod approach;
mod bits;
mod bookings;
mod cooling;
mod draft;
mod early_reject;
mod evaluator;
mod fixture;
mod focus;
mod layout;
mod metropolis;
mod moves;
mod packing;
mod rng;
mod rules;
mod schedule;
mod selector;
mod start;
mod starter;
mod state;
mod task;
mod temperature;
#[cfg(test)]
mod tests;
mod weights;

use super::BoxedWorker;
use crate::params::AnnealParams;
use crate::problem::Problem;
use annealer::Annealer;
pub(crate) use task::Task;

/// One annealer; those of other indices draw other random numbers. `None` for a problem with
/// nothing to move, or beyond the limits on any input.
pub(super) fn worker<'a>(
    problem: &'a Problem,
    task: Task<'a>,
    params: &'a AnnealParams,
    seed: u64,
    index: usize,
) -> Option<BoxedWorker<'a>> {
    let cells = problem.teams.checked_pow(2)?.checked_mul(problem.rounds)?;
    let too_large =
        problem.teams.max(problem.referees) > fixture::MAX_TEAMS || cells >= u32::MAX as usize;
    // Each width is compiled apart, so there are few of them.
    match problem.rounds / 64 {
        _ if too_large || problem.teams < 2 || problem.rounds == 0 => None,
        0 => Some(Box::new(Annealer::<1>::new(problem, task, params, seed, index))),
        1 => Some(Box::new(Annealer::<2>::new(problem, task, params, seed, index))),
        2..16 => Some(Box::new(Annealer::<16>::new(problem, task, params, seed, index))),
        16..32 => Some(Box::new(Annealer::<32>::new(problem, task, params, seed, index))),
        _ => None,
    }
}
