//! Workers as coroutines: each searches for a short turn, on its own copy of the shared state. It
//! needs no lock while it works, and what it finds is checked before anybody else believes it.

use std::sync::Arc;

use super::limits::Limits;
use crate::cost::round_up;
use crate::stats::{PropagatorStats, Stats};
use crate::{Answer, Cost, Engine, INFINITE, Lit};

/// One way of searching, run a short turn at a time so that many can share a few threads.
///
/// A worker that draws its randomness from a seed, and never reads a clock, is repeatable.
pub trait Worker<S>: Send {
    /// The name under which its work is reported.
    fn name(&self) -> &str;

    /// Works until [`Turn::spend`] says to stop, then returns the share of the machine that it
    /// wants next, relative to 1 for an ordinary worker. A share of 0 retires it.
    fn step(&mut self, turn: &mut Turn<'_, S>) -> f64;
}

/// A worker's view of the shared state, and its findings, which are merged when the turn ends.
pub struct Turn<'a, S> {
    pub(super) limits: &'a Limits,
    pub(super) best: Option<(Cost, Arc<S>)>,
    pub(super) cutoff: Cost,
    pub(super) bound: Cost,
    pub(super) unit: Cost,
    pub(super) improved: bool,
    pub(super) allowance: u64,
    pub(super) next_poll: u64,
    pub(super) elapsed_share: f64,
    pub(super) propagators: Vec<PropagatorStats>,
    /// Counters for this turn, which the worker adds to.
    pub stats: Stats,
}

/// Work between two looks at the clock and the cancel flag.
pub(crate) const POLL_WORK: u64 = 10_000;

impl<S> Turn<'_, S> {
    /// The best solution known, with its cost.
    pub fn best(&self) -> Option<(Cost, Arc<S>)> {
        self.best.clone()
    }

    /// Only solutions cheaper than this are of interest. It is [`INFINITE`] until one is known.
    pub fn cutoff(&self) -> Cost {
        if self.cutoff >= INFINITE { INFINITE } else { self.cutoff - self.unit + 1 }
    }

    /// The best proved lower bound.
    pub fn bound(&self) -> Cost {
        self.bound
    }

    /// Hands in a solution. It is dropped unless it is cheaper than the cutoff.
    pub fn offer(&mut self, cost: Cost, solution: S) {
        if cost < self.cutoff {
            self.cutoff = cost;
            self.best = Some((cost, Arc::new(solution)));
            self.improved = true;
        }
    }

    /// States, as a proof, that no solution is cheaper than `bound`. After a finished search that
    /// is [`Turn::cutoff`], and so [`INFINITE`] when there is no solution at all.
    pub fn prove(&mut self, bound: Cost) {
        if bound > self.bound {
            self.bound = round_up(bound, self.unit);
        }
    }

    /// Counts work, in units of roughly 10 ns, and tells whether the turn goes on.
    #[inline]
    pub fn spend(&mut self, work: u64) -> bool {
        self.stats.work += work;
        if self.stats.work >= self.next_poll {
            self.next_poll = self.stats.work + POLL_WORK;
            if self.limits.interrupted() {
                self.allowance = 0;
            }
        }
        self.stats.work < self.allowance && self.bound < self.cutoff
    }

    /// Adds an engine's effort to this turn's, and tells whether the turn goes on.
    #[inline]
    pub fn record(&mut self, effort: &Stats) -> bool {
        self.stats += effort;
        self.spend(0)
    }

    /// Runs [`Engine::search`] for the rest of the turn, and counts its effort.
    pub fn search(&mut self, engine: &mut Engine, assumptions: &[Lit]) -> Answer {
        self.search_while(engine, assumptions, |_, goes_on| goes_on)
    }

    /// The same, for as long as `go_on` says, given each step's effort and whether the turn goes on.
    pub(crate) fn search_while(
        &mut self,
        engine: &mut Engine,
        assumptions: &[Lit],
        mut go_on: impl FnMut(&Stats, bool) -> bool,
    ) -> Answer {
        let answer = engine.search(assumptions, |effort| go_on(effort, self.record(effort)));
        engine.drain_propagator_stats(&mut self.propagators);
        answer
    }

    /// Whether the whole run is over. Set-up that cannot be cut into turns should ask often.
    pub fn interrupted(&self) -> bool {
        self.limits.interrupted()
    }

    /// How much of the run's limit is used up, from 0 to 1; always 0 in a run without a limit. In
    /// a deterministic run it follows counted work, never the clock.
    pub fn elapsed_share(&self) -> f64 {
        self.elapsed_share
    }
}

/// A worker that is built during its first turn, so that a run which ends early never pays for it.
#[doc(hidden)]
pub struct Deferred<'a, S> {
    name: String,
    build: Option<Build<'a, S>>,
    worker: Option<Box<dyn Worker<S> + 'a>>,
}

type Build<'a, S> =
    Box<dyn FnOnce(&mut Turn<'_, S>) -> Option<Box<dyn Worker<S> + 'a>> + Send + 'a>;

impl<'a, S> Deferred<'a, S> {
    /// `build` may decline with `None`, which retires the worker.
    pub fn new(
        name: &str,
        build: impl FnOnce(&mut Turn<'_, S>) -> Option<Box<dyn Worker<S> + 'a>> + Send + 'a,
    ) -> Self {
        Self { name: name.to_owned(), build: Some(Box::new(build)), worker: None }
    }
}

impl<S> Worker<S> for Deferred<'_, S> {
    fn name(&self) -> &str {
        &self.name
    }

    fn step(&mut self, turn: &mut Turn<'_, S>) -> f64 {
        if let Some(build) = self.build.take() {
            self.worker = build(turn);
            // Set-up does not shorten the first turn.
            turn.allowance += if turn.interrupted() { 0 } else { turn.stats.work };
        }
        self.worker.as_mut().map_or(0.0, |worker| worker.step(turn))
    }
}
