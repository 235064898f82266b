//! Exact integer costs. Nothing that a claim rests on is a float, so a bound is a proof.

/// An exact cost.
pub type Cost = i64;

/// Above every cost: the cutoff before any solution is known, and the bound when there is none.
pub const INFINITE: Cost = 1 << 61;

/// A lower bound in units of `1 / scale`, as one on whole costs.
pub(crate) fn divide_up(scaled: Cost, scale: Cost) -> Cost {
    -(-scaled).div_euclid(scale)
}

pub(crate) fn common_divisor(a: Cost, b: Cost) -> Cost {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

/// The least multiple of `unit` from `cost` on, or [`INFINITE`].
pub(crate) fn round_up(cost: Cost, unit: Cost) -> Cost {
    let cost = cost.clamp(-INFINITE, INFINITE);
    cost.saturating_add((-cost).rem_euclid(unit)).min(INFINITE)
}
