//! What the searches of one solve did, added up.

use matchday_core::portfolio::{Fault, Outcome, PropagatorStats, Stats};
use matchday_search::problem::Solution;

#[derive(Clone, Debug, Default)]
pub(super) struct Effort {
    pub workers: Vec<(String, Stats)>,
    pub propagators: Vec<PropagatorStats>,
    pub faults: Vec<Fault>,
    /// Who closed the last proof.
    pub proved_by: Option<String>,
    /// Whether the clock ended a search, so that the solve cannot be repeated.
    pub is_timed_out: bool,
}

impl Effort {
    pub fn of(search: &Outcome<Solution>) -> Self {
        let prover = || search.bound_by.clone().unwrap_or_else(|| "plain bound".to_owned());
        Self {
            workers: search.workers.clone(),
            propagators: search.propagators.clone(),
            faults: search.faults.clone(),
            proved_by: search.complete.then(prover),
            is_timed_out: false,
        }
    }

    /// Adds a later search. Workers of one name become one.
    pub fn add(&mut self, later: Self) {
        for (name, stats) in later.workers {
            match self.workers.iter_mut().find(|worker| worker.0 == name) {
                Some(worker) => worker.1 += &stats,
                None => self.workers.push((name, stats)),
            }
        }
        for counts in later.propagators {
            counts.add_to(&mut self.propagators);
        }
        self.faults.extend(later.faults);
        self.is_timed_out |= later.is_timed_out;
        self.proved_by = later.proved_by.or(self.proved_by.take());
    }

    pub fn work(&self) -> u64 {
        self.workers.iter().map(|(_, stats)| stats.work).sum()
    }
}
