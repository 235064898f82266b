//! Runs several [`Worker`]s on rayon, sharing the best solution and the bound.

mod board;
mod limits;
mod worker;

use std::sync::Mutex;
use std::time::Instant;

use rayon::prelude::*;

use crate::{Cost, INFINITE};
use board::Board;
pub use board::{Outcome, Progress, Stats, Status};
pub use limits::Cancel;
use limits::Limits;
pub use worker::{Deferred, Turn, Worker};

/// Turns start short, so that an easy problem is not kept waiting, and grow to save switching.
const TURN_WORK: std::ops::RangeInclusive<u64> = 20_000..=2_000_000;

const NANOS_PER_WORK: f64 = 10.0;

type Observer<'a, S> = Box<dyn Fn(&Progress<'_, S>) + Send + Sync + 'a>;
type Judge<'a, S> = Box<dyn Fn(&S) -> Option<Cost> + Send + Sync + 'a>;
type CutoffSource<'a> = Box<dyn Fn() -> Option<Cost> + Send + Sync + 'a>;

/// A race of workers for the cheapest solution of type `S`, on the current rayon pool.
#[must_use]
pub struct Portfolio<'a, S> {
    seats: Vec<Seat<'a, S>>,
    run: Run<'a, S>,
}

/// Everything about a run but its workers.
struct Run<'a, S> {
    limits: Limits,
    board: Mutex<Board<S>>,
    deterministic: bool,
    unit: Cost,
    observer: Option<Observer<'a, S>>,
    judge: Option<Judge<'a, S>>,
    outside_cutoff: Option<CutoffSource<'a>>,
}

struct Seat<'a, S> {
    number: usize,
    worker: Box<dyn Worker<S> + 'a>,
    /// Effort so far divided by the worker's share: the lowest goes next.
    due: f64,
    work: u64,
    retired: bool,
    /// The seats that wait for this one to retire.
    successors: Vec<Self>,
}

/// The seats that are not in a turn, and how many threads are taking turns.
struct Queue<'a, S> {
    seats: Vec<Seat<'a, S>>,
    threads: usize,
}

