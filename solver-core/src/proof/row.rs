//! Linear inequalities over literals, in the normal form of the cutting planes proof system (Cook,
//! Coullard and Turán, 1987). The arithmetic here must give just the rows that a checker gets.

use std::sync::Arc;

use crate::{Cost, Lit};

/// A weight and its literal.
pub type Term = (Cost, Lit);

/// The weights of a row add up to less than this, as an engine needs.
const HEAVIEST: i128 = 1 << 60;

/// A row's place in a proof. The formula's rows come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Id(pub u32);

impl Id {
    /// Of a row that is in no proof, because any values satisfy it or it is not derived yet.
    pub const NONE: Self = Self(u32::MAX);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Says that the weights of the true literals add up to the degree or more. The weights are
/// positive, and the variables distinct and in order. Clones share their terms.
#[derive(Clone, Debug)]
pub struct Row {
    pub(crate) id: Id,
    pub(crate) terms: Arc<[Term]>,
    pub(crate) degree: Cost,
}

impl Row {
    /// `terms` add up to `min` or more. `None` if the numbers are too large.
    pub fn new(terms: &[Term], min: Cost) -> Option<Self> {
        Self::normalised(
            terms.iter().map(|&(weight, lit)| (weight.into(), lit)).collect(),
            min.into(),
        )
    }

    /// The sum of some rows, each times a factor, which may be negative.
    pub(crate) fn sum<'a>(parts: impl Iterator<Item = (Cost, &'a Self)>) -> Option<Self> {
        let (mut terms, mut min) = (Vec::new(), 0i128);
        for (factor, row) in parts {
            let times = |number: Cost| i128::from(factor) * i128::from(number);
            terms.extend(row.terms.iter().map(|&(weight, lit)| (times(weight), lit)));
            min = min.checked_add(times(row.degree))?;
        }
        Self::normalised(terms, min)
    }

    fn normalised(mut terms: Vec<(i128, Lit)>, mut min: i128) -> Option<Self> {
        terms.sort_unstable_by_key(|term| term.1);
        let (mut kept, mut total) = (Vec::with_capacity(terms.len()), 0i128);
        for same in terms.chunk_by(|a, b| a.1.variable() == b.1.variable()) {
            let (lit, mut weight) = (Lit::positive(same[0].1.variable()), 0i128);
            for &(own, term) in same {
                weight = weight.checked_add(if term == lit { own } else { -own })?;
                min = min.checked_sub(if term == lit { 0 } else { own })?;
            }
            if lit == Lit::TRUE {
                min = min.checked_sub(weight)?;
            } else if weight != 0 {
                min = min.checked_sub(weight.min(0))?;
                total = total.saturating_add(weight.abs());
                kept.push((weight.abs() as Cost, lit.is(weight > 0)));
            }
        }
        let fits = total < HEAVIEST && min.abs() < HEAVIEST;
        fits.then(|| Self { id: Id::NONE, terms: kept.into(), degree: min as Cost })
    }

    /// Its weights and literals.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The least that they may add up to.
    pub fn degree(&self) -> Cost {
        self.degree
    }

    /// By how much they can exceed the degree; negative in a contradiction.
    pub fn range(&self) -> Cost {
        self.terms.iter().map(|term| term.0).sum::<Cost>() - self.degree
    }

    pub(crate) fn is_trivial(&self) -> bool {
        self.degree <= 0
    }

    pub(crate) fn is_count(&self) -> bool {
        self.terms.iter().all(|term| term.0 == 1)
    }

    /// Whether it lets at most one of its literals be false.
    pub(crate) fn spares_one(&self) -> bool {
        self.degree + 1 == self.terms.len() as Cost && self.is_count()
    }

    /// The row that holds exactly when this one does not.
    pub(crate) fn negated(&self) -> Self {
        let terms = self.terms.iter().map(|&(weight, lit)| (weight, !lit)).collect();
        Self { id: Id::NONE, terms, degree: self.range() + 1 }
    }

    /// With one more term, whose variable comes after all the others.
    pub(super) fn extended(&self, term: Term, degree: Cost) -> Self {
        Self { id: Id::NONE, terms: self.terms.iter().copied().chain([term]).collect(), degree }
    }
}
