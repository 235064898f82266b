//! What a solve established.

use std::fmt;
use std::time::Duration;

use matchday_core::portfolio::{Fault, PropagatorStats, Stats};
use serde::{Deserialize, Serialize};

use super::effort::Effort;
use crate::instance::Instance;
use crate::schedule::{Conflict, Cost, Schedule, Score};
use crate::{Error, ErrorKind, Parameters, Strategy};

/// What is known of an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// A schedule, and the proof that none is cheaper.
    Optimal,
    /// A schedule, which may not be the cheapest.
    Feasible,
    /// The proof that no schedule keeps the hard rules.
    Infeasible,
    /// No schedule that keeps the hard rules, and no proof that there is none.
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        })
    }
}

/// What has been proved of the cost of valid schedules, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum LowerBound {
    Nothing,
    AtLeast(Cost),
    NoSchedule,
}

/// What is needed to run a solve again.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RunOptions {
    pub strategy: Strategy,
    pub parameters: Parameters,
    pub seed: u64,
    pub work_limit: Option<u64>,
    pub deterministic: bool,
    pub is_repair: bool,
    /// The part's index and the number of parts.
    pub part: Option<(usize, usize)>,
}

/// The result of a solve. Its schedule has been scored by code that the search does not use.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(super) instance: Instance,
    pub(super) options: RunOptions,
    pub(super) best: Option<(Schedule, Score)>,
    /// Of the part alone, if there is one.
    pub(super) lower_bound: LowerBound,
    pub(super) closest: bool,
    pub(super) conflict: Option<Conflict>,
    pub(super) notes: Vec<String>,
    pub(super) elapsed: Duration,
    pub(super) work: u64,
    pub(super) workers: Vec<(String, Stats)>,
    pub(super) propagators: Vec<PropagatorStats>,
    pub(super) proved_by: Option<String>,
    pub(super) gave_up: bool,
    pub(super) faults: Vec<Error>,
}

impl Outcome {
    pub(super) fn new(instance: &Instance, options: RunOptions) -> Self {
        Self {
            instance: instance.clone(),
            options,
            best: None,
            lower_bound: LowerBound::Nothing,
            closest: false,
            conflict: None,
            notes: Vec::new(),
            elapsed: Duration::ZERO,
            work: 0,
            workers: Vec::new(),
            propagators: Vec::new(),
            proved_by: None,
            gave_up: false,
            faults: Vec::new(),
        }
    }

    pub(super) fn keep(&mut self, schedule: Schedule) -> Result<&Score, Error> {
        let score = self.instance.score(&schedule)?;
        Ok(&self.best.insert((schedule, score)).1)
    }

    pub(super) fn record_effort(&mut self, effort: Effort) {
        self.work = effort.work();
        self.record_faults(&effort.faults);
        (self.workers, self.propagators) = (effort.workers, effort.propagators);
        self.proved_by = effort.proved_by;
    }

    pub(super) fn record_faults(&mut self, faults: &[Fault]) {
        self.faults.extend(faults.iter().map(|found| {
            fault(match found {
                Fault::RefutedBound { worker, .. } => {
                    let prover = worker.as_deref().unwrap_or("plain bound");
                    format!("`{prover}` ruled out a valid schedule, so its proof is withdrawn")
                }
                Fault::RejectedSolution { worker, .. } => {
                    format!("`{worker}` handed in a wrong schedule, and was stopped")
                }
                other => other.to_string(),
            })
        }));
    }

    /// The cost of the schedule, if it keeps the hard rules with nothing excused and nothing open.
    pub(super) fn valid_cost(&self) -> Option<Cost> {
        self.score().filter(|score| score.is_whole()).map(|score| score.objective)
    }

    /// Keeps the schedule, and says which fault of ours has made the bound worthless.
    pub(super) fn withdraw_bound(&mut self, cause: &str) {
        self.lower_bound = LowerBound::Nothing;
        self.faults.push(fault(format!("no bound is claimed, since {cause}")));
    }

    /// A valid schedule below the bound disproves it, and must not pass for optimal.
    pub(super) fn check_bound(&mut self) {
        if let Some(cost) =
            self.valid_cost().filter(|&cost| self.whole_bound() > LowerBound::AtLeast(cost))
        {
            self.withdraw_bound(&format!("a proof ruled out this valid schedule of cost {cost}"));
        }
    }

    /// A part proves nothing of the whole.
    pub(super) fn whole_bound(&self) -> LowerBound {
        if self.options.part.is_some() { LowerBound::Nothing } else { self.lower_bound }
    }

    /// What was solved.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Whether its schedule is a repair of an old one, and not a fresh draw.
    pub fn is_repair(&self) -> bool {
        self.options.is_repair
    }

    /// What was established. For one part of a proof it is never `Optimal` or `Infeasible`.
    pub fn status(&self) -> Status {
        match (self.valid_cost(), self.whole_bound()) {
            (Some(cost), lower_bound) if lower_bound >= LowerBound::AtLeast(cost) => {
                Status::Optimal
            }
            (Some(_), _) => Status::Feasible,
            (None, LowerBound::NoSchedule) => Status::Infeasible,
            (None, _) if self.score().is_some_and(Score::is_valid) => Status::Feasible,
            (None, _) => Status::Unknown,
        }
    }

    /// The best schedule. Only after [`Solver::relax`](super::Solver::relax) may it break a hard
    /// rule.
    pub fn schedule(&self) -> Option<&Schedule> {
        self.best.as_ref().map(|(schedule, _)| schedule)
    }

