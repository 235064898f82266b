//! The linear relaxation inside the search, which makes it branch and cut (Padberg and Rinaldi,
//! 1991). Floats find a fractional solution and its prices; every bound and pruning is worked out
//! from the prices in integers.

mod branching;
mod cliques;
mod combinations;
mod exact;
mod node;
mod pdhg;
mod program;
mod repricing;
mod sifting;
mod sliced;
#[cfg(test)]
mod tests;

use crate::lists::Lists;
use crate::state::Objective;
use crate::{Cost, INFINITE, Lit, Model, Parameters, State};
pub use branching::Guidance;
pub(crate) use node::NodeSolver;
use program::Program;

/// A model's clauses, sums and domains over variables that may lie between 0 and 1, tightened by
/// cliques. Propagators are left out of it.
///
/// On its own it gives a bound. [In an engine](crate::Options::relaxation) it bounds every node,
/// rules out literals by their reduced costs, and says where to branch. Results are the same on
/// every machine.
///
/// ```
/// use std::sync::Arc;
/// use matchday_core::{Guidance, LinearRelaxation, Model, Options, Solver};
///
/// // Of five neighbours in a ring, no two may both be left out.
/// let mut model = Model::new();
/// let ring = [(); 5].map(|()| model.bool_var());
/// for at in 0..5 {
///     model.clause(&[ring[at], ring[(at + 1) % 5]]);
///     model.cost(10, ring[at]);
/// }
///
/// let mut relaxation = LinearRelaxation::new(&model);
/// while !relaxation.is_solved() {
///     relaxation.improve();
/// }
/// assert_eq!(relaxation.bound(), 25);
/// assert!(relaxation.value(ring[0]).is_some_and(|value| (value - 0.5).abs() < 0.05));
///
/// let options = Options::new().relaxation(Arc::new(relaxation), Guidance::Prove);
/// assert_eq!(Solver::new(&model).strategy("linear", options).solve().bound, 30);
/// ```
pub struct LinearRelaxation {
    root: NodeSolver,
    /// Stands in for an engine's, with nothing decided.
    state: State,
    is_impossible: bool,
}

impl LinearRelaxation {
    /// The relaxation of all of `model`.
    pub fn new(model: &Model) -> Self {
        Self::over(model, (0..model.size()).map(Lit::positive))
    }

    /// The relaxation without any constraint that has a variable beyond those of `lits` and of the
    /// objective. Leaving out variables that only restate others makes it quicker.
    pub fn over(model: &Model, lits: impl IntoIterator<Item = Lit>) -> Self {
        Self::of(Program::new(model, &mut lits.into_iter()))
    }

    /// Not generic, so that it is compiled once.
    fn of(program: Program) -> Self {
        let (variables, work) = (program.costs.len(), program.work);
        let objective = Objective::new((Vec::new(), 0), 1, 0, 0);
        let mut state = State::new(variables, &Lists::default(), objective);
        state.stats.work = work;
        Self { is_impossible: program.is_impossible, root: NodeSolver::new(program), state }
    }

    /// Tunes its own solve. In an engine it takes the engine's parameters.
    #[must_use]
    pub fn parameters(mut self, parameters: &Parameters) -> Self {
        self.root.tune(parameters);
        self
    }

    /// Whether [`LinearRelaxation::improve`] has no more to do.
    pub fn is_solved(&self) -> bool {
        self.is_impossible || self.root.has_root()
    }

    /// Works for a moment, and returns the work done, in units of roughly 10 ns.
    pub fn improve(&mut self) -> u64 {
        if !self.is_solved() {
            self.is_impossible = self.root.advance(&mut self.state).is_err();
        }
        std::mem::take(&mut self.state.stats).work
    }

    /// No solution is cheaper than this. It is [`INFINITE`] when there is none.
    pub fn bound(&self) -> Cost {
        if self.is_impossible { INFINITE } else { self.root.root_bound() }
    }

    /// Once it is solved, roughly the value of `lit` in a fractional solution. `None` for a variable
    /// that it leaves out.
    pub fn value(&self, lit: Lit) -> Option<f32> {
        self.root.root_value(lit)
    }

    /// The priced rows that count literals: each with the count at which it binds, and its price in
    /// costs, which is positive on a maximum.
    #[doc(hidden)]
    pub fn priced_counts(&self) -> Vec<(Vec<Lit>, Cost, f64)> {
        let Program { rows, scale, .. } = &self.root.program;
        let counts = self
            .root
            .root_prices()
            .filter(|&(row, _)| rows.terms[row].iter().all(|term| term.1 == 1));
        let priced = |(row, price): (usize, f64)| {
            let lits = rows.terms[row].iter().map(|term| Lit::positive(term.0 as usize)).collect();
            (lits, rows.limits[row].range[usize::from(price > 0.0)], price / *scale as f64)
        };
        counts.map(priced).collect()
    }

    pub(crate) fn for_engine(
        &self,
        guidance: Guidance,
        seed: u64,
        parameters: &Parameters,
    ) -> NodeSolver {
        self.root.fork(guidance, seed, parameters)
    }
}
