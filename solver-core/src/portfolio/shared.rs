//! The incumbent and the dual bound of a parallel branch and bound. Every claim passes through
//! here, so this is where each is held against the others.

use std::sync::Arc;

use super::report::{Fault, Outcome, Progress, Status};
use crate::stats::{PropagatorStats, Stats};
use crate::{Cost, INFINITE};

pub(super) struct SharedState<S> {
    pub best: Option<(Cost, Arc<S>)>,
    /// Whether `best` lies outside the space that is searched, so that bounds say nothing of it.
    pub best_is_foreign: bool,
    pub cutoff: Cost,
    pub bound: Cost,
    bound_by: Option<usize>,
    pub work: u64,
    pub workers: Vec<(String, Stats)>,
    pub faults: Vec<Fault>,
    propagators: Vec<PropagatorStats>,
}

impl<S> SharedState<S> {
    pub fn new() -> Self {
        Self {
            best: None,
            best_is_foreign: false,
            cutoff: INFINITE,
            bound: -INFINITE,
            bound_by: None,
            work: 0,
            workers: Vec::new(),
            faults: Vec::new(),
            propagators: Vec::new(),
        }
    }

    pub fn add_worker(&mut self, name: &str) -> usize {
        self.workers.push((name.to_owned(), Stats::default()));
        self.workers.len() - 1
    }

    pub fn count(&mut self, worker: usize, stats: &Stats, propagators: &[PropagatorStats]) {
        self.workers[worker].1 += stats;
        // An empty turn counts too, so that a work limit always ends the run.
        self.work += stats.work.max(1);
        for counts in propagators {
            counts.add_to(&mut self.propagators);
        }
    }

    /// Returns whether the solution is the best so far.
    pub fn offer(&mut self, cost: Cost, solution: Arc<S>) -> bool {
        let better = self.best.as_ref().is_none_or(|(best, _)| cost < *best);
        if better {
            (self.best, self.best_is_foreign) = (Some((cost, solution)), false);
            self.cutoff = self.cutoff.min(cost);
        }
        better
    }

    /// Returns whether the bound has risen.
    pub fn prove(&mut self, worker: usize, bound: Cost) -> bool {
        let raised = bound > self.bound && !self.is_refuted();
        if raised {
            (self.bound, self.bound_by) = (bound, Some(worker));
        }
        raised
    }

    /// Withdraws a bound that the best solution refutes. Workers build on each other's bounds, so
    /// no other is believed either.
    pub fn hold_bound_against_best(&mut self) {
        let cost = self.best.as_ref().filter(|_| !self.best_is_foreign).map(|best| best.0);
        if let Some(cost) = cost.filter(|&cost| cost < self.bound) {
            self.faults.push(Fault::RefutedBound {
                worker: self.prover(),
                bound: self.bound,
                cost,
            });
            (self.bound, self.bound_by) = (-INFINITE, None);
        }
    }

    pub fn is_refuted(&self) -> bool {
        self.faults.iter().any(|fault| matches!(fault, Fault::RefutedBound { .. }))
    }

    fn prover(&self) -> Option<String> {
        self.bound_by.map(|worker| self.workers[worker].0.clone())
    }

    pub fn progress<'a>(&'a self, worker: &'a str, improved: bool) -> Progress<'a, S> {
        let best = self.best.as_ref().map(|(cost, solution)| (*cost, &**solution));
        Progress { worker, best, improved, bound: self.bound.min(self.cutoff) }
    }

    pub fn outcome(&self, interrupted: bool) -> Outcome<S> {
        let (bound, complete) = (self.bound.min(self.cutoff), self.bound >= self.cutoff);
        let status = match &self.best {
            Some((cost, _)) if bound >= *cost => Status::Optimal,
            Some(_) => Status::Feasible,
            None if bound >= INFINITE => Status::Infeasible,
            None => Status::Unknown,
        };
        Outcome {
            status,
            best: self.best.clone(),
            bound,
            complete,
            workers: self.workers.clone(),
            bound_by: self.prover(),
            gave_up: !complete && !interrupted,
            faults: self.faults.clone(),
            propagators: self.propagators.clone(),
        }
    }
}
