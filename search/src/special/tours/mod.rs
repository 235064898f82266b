//! Branch and bound for the travelling umpire problem, after Toffolo, Wauters, Van Malderen and
//! Vanden Berghe, "Branch-and-bound with decomposition-based lower bounds for the Traveling Umpire
//! Problem" (2016), with beam search beside it. When only referees' tours are open, it is far
//! faster than the engine.
//!
//! The proof branches on a round's whole matching, prunes by reduced costs and remembers the
//! positions that it has refuted.

mod assignment;
mod beam;
mod improver;
mod matchings;
mod memo;
mod network;
mod position;
mod prices;
mod problem;
mod prover;
mod rules;
#[cfg(test)]
mod tests;
mod tree;
mod windows;

use std::sync::Arc;

use self::problem::TourProblem;
use crate::BoxedWorker;
use crate::params::SearchParams;
use crate::problem::Problem;
use improver::Improver;
use prices::SeatPrices;
use prover::Prover;

/// The search for a problem in which only the tours are open.
pub(crate) struct TourSearch<'a> {
    problem: Arc<TourProblem<'a>>,
    prover: Prover<'a>,
}

impl<'a> TourSearch<'a> {
    pub fn of(problem: &'a Problem, params: &'a SearchParams) -> Option<Self> {
        let problem = Arc::new(TourProblem::of(problem, params)?);
        Some(Self { prover: Prover::new(problem.clone()), problem })
    }

    /// Whether it keeps every rule and cost while searching. If not, its bounds still hold, but
    /// it may be slow or stop short of the optimum, and needs other workers beside it.
    pub fn suffices(&self) -> bool {
        self.problem.plain
    }

    /// Whether there are few enough referees for a proof to be within reach.
    pub fn is_narrow(&self) -> bool {
        self.problem.network.width <= self.problem.params.beam.provable_width
    }

    /// One more worker on the one proof.
    pub fn prover(&self) -> BoxedWorker<'a> {
        Box::new(self.prover.clone())
    }

    /// What builds the relaxation, when its turn comes.
    pub fn prices(&self) -> impl FnOnce() -> Option<SeatPrices<'a>> + Send + use<'a> {
        let problem = self.problem.clone();
        || SeatPrices::new(problem)
    }

    pub fn beam(&self, seed: u64) -> BoxedWorker<'a> {
        Box::new(Improver::new(self.problem.clone(), seed))
    }
}
