//! Time slicing: gives a worker the share of the machine that the policy set for it. A small share
//! starts whole and decays, since any worker may be the one that settles an easy problem.

use matchday_core::portfolio::{Turn, Worker};

use super::spec::WorkerSpec;
use crate::BoxedWorker;
use crate::params::PolicyParams;
use crate::problem::Solution;

pub(super) struct Rationed<'a> {
    worker: BoxedWorker<'a>,
    share: f64,
    share_until_schedule: f64,
    /// The work that halves its share, from whole, on the way down to `share`.
    trial_work: f64,
    params: &'a PolicyParams,
    work: u64,
}

impl<'a> Rationed<'a> {
    pub fn new(worker: BoxedWorker<'a>, spec: &WorkerSpec, params: &'a PolicyParams) -> Self {
        let trial_work = spec.trial_work.unwrap_or(params.trial_work);
        let WorkerSpec { share, share_until_schedule, .. } = *spec;
        Self { worker, share, share_until_schedule, trial_work, params, work: 0 }
    }
}

impl Worker<Solution> for Rationed<'_> {
    fn name(&self) -> &str {
        self.worker.name()
    }

    fn step(&mut self, turn: &mut Turn<'_, Solution>) -> f64 {
        let wanted = self.worker.step(turn);
        self.work += turn.stats.work;
        let faded = |halving: f64| 1.0 / (1.0 + self.work as f64 / halving);
        let seeking = faded(self.params.seeking_work).max(self.params.least_seeking);
        let least = if turn.best().is_some() { 0.0 } else { self.share_until_schedule * seeking };
        wanted * self.share.max(least).max(faded(self.trial_work))
    }
}