impl<S> Seat<'_, S> {
    /// Itself, or once it has retired its successors, whose delays count from `now`.
    fn into_next(mut self, now: f64) -> Vec<Self> {
        if !self.retired {
            return vec![self];
        }
        self.successors.iter_mut().for_each(|seat| seat.due += now);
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
            board: Mutex::new(Board::new()),
            deterministic: false,
            unit: 1,
            observer: None,
            judge: None,
            outside_cutoff: None,
        };
        Self { seats: Vec::new(), run }
    }

    /// Adds a worker. Those added first get the first turns.
    pub fn worker(self, worker: Box<dyn Worker<S> + 'a>) -> Self {
        self.worker_after(0, worker)
    }

    /// Adds a worker that waits until the others have each done about `work`, unless a thread is
    /// free. It suits one whose set-up is costly and which easy problems do not need.
    pub fn worker_after(mut self, work: u64, worker: Box<dyn Worker<S> + 'a>) -> Self {
        let seat = self.seat(work, worker);
        self.seats.push(seat);
        self
    }

    /// Adds a worker that starts `work` after the last one added by [`Portfolio::worker`] or
    /// [`Portfolio::worker_after`] retires, and so may rely on what that one has prepared.
    pub fn successor(mut self, work: u64, worker: Box<dyn Worker<S> + 'a>) -> Self {
        let seat = self.seat(work, worker);
        match self.seats.last_mut() {
            Some(last) => last.successors.push(seat),
            None => self.seats.push(seat),
        }
        self
    }

    fn seat(&self, delay: u64, worker: Box<dyn Worker<S> + 'a>) -> Seat<'a, S> {
        let number = self.run.board().add_worker(worker.name());
        Seat { number, worker, due: delay as f64, work: 0, retired: false, successors: Vec::new() }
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
        self.run.board().offer(cost, solution.into());
        self
    }

    /// Starts from a known lower bound.
    pub fn bound(self, bound: Cost) -> Self {
        self.run.board().bound = bound;
        self
    }

    /// Calls `observer` whenever the best solution or the bound improves.
    pub fn on_progress(mut self, observer: impl Fn(&Progress<'_, S>) + Send + Sync + 'a) -> Self {
        self.run.observer = Some(Box::new(observer));
        self
    }

    /// Has `judge` price every solution handed in. A worker whose solution it rejects, or prices
    /// higher, is retired, and nothing from that turn is believed.
    pub fn judge(mut self, judge: impl Fn(&S) -> Option<Cost> + Send + Sync + 'a) -> Self {
        self.run.judge = Some(Box::new(judge));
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
        let Self { seats, run } = self;
        if run.deterministic {
            run.run_in_lock_step(seats);
        } else {
            let queue = Mutex::new(Queue { seats, threads: 1 });
            rayon::scope(|scope| run.take_turns(scope, &queue));
        }
        run.board().outcome()
    }
}

impl<'a, S: Send + Sync> Run<'a, S> {
    fn board(&self) -> std::sync::MutexGuard<'_, Board<S>> {
        crate::lock(&self.board)
    }

    fn is_over(&self) -> bool {
        let outside = self.outside_cutoff.as_ref().and_then(|source| source());
        let mut board = self.board();
        board.cutoff = board.cutoff.min(outside.unwrap_or(INFINITE));
        if board.bound >= board.cutoff || self.limits.work.is_some_and(|work| board.work >= work) {
            self.limits.finish();
        }
        self.limits.interrupted()
    }

    fn take_turns<'s>(&'s self, scope: &rayon::Scope<'s>, queue: &'s Mutex<Queue<'a, S>>) {
        let mut waiting = crate::lock(queue);
        loop {
            let order = |&at: &usize| (waiting.seats[at].due.to_bits(), waiting.seats[at].number);
            let Some(next) = (0..waiting.seats.len()).min_by_key(order) else {
                waiting.threads -= 1;
                return;
            };
            let mut seat = waiting.seats.swap_remove(next);
            if !waiting.seats.is_empty() && waiting.threads < rayon::current_num_threads() {
                waiting.threads += 1;
                scope.spawn(move |scope| self.take_turns(scope, queue));
            }
            drop(waiting);
            if self.is_over() {
                return;
            }
            let (started, was_due) = (Instant::now(), seat.due);
            let mut turn = self.open_turn(seat.work / 8);
            let share = seat.worker.step(&mut turn);
            seat.due += started.elapsed().as_nanos() as f64 / NANOS_PER_WORK / share;
            self.close_turn(&mut seat, turn, share);
            let next_seats = seat.into_next(was_due);
            waiting = crate::lock(queue);
            waiting.seats.extend(next_seats);
        }
    }

    fn run_in_lock_step(&self, mut seats: Vec<Seat<'a, S>>) {
        let mut horizon = 0.0;
        while !seats.is_empty() && !self.is_over() {
            let allowance = (horizon as u64 / 8).clamp(*TURN_WORK.start(), *TURN_WORK.end());
            horizon += allowance as f64;
            let mut batch: Vec<_> = seats
                .iter_mut()
                .filter(|seat| seat.due < horizon)
                .map(|seat| (seat, self.open_turn(allowance), 0.0))
                .collect();
            batch.par_iter_mut().with_max_len(1).for_each(|(seat, turn, share)| {
                *share = seat.worker.step(turn);
            });
            for (seat, turn, share) in batch {
                seat.due += turn.stats.work as f64 / share;
                self.close_turn(seat, turn, share);
            }
            seats = seats.into_iter().flat_map(|seat| seat.into_next(horizon)).collect();
        }
    }

    fn open_turn(&self, allowance: u64) -> Turn<'_, S> {
        let board = self.board();
        Turn {
            limits: &self.limits,
            best: board.best.clone(),
            cutoff: board.cutoff,
            bound: board.bound,
            unit: self.unit,
            improved: false,
            allowance: allowance.clamp(*TURN_WORK.start(), *TURN_WORK.end()),
            next_poll: 0,
            elapsed_share: self.limits.elapsed_share(board.work, !self.deterministic),
            stats: Stats::default(),
        }
    }

    fn close_turn(&self, seat: &mut Seat<'a, S>, turn: Turn<'_, S>, share: f64) {
        seat.work += turn.stats.work;
        let mut found = turn.best.filter(|_| turn.improved);
        let mut trusted = true;
        if let (Some((cost, solution)), Some(judge)) = (&mut found, &self.judge) {
            match judge(solution) {
                Some(judged) if judged <= *cost => *cost = judged,
                _ => trusted = false,
            }
        }
        debug_assert!(trusted, "`{}` handed in a wrong solution", seat.worker.name());
        seat.retired = !trusted || share.is_nan() || share <= 0.0;
        let mut board = self.board();
        board.count(seat.number, &turn.stats);
        if !trusted {
            return;
        }
        let improved = found.is_some_and(|(cost, solution)| board.offer(cost, solution));
        let raised = turn.bound > board.bound;
        board.bound = board.bound.max(turn.bound);
        if let Some(observer) = self.observer.as_ref().filter(|_| improved || raised) {
            observer(&board.progress(seat.worker.name(), improved));
        }
    }
}
