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

/// The workers for a problem of that shape, and none for any other.
pub(super) fn workers(
    problem: &Problem,
    lanes: usize,
    deterministic: bool,
) -> Vec<BoxedWorker<'_>> {
    let Some(shape) = Shape::of(problem).map(Arc::new) else { return Vec::new() };
    let prover = Prover::new(shape.clone());
    let mut workers: Vec<BoxedWorker> = Vec::new();
    for lane in 0..lanes {
        // Provers share their plan, which a repeatable run cannot allow.
        if lane == 0 || !deterministic {
            workers.push(Box::new(prover.clone()));
        }
        workers.push(Box::new(Improver::new(shape.clone(), lane as u64)));
    }
    workers
}
