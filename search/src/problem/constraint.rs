//! The kinds of constraint, each with its unit of violation. They generalise RobinX's classes (Van
//! Bulck et al., 2020), and are few so that a new rule needs no search code.
//!
//! Every list of teams, referees, rounds or pairs is sorted and has no repeats. A team's *sequence*
//! is its games in order of round, byes skipped. Only a problem with a timetable has the kinds from
//! `Slots` on, or a [`Load::InRole`].

use std::sync::Arc;

use super::{Cost, Gap, Matrix, Pair, Referee, Role, Round, SlotSets, Team, Who};

/// Sets of rounds, each counted on its own. One rule shares them between its constraints.
pub type Spans = Arc<[Vec<Round>]>;

#[derive(Clone, Debug)]
pub struct Constraint {
    pub kind: ConstraintKind,
    /// The cost of a unit of violation, never negative; `None` when the constraint is hard.
    pub penalty: Option<Cost>,
}

#[derive(Clone, Debug)]
pub enum ConstraintKind {
    /// For each span, the matches of `pairs` played in it.
    Matches { pairs: Vec<Pair>, spans: Spans, limits: Limits },
    /// For each `length` consecutive games of the team's sequence, those of `pairs`.
    GameWindows { team: Team, pairs: Vec<Pair>, length: usize, limits: Limits },
    /// For each span, the breaks at `venue` of all `teams` together. A break is a game at the same
    /// venue as the one before it in the sequence, and lies in the later game's round.
    Breaks { teams: Vec<Team>, venue: Venue, spans: Spans, limits: Limits },
    /// 1 for each round in which both teams play and their venues are not the same (`same`), or
    /// are the same (not `same`).
    Venues { teams: [Team; 2], rounds: Vec<Round>, same: bool },
    /// 1 for each block in which the team has both a home and an away game.
    VenueBlocks { team: Team, blocks: Spans },
    /// 1 for each two consecutive rounds that the team spends away, one at a `from` team and the
    /// other at a `to` team, in either order.
    NoTrip { team: Team, from: Vec<Team>, to: Vec<Team> },
    /// For each two successive meetings of the teams, the rounds strictly between short of `min`.
    Separation { teams: [Team; 2], min: usize },
    /// 1 if the two teams meet in exactly one of the two rounds.
    MeetInBoth { teams: [Team; 2], rounds: [Round; 2] },
    /// 1 if a match of `when` is played, and none of `then` is (`required`) or one is (otherwise).
    Implies { when: Cells, then: Cells, required: bool },
    /// Over `rounds`, the largest difference of the two teams' games at `venue` up to and including
    /// that round, above `max`.
    Balance { teams: [Team; 2], venue: Venue, rounds: Vec<Round>, max: usize },
    /// Along the sequence a counter is 1 at the first game, gains 1 at a break and is 0 at any other
    /// game. Its highest value at a break in `rounds`, if that is above `max`.
    BreakRun { team: Team, rounds: Vec<Round>, max: usize },
    /// The sum of `weights` over the matches played, above `max`. Sorted by key.
    Budget { weights: Vec<((Pair, Round), Cost)>, max: Cost },
    /// For each of `referees` and each span, the matches of `pairs` worked in it.
    Duties { referees: Vec<Referee>, pairs: Vec<Pair>, spans: Spans, limits: Limits },
    /// For each of `referees`, the duties at these matches in these rounds, above `max`. Sorted.
    DutiesAt { referees: Vec<Referee>, matches: Vec<(Pair, Round)>, max: usize },
    /// For each match of `pairs`, the members of its crew among `referees`.
    Crew { pairs: Vec<Pair>, referees: Vec<Referee>, limits: Limits },
    /// The largest load among `referees` less the smallest, above `max`.
    Spread { referees: Vec<Referee>, load: Load, max: Cost },
    /// For each count of `who` and each set, the matches of `pairs` in its slots. `None` is all.
    Slots { who: Who, pairs: Option<Vec<Pair>>, sets: SlotSets, limits: Limits },
    /// For each of the teams or referees (in any place), the sum of `gap` along the distinct moments
    /// of its matches, in order.
    Gaps { who: Who, gap: Gap, limits: Limits },
    /// For each two referees, the matches that both work, or else (`apart`) just one of them.
    Partners { referees: Vec<[Referee; 2]>, apart: bool, limits: Limits },
    /// For each of `referees`, 1 for each two rounds at most `rounds` apart, with a duty in the role
    /// (or else in any place) in the earlier and any duty in the later.
    RoundsOff { referees: Vec<Referee>, role: Option<Role>, rounds: usize },
}

/// The range for a count. Its violation is the distance below `min` plus the distance above `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub min: usize,
    pub max: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Venue {
    Home,
    Away,
    Any,
}

/// The matches of some pairs in some rounds.
#[derive(Clone, Debug)]
pub struct Cells {
    pub pairs: Vec<Pair>,
    pub rounds: Vec<Round>,
}

/// What one duty adds to a referee's load.
#[derive(Clone, Debug)]
pub enum Load {
    Matches,
    /// By referee and host; never negative.
    PerGround(Matrix),
    /// 1 in this role, and 0 in any other.
    InRole(Role),
}

impl Constraint {
    pub fn is_hard(&self) -> bool {
        self.penalty.is_none()
    }
}

impl ConstraintKind {
    pub fn needs_timetable(&self) -> bool {
        matches!(
            self,
            Self::Slots { .. }
                | Self::Gaps { .. }
                | Self::Partners { .. }
                | Self::RoundsOff { .. }
                | Self::Spread { load: Load::InRole(_), .. }
        )
    }

    pub fn is_about_referees(&self) -> bool {
        match self {
            Self::Duties { .. }
            | Self::DutiesAt { .. }
            | Self::Crew { .. }
            | Self::Spread { .. }
            | Self::Partners { .. }
            | Self::RoundsOff { .. } => true,
            Self::Slots { who, .. } | Self::Gaps { who, .. } => {
                matches!(who, Who::Referees(..) | Who::Player(..))
            }
            _ => false,
        }
    }
}

impl Limits {
    /// A `max` that no count reaches. No limit is larger.
    pub const UNBOUNDED: usize = 1 << 30;

    pub fn at_most(max: usize) -> Self {
        Self { min: 0, max }
    }

    pub fn at_least(min: usize) -> Self {
        Self { min, max: Self::UNBOUNDED }
    }

    #[inline]
    pub fn violation(self, count: usize) -> usize {
        self.min.saturating_sub(count) + count.saturating_sub(self.max)
    }
}

impl Venue {
    pub fn covers(self, at_home: bool) -> bool {
        self == Self::Any || (self == Self::Home) == at_home
    }
}

impl Load {
    /// For a duty that it counts at all.
    pub fn of(&self, referee: Referee, host: Team) -> Cost {
        match self {
            Self::Matches | Self::InRole(_) => 1,
            Self::PerGround(loads) => loads[(referee, host)],
        }
    }
}
