//! Hard and soft limits, as in goal programming (Charnes and Cooper, 1961): a hard one is a row, and
//! a soft one a row with a number for its violation, which the objective keeps as low as it can be.

use std::rc::Rc;

use matchday_core::proof::{Row, Term};
use matchday_core::{Cost, Lit};

use super::{Meaning, PlainModel, Terms, negated};
use crate::problem::Limits;

/// A violation has a variable for each of its first units, and binary digits for the rest.
pub(super) const UNITS: Cost = 4;

impl PlainModel<'_> {
    pub(super) fn limit(&mut self, count: &[Term], limits: Limits, penalty: Option<Cost>) {
        self.limit_if(Lit::TRUE, count, limits, penalty);
    }

    /// The count must be 0 unless the limit `applies`.
    pub(super) fn limit_if(
        &mut self,
        applies: Lit,
        count: &[Term],
        limits: Limits,
        penalty: Option<Cost>,
    ) {
        let [min, max] = [limits.min, limits.max].map(|limit| limit as Cost);
        self.not_above_zero(vec![[count, &[(-max, applies)]].concat()], penalty);
        if min > 0 {
            self.not_above_zero(vec![[negated(count), vec![(min, applies)]].concat()], penalty);
        }
    }

    /// The violation is the largest of the sums, where that is positive. Returns each sum's row.
    pub(super) fn not_above_zero(&mut self, sums: Vec<Terms>, penalty: Option<Cost>) -> Vec<Row> {
        let Some(penalty) = penalty else {
            return sums.iter().map(|sum| self.formula.at_least(&negated(sum), 0)).collect();
        };
        let (violation, rows) = self.largest(&sums);
        self.formula.cost(penalty, &violation);
        rows
    }

    /// One unit of violation if all literals of any one of the `ways` hold.
    pub(super) fn forbid(&mut self, ways: &[&[Lit]], penalty: Option<Cost>) {
        let Some(penalty) = penalty else {
            return ways
                .iter()
                .for_each(|way| self.clause(&Vec::from_iter(way.iter().map(|&l| !l))));
        };
        let ways = ways.iter().map(|way| self.all(way)).collect();
        let broken = self.any(ways);
        self.formula.cost(penalty, &[(1, broken)]);
    }

    /// A number that is at least 0 and each of the sums, and can be the largest of them. For each sum
    /// it also returns the row that says so.
    pub(super) fn largest(&mut self, sums: &[Terms]) -> (Terms, Vec<Row>) {
        let number = self.number_for(sums);
        let row = |sum: &Terms| self.formula.at_least(&[number.clone(), negated(sum)].concat(), 0);
        let rows = sums.iter().map(row).collect();
        (number, rows)
    }

    /// A number that can take any value of the largest of the sums.
    fn number_for(&mut self, sums: &[Terms]) -> Terms {
        let sums =
            sums.iter().map(|sum| self.formula.normalised(sum, 0)).filter(|sum| sum.range() > 0);
        let sums: Vec<_> = sums.collect();
        let least = sums.iter().map(|sum| -sum.degree()).fold(0, Cost::max);
        let most = sums.iter().map(|sum| sum.range()).fold(0, Cost::max);
        let with_constant =
            sums.iter().map(|sum| [&[(-sum.degree(), Lit::TRUE)], sum.terms()].concat());
        let mut with_constant: Vec<Terms> = with_constant.collect();
        if matches!(&sums[..], [only] if only.degree() <= 0) {
            return with_constant.remove(0);
        }
        with_constant.sort_unstable();
        let sums: Rc<[Terms]> = with_constant.into();
        let counted = most.min(least + UNITS);
        let mut number = self.units(&sums, least, counted);
        let last = number[number.len() - 1].1;
        for digit in (counted < most).then(|| 0..=(most - counted).ilog2()).into_iter().flatten() {
            let (lit, _) = self.variable(Meaning::Digit(sums.clone(), counted, digit), None);
            self.clause(&[!lit, last]);
            number.push((1 << digit, lit));
        }
        number
    }

    /// `least`, and then a literal for each unit up to `most`, in order.
    pub(super) fn units(&mut self, sums: &Rc<[Terms]>, least: Cost, most: Cost) -> Terms {
        let mut number = vec![(least, Lit::TRUE)];
        for value in least + 1..=most {
            let (lit, _) = self.variable(Meaning::Reaches(sums.clone(), value), None);
            self.clause(&[!lit, number[number.len() - 1].1]);
            number.push((1, lit));
        }
        number
    }
}
