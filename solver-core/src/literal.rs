//! Literals, packed as in MiniSat (Eén and Sörensson, 2003), and the handles of the variables that
//! are made of them. Every value has a literal, so every pruning can go into a nogood.

use std::ops::Not;

/// A Boolean variable or its negation: the unit of every decision, pruning and explanation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub(crate) u32);

impl Lit {
    /// The literal that always holds, in every model.
    pub const TRUE: Self = Self(0);
    /// The literal that never holds.
    pub const FALSE: Self = Self(1);

    #[inline]
    pub(crate) fn positive(variable: usize) -> Self {
        Self((variable as u32) << 1)
    }

    #[inline]
    pub(crate) fn variable(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// Its value, where its variable has the fractional value `value`.
    #[inline]
    pub(crate) fn share_of(self, value: f32) -> f32 {
        if self.is_positive() { value } else { 1.0 - value }
    }

    /// The literal that says that this one has `value`.
    #[inline]
    #[must_use]
    pub fn is(self, value: bool) -> Self {
        Self(self.0 ^ u32::from(!value))
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A variable that takes one of the values `0..size`, with a literal for each and a bitset domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct IntVar(pub(crate) u32);

/// A subset of `0..size`, with a literal for each member and bitsets of what is still open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SetVar(pub(crate) u32);

/// A part of the objective that starts at 0, and whose lower bound a propagator raises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CostVar(pub(crate) u32);
