//! When and where matches are played.

mod booking;
mod calls;
mod freeing;
mod options;
mod period;
mod postponed;
mod reading;
mod stamp;
mod tally;
mod time_and_place;
mod timetable;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;

use super::cell::Cell;
use crate::text::Names;
pub(crate) use booking::{Booking, DAY, Position, Source, Stated, Timing};
pub(crate) use booking::{day_number, falls_on, later, minute};
pub(crate) use calls::{Call, Calls, DecidedRounds};
pub(crate) use options::SlotEntry;
pub(crate) use period::{Period, When};
pub(crate) use postponed::Postponement;
pub(crate) use reading::{Reading, UnknownPlaces};
pub(crate) use stamp::{Cancelled, Digest, Fields, Side, Stamp, StoredExcuse, digest};
pub(crate) use tally::{Narrowing, Scope, TallyKey};
pub use time_and_place::TimeAndPlace;
pub(crate) use timetable::{Timetable, Turn};

#[derive(Clone, Debug, Default)]
pub(crate) struct Calendar {
    /// By round; empty when the rounds have no days.
    pub days: Vec<Date>,
    /// By round, its own time; empty when none has one.
    pub starts: Vec<Option<Time>>,
    /// Whether every match has a day, from its round or from `fixture`.
    pub is_dated: bool,
    /// Whether the days were given, and the number of rounds follows from them.
    pub has_end: bool,
    /// Whether each day of play is a round, so that a home night picks among the rounds.
    pub is_by_days: bool,
    /// The last day that belongs to the last round.
    pub last_day: Option<Date>,
    /// The days that a host's or a slot's weekday does not bring a match to: holidays, and all after the end.
    pub closed: Vec<RangeInclusive<Date>>,
    pub kick_off: Option<Time>,
    pub time_zone: Option<TimeZone>,
    pub minutes: usize,
    /// What `fixture` says of a match's time and place, if anything.
    pub stated: BTreeMap<Cell, Stated>,
    /// The days of more than one round.
    pub shared_days: BTreeSet<Date>,
    pub postponed: BTreeMap<Cell, Postponement>,
    /// The entries of `postponed`.
    pub calls: Vec<Call>,
    /// In a season drawn as if nothing had happened, the matches that are to be postponed.
    pub doomed: BTreeSet<Cell>,
    /// In order.
    pub reserve: Vec<Date>,
    pub slots: Vec<SlotEntry>,
    /// The first, one for each team, have no name: they are the homes of teams without a `ground`.
    pub grounds: Places,
    /// By ground, its site for distances. Without one, a match there is at its host's.
    pub sites: Vec<Option<usize>>,
    /// The home of a team that replaces another, with the ground that it stands in for.
    pub stand_ins: BTreeMap<usize, usize>,
    /// Where the courts of hosts without a ground are. It has no name.
    pub common_ground: usize,
    pub courts: Places,
    /// By ground, the matches that it stages at once, where its own teams cannot pass that.
    pub capacities: BTreeMap<usize, usize>,
}

/// Grounds, or courts, by number.
#[derive(Clone, Debug, Default)]
pub(crate) struct Places {
    pub numbers: Names,
    pub names: Vec<Option<String>>,
}

impl Places {
    /// The number of a name, which is added if it is new.
    pub fn mention(&mut self, name: &str) -> usize {
        self.numbers.insert(name, self.names.len()).unwrap_or_else(|| {
            self.names.push(Some(name.to_owned()));
            self.names.len() - 1
        })
    }

    pub fn name(&self, number: usize) -> Option<&str> {
        self.names.get(number)?.as_deref()
    }
}
