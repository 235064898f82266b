//! Matches and rounds, by their numbers from 0.

use std::sync::Arc;

/// Sets of rounds, each counted on its own.
pub(crate) type Spans = Arc<[Vec<usize>]>;

/// A match in its round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cell {
    pub round: usize,
    pub home: usize,
    pub away: usize,
}

impl Cell {
    pub fn pair(self) -> (usize, usize) {
        (self.home, self.away)
    }

    /// Its two teams in order, whoever hosts.
    pub fn teams(self) -> (usize, usize) {
        (self.home.min(self.away), self.home.max(self.away))
    }

    pub fn turned(self) -> Self {
        Self { home: self.away, away: self.home, ..self }
    }

    pub fn has(self, team: usize) -> bool {
        self.home == team || self.away == team
    }

    pub fn all_in(round: usize) -> std::ops::Range<Self> {
        Self { round, home: 0, away: 0 }..Self { round: round + 1, home: 0, away: 0 }
    }

    /// The orders that it is part of: of its teams' meetings, and of each team's own matches.
    pub fn orders(self) -> [(usize, usize); 3] {
        [self.teams(), (self.home, self.home), (self.away, self.away)]
    }
}

pub(crate) fn has(sorted: &[usize], item: usize) -> bool {
    sorted.binary_search(&item).is_ok()
}
