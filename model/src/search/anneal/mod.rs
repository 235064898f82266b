//! Simulated annealing over fixture and referees.

use super::BoxedWorker;
use crate::problem::Problem;

/// The annealer for one lane; lanes differ in their random stream and may differ in approach.
pub(super) fn worker(_problem: &Problem, _seed: u64, _lane: usize) -> Option<BoxedWorker<'_>> {
    None
}
