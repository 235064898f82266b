//! A complete assignment, copied out of the search so that it outlives backtracking.

use crate::{Cost, IntVar, Lit, State};

/// The values of all variables in one solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    truths: Vec<bool>,
    values: Vec<usize>,
    cost: Cost,
}

impl Solution {
    /// Copies the solution out of a state in which everything is decided.
    pub fn of(state: &State) -> Self {
        Self {
            truths: (0..state.trail.len()).map(|at| state.is_true(Lit::positive(at))).collect(),
            values: state.domains.iter().map(|domain| domain.min().unwrap_or(0)).collect(),
            cost: state.cost(),
        }
    }

    /// Whether `lit` is true.
    pub fn holds(&self, lit: Lit) -> bool {
        self.truths[lit.variable()] == lit.is_positive()
    }

    pub(crate) fn variables(&self) -> usize {
        self.truths.len()
    }

    /// The value of `var`.
    pub fn value(&self, var: IntVar) -> usize {
        self.values[var.0 as usize]
    }

    /// The value of the objective.
    pub fn cost(&self) -> Cost {
        self.cost
    }
}
