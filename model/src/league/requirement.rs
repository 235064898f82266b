//! Everything that a league asks of a schedule, with names resolved to numbers from 0.
//!
//! Every list is sorted and has no repeats.

use std::path::PathBuf;

pub(crate) use super::cell::{Cell, Spans, has};
use super::clock::{Booking, Scope, When};
use super::selection::Selection;
use super::{RuleKind, Venue};
use crate::schedule::Milli;
pub(crate) use matchday_search::problem::Gap;
use matchday_search::problem::Pair;

/// A written rule, a decided match, an unavailability, a shared ground or a crew's roles.
#[derive(Clone, Debug)]
pub(crate) struct Requirement {
    pub name: String,
    pub origin: Origin,
    /// The table that it came from, if not the league file.
    pub table: Option<PathBuf>,
    pub line: Option<usize>,
    /// Its sheet and cell, if the league is a workbook.
    pub cell: Option<String>,
    pub penalty: Option<Milli>,
    pub rule: ResolvedRule,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// With its position in `rules`, from 1, and its limits as they are written.
    Rule(usize, RuleKind, Range),
    Fixture,
    Unavailable,
    Ground,
    Role,
    Player,
    Withdrawn,
    Joins,
}

/// What a requirement counts, and what it allows.
#[derive(Clone, Debug)]
pub(crate) enum ResolvedRule {
    /// The units of all of them, added up.
    All(Vec<ResolvedRule>),
    Count(Box<Count>),
    MaxRun {
        teams: Vec<usize>,
        venue: Venue,
        max: usize,
    },
    /// The scopes are by division.
    Breaks {
        teams: Vec<usize>,
        scopes: Vec<Scope>,
        range: Range,
    },
    Venues {
        teams: [usize; 2],
        scope: Scope,
        same: bool,
    },
    VenueBlocks {
        teams: Vec<usize>,
        blocks: Scope,
    },
    NoTrip {
        teams: Vec<usize>,
        from: Vec<usize>,
        to: Vec<usize>,
    },
    /// `min` is of clear days if `in_days`, and else of rounds.
    Separation {
        teams: Vec<usize>,
        min: usize,
        in_days: bool,
    },
    HomeBalance {
        teams: Vec<usize>,
        rounds: Vec<usize>,
        max: usize,
    },
    /// 1 for each two matches of different teams that are less than `minutes` apart.
    Apart {
        teams: Vec<usize>,
        minutes: i64,
    },
    NoReturnMatch {
        referees: Vec<usize>,
        matches: Box<Selection>,
    },
    Qualified {
        referees: Vec<usize>,
        matches: Box<Selection>,
        slack: Milli,
    },
    /// Of whole kilometres when `travel`, else of matches.
    Even {
        referees: Vec<usize>,
        matches: Box<Selection>,
        travel: bool,
        max: usize,
    },
    /// For each of them, the sum of `gap` between successive matches of a day.
    Gaps {
        teams: Vec<usize>,
        referees: Vec<usize>,
        gap: Gap,
        range: Range,
    },
    /// `min` is of clear days if `in_days`, and else of minutes.
    Rest {
        teams: Vec<usize>,
        referees: Vec<usize>,
        min: usize,
        in_days: bool,
    },
    /// For each pair, the matches that both work, or else (`apart`) just one.
    Partners {
        pairs: Vec<[usize; 2]>,
        apart: bool,
        range: Range,
    },
    /// For each pair, the matches that just one works while both are in the league.
    PartnersInService {
        pairs: Vec<[usize; 2]>,
    },
    /// 1 for each pair, day and ground at which just one of the two works, or else (`in_service`)
    /// does so while both are in the league.
    Together {
        referees: Vec<usize>,
        in_service: bool,
    },
    /// 1 for each day and ground at which one of them works, and none of their teams plays.
    OnSite {
        referees: Vec<usize>,
    },
    RoundsOff {
        referees: Vec<usize>,
        role: Option<usize>,
        rounds: usize,
    },
    /// The matches that the ground has above `room`, at once or on one day of a round.
    Capacity {
        ground: usize,
        tenants: Vec<usize>,
        room: usize,
    },
    /// Never soft: the referee's duties and the team's games do not clash.
    Plays {
        referee: usize,
        team: usize,
    },
    /// 1 for each match of the pairs drawn in these rounds, if the referee works it or another at its hour.
    Declined {
        referee: usize,
        pairs: Vec<Pair>,
        rounds: Vec<usize>,
    },
    /// 1 if the referee works the match in a role other than this one.
    Cast(Cell, usize, usize),
    /// 1 if the match is not played.
    Played(Cell),
    /// 1 if the referee does not work the match.
    Appointed(Cell, usize),
    /// 1 for each match of theirs that is then.
    Absent {
        who: Absentee,
        when: When,
    },
    /// 1 for each member of one of the division's crews who may not fill that place.
    Roles {
        division: usize,
    },
    /// A team that withdraws has the matches that are due before it goes, and none after.
    Withdraws {
        team: usize,
    },
    /// Only a repair or a relaxation asks these, so no schedule is scored against them.
    Aim(Aim),
}

