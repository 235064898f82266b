//! Runs several [`Worker`]s on rayon, sharing the best solution and the bound.

mod limits;
mod shared;
mod worker;

use std::sync::Mutex;
use std::time::Instant;

use rayon::prelude::*;

pub use crate::stats::Stats;
use crate::{Cost, INFINITE};
pub use limits::Cancel;
use limits::Limits;
use shared::SharedState;
pub use shared::{Outcome, Progress, Status};
pub use worker::{Deferred, Turn, Worker};

/// Turns start short, so that an easy problem is not kept waiting, and grow to save switching.
const TURN_WORK: std::ops::RangeInclusive<u64> = 20_000..=2_000_000;

const NANOS_PER_WORK: f64 = 10.0;

type Observer<'a, S> = Box<dyn Fn(&Progress<'_, S>) + Send + Sync + 'a>;
type Verifier<'a, S> = Box<dyn Fn(&S) -> Option<Cost> + Send + Sync + 'a>;
type CutoffSource<'a> = Box<dyn Fn() -> Option<Cost> + Send + Sync + 'a>;

/// A race of workers for the cheapest solution of type `S`, on the current rayon pool.
#[must_use]
pub struct Portfolio<'a, S> {
    entrants: Vec<Entrant<'a, S>>,
    run: Run<'a, S>,
}

/// Everything about a run but its workers.
struct Run<'a, S> {
    limits: Limits,
    shared: Mutex<SharedState<S>>,
    deterministic: bool,
    unit: Cost,
    observer: Option<Observer<'a, S>>,
    verifier: Option<Verifier<'a, S>>,
    outside_cutoff: Option<CutoffSource<'a>>,
}

struct Entrant<'a, S> {
    number: usize,
    worker: Box<dyn Worker<S> + 'a>,
    /// Effort so far divided by the worker's share: the lowest goes next.
    due: f64,
    work: u64,
    retired: bool,
    /// The entrants that wait for this one to retire.
    successors: Vec<Self>,
}

/// The entrants that are not in a turn, and how many threads are taking turns.
struct Queue<'a, S> {
    entrants: Vec<Entrant<'a, S>>,
    threads: usize,
}

impl<S> Entrant<'_, S> {
    /// Itself, or once it has retired its successors, whose delays count from `now`.
    fn into_next(mut self, now: f64) -> Vec<Self> {
        if !self.retired {
            return vec![self];
        }
        self.successors.iter_mut().for_each(|entrant| entrant.due += now);
        self.successors
    }
}

impl<S: Send + Sync> Default for Portfolio<'_, S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, S: Send + Sync> Portfolio<'a, S> {
    /// A portfolio without workers or limits.
    pub fn new() -> Self {
        let run = Run {
            limits: Limits::default(),
            shared: Mutex::new(SharedState::new()),
            deterministic: false,
            unit: 1,
            observer: None,
            verifier: None,
            outside_cutoff: None,
        };
        Self { entrants: Vec::new(), run }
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
        Entrant {
            number,
            worker,
            due: delay as f64,
            work: 0,
            retired: false,
            successors: Vec::new(),
        }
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
    /// higher, is retired, and nothing from that turn is believed.
    pub fn verifier(mut self, verifier: impl Fn(&S) -> Option<Cost> + Send + Sync + 'a) -> Self {
        self.run.verifier = Some(Box::new(verifier));
        self
    }

    #[doc(hidden)]
    pub fn judge(self, judge: impl Fn(&S) -> Option<Cost> + Send + Sync + 'a) -> Self {
        self.verifier(judge)
    }

    /// Asks `source`, before each turn, for the cost of a solution found elsewhere. The run then
    /// looks only for cheaper ones.
    pub fn outside_cutoff(mut self, source: impl Fn() -> Option<Cost> + Send + Sync + 'a) -> Self {
        self.run.outside_cutoff = Some(Box::new(source));
        self
    }

    /// Runs until the proof is complete, a limit is reached or every worker has retired.
    pub fn run(self) -> Outcome<S> {
        let Self { entrants, run } = self;
        if run.deterministic {
            run.run_in_lock_step(entrants);
        } else {
            let queue = Mutex::new(Queue { entrants, threads: 1 });
            rayon::scope(|scope| run.take_turns(scope, &queue));
        }
        run.shared().outcome()
    }
}

impl<'a, S: Send + Sync> Run<'a, S> {
    fn shared(&self) -> std::sync::MutexGuard<'_, SharedState<S>> {
        crate::lock(&self.shared)
    }

