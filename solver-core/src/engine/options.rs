//! How an engine searches.

use std::sync::Arc;

use crate::state::State;
use crate::{IntVar, Lit};

/// Chooses decisions ahead of the engine's own activity order.
pub trait Brancher: Send + Sync {
    /// An open literal to make true next, or `None` to leave the choice to the engine.
    fn decide(&self, state: &State) -> Option<Lit>;
}

/// Gives the variable with the fewest values left the smallest of them.
#[derive(Clone, Debug)]
pub struct FirstFail(Vec<IntVar>);

impl FirstFail {
    /// Branches on `vars`; ties go to the earliest.
    pub fn new(vars: impl IntoIterator<Item = IntVar>) -> Self {
        Self(vars.into_iter().collect())
    }
}

impl Brancher for FirstFail {
    fn decide(&self, state: &State) -> Option<Lit> {
        let open = self.0.iter().filter(|&&var| !state.domain(var).at_most_one());
        let &var = open.min_by_key(|&&var| state.domain(var).size())?;
        Some(state.literals(var)[state.domain(var).min()?])
    }
}

/// When the search returns to its root, keeping what it has learnt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Restarts {
    /// After 100 times 1, 1, 2, 1, 1, 2, 4, … conflicts.
    #[default]
    Luby,
    /// Whenever recent nogoods are worse than the average.
    Glue,
    /// Only when the nogood store must be tidied.
    Never,
}

/// The settings of one [`Engine`](crate::Engine).
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    pub(super) seed: u64,
    pub(super) chronological: bool,
    pub(super) restarts: Restarts,
    pub(super) brancher: Option<Arc<dyn Brancher>>,
    pub(super) first: Vec<Lit>,
    pub(super) favoured: Vec<Lit>,
}

impl Options {
    /// Learning, Luby restarts and branching by activity.
    pub fn new() -> Self {
        Self::default()
    }

    /// Seeds the order among the [favoured](Options::favour) literals.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Without learning the search backtracks chronologically, and never restarts.
    pub fn learning(mut self, learning: bool) -> Self {
        self.chronological = !learning;
        self
    }

    /// Sets the restart policy.
    pub fn restarts(mut self, restarts: Restarts) -> Self {
        self.restarts = restarts;
        self
    }

    /// Asks `brancher` for each decision first.
    pub fn brancher(mut self, brancher: impl Brancher + 'static) -> Self {
        self.brancher = Some(Arc::new(brancher));
        self
    }

    /// Decides these variables, by activity, before any other.
    pub fn decide_first(mut self, lits: impl IntoIterator<Item = Lit>) -> Self {
        self.first.extend(lits);
        self
    }

    /// Tries to make these true, roughly in this order, until conflicts suggest otherwise.
    pub fn favour(mut self, lits: impl IntoIterator<Item = Lit>) -> Self {
        self.favoured.extend(lits);
        self
    }
}

/// Counts conflicts towards the next restart.
#[derive(Default)]
pub(super) struct RestartClock {
    conflicts: u64,
    restarts: u64,
    recent_lbd: f64,
    usual_lbd: f64,
    all_conflicts: u64,
}

impl RestartClock {
    pub fn conflict(&mut self, lbd: u32) {
        self.conflicts += 1;
        self.all_conflicts += 1;
        self.recent_lbd += (f64::from(lbd) - self.recent_lbd) / self.all_conflicts.min(32) as f64;
        self.usual_lbd += (f64::from(lbd) - self.usual_lbd) / self.all_conflicts.min(4096) as f64;
    }

    pub fn rings(&mut self, policy: Restarts) -> bool {
        let due = match policy {
            Restarts::Luby => self.conflicts >= 100 * luby(self.restarts + 1),
            Restarts::Glue => self.conflicts >= 20 && self.recent_lbd > 1.1 * self.usual_lbd,
            Restarts::Never => false,
        };
        if due {
            self.conflicts = 0;
            self.restarts += 1;
        }
        due
    }
}

fn luby(mut position: u64) -> u64 {
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}