    /// How the schedule stands against each rule.
    pub fn score(&self) -> Option<&Score> {
        self.best.as_ref().map(|(_, score)| score)
    }

    /// The cost of the schedule.
    pub fn objective(&self) -> Option<Cost> {
        self.score().map(|score| score.objective)
    }

    /// A proved lower bound on the cost of every valid schedule that has nothing excused or open.
    pub fn bound(&self) -> Option<Cost> {
        self.whole_bound().cost()
    }

    /// How far the cost may be above the optimum, as a share of the cost.
    pub fn gap(&self) -> Option<f64> {
        Some(gap(self.valid_cost()?, self.bound()?))
    }

    /// After a relaxation or a repair, whether it is proved that no schedule breaks less, or
    /// changes less.
    pub fn is_closest(&self) -> bool {
        self.closest
    }

    /// For an infeasible league, hard rules that cannot hold together.
    pub fn conflict(&self) -> Option<&Conflict> {
        self.conflict.as_ref()
    }

    /// What else the user should be told, such as the numbers that cannot add up.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The worker that closed the proof, if there is one: `plain bound` or `counting` where it needed
    /// no search.
    pub fn proved_by(&self) -> Option<&str> {
        let needed = self.valid_cost().map_or(LowerBound::NoSchedule, LowerBound::AtLeast);
        self.proved_by.as_deref().filter(|_| self.closest || self.lower_bound >= needed)
    }

    /// Whether the search ended without a proof and before any limit, because no worker of its
    /// strategy could go on. More time would not help.
    pub fn gave_up(&self) -> bool {
        self.gave_up
    }

    /// Faults in Matchday itself that the solve noticed, each an [`ErrorKind::Internal`]. The schedule
    /// is still checked, and no claim that a fault refutes is made.
    pub fn faults(&self) -> &[Error] {
        &self.faults
    }

    /// Whether the same input, seed and work limit give this result anywhere: the solve was
    /// deterministic, and neither the clock nor a cancellation ended it.
    pub fn is_repeatable(&self) -> bool {
        self.options.deterministic
    }

    /// How long the solve took, set-up included.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// Counted work, over all workers.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Each worker's name and effort.
    pub fn workers(&self) -> impl Iterator<Item = (&str, &Stats)> {
        self.workers.iter().map(|(name, stats)| (name.as_str(), stats))
    }

    /// The effort of each kind of propagator, over all workers.
    pub fn propagators(&self) -> &[PropagatorStats] {
        &self.propagators
    }
}

impl LowerBound {
    /// From a bound of the search, whose costs count in `unit`s.
    pub fn of_search(bound: matchday_core::Cost, unit: Cost) -> Self {
        match bound {
            matchday_core::INFINITE.. => Self::NoSchedule,
            _ if bound < -matchday_search::problem::MAX_COST => Self::Nothing,
            _ => Self::AtLeast(in_units(bound, unit)),
        }
    }

    pub fn cost(self) -> Option<Cost> {
        if let Self::AtLeast(cost) = self { Some(cost) } else { None }
    }
}

/// Only a bound can be large enough to saturate, and it stays true: no cost is that large.
pub(super) fn in_units(cost: matchday_core::Cost, unit: Cost) -> Cost {
    Cost::from_thousandths(cost.saturating_mul(unit.thousandths()))
}

/// Rounded up, so that nothing cheaper than `cost` is cut off.
pub(super) fn units_of(cost: Cost, unit: Cost) -> matchday_core::Cost {
    let (cost, unit) = (cost.thousandths(), unit.thousandths());
    cost.div_euclid(unit) + i64::from(cost.rem_euclid(unit) > 0)
}

pub(super) fn gap(cost: Cost, bound: Cost) -> f64 {
    // Subtracted exactly, as two large costs may be one floating-point number.
    let (cost, bound) = (i128::from(cost.thousandths()), i128::from(bound.thousandths()));
    if bound >= cost { 0.0 } else { (cost - bound) as f64 / cost.abs().max(bound.abs()) as f64 }
}

const PLEASE_REPORT: &str = "This is a fault in Matchday: please report it, with the input";

pub(super) fn fault(cause: String) -> Error {
    Error::new(ErrorKind::Internal, cause).with_help(PLEASE_REPORT)
}

#[cfg(test)]
mod tests {
    use matchday_core::portfolio::Portfolio;
    use matchday_search::problem::Solution;

    use super::*;
    use crate::Solver;
    use crate::league::League;

    #[test]
    fn a_refuted_proof_is_an_internal_error_beside_the_schedule() {
        let instance = Instance::from(League::builder().teams(["A", "B"]).build().unwrap());
        let mut outcome = Solver::new(&instance).solve().unwrap();
        assert_eq!((outcome.proved_by(), outcome.faults()), (Some("plain bound"), &[][..]));

        let search = Portfolio::new().incumbent(0, Solution::default()).bound(1).run();
        outcome.lower_bound = LowerBound::of_search(search.bound, Cost::from(1));
        outcome.record_effort(Effort::of(&search));
        for outcome in [Outcome::from_json(&instance, &outcome.to_json()).unwrap(), outcome] {
            assert_eq!(
                (outcome.status(), outcome.bound(), outcome.proved_by()),
                (Status::Feasible, None, None)
            );
            assert!(outcome.score().unwrap().is_valid());
            let [fault] = outcome.faults() else { panic!("one fault") };
            assert_eq!(fault.kind(), ErrorKind::Internal);
            assert!(fault.message().contains("ruled out a valid schedule"), "{fault}");
        }
    }
}
