//! Tests of the leagues that are written for the user.

mod imports;
mod starters;

use crate::league::League;
use crate::{Instance, Outcome, Solver};

/// The same on every machine, however busy.
fn solve(league: &League, seed: u64, work: u64) -> Outcome {
    let instance = Instance::from(league.clone());
    let solver = Solver::new(&instance).threads(1).deterministic(true).explain(false);
    solver.seed(seed).work_limit(work).solve().unwrap()
}

fn is_valid(outcome: &Outcome) -> bool {
    outcome.score().is_some_and(|score| score.is_valid() && score.is_whole())
}