/// A count of matches, held to a range.
#[derive(Clone, Debug)]
pub(crate) struct Count {
    pub of: Counted,
    pub matches: Selection,
    pub range: Range,
    /// Whether its `max` shares something out, and so may give way to a mishap.
    pub is_share: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Counted {
    /// For each of the selection's teams.
    Games,
    Matches,
    /// For each referee, and with `each_team` for each of the selection's teams.
    Duties {
        referees: Vec<usize>,
        each_team: bool,
    },
}

/// What a repair or a relaxation wants, beside the league's own rules.
#[derive(Clone, Debug)]
pub(crate) enum Aim {
    /// 1 if the match is not played, or not with this referee.
    Stays(Cell, Option<usize>),
    /// 1 if the match is played, and has none of these bookings.
    Booked(Cell, Vec<Booking>),
    /// 1 for each referee of the match who is none of these.
    OnlyThese(Cell, Vec<usize>),
    /// 1 for each match in one of the slots, which are a turn's, unless it is of one of the pairs.
    Over { slots: Vec<usize>, pairs: Vec<Pair> },
    /// The season has at least so many matches of these hosts and visitors.
    Meets(Vec<Pair>, usize),
    /// The referee has so many matches of the pairs, outside the rounds of `others`.
    Follows { referee: usize, pairs: Vec<Pair>, others: Vec<usize>, times: Range },
    /// 1 for each open place at a match to come that has a day. `by_priority`, more for an earlier one.
    Filled { by_priority: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Absentee {
    Team(usize),
    /// A team, for its home games.
    Host(usize),
    Ground(usize),
    Referee(usize),
}

/// Whom a breach is about, where a rule holds for each team or referee on their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Subject {
    Team(usize),
    Referee(usize),
    Everybody,
}

/// What a count may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Range {
    pub min: usize,
    pub max: Option<usize>,
}

impl From<Count> for ResolvedRule {
    fn from(count: Count) -> Self {
        Self::Count(count.into())
    }
}

impl Count {
    /// The teams of each count that it takes.
    pub fn groups(&self) -> std::slice::Chunks<'_, usize> {
        let is_each = matches!(self.of, Counted::Games | Counted::Duties { each_team: true, .. });
        let teams = &self.matches.teams;
        teams.chunks(if is_each { 1 } else { teams.len().max(1) })
    }
}

