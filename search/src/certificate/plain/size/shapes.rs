//! What each building block of the model adds to its size, at most. The counts are floats, so that no
//! product overflows.

use std::iter::Sum;
use std::ops::{Add, Mul};

use super::super::limits::UNITS;
use crate::problem::{Cost, Limits};

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::certificate) struct Size {
    pub variables: f64,
    pub rows: f64,
    /// In the rows and the objective.
    pub terms: f64,
}

impl Size {
    /// What the limit on a model counts.
    pub fn entries(self) -> f64 {
        self.variables + self.terms
    }

    /// The memory that it takes to build the model and hand it to a certifier. The factors are
    /// measured, and allow for lists that double as they grow.
    pub fn bytes(self) -> u64 {
        (300.0 * self.variables + 170.0 * self.rows + 20.0 * self.terms) as u64
    }
}

impl Add for Size {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        size(self.variables + other.variables, self.rows + other.rows, self.terms + other.terms)
    }
}

impl Mul<f64> for Size {
    type Output = Self;

    fn mul(self, times: f64) -> Self {
        size(self.variables * times, self.rows * times, self.terms * times)
    }
}

impl Sum for Size {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        sizes.fold(NOTHING, Add::add)
    }
}

pub(super) const NOTHING: Size = size(0.0, 0.0, 0.0);
pub(super) const VARIABLE: Size = size(1.0, 0.0, 0.0);
pub(super) const TERM: Size = size(0.0, 0.0, 1.0);
pub(super) const CHOICE: Size = size(1.0, 4.0, 12.0);

pub(super) const fn size(variables: f64, rows: f64, terms: f64) -> Size {
    Size { variables, rows, terms }
}

pub(super) fn equation(terms: f64) -> Size {
    size(0.0, 2.0, 2.0 * terms)
}

pub(super) fn total(lits: f64) -> Size {
    if lits > 1.0 { VARIABLE + equation(lits + 1.0) } else { NOTHING }
}

/// An `any` or an `all`.
pub(super) fn gate(lits: f64) -> Size {
    if lits > 1.0 { size(1.0, lits + 1.0, 3.0 * lits + 1.0) } else { NOTHING }
}

/// So many ways, each of two literals.
pub(super) fn forbidden(ways: f64, penalty: Option<Cost>) -> Size {
    if penalty.is_none() {
        size(0.0, ways, 2.0 * ways)
    } else {
        gate(2.0) * ways + gate(ways) + TERM
    }
}

/// The variables of a number up to `most`. It is concave, so an average `most` covers many numbers.
pub(super) fn digits(most: f64) -> f64 {
    most.min(UNITS as f64 + 1.0 + libm::log2(most.max(1.0)))
}

/// A number that is at least each of some `sums`, which have so many `terms` together.
pub(super) fn largest(sums: f64, terms: f64, most: f64) -> Size {
    let digits = digits(most);
    size(digits, digits + sums, (2.0 + sums) * digits + terms)
}

/// Rows on `sums` that exceed 0 by up to `most`, with one violation for them all.
pub(super) fn not_above_zero(sums: f64, terms: f64, most: f64, penalty: Option<Cost>) -> Size {
    match penalty {
        None => size(0.0, sums, terms),
        Some(_) => largest(sums, terms, most) + TERM * digits(most),
    }
}

/// Limits on so many `counts`, which have so many `terms` of weight 1 together.
pub(super) fn limited(counts: f64, terms: f64, limits: Limits, penalty: Option<Cost>) -> Size {
    let side = |counts: f64, most: f64| match counts > 0.0 {
        true => not_above_zero(1.0, terms / counts + 1.0, most, penalty) * counts,
        false => NOTHING,
    };
    // A count has a row for its maximum only if it has more terms than that.
    let long = counts.min((terms / (limits.max as f64 + 1.0)).floor());
    let short = if limits.min > 0 { counts } else { 0.0 };
    let above = match (limits.max, penalty) {
        (0, Some(_)) => TERM * (terms + counts),
        _ => side(long, terms / long),
    };
    above + side(short, limits.min as f64)
}

/// Limits on one count whose `terms` may be negative, or that applies only if some literal holds.
/// Even a maximum that it cannot pass may then get a row.
pub(super) fn loosely_limited(terms: f64, limits: Limits, penalty: Option<Cost>) -> Size {
    let side = |most: f64| not_above_zero(1.0, terms + 1.0, most, penalty);
    side(terms) + side(terms + limits.min as f64) * f64::from(limits.min > 0)
}
