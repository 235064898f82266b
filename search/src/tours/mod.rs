//! Referees' tours over a decided fixture: window bounds, branch and bound, and beam search.
//!
//! The proof follows Toffolo, Wauters, Van Malderen and Vanden Berghe, "Branch-and-bound with
//! decomposition-based lower bounds for the Traveling Umpire Problem" (2016). It branches on a
//! round's whole matching, prunes by reduced costs and remembers the positions that it has refuted.

mod assignment;
mod beam;
mod improver;
mod matchings;
mod memo;
mod network;
mod position;
mod problem;
mod prover;
mod rules;
#[cfg(test)]
mod tests;
mod tree;
mod windows;

use std::sync::Arc;

use self::problem::TourProblem;
use super::BoxedWorker;
use crate::problem::Problem;
use improver::Improver;
use prover::Prover;

/// The search for a problem of that shape.
pub(super) struct TourSearch<'a>(Arc<TourProblem<'a>>);

impl<'a> TourSearch<'a> {
    pub fn of(problem: &'a Problem) -> Option<Self> {
        TourProblem::of(problem).map(|shape| Self(Arc::new(shape)))
    }

    /// Whether it keeps every rule and cost while searching. If not, its bounds still hold, but
    /// it may be slow or stop short of the optimum, and needs other workers beside it.
    pub fn suffices(&self) -> bool {
        self.0.plain
    }

    pub fn workers(&self, seed: u64, copies: usize, deterministic: bool) -> Vec<BoxedWorker<'a>> {
        let prover = Prover::new(self.0.clone());
        let mut workers: Vec<BoxedWorker> = Vec::new();
        for worker_index in 0..copies {
            // Provers share their windows, which a repeatable run cannot allow.
            if worker_index == 0 || !deterministic {
                workers.push(Box::new(prover.clone()));
            }
            workers
                .push(Box::new(Improver::new(self.0.clone(), seed ^ (worker_index as u64) << 48)));
        }
        workers
    }
}
