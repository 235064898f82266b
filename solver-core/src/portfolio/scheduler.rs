//! Stride scheduling (Waldspurger and Weihl, 1995): the worker that has had least for its share
//! goes next, so any number of workers share any number of threads. A deterministic run goes in
//! batches instead, like CP-SAT's interleaved search, and merges findings in a fixed order.

use std::sync::{Arc, Mutex, MutexGuard};

use rayon::prelude::*;
use web_time::Instant;

use super::limits::Limits;
use super::report::{Event, EventKind, Fault, Outcome, Progress};
use super::shared::SharedState;
use super::worker::{Turn, Worker};
use crate::cost::round_up;
use crate::params::TurnParams;
use crate::stats::Stats;
use crate::{Cost, INFINITE};

const NANOS_PER_WORK: f64 = 10.0;
/// A trace says nothing of a worker's effort until it is twice this.
const QUIET_WORK: u64 = 1 << 23;

type Observer<'a, S> = Box<dyn Fn(&Progress<'_, S>) + Send + Sync + 'a>;
type Tracer<'a> = Box<dyn Fn(&Event<'_>) + Send + Sync + 'a>;
type Verifier<'a, S> = Box<dyn Fn(&S) -> Option<Cost> + Send + Sync + 'a>;
type CutoffSource<'a> = Box<dyn Fn() -> Option<Cost> + Send + Sync + 'a>;

/// Everything about a run but its workers.
pub(super) struct Run<'a, S> {
    pub limits: Limits,
    shared: Mutex<SharedState<S>>,
    pub deterministic: bool,
    pub unit: Cost,
    pub params: TurnParams,
    pub observer: Option<Observer<'a, S>>,
    pub tracer: Option<Tracer<'a>>,
    pub verifier: Option<Verifier<'a, S>>,
    pub outside_cutoff: Option<CutoffSource<'a>>,
}

/// A worker, with its place in the queue.
pub(super) struct Entrant<'a, S> {
    number: usize,
    worker: Box<dyn Worker<S> + 'a>,
    /// Effort so far divided by the worker's share: the lowest goes next.
    due: f64,
    work: u64,
    started: bool,
    retired: bool,
    /// The entrants that wait for this one to retire.
    pub successors: Vec<Self>,
}

/// The entrants that are not in a turn, and how many threads are taking turns.
struct Queue<'a, S> {
    entrants: Vec<Entrant<'a, S>>,
    threads: usize,
}

impl<'a, S> Entrant<'a, S> {
    pub fn new(number: usize, worker: Box<dyn Worker<S> + 'a>, delay: u64) -> Self {
        let (due, successors) = (delay as f64, Vec::new());
        Self { number, worker, due, work: 0, started: false, retired: false, successors }
    }

    /// Itself, or once it has retired its successors, whose delays count from `now`.
    fn into_next(mut self, now: f64) -> Vec<Self> {
        if !self.retired {
            return vec![self];
        }
        self.successors.iter_mut().for_each(|entrant| entrant.due += now);
        self.successors
    }
}

impl<'a, S: Send + Sync> Run<'a, S> {
    pub fn new() -> Self {
        Self {
            limits: Limits::default(),
            shared: Mutex::new(SharedState::new()),
            deterministic: false,
            unit: 1,
            params: TurnParams::default(),
            observer: None,
            tracer: None,
            verifier: None,
            outside_cutoff: None,
        }
    }

    pub fn race(self, entrants: Vec<Entrant<'a, S>>) -> Outcome<S> {
        self.shared().hold_bound_against_best();
        if self.deterministic {
            self.run_in_lock_step(entrants);
        } else {
            let queue = Mutex::new(Queue { entrants, threads: 1 });
            rayon::scope(|scope| self.take_turns(scope, &queue));
        }
        let interrupted = self.is_over();
        self.shared().outcome(interrupted)
    }

