//! The constraints of an instance, as written.

use fixedbitset::FixedBitSet;

use matchday_search::problem::{Pair, Round};

/// Teams, or slots, by position.
pub(super) type Set = FixedBitSet;

#[derive(Clone, Debug)]
pub(super) struct Rule {
    /// The element's name, such as `CA1`.
    pub tag: &'static str,
    pub line: usize,
    pub hard: bool,
    pub penalty: i64,
    pub class: Class,
}

#[derive(Clone, Debug)]
pub(super) enum Class {
    /// BA1.
    Unscheduled,
    /// CA1, and CA2: for each team, its games against all opponents together or against each.
    TeamGames { games: Games, slots: Set, each_opponent: bool, bounds: Bounds },
    /// CA3: for each team, its games in each window of slots or of its own games.
    Windows { games: Games, length: usize, of_games: bool, bounds: Bounds },
    /// CA4: the games in all the slots together, or in each.
    GroupGames { games: Games, slots: Set, each_slot: bool, bounds: Bounds },
    /// GA1.
    Meetings { meetings: Vec<Pair>, slots: Set, bounds: Bounds },
    /// GA2.
    Conditional { when: (Games, Set), then: (Games, Set), required: bool },
    /// BR1, for each team, and BR2, for all together.
    Breaks { teams: Set, slots: Set, side: Side, each_team: bool, bounds: Bounds },
    /// FA1.
    BreakRuns { teams: Set, slots: Set, max: i64 },
    /// FA2.
    Balance { teams: Set, slots: Set, side: Side, max: i64 },
    /// FA6.
    Budget { slots: Set, max: i64 },
    /// SE1.
    Separation { teams: Set, min: i64 },
    /// SE2.
    SameOpponents { teams: Set, slot_pairs: Vec<(Round, Round)> },
    /// A class for which the validator always gives 0.
    Unscored,
}

/// The games that one of `teams` plays at `side` against one of `opponents`.
#[derive(Clone, Debug)]
pub(super) struct Games {
    pub teams: Set,
    pub opponents: Set,
    pub side: Side,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Home,
    Away,
    Either,
}

/// Either may be negative, and `min` may be above `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bounds {
    pub min: i64,
    pub max: i64,
}

impl Class {
    /// About how many cells are looked at to score it once.
    pub fn effort(&self, all_teams: usize, all_slots: usize) -> usize {
        let size = |set: &Set| set.count_ones(..);
        let pairs = |teams: &Set| size(teams) * size(teams) / 2;
        let cells = match self {
            Self::Unscored => [0; 3],
            Self::Unscheduled => [all_teams, all_teams, 2],
            Self::TeamGames { games, slots, each_opponent: true, .. } => {
                [size(&games.teams), all_slots + size(&games.opponents) * (1 + size(slots)), 1]
            }
            Self::TeamGames { games, .. } => [size(&games.teams), all_slots, 1],
            Self::Windows { games, length, .. } => {
                [size(&games.teams), all_slots, all_slots.min(*length) / 4 + 1]
            }
            Self::GroupGames { slots, .. }
            | Self::Meetings { slots, .. }
            | Self::Budget { slots, .. } => [all_teams, size(slots), 1],
            Self::Conditional { .. } => [all_teams, all_slots, 1],
            Self::Breaks { teams, .. } | Self::BreakRuns { teams, .. } => {
                [size(teams), all_slots, 1]
            }
            Self::Balance { teams, .. } | Self::Separation { teams, .. } => {
                [pairs(teams) + all_teams, all_slots, 1]
            }
            Self::SameOpponents { teams, slot_pairs } => {
                [pairs(teams), all_slots, slot_pairs.len()]
            }
        };
        cells.into_iter().fold(1, usize::saturating_mul)
    }
}

pub(super) fn list(set: &Set) -> Vec<usize> {
    set.ones().collect()
}
