//! A cooperative algorithm portfolio (Gomes and Selman, 2001), as in CP-SAT: several [`Worker`]s
//! race on rayon, and share the best solution and the bound. No one search is best at both finding
//! and proving.

mod limits;
mod report;
mod scheduler;
mod shared;
#[cfg(test)]
mod tests;
mod worker;

use web_time::Instant;

pub use crate::stats::{PropagatorStats, Stats};
use crate::{Cost, Parameters};
pub use limits::Cancel;
pub use report::{Event, EventKind, Fault, Outcome, Progress, Status};
use scheduler::{Entrant, Run};
#[doc(hidden)]
pub use worker::Deferred;
pub(crate) use worker::POLL_WORK;
pub use worker::{Turn, Worker};

/// A race of workers for the cheapest solution of type `S`, on the current rayon pool.
#[must_use]
pub struct Portfolio<'a, S> {
    entrants: Vec<Entrant<'a, S>>,
    run: Run<'a, S>,
}

impl<S: Send + Sync> Default for Portfolio<'_, S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, S: Send + Sync> Portfolio<'a, S> {
    /// A portfolio without workers or limits.
    pub fn new() -> Self {
        Self { entrants: Vec::new(), run: Run::new() }
    }

    /// Adds a worker. Those added first get the first turns.
    pub fn worker(self, worker: Box<dyn Worker<S> + 'a>) -> Self {
        self.worker_after(0, worker)
    }

    /// Adds a worker that waits until the others have each done about `work`, unless a thread is
    /// free. It suits one whose set-up is costly and which easy problems do not need.
    pub fn worker_after(mut self, work: u64, worker: Box<dyn Worker<S> + 'a>) -> Self {
        let entrant = self.entrant(work, worker);
        self.entrants.push(entrant);
        self
    }

    /// Adds a worker that starts `work` after the last one added by [`Portfolio::worker`] or
    /// [`Portfolio::worker_after`] retires, and so may rely on what that one has prepared.
    pub fn successor(mut self, work: u64, worker: Box<dyn Worker<S> + 'a>) -> Self {
        let entrant = self.entrant(work, worker);
        match self.entrants.last_mut() {
            Some(last) => last.successors.push(entrant),
            None => self.entrants.push(entrant),
        }
        self
    }

    fn entrant(&self, delay: u64, worker: Box<dyn Worker<S> + 'a>) -> Entrant<'a, S> {
        let number = self.run.shared().add_worker(worker.name());
        Entrant::new(number, worker, delay)
    }

    /// Stops at this instant.
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.run.limits.deadline = Some(deadline);
        self
    }

    /// Stops after this much counted work, over all workers.
    pub fn work_limit(mut self, work: u64) -> Self {
        self.run.limits.work = Some(work);
        self
    }

    /// Stops when the handle is cancelled.
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.run.limits.cancel = cancel;
        self
    }

    /// Runs the workers in lock step, so that the result depends on neither timing nor the number
    /// of threads, unless the deadline or a cancellation cuts it short.
    pub fn deterministic(mut self, deterministic: bool) -> Self {
        self.run.deterministic = deterministic;
        self
    }

    /// Promises that every solution's cost is a multiple of `unit`, so that bounds round up.
    pub fn cost_unit(mut self, unit: Cost) -> Self {
        self.run.unit = unit.max(1);
        self
    }

    /// Starts from a known solution.
    pub fn incumbent(self, cost: Cost, solution: S) -> Self {
        self.run.shared().offer(cost, solution.into());
        self
    }

    /// Starts from a solution that lies outside the space searched, and so may be below its bound.
    #[doc(hidden)]
    pub fn foreign_incumbent(self, cost: Cost, solution: S) -> Self {
        let mut shared = self.run.shared();
        shared.best_is_foreign |= shared.offer(cost, solution.into());
        drop(shared);
        self
    }

    /// Sets the lengths of the turns.
    pub fn parameters(mut self, parameters: &Parameters) -> Self {
        self.run.params = parameters.turn;
        self
    }

    /// Calls `tracer` with what each worker does. The other workers wait for it.
    pub fn on_event(mut self, tracer: impl Fn(&Event<'_>) + Send + Sync + 'a) -> Self {
        self.run.tracer = Some(Box::new(tracer));
        self
    }

    /// Starts from a known lower bound.
    pub fn bound(self, bound: Cost) -> Self {
        self.run.shared().bound = bound;
        self
    }

    /// Calls `observer` whenever the best solution or the bound improves.
    pub fn on_progress(mut self, observer: impl Fn(&Progress<'_, S>) + Send + Sync + 'a) -> Self {
        self.run.observer = Some(Box::new(observer));
        self
    }

    /// Has `verifier` price every solution handed in. A worker whose solution it rejects, or prices
    /// higher, is retired with a [`Fault`], and nothing from that turn is believed.
    pub fn verifier(mut self, verifier: impl Fn(&S) -> Option<Cost> + Send + Sync + 'a) -> Self {
        self.run.verifier = Some(Box::new(verifier));
        self
    }

    /// Asks `source`, before each turn, for the cost of a solution found elsewhere. The run then
    /// looks only for cheaper ones.
    pub fn outside_cutoff(mut self, source: impl Fn() -> Option<Cost> + Send + Sync + 'a) -> Self {
        self.run.outside_cutoff = Some(Box::new(source));
        self
    }

    /// Runs until the proof is complete, a limit is reached or every worker has retired.
    pub fn run(self) -> Outcome<S> {
        self.run.race(self.entrants)
    }
}
