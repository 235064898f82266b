//! The alphabet of the teams' diagrams: what a team does in a round. It can leave the opponent out,
//! which keeps the diagrams of a large league small.

use crate::problem::{Pair, Team};

/// A bye, a venue alone, or a venue and an opponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Label(pub u32);

impl Label {
    pub const BYE: Self = Self(0);

    pub fn venue(at_home: bool) -> Self {
        Self(1 + u32::from(at_home))
    }

    pub fn game(opponent: Team, at_home: bool) -> Self {
        Self(3 + 2 * opponent as u32 + u32::from(at_home))
    }

    /// The match `pair` as `team` sees it.
    pub fn of(team: Team, (home, away): Pair) -> Self {
        Self::game(home + away - team, home == team)
    }

    /// One more than the highest label among `teams` teams.
    pub fn count(teams: usize) -> usize {
        3 + 2 * teams
    }

    pub fn at_home(self) -> Option<bool> {
        (self != Self::BYE).then_some(self.0.is_multiple_of(2))
    }

    pub fn opponent(self) -> Option<Team> {
        Some(self.0.checked_sub(3)? as usize / 2)
    }

    pub fn pair(self, team: Team) -> Option<Pair> {
        let opponent = self.opponent()?;
        Some(if self.at_home()? { (team, opponent) } else { (opponent, team) })
    }
}
