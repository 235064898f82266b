//! When and where matches are played.

mod booking;
mod period;
mod reading;
mod replays;
mod tally;
mod time_and_place;
mod timetable;

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;

use super::cell::Cell;
use crate::Error;
use crate::text::Names;
pub(crate) use booking::{Booking, CentralVenue, Stated, falls_on, later, minute};
pub(crate) use period::{Period, When};
pub(crate) use reading::{Reading, Strangers};
pub(crate) use tally::{BySpan, Narrowing, Tallies, TallyKey};
pub use time_and_place::TimeAndPlace;
pub(crate) use timetable::Timetable;

#[derive(Clone, Debug, Default)]
pub(crate) struct Calendar {
    /// By round; empty when the league has no dates.
    pub days: Vec<Date>,
    /// By round, its own time; empty when none has one.
    pub starts: Vec<Option<Time>>,
    pub kick_off: Option<Time>,
    pub time_zone: Option<TimeZone>,
    pub minutes: usize,
    /// Decided matches that have their own day.
    pub own_days: BTreeMap<Cell, Date>,
    /// By host, visitor and round: what `fixture` says of a match's time and place, if anything.
    pub stated: BTreeMap<((usize, usize), usize), Stated>,
    /// The days of more than one round; and the same, counting the days of decided matches too.
    pub shared_days: BTreeSet<Date>,
    pub crowded_days: BTreeSet<Date>,
    /// Each with its own new day and start, if it does not take a reserve day.
    pub postponed: BTreeMap<Cell, Option<(Date, Option<Time>)>>,
    /// By entry of `postponed`: the matches that it could mean, and what to say if none is played.
    pub postponements: Vec<(Vec<Cell>, Error)>,
    /// In order.
    pub reserve: Vec<Date>,
    /// The days on which a postponed match may be played.
    pub replay_days: BTreeSet<Date>,
    pub venues: Vec<CentralVenue>,
    /// The first, one for each team, have no name: they are the homes of teams without a `ground`.
    pub grounds: Places,
    /// Where the courts of hosts without a ground are. It has no name.
    pub common_ground: usize,
    pub courts: Places,
    /// By ground, the matches that it stages in a round and day, where only an edit could pass that.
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
