//! The times and places that a league gives a match.

use std::ops::RangeInclusive;

use jiff::SignedDuration;
use jiff::civil::{Date, Time, Weekday};

use crate::league::League;
use crate::league::cell::{Cell, has};

const DAY: i64 = 24 * 60;

/// A time and a place in a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Booking {
    pub round: usize,
    /// Of the first game of a series.
    pub day: Option<Date>,
    pub start: Option<Time>,
    pub ground: usize,
    pub court: Option<usize>,
    /// Whether an entry of `slots` offers it.
    pub is_slot: bool,
    /// Whether the start is only the league's one kick-off, on a day that rounds share.
    pub is_vague: bool,
    /// In a league that does not use the clock, whether `fixture` or an edit gives the day.
    pub has_own_day: bool,
    /// Whether it is on a day that `postponed` gives the match.
    pub is_postponed: bool,
    /// The day for a ground's capacity, and the ground for that and its closures. They differ from
    /// the others only for a decided match of a league that does not use the clock.
    pub counted: (Option<Date>, usize),
}

/// What a `fixture` entry or a schedule says of a match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stated {
    pub day: Option<Date>,
    pub start: Option<Time>,
    pub ground: Option<usize>,
    pub court: Option<usize>,
}

/// An entry of `slots`.
#[derive(Clone, Debug)]
pub(crate) struct CentralVenue {
    pub ground: usize,
    /// Neither is empty.
    pub courts: Vec<Option<usize>>,
    pub times: Vec<Option<Time>>,
    pub weekday: Option<Weekday>,
    pub teams: Vec<usize>,
    pub home: Vec<usize>,
    pub rounds: Vec<usize>,
}

impl CentralVenue {
    pub fn selects(&self, (home, away): (usize, usize)) -> bool {
        has(&self.home, home) && (has(&self.teams, home) || has(&self.teams, away))
    }
}

impl Stated {
    pub fn fits(&self, booking: &Booking) -> bool {
        self.day.is_none_or(|day| booking.day == Some(day))
            && self.start.is_none_or(|start| booking.start == Some(start))
            && self.ground.is_none_or(|ground| booking.ground == ground)
            && self.court.is_none_or(|court| booking.court == Some(court))
    }
}

impl Booking {
    /// Days since 1970. A round without a day has a number of its own, far from any other.
    pub fn day_number(&self) -> i64 {
        match self.day {
            Some(day) => day.duration_since(Date::constant(1970, 1, 1)).as_hours() / 24,
            None => -10_000_000 + 64 * self.round as i64,
        }
    }

    /// The minute of the day at which it starts, if that is known.
    pub fn known_start(&self) -> Option<i64> {
        self.start.filter(|_| !self.is_vague).map(minute)
    }

    /// The minutes since 1970 at which its games start, if that is known.
    pub fn starts(&self, series: usize) -> impl Iterator<Item = i64> + use<> {
        let first = self.known_start().map(|start| self.day_number() * DAY + start);
        first
            .into_iter()
            .flat_map(move |first| (0..series as i64).map(move |game| first + game * DAY))
    }

    /// The court that it takes up, if it is one that holds a single match.
    pub fn surface(&self) -> Option<(usize, Option<usize>)> {
        (self.is_slot || self.court.is_some()).then_some((self.ground, self.court))
    }

    fn with(self, stated: Stated) -> Self {
        Self {
            day: stated.day.or(self.day),
            start: stated.start.or(self.start),
            ground: stated.ground.unwrap_or(self.ground),
            court: stated.court.or(self.court),
            ..self
        }
    }
}

impl League {
    /// The times and places that a match may have, in order.
    pub(crate) fn bookings(&self, cell: Cell) -> Vec<Booking> {
        self.bookings_that_fit(cell, Stated::default())
    }

    pub(super) fn bookings_that_fit(&self, cell: Cell, stated: Stated) -> Vec<Booking> {
        if let Some(timetable) = &self.timetable {
            return timetable.offered(cell, stated);
        }
        let mut bookings = self.own_bookings(cell, self.usual_bookings(cell));
        bookings.retain(|booking| stated.fits(booking));
        bookings
    }

    pub(crate) fn takes_slots(&self, pair: (usize, usize)) -> bool {
        self.calendar.venues.iter().any(|venue| venue.selects(pair))
    }

