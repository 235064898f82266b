//! A worker's place in the race: when it starts, and how much of the machine it gets.

use matchday_core::portfolio::{Deferred, Turn, Worker};

use crate::BoxedWorker;
use crate::problem::Solution;

/// Any worker may be the one that settles an easy problem, so a small share starts whole, and is
/// halved after this much work.
const TRIAL_WORK: f64 = 2e6;

pub(super) struct Seat<'a> {
    worker: BoxedWorker<'a>,
    /// Multiplies the share that the worker asks for.
    share: f64,
    /// The least that it multiplies it by while no schedule is known.
    share_until_schedule: f64,
    /// The work that the others do before it starts.
    pub delay: u64,
    work: u64,
}

impl<'a> Seat<'a> {
    pub fn new(worker: BoxedWorker<'a>) -> Self {
        Self { worker, share: 1.0, share_until_schedule: 0.0, delay: 0, work: 0 }
    }

    /// A seat whose worker is built in its first turn.
    pub fn deferred(
        name: &str,
        build: impl FnOnce(&mut Turn<'_, Solution>) -> Option<BoxedWorker<'a>> + Send + 'a,
    ) -> Self {
        Self::new(Box::new(Deferred::new(name, build)))
    }

    pub fn share(self, share: f64) -> Self {
        Self { share, ..self }
    }

    pub fn until_schedule(self, share_until_schedule: f64) -> Self {
        Self { share_until_schedule, ..self }
    }

    pub fn after(self, delay: u64) -> Self {
        Self { delay, ..self }
    }
}

impl Worker<Solution> for Seat<'_> {
    fn name(&self) -> &str {
        self.worker.name()
    }

    fn step(&mut self, turn: &mut Turn<'_, Solution>) -> f64 {
        let wanted = self.worker.step(turn);
        self.work += turn.stats.work;
        let share = if turn.best().is_some() {
            self.share
        } else {
            self.share.max(self.share_until_schedule)
        };
        wanted * share.max(1.0 / (1.0 + self.work as f64 / TRIAL_WORK))
    }
}
