//! Counts of a search's effort.

use std::ops::AddAssign;

/// Counts of a search's effort.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Branching decisions.
    pub nodes: u64,
    /// Dead ends.
    pub conflicts: u64,
    /// Values fixed or removed.
    pub propagations: u64,
    /// Local search moves tried.
    pub moves: u64,
    /// Counted work, in units of roughly 10 ns, the same on every machine.
    pub work: u64,
}

impl AddAssign<&Self> for Stats {
    fn add_assign(&mut self, other: &Self) {
        self.nodes += other.nodes;
        self.conflicts += other.conflicts;
        self.propagations += other.propagations;
        self.moves += other.moves;
        self.work += other.work;
    }
}
