//! What a breach is about, and what is found of it.

use crate::league::clock::Position;
use crate::league::numbering::Played;
use crate::league::requirement::{Cell, Subject};

/// Who and what a breach is about.
#[derive(Clone, Copy, Default)]
pub(super) struct About<'a> {
    pub teams: &'a [usize],
    pub referees: &'a [usize],
    pub rounds: &'a [usize],
    /// The matches that make the breach, if it needs no others. If all are over, it is excused.
    pub matches: &'a [&'a Played<'a>],
    /// Whom a repair may store an excuse for. A rule that never gives way has nobody.
    pub subject: Option<Subject>,
    /// For a breach of fairness, where a mishap could have caused it.
    pub reach: Option<Reach>,
    /// The two teams, the lower first, whose meetings break the order of the rounds. It is one team twice
    /// if that has had too few of its matches by the round in which it withdraws.
    pub out_of_order: Option<(usize, usize)>,
}

/// One breach of a hard rule.
#[derive(Clone, Debug, Default)]
pub(crate) struct Finding {
    /// By its number; `None` for the season's structure.
    pub requirement: Option<usize>,
    pub subject: Option<Subject>,
    pub is_of_fairness: bool,
    /// The units that nothing excuses, and those that an excuse stored in the schedule does.
    pub unexcused: u64,
    pub stored: u64,
    /// Its one or two matches, if it is about no more.
    pub culprits: Vec<Cell>,
    /// Its matches, if it is excused because they are over.
    pub over: Vec<Cell>,
    pub out_of_order: Option<(usize, usize)>,
}

/// The stretch of the season that a breach of fairness lies in.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub first: Position,
    pub last: Position,
    /// The most units that one match gained or lost in it can make.
    pub each: u64,
}

impl Reach {
    pub const SEASON: Self = Self { first: Position::START, last: Position::UNARRANGED, each: 1 };

    /// Of a span of rounds, with the days on either side of it.
    pub fn of(span: &[usize], end: usize) -> Self {
        let (first, last) = (span.first().copied().unwrap_or(0), span.last().copied().unwrap_or(0));
        let last = if last + 1 >= end { Position::UNARRANGED } else { Position::before(last + 1) };
        Self { first: Position::before(first), last, each: 1 }
    }
}
