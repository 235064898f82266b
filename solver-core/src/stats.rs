//! Search statistics, by worker and by propagator. Work is counted, like CaDiCaL's ticks, and never
//! timed, so that a run with a work limit repeats on any machine.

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
    /// Parts of a proof left to other workers.
    pub splits: u64,
    /// Counted work, in units of roughly 10 ns, the same on every machine.
    pub work: u64,
}

impl AddAssign<&Self> for Stats {
    fn add_assign(&mut self, other: &Self) {
        self.nodes += other.nodes;
        self.conflicts += other.conflicts;
        self.propagations += other.propagations;
        self.moves += other.moves;
        self.splits += other.splits;
        self.work += other.work;
    }
}

/// What all propagators of one [name](crate::Propagator::name) did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PropagatorStats {
    /// Their name.
    pub name: &'static str,
    /// How often they ran.
    pub calls: u64,
    /// Literals that they set.
    pub prunings: u64,
    /// Dead ends that they found.
    pub conflicts: u64,
    /// Their part of [`Stats::work`].
    pub work: u64,
}

impl PropagatorStats {
    pub(crate) fn named(name: &'static str) -> Self {
        Self { name, calls: 0, prunings: 0, conflicts: 0, work: 0 }
    }

    /// Adds these counts to the entry of their name, and returns its place.
    #[doc(hidden)]
    pub fn add_to(&self, totals: &mut Vec<Self>) -> usize {
        let place = totals.iter().position(|total| total.name == self.name).unwrap_or_else(|| {
            totals.push(Self::named(self.name));
            totals.len() - 1
        });
        let total = &mut totals[place];
        total.calls += self.calls;
        total.prunings += self.prunings;
        total.conflicts += self.conflicts;
        total.work += self.work;
        place
    }
}