impl ResolvedRule {
    /// The teams, and the referees, that it holds for one by one or pair by pair. With fewer of
    /// them it asks for less.
    pub fn subjects(&mut self) -> [Option<&mut Vec<usize>>; 2] {
        match self {
            Self::Count(count) => match &mut count.of {
                Counted::Games => [Some(&mut count.matches.teams), None],
                Counted::Matches => [None, None],
                Counted::Duties { referees, each_team } => {
                    [each_team.then_some(&mut count.matches.teams), Some(referees)]
                }
            },
            Self::MaxRun { teams, .. }
            | Self::Breaks { teams, .. }
            | Self::VenueBlocks { teams, .. }
            | Self::NoTrip { teams, .. }
            | Self::Separation { teams, .. }
            | Self::Apart { teams, .. }
            | Self::HomeBalance { teams, .. } => [Some(teams), None],
            Self::NoReturnMatch { referees, .. }
            | Self::Qualified { referees, .. }
            | Self::RoundsOff { referees, .. }
            | Self::Together { referees, .. }
            | Self::OnSite { referees }
            | Self::Even { referees, .. } => [None, Some(referees)],
            Self::Gaps { teams, referees, .. } | Self::Rest { teams, referees, .. } => {
                [teams, referees].map(|all| Some(all).filter(|all| !all.is_empty()))
            }
            _ => [None, None],
        }
    }
}

impl Range {
    pub const NONE: Self = Self::at_most(0);

    pub const fn at_most(max: usize) -> Self {
        Self { min: 0, max: Some(max) }
    }

    pub fn at_least(min: usize) -> Self {
        Self { min, max: None }
    }

    /// The units by which a count is outside it, and the limit that it passes.
    pub fn breach(self, count: usize) -> (usize, Limit) {
        match self.max {
            Some(max) if count > max => (count - max, Limit::Maximum(max)),
            _ => (self.min.saturating_sub(count), Limit::Minimum(self.min)),
        }
    }
}

/// One end of a [`Range`].
#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Minimum(usize),
    Maximum(usize),
}

impl std::fmt::Display for Limit {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Minimum(min) => write!(out, "the minimum is {min}"),
            Self::Maximum(max) => write!(out, "the maximum is {max}"),
        }
    }
}

impl Requirement {
    pub fn is_decided(&self) -> bool {
        self.origin == Origin::Fixture
    }

    /// The referee whom it keeps from some matches, if it is an absence or a match handed back.
    pub fn absent_referee(&self) -> Option<usize> {
        match self.rule {
            ResolvedRule::Absent { who: Absentee::Referee(referee), .. }
            | ResolvedRule::Declined { referee, .. } => Some(referee),
            _ => None,
        }
    }

    /// Whether even a relaxed schedule keeps it.
    pub fn is_firm(&self) -> bool {
        matches!(self.origin, Origin::Role | Origin::Player | Origin::Withdrawn | Origin::Joins)
            || self.absent_referee().is_some()
    }
}

impl Origin {
    pub fn is_about_even_loads(self) -> bool {
        use RuleKind::{EvenDuties, EvenTravel, FairDuties};
        matches!(self, Self::Rule(_, EvenDuties | EvenTravel | FairDuties, _))
    }

    pub fn position(self) -> Option<usize> {
        match self {
            Self::Rule(position, ..) => Some(position),
            _ => None,
        }
    }

    pub fn kind(self) -> String {
        match self {
            Self::Rule(_, kind, _) => super::file::word(kind),
            Self::Fixture => "fixture".into(),
            Self::Unavailable | Self::Joins => "unavailable".into(),
            Self::Ground => "ground".into(),
            Self::Role => "role".into(),
            Self::Player => "plays-for".into(),
            Self::Withdrawn => "withdrawn".into(),
        }
    }

    /// What a stored excuse knows a rule by. It outlasts a new name or a new place in the file.
    pub fn signature(self) -> String {
        match self {
            Self::Rule(.., Range { min, max }) => {
                format!("{} {min} {}", self.kind(), max.unwrap_or(0))
            }
            _ => self.kind(),
        }
    }
}

/// The matches that `fixture` gives a round.
pub(crate) fn decided_cells(requirements: &[Requirement]) -> impl Iterator<Item = Cell> {
    requirements.iter().filter_map(|requirement| match requirement.rule {
        ResolvedRule::Played(cell) if requirement.origin == Origin::Fixture => Some(cell),
        _ => None,
    })
}