    pub fn shared(&self) -> MutexGuard<'_, SharedState<S>> {
        crate::lock(&self.shared)
    }

    fn is_over(&self) -> bool {
        let outside = self.outside_cutoff.as_ref().and_then(|source| source());
        let mut shared = self.shared();
        shared.cutoff =
            shared.cutoff.min(outside.map_or(INFINITE, |cost| round_up(cost, self.unit)));
        if shared.is_refuted()
            || shared.bound >= shared.cutoff
            || self.limits.work.is_some_and(|work| shared.work >= work)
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
            self.announce(&mut entrant);
            let (started, was_due) = (Instant::now(), entrant.due);
            let mut turn = self.open_turn(entrant.work / self.params.divisor);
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
            let allowance = (horizon as u64 / self.params.divisor)
                .clamp(self.params.shortest, self.params.longest);
            horizon += allowance as f64;
            let mut batch: Vec<_> = entrants
                .iter_mut()
                .filter(|entrant| entrant.due < horizon)
                .map(|entrant| (entrant, self.open_turn(allowance), 0.0))
                .collect();
            batch.iter_mut().for_each(|(entrant, ..)| self.announce(entrant));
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
            allowance: allowance.clamp(self.params.shortest, self.params.longest),
            next_poll: 0,
            elapsed_share: self.limits.elapsed_share(shared.work, !self.deterministic),
            propagators: Vec::new(),
            stats: Stats::default(),
        }
    }

    fn announce(&self, entrant: &mut Entrant<'a, S>) {
        if !std::mem::replace(&mut entrant.started, true) {
            self.trace(&self.shared(), entrant.number, EventKind::Started);
        }
    }

    fn trace(&self, shared: &SharedState<S>, index: usize, kind: EventKind) {
        if let Some(tracer) = &self.tracer {
            let (worker, stats) = &shared.workers[index];
            tracer(&Event { worker, index, stats: *stats, kind });
        }
    }

    /// The true cost of a solution that `worker` hands in.
    fn verify(&self, worker: &str, claimed: Cost, solution: &S) -> Result<Cost, Fault> {
        let verified = self.verifier.as_ref().map_or(Some(claimed), |verifier| verifier(solution));
        let rejected = || Fault::RejectedSolution { worker: worker.to_owned(), claimed, verified };
        verified.filter(|&cost| cost <= claimed).ok_or_else(rejected)
    }

    /// Merges a turn's findings into the shared state.
    fn close_turn(&self, entrant: &mut Entrant<'a, S>, turn: Turn<'_, S>, share: f64) {
        let (name, index, before) = (entrant.worker.name(), entrant.number, entrant.work);
        let verified =
            |(cost, solution): (Cost, Arc<S>)| Ok((self.verify(name, cost, &solution)?, solution));
        let found = turn.best.filter(|_| turn.improved).map(verified).transpose();
        entrant.work += turn.stats.work;
        entrant.retired = found.is_err() || share.is_nan() || share <= 0.0;
        let mut shared = self.shared();
        shared.count(index, &turn.stats, &turn.propagators);
        match found {
            Err(fault) => shared.faults.push(fault),
            Ok(found) => {
                let improved =
                    found.and_then(|(cost, best)| shared.offer(cost, best).then_some(cost));
                let proved = shared.prove(index, turn.bound).then_some(turn.bound);
                shared.hold_bound_against_best();
                for kind in improved
                    .map(EventKind::Improved)
                    .into_iter()
                    .chain(proved.map(EventKind::Proved))
                {
                    self.trace(&shared, index, kind);
                }
                if let Some(observer) =
                    self.observer.as_ref().filter(|_| improved.or(proved).is_some())
                {
                    observer(&shared.progress(name, improved.is_some()));
                }
            }
        }
        if entrant.retired {
            self.trace(&shared, index, EventKind::Retired);
        } else if (entrant.work | QUIET_WORK).ilog2() > (before | QUIET_WORK).ilog2() {
            self.trace(&shared, index, EventKind::Working);
        }
    }
}
