//! The state that workers share, and what is reported of it.

use std::sync::Arc;

use crate::stats::Stats;
use crate::{Cost, INFINITE};

/// What a run established.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// A solution, and the proof that none is cheaper.
    Optimal,
    /// A solution, which may not be the cheapest.
    Feasible,
    /// The proof that there is no solution.
    Infeasible,
    /// No solution, and no proof that there is none.
    Unknown,
}

/// An improvement of the best solution or of the bound.
#[derive(Debug)]
#[non_exhaustive]
pub struct Progress<'a, S> {
    /// The worker that made it.
    pub worker: &'a str,
    /// The best solution so far, with its cost.
    pub best: Option<(Cost, &'a S)>,
    /// Whether `best` is new.
    pub improved: bool,
    /// The proved lower bound, as in [`Outcome::bound`].
    pub bound: Cost,
}

/// The result of a run.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome<S> {
    /// What was established.
    pub status: Status,
    /// The best solution, with its cost.
    pub best: Option<(Cost, Arc<S>)>,
    /// No solution is cheaper than this: [`INFINITE`] when there is none, and `-INFINITE` when
    /// nothing is known.
    pub bound: Cost,
    /// Whether the search was completed: nothing is cheaper than `best`, or than an outside cutoff.
    pub complete: bool,
    /// Each worker's name and effort.
    pub workers: Vec<(String, Stats)>,
}

pub(super) struct SharedState<S> {
    pub best: Option<(Cost, Arc<S>)>,
    pub cutoff: Cost,
    pub bound: Cost,
    pub work: u64,
    workers: Vec<(String, Stats)>,
}

impl<S> SharedState<S> {
    pub fn new() -> Self {
        Self { best: None, cutoff: INFINITE, bound: -INFINITE, work: 0, workers: Vec::new() }
    }

    pub fn add_worker(&mut self, name: &str) -> usize {
        self.workers.push((name.to_owned(), Stats::default()));
        self.workers.len() - 1
    }

    pub fn count(&mut self, worker: usize, stats: &Stats) {
        self.workers[worker].1 += stats;
        // An empty turn counts too, so that a work limit always ends the run.
        self.work += stats.work.max(1);
    }

    pub fn offer(&mut self, cost: Cost, solution: Arc<S>) -> bool {
        let better = self.best.as_ref().is_none_or(|(best, _)| cost < *best);
        if better {
            self.best = Some((cost, solution));
            self.cutoff = self.cutoff.min(cost);
        }
        better
    }

    pub fn progress<'a>(&'a self, worker: &'a str, improved: bool) -> Progress<'a, S> {
        let best = self.best.as_ref().map(|(cost, solution)| (*cost, &**solution));
        Progress { worker, best, improved, bound: self.bound.min(self.cutoff) }
    }

    pub fn outcome(&self) -> Outcome<S> {
        let bound = self.bound.min(self.cutoff);
        let status = match &self.best {
            Some((cost, _)) if bound >= *cost => Status::Optimal,
            Some(_) => Status::Feasible,
            None if bound >= INFINITE => Status::Infeasible,
            None => Status::Unknown,
        };
        let (best, workers) = (self.best.clone(), self.workers.clone());
        Outcome { status, best, bound, complete: bound >= self.cutoff, workers }
    }
}
