//! Referees' tours over a decided fixture: window bounds, branch and bound, and beam search.
//!
//! The proof follows Toffolo, Wauters, Van Malderen and Vanden Berghe, "Branch-and-bound with
//! decomposition-based lower bounds for the Traveling Umpire Problem" (2016). It branches on a
//! round's whole matching, prunes by reduced costs and remembers the positions that it has refuted.

mod beam;
mod improver;
mod matchings;
mod memo;
mod naming;
mod network;
mod plan;
mod position;
mod prover;
mod rules;
mod shape;
#[cfg(test)]
mod tests;
mod tree;

use std::sync::Arc;

use super::BoxedWorker;
use crate::problem::Problem;
use improver::Improver;
use prover::Prover;
use shape::Shape;

/// The search for a problem of that shape.
pub(super) struct TourSearch<'a>(Arc<Shape<'a>>);

impl<'a> TourSearch<'a> {
    pub fn of(problem: &'a Problem) -> Option<Self> {
        Shape::of(problem).map(|shape| Self(Arc::new(shape)))
    }

    /// Whether it keeps every rule and cost while searching. If not, its bounds still hold, but
    /// it may be slow or stop short of the optimum, and needs other workers beside it.
    pub fn suffices(&self) -> bool {
        self.0.plain
    }

    pub fn workers(&self, seed: u64, lanes: usize, deterministic: bool) -> Vec<BoxedWorker<'a>> {
        let prover = Prover::new(self.0.clone());
        let mut workers: Vec<BoxedWorker> = Vec::new();
        for lane in 0..lanes {
            // Provers share their plan, which a repeatable run cannot allow.
            if lane == 0 || !deterministic {
                workers.push(Box::new(prover.clone()));
            }
            workers.push(Box::new(Improver::new(self.0.clone(), seed ^ (lane as u64) << 48)));
        }
        workers
    }
}
