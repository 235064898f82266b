//! Everything that a league asks of a schedule, with names resolved to numbers from 0.
//!
//! Every list is sorted and has no repeats.

use std::path::PathBuf;

use jiff::civil::Date;

pub(crate) use super::cell::{Cell, Spans, has};
use super::clock::{Booking, Narrowing, When};
use super::{RuleKind, Venue};
use crate::schedule::Milli;
pub(crate) use matchday_search::problem::Gap;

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
    /// With its position in `rules`, from 1.
    Rule(usize, RuleKind),
    Fixture,
    Unavailable,
    Ground,
    Role,
    Player,
    Withdrawn,
}

/// What a requirement counts, and what it allows.
#[derive(Clone, Debug)]
pub(crate) enum ResolvedRule {
    /// The units of all of them, added up.
    All(Vec<ResolvedRule>),
    /// The spans are by division, as in `Breaks`.
    Games {
        teams: Vec<usize>,
        against: Vec<usize>,
        venue: Venue,
        spans: Vec<Spans>,
        range: Range,
    },
    Matches {
        home: Vec<usize>,
        away: Vec<usize>,
        spans: Spans,
        range: Range,
    },
    MaxRun {
        teams: Vec<usize>,
        venue: Venue,
        max: usize,
    },
    Breaks {
        teams: Vec<usize>,
        spans: Vec<Spans>,
        range: Range,
    },
    Venues {
        teams: [usize; 2],
        rounds: Vec<usize>,
        same: bool,
    },
    VenueBlocks {
        teams: Vec<usize>,
        blocks: Spans,
    },
    NoTrip {
        teams: Vec<usize>,
        from: Vec<usize>,
        to: Vec<usize>,
    },
    Separation {
        teams: Vec<usize>,
        min: usize,
    },
    HomeBalance {
        teams: Vec<usize>,
        rounds: Vec<usize>,
        max: usize,
    },
    /// One count for each referee, group and span, of the matches that a team of the group plays
    /// at `venue`.
    Duties {
        referees: Vec<usize>,
        groups: Vec<Vec<usize>>,
        venue: Venue,
        spans: Spans,
        range: Range,
    },
    /// For each referee and day, the matches worked above `max`.
    DailyDuties {
        referees: Vec<usize>,
        days: Vec<Day>,
        max: usize,
    },
    NoReturnMatch {
        referees: Vec<usize>,
    },
    Qualified {
        referees: Vec<usize>,
        slack: Milli,
    },
    /// Of whole kilometres when `travel`, else of matches.
    Even {
        referees: Vec<usize>,
        travel: bool,
        role: Option<usize>,
        max: usize,
        /// How much of `max` allows for withdrawals.
        eased_by: usize,
    },
    /// A `Games`, `Matches` or `Duties` that looks at each match's time and place, or at the role.
    Narrowed {
        rule: Box<ResolvedRule>,
        by: Narrowing,
    },
    /// For each of them, the sum of `gap` between successive matches of a day.
    Gaps {
        teams: Vec<usize>,
        referees: Vec<usize>,
        gap: Gap,
        range: Range,
    },
    /// For each pair, the matches that both work, or else (`apart`) just one.
    Partners {
        pairs: Vec<[usize; 2]>,
        apart: bool,
        range: Range,
    },
    RoundsOff {
        referees: Vec<usize>,
        role: Option<usize>,
        rounds: usize,
    },
    /// For each round and day, the matches at the ground above `room`.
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
    /// 1 if the match is played at none of these times and places.
    Booked(Cell, Vec<Booking>),
    /// 1 for each match of the pairs that the referee works in these rounds.
    Declined {
        referee: usize,
        pairs: Vec<(usize, usize)>,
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
}

/// A day on which decided matches of several rounds are played.
#[derive(Clone, Debug)]
pub(crate) struct Day {
    pub date: Date,
    pub matches: Vec<Cell>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Absentee {
    Team(usize),
    Ground(usize),
    Referee(usize),
}

/// What a count may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Range {
    pub min: usize,
    pub max: Option<usize>,
}

impl ResolvedRule {
    /// That of a count of games, matches or duties.
    pub fn range(&mut self) -> Option<&mut Range> {
        match self {
            Self::Games { range, .. }
            | Self::Matches { range, .. }
            | Self::Duties { range, .. } => Some(range),
            _ => None,
        }
    }
}

impl Range {
    pub fn widened(self, below: usize, above: usize) -> Self {
        Self { min: self.min.saturating_sub(below), max: self.max.map(|max| max + above) }
    }

    /// The units by which a count is outside it, and the limit that it passes.
    pub fn breach(self, count: usize) -> (usize, Limit) {
        match self.max {
            Some(max) if count > max => (count - max, Limit("maximum", max)),
            _ => (self.min.saturating_sub(count), Limit("minimum", self.min)),
        }
    }
}

/// One end of a [`Range`], for a message.
pub(crate) struct Limit(&'static str, usize);

impl std::fmt::Display for Limit {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "the {} is {}", self.0, self.1)
    }
}

impl Requirement {
    pub fn is_decided(&self) -> bool {
        self.origin == Origin::Fixture
    }
}

impl Origin {
    /// Whether even a relaxed schedule keeps it.
    pub fn is_firm(self) -> bool {
        matches!(self, Self::Role | Self::Player | Self::Withdrawn)
    }

    pub fn is_about_even_loads(self) -> bool {
        matches!(self, Self::Rule(_, RuleKind::EvenDuties | RuleKind::EvenTravel))
    }

    pub fn position(self) -> Option<usize> {
        match self {
            Self::Rule(position, _) => Some(position),
            _ => None,
        }
    }

    pub fn kind(self) -> String {
        match self {
            Self::Rule(_, kind) => super::file::word(kind),
            Self::Fixture => "fixture".into(),
            Self::Unavailable => "unavailable".into(),
            Self::Ground => "ground".into(),
            Self::Role => "role".into(),
            Self::Player => "plays-for".into(),
            Self::Withdrawn => "withdrawn".into(),
        }
    }
}
