//! A move as data: the matches that it removes and adds. It can then be priced before it is made,
//! and every kind of move is priced by the same code.

use crate::problem::{Pair, Round, Team};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Match {
    pub round: Round,
    pub home: Team,
    pub away: Team,
}

impl Match {
    #[inline]
    pub fn pair(self) -> Pair {
        (self.home, self.away)
    }

    #[inline]
    pub fn flipped_if(self, flip: bool) -> Self {
        let (home, away) = if flip { (self.away, self.home) } else { self.pair() };
        Self { home, away, ..self }
    }

    #[inline]
    pub fn opponent_of(self, team: Team) -> Team {
        self.home + self.away - team
    }
}

/// A change to the timetable. Where a match only moves, it has the same place in both lists.
#[derive(Default)]
pub(super) struct Draft {
    pub removed: Vec<Match>,
    pub added: Vec<Match>,
    /// In a packing, the venues that vacancies gain or lose, each with whether it is at home.
    pub venues: Vec<(Team, Round, bool)>,
}

impl Draft {
    #[inline]
    pub fn clear(&mut self) {
        self.removed.clear();
        self.added.clear();
        self.venues.clear();
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.removed.len() + self.added.len()
    }

    /// Each match with -1 if it goes and 1 if it comes.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(Match, i64)) {
        for (games, sign) in [(&self.removed, -1), (&self.added, 1)] {
            for &game in games {
                visit(game, sign);
            }
        }
    }
}
