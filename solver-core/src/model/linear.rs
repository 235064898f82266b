//! Pseudo-Boolean constraints in normal form (Eén and Sörensson, 2006). Nearly every rule is a
//! count, so sums are built into the engine, and those that are really clauses become clauses.

use std::ops::RangeInclusive;

use super::Model;
use crate::{Cost, Lit};

impl Model {
    /// Requires the weights of the true literals in `terms` to add up to `max` or less. Weights
    /// may be negative and literals may repeat.
    pub fn sum_at_most(&mut self, terms: impl IntoIterator<Item = (Cost, Lit)>, max: Cost) {
        self.add_sum(terms.into_iter().collect(), max);
    }

    /// Not generic, so that it is compiled once.
    fn add_sum(&mut self, terms: Vec<(Cost, Lit)>, max: Cost) {
        let (mut terms, constant) = self.normalised(terms);
        let capacity = max - constant;
        if capacity < 0 {
            self.contradicted = true;
            return;
        }
        let too_heavy = terms.partition_point(|&(weight, _)| weight > capacity);
        for (_, lit) in terms.drain(..too_heavy) {
            self.clause(&[!lit]);
        }
        let total: Cost = terms.iter().map(|(weight, _)| weight).sum();
        match terms.last() {
            _ if total <= capacity => {}
            Some((lightest, _)) if total - lightest <= capacity => {
                self.clauses.push(terms.iter().map(|&(_, lit)| !lit));
            }
            _ => {
                self.sums.push(terms);
                self.capacities.push(capacity);
            }
        }
    }

    /// Requires the weights of the true literals in `terms` to add up to `min` or more.
    pub fn sum_at_least(&mut self, terms: impl IntoIterator<Item = (Cost, Lit)>, min: Cost) {
        self.sum_at_most(terms.into_iter().map(|(weight, lit)| (-weight, lit)), -min);
    }

    /// Requires the number of true literals in `lits` to lie in `range`.
    pub fn count(&mut self, lits: &[Lit], range: RangeInclusive<usize>) {
        let terms = lits.iter().map(|&lit| (1, lit));
        if *range.end() < lits.len() {
            self.sum_at_most(terms.clone(), *range.end() as Cost);
        }
        if *range.start() > 0 {
            self.sum_at_least(terms, (*range.start()).min(lits.len() + 1) as Cost);
        }
    }

    /// Tells a [linear relaxation](crate::LinearRelaxation) that `terms` add up to 0 in every
    /// solution. The other constraints must imply that, since nothing enforces it.
    #[doc(hidden)]
    pub fn implied_equation(&mut self, terms: &[(Cost, Lit)]) {
        self.implied_equations.push(terms.iter().copied());
    }

    /// A new integer from 0 to at least `max`, as a sum: of units up to `unary`, and else of digits.
    #[doc(hidden)]
    pub fn integer(&mut self, max: Cost, unary: Cost) -> Vec<(Cost, Lit)> {
        if max > unary {
            return (0..=max.ilog2()).map(|digit| (1 << digit, self.bool_var())).collect();
        }
        let units: Vec<_> = (0..max).map(|_| (1, self.bool_var())).collect();
        units.windows(2).for_each(|two| self.clause(&[two[0].1, !two[1].1]));
        units
    }

    /// Leaves one term of the objective for each variable.
    pub(crate) fn merge_costs(&mut self) {
        let (terms, constant) = self.objective();
        self.costs = terms;
        self.cost(constant, Lit::TRUE);
    }

    /// The objective, [normalised](Model::normalised).
    pub(crate) fn objective(&self) -> (Vec<(Cost, Lit)>, Cost) {
        self.normalised(self.costs.clone())
    }

    /// The same sum as a constant and positive weights on distinct open variables, heaviest first.
    fn normalised(&self, mut open: Vec<(Cost, Lit)>) -> (Vec<(Cost, Lit)>, Cost) {
        let mut constant = 0;
        open.retain_mut(|(weight, lit)| {
            *lit = self.simplified(*lit);
            if !lit.is_positive() {
                constant += *weight;
                (*weight, *lit) = (-*weight, !*lit);
            }
            constant += if *lit == Lit::TRUE { *weight } else { 0 };
            *lit != Lit::TRUE
        });
        open.sort_unstable_by_key(|&(_, lit)| lit);
        open.dedup_by(|repeat, first| {
            first.0 += if repeat.1 == first.1 { repeat.0 } else { 0 };
            repeat.1 == first.1
        });
        open.retain(|&(weight, _)| weight != 0);
        for (weight, lit) in open.iter_mut().filter(|(weight, _)| *weight < 0) {
            constant += *weight;
            (*weight, *lit) = (-*weight, !*lit);
        }
        open.sort_unstable_by_key(|&(weight, lit)| (-weight, lit));
        (open, constant)
    }
}
