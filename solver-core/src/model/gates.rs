//! Tseitin's encoding (1968) with structural hashing: literals defined by others. Constants fold
//! and an equal definition is made once, so rules that overlap share their literals and their
//! nogoods.

use super::Model;
use crate::Lit;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    Any(Vec<Lit>),
    Choose([Lit; 3]),
}

impl Model {
    /// A literal that holds exactly when at least one of `lits` does.
    pub fn any(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        self.or_gate(lits.into_iter().collect())
    }

    /// Not generic, so that it is compiled once.
    fn or_gate(&mut self, lits: Vec<Lit>) -> Lit {
        let Some(mut open) = self.open_literals(lits) else { return Lit::TRUE };
        if open.len() <= 1 {
            return open.pop().unwrap_or(Lit::FALSE);
        }
        let gate = Gate::Any(open.clone());
        if let Some(&output) = self.gates.get(&gate) {
            return output;
        }
        let output = self.bool_var();
        self.gates.insert(gate, output);
        for &lit in &open {
            self.clauses.push([!lit, output]);
        }
        self.clauses.push(open.into_iter().chain([!output]));
        output
    }

    /// A literal that holds exactly when all of `lits` do.
    pub fn all(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        !self.any(lits.into_iter().map(|lit| !lit))
    }

    /// A literal equal to `then` when `condition` holds, and to `otherwise` when it does not.
    pub fn choose(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        let [condition, then, otherwise] = [condition, then, otherwise].map(|l| self.simplified(l));
        if !condition.is_positive() {
            return self.choose(!condition, otherwise, then);
        }
        if condition == Lit::TRUE || then == otherwise {
            return then;
        }
        if !then.is_positive() {
            return !self.choose(condition, !then, !otherwise);
        }
        if then == Lit::TRUE {
            return self.any([condition, otherwise]);
        }
        let gate = Gate::Choose([condition, then, otherwise]);
        if let Some(&output) = self.gates.get(&gate) {
            return output;
        }
        let output = self.bool_var();
        self.gates.insert(gate, output);
        for value in [false, true] {
            self.clause(&[!condition, then.is(!value), output.is(value)]);
            self.clause(&[condition, otherwise.is(!value), output.is(value)]);
            self.clause(&[then.is(!value), otherwise.is(!value), output.is(value)]);
        }
        output
    }

    /// A literal that holds exactly when `a` and `b` have the same value.
    pub fn same(&mut self, a: Lit, b: Lit) -> Lit {
        let (a, b) = (self.simplified(a), self.simplified(b));
        if a.variable() == b.variable() {
            return Lit::TRUE.is(a == b);
        }
        self.choose(a.min(b), a.max(b), !a.max(b))
    }
}