    fn is_over(&self) -> bool {
        let outside = self.outside_cutoff.as_ref().and_then(|source| source());
        let mut shared = self.shared();
        shared.cutoff = shared.cutoff.min(outside.unwrap_or(INFINITE));
        if shared.bound >= shared.cutoff || self.limits.work.is_some_and(|work| shared.work >= work)
        {
            self.limits.finish();
        }
        self.limits.interrupted()
    }

    fn take_turns<'s>(&'s self, scope: &rayon::Scope<'s>, queue: &'s Mutex<Queue<'a, S>>) {
        let mut waiting = crate::lock(queue);
        loop {
            let order =
                |&at: &usize| (waiting.entrants[at].due.to_bits(), waiting.entrants[at].number);
            let Some(next) = (0..waiting.entrants.len()).min_by_key(order) else {
                waiting.threads -= 1;
                return;
            };
            let mut entrant = waiting.entrants.swap_remove(next);
            if !waiting.entrants.is_empty() && waiting.threads < rayon::current_num_threads() {
                waiting.threads += 1;
                scope.spawn(move |scope| self.take_turns(scope, queue));
            }
            drop(waiting);
            if self.is_over() {
                return;
            }
            let (started, was_due) = (Instant::now(), entrant.due);
            let mut turn = self.open_turn(entrant.work / 8);
            let share = entrant.worker.step(&mut turn);
            entrant.due += started.elapsed().as_nanos() as f64 / NANOS_PER_WORK / share;
            self.close_turn(&mut entrant, turn, share);
            let next_entrants = entrant.into_next(was_due);
            waiting = crate::lock(queue);
            waiting.entrants.extend(next_entrants);
        }
    }

    fn run_in_lock_step(&self, mut entrants: Vec<Entrant<'a, S>>) {
        let mut horizon = 0.0;
        while !entrants.is_empty() && !self.is_over() {
            let allowance = (horizon as u64 / 8).clamp(*TURN_WORK.start(), *TURN_WORK.end());
            horizon += allowance as f64;
            let mut batch: Vec<_> = entrants
                .iter_mut()
                .filter(|entrant| entrant.due < horizon)
                .map(|entrant| (entrant, self.open_turn(allowance), 0.0))
                .collect();
            batch.par_iter_mut().with_max_len(1).for_each(|(entrant, turn, share)| {
                *share = entrant.worker.step(turn);
            });
            for (entrant, turn, share) in batch {
                entrant.due += turn.stats.work as f64 / share;
                self.close_turn(entrant, turn, share);
            }
            entrants =
                entrants.into_iter().flat_map(|entrant| entrant.into_next(horizon)).collect();
        }
    }

    fn open_turn(&self, allowance: u64) -> Turn<'_, S> {
        let shared = self.shared();
        Turn {
            limits: &self.limits,
            best: shared.best.clone(),
            cutoff: shared.cutoff,
            bound: shared.bound,
            unit: self.unit,
            improved: false,
            allowance: allowance.clamp(*TURN_WORK.start(), *TURN_WORK.end()),
            next_poll: 0,
            elapsed_share: self.limits.elapsed_share(shared.work, !self.deterministic),
            stats: Stats::default(),
        }
    }

    fn close_turn(&self, entrant: &mut Entrant<'a, S>, turn: Turn<'_, S>, share: f64) {
        entrant.work += turn.stats.work;
        let mut found = turn.best.filter(|_| turn.improved);
        let mut trusted = true;
        if let (Some((cost, solution)), Some(verifier)) = (&mut found, &self.verifier) {
            match verifier(solution) {
                Some(verified) if verified <= *cost => *cost = verified,
                _ => trusted = false,
            }
        }
        debug_assert!(trusted, "`{}` handed in a wrong solution", entrant.worker.name());
        entrant.retired = !trusted || share.is_nan() || share <= 0.0;
        let mut shared = self.shared();
        shared.count(entrant.number, &turn.stats);
        if !trusted {
            return;
        }
        let improved = found.is_some_and(|(cost, solution)| shared.offer(cost, solution));
        let raised = turn.bound > shared.bound;
        shared.bound = shared.bound.max(turn.bound);
        if let Some(observer) = self.observer.as_ref().filter(|_| improved || raised) {
            observer(&shared.progress(entrant.worker.name(), improved));
        }
    }
}
