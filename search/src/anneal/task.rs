//! What an annealer is asked to do, which decides the approaches that it tries.

use crate::problem::{Cost, Problem, Solution};

#[derive(Clone, Copy)]
pub(crate) enum Task<'a> {
    /// Find a schedule, and then cheaper ones.
    Improve,
    /// The same by packing alone, where that suits the problem. It gains more than the other
    /// approaches from a long cycle, so short ones are no fair trial of it.
    Pack,
    /// The same, where the first schedule may be far better than any that it could find.
    Polish,
    /// The same from this start, which may break rules.
    Mend(&'a Solution),
    /// Find one schedule of a problem that has no costs, and hand it in as one of `whole`. It is
    /// meant to cost `bound`, so the task ends if the bound rises.
    Reach { whole: &'a Problem, bound: Cost },
}