    /// Those that it has if `fixture` says nothing of them.
    pub(crate) fn usual_bookings(&self, cell: Cell) -> Vec<Booking> {
        if !self.takes_slots(cell.pair()) {
            return vec![self.at_home(cell)];
        }
        let mut slots = Vec::new();
        for venue in &self.calendar.venues {
            if venue.selects(cell.pair()) && has(&venue.rounds, cell.round) {
                for &time in &venue.times {
                    let slot = self.booking_in(cell.round, (venue.weekday, time), venue.ground);
                    let on = |&court| Booking { court, is_slot: true, ..slot };
                    slots.extend(venue.courts.iter().map(on));
                }
            }
        }
        slots.sort_unstable();
        slots.dedup_by_key(|slot| (slot.day, slot.start, slot.ground, slot.court));
        slots
    }

    /// What `fixture` and `postponed` make of the usual ones.
    pub(super) fn own_bookings(&self, cell: Cell, usual: Vec<Booking>) -> Vec<Booking> {
        self.postponed_bookings(cell, self.decided_bookings(cell, usual))
    }

    fn decided_bookings(&self, cell: Cell, mut usual: Vec<Booking>) -> Vec<Booking> {
        let Some(&stated) = self.calendar.stated.get(&(cell.pair(), cell.round)) else {
            return usual;
        };
        usual.retain(|booking| booking.is_slot && stated.fits(booking));
        if usual.is_empty() {
            let home = self.at_home(cell);
            let own = self.restated(cell, home, stated);
            let counted = if self.uses_clock { (own.day, own.ground) } else { home.counted };
            let is_vague = own.is_vague && stated.start.is_none();
            let has_own_day = !self.uses_clock && stated.day.is_some();
            usual.push(Booking { counted, is_vague, has_own_day, ..own });
        }
        usual
    }

    /// `usual` with what is stated in place of its own. What differs is counted where it now is.
    pub(super) fn restated(&self, cell: Cell, usual: Booking, stated: Stated) -> Booking {
        let mut own = usual.with(stated);
        if own.court.is_some() && own.ground < self.teams.len() {
            own.ground = self.calendar.common_ground;
        }
        let is_general = own.start == usual.start
            && (usual.is_vague || self.has_league_kick_off(cell))
            && own.start.is_some();
        let is_shared = own.day.is_some_and(|day| self.calendar.crowded_days.contains(&day));
        Booking {
            is_vague: if own.day == usual.day {
                is_general && usual.is_vague
            } else {
                is_general && is_shared
            },
            has_own_day: usual.has_own_day || (!self.uses_clock && own.day != usual.day),
            counted: (
                if own.day == usual.day { usual.counted.0 } else { own.day },
                if own.ground == usual.ground { usual.counted.1 } else { own.ground },
            ),
            ..own
        }
    }

    fn has_league_kick_off(&self, cell: Cell) -> bool {
        let stated = self.calendar.stated.get(&(cell.pair(), cell.round));
        let own = stated
            .and_then(|stated| stated.start)
            .or(self.teams[cell.home].in_round(cell.round).kick_off);
        own.or(self.round_start(cell.round)).is_none()
    }

    pub(super) fn at_home(&self, cell: Cell) -> Booking {
        let host = self.teams[cell.home].in_round(cell.round);
        self.booking_in(cell.round, (host.weekday, host.kick_off), host.home)
    }

    pub(super) fn round_start(&self, round: usize) -> Option<Time> {
        self.calendar.starts.get(round).copied().flatten()
    }

    fn booking_in(
        &self,
        round: usize,
        (weekday, start): (Option<Weekday>, Option<Time>),
        ground: usize,
    ) -> Booking {
        let calendar = &self.calendar;
        let first = calendar.days.get(round).copied();
        let day = first.map(|first| {
            later(first, weekday.map_or(0, |weekday| weekday.since(first.weekday()) as usize))
        });
        let own_start = start.or(self.round_start(round));
        let is_shared =
            |day: Option<Date>| day.is_some_and(|day| calendar.shared_days.contains(&day));
        Booking {
            round,
            day,
            start: own_start.or(calendar.kick_off),
            ground,
            court: None,
            is_slot: false,
            has_own_day: false,
            is_postponed: false,
            is_vague: own_start.is_none()
                && calendar.kick_off.is_some()
                && (is_shared(first) || is_shared(day)),
            counted: (day, ground),
        }
    }
}

pub(crate) fn minute(time: Time) -> i64 {
    60 * i64::from(time.hour()) + i64::from(time.minute())
}

/// Whether any game of a series that starts on `first` falls on one of the days.
pub(crate) fn falls_on(days: &[RangeInclusive<Date>], first: Date, series: usize) -> bool {
    let next = days.partition_point(|range| *range.end() < first);
    days.get(next).is_some_and(|range| *range.start() <= later(first, series - 1))
}

pub(crate) fn later(day: Date, by: usize) -> Date {
    if by == 0 { day } else { day.saturating_add(SignedDuration::from_hours(24 * by as i64)) }
}
