//! Takes a tiny problem's costs up to [`MAX_COST`], where scales, clamps and caps come into play.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::exhaustive::each_schedule;
use crate::problem::{ConstraintKind, Cost, Limits, MAX_COST, Problem};

/// The problem with some minimums out of all reach, and some of its costs as large as may be. The
/// other costs stay small, so that the last digits still decide.
pub(crate) fn inflated(mut problem: Problem, seed: u64) -> Problem {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    for constraint in problem.constraints.iter_mut().filter(|c| !c.is_hard()) {
        if let ConstraintKind::Matches { limits, .. }
        | ConstraintKind::Breaks { limits, .. }
        | ConstraintKind::Duties { limits, .. } = &mut constraint.kind
            && rng.random_bool(0.3)
        {
            *limits = Limits::at_least(10_usize.pow(rng.random_range(1..10)));
        }
    }
    let factor = MAX_COST / dearest(&problem);
    for costs in costs_by_source(&mut problem) {
        let factor =
            [1, factor, factor, (factor >> rng.random_range(0..16)).max(1)][rng.random_range(0..4)];
        costs.into_iter().for_each(|cost| *cost *= factor);
    }
    problem
}

fn costs_by_source(problem: &mut Problem) -> Vec<Vec<&mut Cost>> {
    let costs = &mut problem.costs;
    let mut sources = vec![
        vec![&mut costs.constant],
        costs.matches.values_mut().collect(),
        costs.duties.values_mut().flatten().collect(),
        problem.skip_cost.iter_mut().collect(),
    ];
    let matrices = [&mut costs.team_travel, &mut costs.referee_tour, &mut costs.carry_over];
    sources
        .extend(matrices.into_iter().flatten().map(|matrix| matrix.entries.iter_mut().collect()));
    sources.extend(problem.constraints.iter_mut().map(|c| c.penalty.iter_mut().collect()));
    sources
}

/// No less than any single cost, or any schedule's, with hard rules and signs ignored.
fn dearest(problem: &Problem) -> Cost {
    let mut plain = problem.clone();
    plain.constraints.retain(|constraint| !constraint.is_hard());
    let mut dearest = 1;
    for cost in costs_by_source(&mut plain).into_iter().flatten() {
        *cost = cost.abs();
        dearest = dearest.max(*cost);
    }
    each_schedule(problem, usize::MAX, &mut |solution| {
        dearest = dearest.max(plain.evaluate(solution).unwrap_or(0));
        true
    });
    dearest
}
