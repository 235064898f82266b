//! The modelling layer, kept apart from the engine as in MaxiCP: variables, constraints and an
//! objective as their author states them. One model can then be searched by many engines at once.

mod gates;
mod linear;

use rustc_hash::FxHashMap;

use crate::lists::Lists;
use crate::propagator::{Propagator, Stored};
use crate::{Cost, CostVar, IntVar, Lit, SetVar};
use gates::Gate;

/// Variables, constraints and a cost to minimise.
///
/// A model only records; an [`Engine`](crate::Engine) or a [`Solver`](crate::Solver) searches it.
/// Handles belong to the model that made them, and to its clones. The sum of the absolute weights
/// in any one constraint, and in the objective, must stay below 2⁶⁰.
#[derive(Clone)]
pub struct Model {
    /// By variable, the value that a unit clause gave it.
    pub(crate) known: Vec<Option<bool>>,
    pub(crate) contradicted: bool,
    pub(crate) clauses: Lists<Lit>,
    /// The literals behind each bitset: a value is open while its literal is not false.
    pub(crate) domains: Lists<Lit>,
    /// By domain, whether exactly one of its literals holds.
    pub(crate) exactly_one: Vec<bool>,
    /// Positive weights, heaviest first; those of the true literals sum to at most the capacity.
    pub(crate) sums: Lists<(Cost, Lit)>,
    pub(crate) capacities: Vec<Cost>,
    /// Sums that are 0 in every solution. Only a linear relaxation reads them.
    pub(crate) implied_equations: Lists<(Cost, Lit)>,
    pub(crate) costs: Vec<(Cost, Lit)>,
    pub(crate) cost_vars: usize,
    /// How many units of `costs` make one of the objective.
    pub(crate) scale: Cost,
    pub(crate) propagators: Vec<Box<dyn Stored>>,
    gates: FxHashMap<Gate, Lit>,
    int_vars: FxHashMap<Vec<Lit>, IntVar>,
}

impl Default for Model {
    fn default() -> Self {
        Self::new()
    }
}

impl Model {
    /// An empty model.
    pub fn new() -> Self {
        Self {
            known: vec![Some(true)],
            contradicted: false,
            clauses: Lists::default(),
            domains: Lists::default(),
            exactly_one: Vec::new(),
            sums: Lists::default(),
            capacities: Vec::new(),
            implied_equations: Lists::default(),
            costs: Vec::new(),
            cost_vars: 0,
            scale: 1,
            propagators: Vec::new(),
            gates: FxHashMap::default(),
            int_vars: FxHashMap::default(),
        }
    }

    /// How many Boolean variables there are, those behind integers and sets included.
    pub fn size(&self) -> usize {
        self.known.len()
    }

    /// A new Boolean variable.
    pub fn bool_var(&mut self) -> Lit {
        self.known.push(None);
        Lit::positive(self.known.len() - 1)
    }

    /// A new variable with the values `0..size`.
    pub fn int_var(&mut self, size: usize) -> IntVar {
        let lits: Vec<Lit> = (0..size).map(|_| self.bool_var()).collect();
        self.one_of(&lits)
    }

    /// Requires exactly one of `lits`, and returns its position as a variable. Variables that
    /// share literals are channelled at no extra cost.
    pub fn one_of(&mut self, lits: &[Lit]) -> IntVar {
        *self.int_vars.entry(lits.to_vec()).or_insert_with(|| {
            self.exactly_one.push(true);
            IntVar(self.domains.push(lits.iter().copied()) as u32)
        })
    }

    /// The set of the positions of the true literals in `lits`. It constrains nothing.
    pub fn set_of(&mut self, lits: &[Lit]) -> SetVar {
        self.exactly_one.extend([false, false]);
        let possible = self.domains.push(lits.iter().copied());
        self.domains.push(lits.iter().map(|&lit| !lit));
        SetVar(possible as u32)
    }

    /// By value, the literal that says that `var` takes it.
    pub fn literals(&self, var: IntVar) -> &[Lit] {
        &self.domains[var.0 as usize]
    }

    /// By value, the literal that says that it is in `set`.
    pub fn members(&self, set: SetVar) -> &[Lit] {
        &self.domains[set.0 as usize]
    }

    /// The literal that says that `var` takes `value`; false for a value out of range.
    pub fn equals(&self, var: IntVar, value: usize) -> Lit {
        self.literals(var).get(value).copied().unwrap_or(Lit::FALSE)
    }

    /// [`Lit::TRUE`] or [`Lit::FALSE`] if a clause of one literal decided `lit`, and else `lit`.
    pub fn simplified(&self, lit: Lit) -> Lit {
        self.known[lit.variable()].map_or(lit, |value| Lit::TRUE.is(value == lit.is_positive()))
    }

    /// Requires at least one of `lits`.
    pub fn clause(&mut self, lits: &[Lit]) {
        let Some(open) = self.open_literals(lits.to_vec()) else { return };
        match open[..] {
            [] => self.contradicted = true,
            [only] => self.known[only.variable()] = Some(only.is_positive()),
            _ => drop(self.clauses.push(open)),
        }
    }

    /// The undecided literals of a disjunction, sorted; `None` if it holds already.
    fn open_literals(&self, mut open: Vec<Lit>) -> Option<Vec<Lit>> {
        open.retain_mut(|lit| {
            *lit = self.simplified(*lit);
            *lit != Lit::FALSE
        });
        open.sort_unstable();
        open.dedup();
        let holds =
            open.first() == Some(&Lit::TRUE) || open.windows(2).any(|two| two[0] == !two[1]);
        (!holds).then_some(open)
    }

    /// Adds `weight` to the objective when `lit` holds. It may be negative.
    pub fn cost(&mut self, weight: Cost, lit: Lit) {
        if weight != 0 && lit != Lit::FALSE {
            self.costs.push((weight, lit));
        }
    }

    /// Divides the unit of all later calls of [`Model::cost`] by `factor`, for weights that are
    /// fractions. The objective of every solution must still be a whole number.
    pub(crate) fn refine_costs(&mut self, factor: Cost) {
        self.costs.iter_mut().for_each(|(weight, _)| *weight *= factor);
        self.scale *= factor;
    }

    /// The sum of the objective's absolute weights, which saturates.
    #[doc(hidden)]
    pub fn total_weight(&self) -> Cost {
        self.costs.iter().fold(0, |sum, term| sum.saturating_add(term.0.saturating_abs()))
    }

    /// A new part of the objective, for a propagator to [`charge`](crate::Context::charge).
    pub fn cost_var(&mut self) -> CostVar {
        self.cost_vars += 1;
        CostVar(self.cost_vars as u32 - 1)
    }

    /// Adds a constraint of your own. Each engine works on its own clone of it.
    pub fn propagator(&mut self, propagator: impl Propagator + Clone + 'static) {
        self.propagators.push(Box::new(propagator));
    }
}
