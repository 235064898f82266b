//! The front door: an [`Instance`] and a [`Solver`] give an [`Outcome`].

mod budget;
mod certify;
mod counting;
mod effort;
mod explain;
mod holds;
mod json;
mod lexicographic;
mod merge;
mod mishaps;
mod outcome;
mod progress;
mod ranked;
mod repair;
mod run;
#[cfg(test)]
mod tests;
mod threads;
mod trace;

use std::time::Duration;

use matchday_core::portfolio::Cancel;
use rayon::ThreadPool;
use web_time::Instant;

use crate::instance::Instance;
use crate::schedule::{Cost, Repair, Schedule};
use crate::{Error, Parameters, Strategy};
pub use certify::{Certificate, Certifier, PlainModel};
pub use merge::Merged;
use outcome::RunOptions;
pub use outcome::{Outcome, Status};
pub use progress::Progress;
use threads::Threads;

type Observer<'a> = Box<dyn Fn(&Progress) + Send + Sync + 'a>;
type TraceSink<'a> = Box<dyn Fn(&str) + Send + Sync + 'a>;
type CostSource<'a> = Box<dyn Fn() -> Option<Cost> + Send + Sync + 'a>;

/// The settings of a solve.
///
/// By default it runs on the current rayon pool until it has a proof, however long that takes.
#[must_use]
pub struct Solver<'a> {
    instance: Instance,
    options: RunOptions,
    time_limit: Option<Duration>,
    threads: Threads<'a>,
    cancel: Cancel,
    observer: Option<Observer<'a>>,
    trace: Option<TraceSink<'a>>,
    start: Option<Schedule>,
    relax: bool,
    repair: Option<Repair>,
    explain: bool,
    known_cost: Option<CostSource<'a>>,
}

impl<'a> Solver<'a> {
    /// The default settings for an instance.
    pub fn new(instance: &Instance) -> Self {
        Self {
            instance: instance.clone(),
            options: RunOptions::default(),
            time_limit: None,
            threads: Threads::Current,
            cancel: Cancel::new(),
            observer: None,
            trace: None,
            start: None,
            relax: false,
            repair: None,
            explain: true,
            known_cost: None,
        }
    }

    /// Stops this long after [`Solver::solve`] is called.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Stops after this much counted work. A unit is roughly 10 ns of one thread.
    pub fn work_limit(mut self, work: u64) -> Self {
        self.options.work_limit = Some(work);
        self
    }

    /// Runs on a new pool of this many threads; 0 means one for each core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = Threads::Count(threads);
        self
    }

    /// Runs on a pool of yours.
    pub fn pool(mut self, pool: &'a ThreadPool) -> Self {
        self.threads = Threads::Pool(pool);
        self
    }

    /// Seeds every random choice. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
    }

    /// Searches in this way, not with the whole portfolio.
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.options.strategy = strategy;
        self
    }

    /// Searches with other tuning numbers, for an experiment.
    pub fn parameters(mut self, parameters: &Parameters) -> Self {
        self.options.parameters = *parameters;
        self
    }

    /// Calls `sink` with a line of text whenever a worker starts, finds, proves or retires. The lines
    /// are for people to read, and may change. The search's threads wait for it.
    pub fn on_trace(mut self, sink: impl Fn(&str) + Send + Sync + 'a) -> Self {
        self.trace = Some(Box::new(sink));
        self
    }

    /// Makes the result depend on the input, the seed and the work limit alone, on any machine and
    /// any number of threads, unless the time limit or a cancellation comes first.
    pub fn deterministic(mut self, deterministic: bool) -> Self {
        self.options.deterministic = deterministic;
        self
    }

    /// Stops, and returns what there is, when the handle is cancelled.
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.cancel = cancel;
        self
    }

    /// Calls `observer` at the start, and whenever the schedule or the bound improves. It is called
    /// on the search's threads, which wait for it.
    pub fn on_progress(mut self, observer: impl Fn(&Progress) + Send + Sync + 'a) -> Self {
        self.observer = Some(Box::new(observer));
        self
    }

    /// Starts from a schedule, and looks for cheaper ones. It need not be valid.
    pub fn start(mut self, schedule: Schedule) -> Self {
        self.start = Some(schedule);
        self
    }

    /// Lets a league's hard rules be broken, by as few units as can be; the cost comes second.
    pub fn relax(mut self, relax: bool) -> Self {
        self.relax = relax;
        self
    }

    /// Changes an old schedule of a league as little as can be; the cost comes second.
    pub fn repair(mut self, repair: Repair) -> Self {
        (self.repair, self.options.is_repair) = (Some(repair), true);
        self
    }

    /// Whether to find the [`Outcome::conflict`] of an infeasible league. The default is yes.
    pub fn explain(mut self, explain: bool) -> Self {
        self.explain = explain;
        self
    }

    /// Proves only part `index`, from 0, of `count` independent parts. Give every part the same
    /// seed and strategy, and their outcomes to [`Merged`].
    pub fn part(mut self, index: usize, count: usize) -> Self {
        self.options.part = Some((index, count));
        self
    }

    /// Looks only for schedules cheaper than `source` says another part has found. It is asked
    /// every few milliseconds, on the search's threads.
    pub fn known_cost(mut self, source: impl Fn() -> Option<Cost> + Send + Sync + 'a) -> Self {
        self.known_cost = Some(Box::new(source));
        self
    }

    /// Solves. An infeasible instance is an [`Outcome`], not an error.
    pub fn solve(&self) -> Result<Outcome, Error> {
        let started = Instant::now();
        self.check_settings()?;
        self.threads.install(|| run::Run::new(self, started).finish())
    }

    fn is_ranked(&self) -> bool {
        self.relax || self.repair.is_some()
    }

    fn check_settings(&self) -> Result<(), Error> {
        let fault = match self.options.part {
            Some((index, count)) if index >= count => "a part's index must be below the count",
            Some(_) if self.is_ranked() => "a relaxation or a repair cannot be split into parts",
            None if self.known_cost.is_some() => "a known cost is for one part of a proof",
            _ if self.is_ranked() && self.instance.league().is_none() => {
                "only a league file can be relaxed or repaired"
            }
            _ => return Ok(()),
        };
        Err(Error::invalid(fault))
    }
}
