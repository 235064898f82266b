//! The kinds of constraint, each with its unit of violation. They generalise RobinX's classes (Van
//! Bulck et al., 2020), and are few so that a new rule needs no search code.
//!
//! Every list of teams, referees, rounds or pairs is sorted and has no repeats. A team's *sequence*
//! is its games in order of round, byes skipped. Only a problem with a timetable has the kinds from
//! `Slots` on, a [`Load::Selected`] or a [`Load::PerSite`].

use std::sync::Arc;

use super::{
    Cost, Gap, Links, Matrix, Pair, Party, Referee, Role, Round, SlotId, SlotSets, Team, Timetable,
    Who,
};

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
    /// 1 for each link `[a, b]` where `first` has a match in a slot of `a`, and `second` has none in
    /// a slot of `b` (`required`) or has one (otherwise).
    Links { first: Party, second: Party, links: Links, required: bool },
    /// For each of the teams, the distance from its own site through those of its sequence and back.
    /// For each of the referees (in any place, and with one duty a round), the distance from each
    /// duty's site to the next. `km` is site by site and never negative, and its diagonal is charged.
    /// A route is always soft.
    Route { who: Who, km: Arc<Matrix> },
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
    /// 1 at one of these pairs, in one of these slots and in this role, and otherwise 0. `None` is
    /// all.
    Selected {
        pairs: Option<Vec<Pair>>,
        slots: Option<Vec<SlotId>>,
        role: Option<Role>,
    },
    /// By referee and site; never negative.
    PerSite(Matrix),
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
                | Self::Links { .. }
                | Self::Route { .. }
                | Self::Spread { load: Load::Selected { .. } | Load::PerSite(_), .. }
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
            Self::Slots { who, .. } | Self::Gaps { who, .. } | Self::Route { who, .. } => {
                matches!(who, Who::Referees(..) | Who::Player(..))
            }
            Self::Links { first, second, .. } => first.is_referee() || second.is_referee(),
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
    /// The only role that it counts, if any.
    pub fn role(&self) -> Option<Role> {
        if let Self::Selected { role, .. } = *self { role } else { None }
    }

    /// Whether every duty adds 0 or 1.
    pub fn is_count(&self) -> bool {
        matches!(self, Self::Matches | Self::Selected { .. })
    }

    pub fn depends_on_slot(&self) -> bool {
        matches!(self, Self::Selected { slots: Some(_), .. } | Self::PerSite(_))
    }

    /// For a duty in a role that it counts, in a slot that it counts, at the host's own site.
    pub fn of(&self, referee: Referee, pair: Pair) -> Cost {
        match self {
            Self::Matches | Self::Selected { pairs: None, .. } => 1,
            Self::Selected { pairs: Some(pairs), .. } => pairs.binary_search(&pair).is_ok().into(),
            Self::PerGround(loads) | Self::PerSite(loads) => loads[(referee, pair.0)],
        }
    }

    /// For a duty in a role that it counts.
    pub fn in_slot(
        &self,
        referee: Referee,
        pair: Pair,
        slot: SlotId,
        timetable: &Timetable,
    ) -> Cost {
        match self {
            Self::Selected { slots: Some(slots), .. } if slots.binary_search(&slot).is_err() => 0,
            Self::PerSite(loads) => loads[(referee, timetable.slots[slot].site_for(pair.0))],
            _ => self.of(referee, pair),
        }
    }
}
