//! Branching heuristics, such as first-fail (Haralick and Elliott, 1980), and the other settings in
//! which the engines of a portfolio differ.

use std::sync::Arc;

use super::Restarts;
use crate::state::State;
use crate::{Guidance, IntVar, LinearRelaxation, Lit, Parameters};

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
    pub(super) relaxation: Option<(Arc<LinearRelaxation>, Guidance)>,
    pub(crate) params: Parameters,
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

    /// Tunes the engine, and any worker that runs on it.
    pub fn parameters(mut self, parameters: &Parameters) -> Self {
        self.params = *parameters;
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

    /// Bounds every node by `relaxation`, and branches on its fractional solution. It must have been
    /// made from the engine's model, or from that before more was added to it. Each engine works on a
    /// copy, so solve it first to save them all the root.
    pub fn relaxation(mut self, relaxation: Arc<LinearRelaxation>, guidance: Guidance) -> Self {
        self.relaxation = Some((relaxation, guidance));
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
