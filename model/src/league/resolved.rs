//! The resolved parts of a league. Teams, referees, divisions and rounds are numbered from 0.

use std::collections::{BTreeMap, HashMap};
use std::ops::{Range, RangeInclusive};

use jiff::ToSpan;
use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;

use super::Order;
use super::requirement::Cell;
use crate::schedule::Milli;

#[derive(Clone, Debug)]
pub(crate) struct Team {
    pub name: String,
    pub city: Option<String>,
    pub ground: Option<String>,
    pub level: Option<Milli>,
    pub division: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Referee {
    pub name: String,
    pub quality: Option<Milli>,
}

/// Teams that play each other. A league without divisions has one, with no name.
#[derive(Clone, Debug)]
pub(crate) struct Division {
    pub name: Option<String>,
    pub teams: Vec<usize>,
    /// The rounds of each leg. Together they run from the first round to the division's last.
    pub legs: Vec<Range<usize>>,
    pub order: Order,
    pub crew: usize,
    /// One for each member of the crew, or none.
    pub places: Vec<CrewPlace>,
}

/// One place in a crew.
#[derive(Clone, Debug)]
pub(crate) struct CrewPlace {
    pub role: String,
    pub eligible: Vec<usize>,
}

/// Each table is there only if all of its distances are known.
#[derive(Clone, Debug, Default)]
pub(crate) struct Distances {
    /// By team and team.
    pub grounds: Option<Vec<Vec<Milli>>>,
    /// By referee and host, one way.
    pub trips: Option<Vec<Vec<Milli>>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Calendar {
    /// By round; empty when the league has no dates.
    pub days: Vec<Date>,
    pub kick_off: Option<Time>,
    pub time_zone: Option<TimeZone>,
    pub minutes: usize,
    /// Decided matches that have their own day.
    pub own_days: BTreeMap<Cell, Date>,
    pub own_kick_offs: HashMap<Cell, Time>,
    pub own_grounds: HashMap<Cell, String>,
}

impl Division {
    pub fn rounds(&self) -> usize {
        self.legs.last().map_or(0, |leg| leg.end)
    }

    /// The round in which the matches of `round` are played again with venues swapped.
    pub fn return_round(&self, round: usize) -> Option<usize> {
        let two = self.legs.windows(2).find(|two| two[0].contains(&round))?;
        let (place, length) = (round - two[0].start, two[0].len());
        let later = match self.order {
            Order::Free | Order::Phased => return None,
            Order::Mirrored => place,
            Order::English => (place + 1) % length,
            Order::French => (place + length - 1) % length,
            Order::Inverted => length - 1 - place,
        };
        Some(two[1].start + later)
    }
}

impl Calendar {
    /// The day of a match, or of the first game of its series.
    pub fn day_of(&self, cell: Cell) -> Option<Date> {
        self.own_days.get(&cell).or(self.days.get(cell.round)).copied()
    }
}

/// Whether any game of a series that starts on `first` falls on one of the days.
pub(crate) fn falls_on(days: &[RangeInclusive<Date>], first: Date, series: usize) -> bool {
    let next = days.partition_point(|range| *range.end() < first);
    days.get(next).is_some_and(|range| *range.start() <= later(first, series - 1))
}

pub(super) fn later(day: Date, by: usize) -> Date {
    day.saturating_add((by as i64).days())
}
