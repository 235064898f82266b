//! Puts the parts of a proof together.

use super::Outcome;
use super::outcome::{LowerBound, RunOptions};
use crate::Error;
use crate::instance::Instance;

/// What the parts of a proof establish together.
#[derive(Clone, Debug)]
pub struct Merged {
    outcome: Outcome,
    unfinished: Vec<usize>,
}

impl Merged {
    /// Merges the outcomes of some or all of the `count` parts given to
    /// [`Solver::part`](super::Solver::part). An outcome that is of no part lends its schedule.
    pub fn new(instance: &Instance, count: usize, outcomes: &[Outcome]) -> Result<Self, Error> {
        let first = outcomes.iter().find(|outcome| outcome.options.part.is_some());
        let options = first.map(|outcome| outcome.options).unwrap_or_default();
        let mut merged =
            Outcome::new(instance, RunOptions { part: None, deterministic: false, ..options });
        let mut lower_bounds = vec![LowerBound::Nothing; count];
        for outcome in outcomes {
            if !outcome.instance.is_same_as(instance) {
                return Err(Error::invalid("one of the parts is for another input"));
            }
            if let Some((index, of)) = outcome.options.part {
                let search = (outcome.options.strategy, outcome.options.seed);
                if of != count || index >= count || search != (options.strategy, options.seed) {
                    return Err(Error::invalid("the parts are not all of the same split"));
                }
                lower_bounds[index] = lower_bounds[index].max(outcome.lower_bound);
            }
            merged.faults.extend_from_slice(&outcome.faults);
            merged.work = merged.work.saturating_add(outcome.work);
            merged.elapsed = merged.elapsed.saturating_add(outcome.elapsed);
        }
        let valid = outcomes.iter().filter(|outcome| outcome.valid_cost().is_some());
        merged.best = valid.min_by_key(|outcome| outcome.valid_cost()).and_then(|o| o.best.clone());
        merged.lower_bound = lower_bounds.iter().min().copied().unwrap_or(LowerBound::Nothing);
        let mut provers: Vec<&str> = outcomes.iter().filter_map(Outcome::proved_by).collect();
        provers.sort_unstable();
        provers.dedup();
        merged.proved_by = Some(provers.join(", ")).filter(|names| !names.is_empty());
        merged.check_bound();
        // A part that stopped at the cost of a schedule since lost has not proved enough.
        let needed = merged.valid_cost().map_or(LowerBound::NoSchedule, LowerBound::AtLeast);
        let unfinished = (0..count).filter(|&index| lower_bounds[index] < needed).collect();
        Ok(Self { outcome: merged, unfinished })
    }

    /// The best schedule and the least bound. Its time and work are the sums over the parts.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The parts, from 0, that must be run before anything is proved.
    pub fn unfinished(&self) -> &[usize] {
        &self.unfinished
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::league::{Cost, League, Objective};
    use crate::{Solver, Status};

    fn instance() -> Instance {
        let league = League::builder().teams(["A", "B", "C", "D"]).minimise(Objective::Breaks, 1);
        league.build().unwrap().into()
    }

    fn part(instance: &Instance, index: usize, lower_bound: LowerBound) -> Outcome {
        let options = RunOptions { part: Some((index, 2)), ..RunOptions::default() };
        Outcome { lower_bound, ..Outcome::new(instance, options) }
    }

    #[test]
    fn a_proof_needs_every_part_to_reach_the_best_cost() {
        let instance = instance();
        let found = Solver::new(&instance).work_limit(5_000_000).solve().unwrap();
        let cost = LowerBound::AtLeast(found.objective().unwrap());
        let low = LowerBound::AtLeast(Cost::from(1));
        let merge = |with_schedule: bool, lower_bounds: &[LowerBound]| {
            let parts = lower_bounds
                .iter()
                .enumerate()
                .map(|(at, &lower_bound)| part(&instance, at, lower_bound));
            let all: Vec<_> = parts.chain(with_schedule.then(|| found.clone())).collect();
            let merged = Merged::new(&instance, 2, &all).unwrap();
            (merged.outcome().status(), merged.outcome().bound(), merged.unfinished().to_vec())
        };
        let none = LowerBound::NoSchedule;
        assert_eq!(merge(true, &[cost, none]), (Status::Optimal, cost.cost(), vec![]));
        assert_eq!(merge(true, &[cost]), (Status::Feasible, None, vec![1]));
        assert_eq!(merge(true, &[low, cost]), (Status::Feasible, low.cost(), vec![0]));
        // The schedule lies in one of the parts, so these proofs cannot all be right.
        assert_eq!(merge(true, &[none, none]), (Status::Feasible, None, vec![]));
        assert_eq!(merge(false, &[none, none]), (Status::Infeasible, None, vec![]));
        assert_eq!(merge(false, &[none, cost]), (Status::Unknown, cost.cost(), vec![1]));
    }

    #[test]
    fn parts_of_another_input_or_split_are_refused() {
        let other = League::builder().teams(["A", "B", "C", "D"]).build().unwrap().into();
        let ours = instance();
        assert!(Merged::new(&ours, 2, &[part(&instance(), 0, LowerBound::NoSchedule)]).is_ok());
        assert!(Merged::new(&ours, 2, &[part(&other, 0, LowerBound::NoSchedule)]).is_err());
        assert!(Merged::new(&ours, 3, &[part(&ours, 0, LowerBound::NoSchedule)]).is_err());
    }
}
