//! The state of a solve in flight, and the second scoring that turns it into an outcome.

use std::sync::Arc;
use std::time::Duration;

use super::Outcome;
use super::outcome::{LowerBound, RunOptions, fault, gap};
use crate::Error;
use crate::instance::Instance;
use crate::schedule::{Cost, Schedule};
use matchday_search::problem::Solution;

/// The state of a solve. It is cheap to clone and to send to another thread.
#[derive(Clone, Debug)]
pub struct Progress {
    pub(super) instance: Instance,
    pub(super) options: RunOptions,
    pub(super) elapsed: Duration,
    pub(super) worker: String,
    pub(super) best: Option<(Cost, Found)>,
    pub(super) lower_bound: LowerBound,
}

#[derive(Clone, Debug)]
pub(super) enum Found {
    /// Claimed to keep every hard rule.
    Valid(Arc<Solution>),
    /// From a relaxation or a repair.
    Ranked(Arc<Schedule>),
}

impl Progress {
    /// The time since the solve began.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The worker that made the last improvement, or nothing.
    pub fn worker(&self) -> &str {
        &self.worker
    }

    /// The cost of the best schedule so far.
    pub fn objective(&self) -> Option<Cost> {
        self.best.as_ref().map(|(cost, _)| *cost)
    }

    /// The proved lower bound so far; in one part of a proof, that part's.
    pub fn bound(&self) -> Option<Cost> {
        self.lower_bound.cost()
    }

    /// How far the cost may be above the optimum, as a share of the cost.
    pub fn gap(&self) -> Option<f64> {
        Some(gap(self.objective()?, self.bound()?))
    }

    /// The outcome if the solve ended here. This scores the schedule, so call it from a thread of
    /// your own if the search should not wait.
    pub fn outcome(&self) -> Result<Outcome, Error> {
        let mut outcome =
            Outcome::new(&self.instance, RunOptions { deterministic: false, ..self.options });
        outcome.elapsed = self.elapsed;
        outcome.lower_bound = self.lower_bound;
        match &self.best {
            None => {}
            Some((_, Found::Ranked(schedule))) => drop(outcome.keep(Schedule::clone(schedule))?),
            Some((claimed, Found::Valid(solution))) => {
                let score = outcome.keep(self.instance.schedule_of(solution))?;
                if let Some(rule) = score.broken().next() {
                    let breach = rule.breaches.first().map_or("", |breach| &breach.message);
                    return Err(fault(format!(
                        "the search's schedule breaks \"{}\": {breach}",
                        rule.name
                    )));
                }
                if score.objective != *claimed {
                    let cause = format!("the search priced this schedule at {claimed}");
                    debug_assert_eq!(score.objective, *claimed, "{cause}");
                    outcome.withdraw_bound(&cause);
                }
            }
        }
        outcome.check_bound();
        Ok(outcome)
    }
}
