//! The days on which postponed matches are played.

use std::collections::BTreeSet;

use jiff::civil::{Date, Time};

use super::{Booking, minute};
use crate::league::League;
use crate::league::cell::Cell;
use crate::schedule::Match;

/// The matches that compete for a ground, a court or a referee even if their starts are not known:
/// those of one round on one day, or of any round on a day for postponed matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Session {
    Round(usize, Option<Date>),
    /// With the minute of its start, in a league whose days hold several rounds.
    Replay(Date, Option<i64>),
}

impl League {
    /// Whether `postponed` gives a match another day than that of its round.
    pub fn is_postponed(&self, played: &Match) -> bool {
        self.cell(played).is_some_and(|cell| self.calendar.postponed.contains_key(&cell))
    }

    fn has_days_of_rounds(&self) -> bool {
        let calendar = &self.calendar;
        !calendar.shared_days.is_empty() && calendar.starts.iter().any(Option::is_some)
    }

    pub(crate) fn session(&self, booking: &Booking) -> Session {
        match booking.day.filter(|day| self.calendar.replay_days.contains(day)) {
            Some(day) => Session::Replay(
                day,
                booking.start.filter(|_| self.has_days_of_rounds()).map(minute),
            ),
            None => Session::Round(booking.round, booking.day),
        }
    }

    /// `None` unless postponed matches may be played on its day.
    pub(crate) fn replay_session(&self, booking: &Booking) -> Option<Session> {
        Some(self.session(booking)).filter(|session| matches!(session, Session::Replay(..)))
    }

    /// The session in which it counts against its ground's capacity.
    pub(crate) fn staging(&self, booking: &Booking) -> Session {
        self.session(&Booking { day: booking.counted.0, ..*booking })
    }

    /// Two that have the same are simultaneous, even if their start is not known.
    pub(crate) fn sitting(&self, booking: &Booking) -> Option<(Session, Option<Time>)> {
        (booking.start.is_some() || booking.is_slot).then(|| (self.session(booking), booking.start))
    }

    /// What a match has in place of `own` if it is postponed: the same places on the later days.
    pub(super) fn postponed_bookings(&self, cell: Cell, own: Vec<Booking>) -> Vec<Booking> {
        let calendar = &self.calendar;
        let Some(to) = calendar.postponed.get(&cell) else { return own };
        let last = own.iter().map(|booking| booking.day).max().flatten();
        let reserve = calendar.reserve.iter().filter(|&&day| Some(day) > last);
        let days: Vec<_> =
            to.map_or_else(|| reserve.map(|&day| (day, None)).collect(), |to| vec![to]);
        let round_starts = BTreeSet::from_iter(calendar.starts.iter().copied());
        let mut bookings = Vec::new();
        for (day, start) in days {
            // A hall that is hired for another evening is a last resort.
            let is_that_night =
                |booking: &Booking| booking.day.map(Date::weekday) == Some(day.weekday());
            let has_that_night = own.iter().any(is_that_night);
            for usual in own.iter().filter(|booking| !has_that_night || is_that_night(booking)) {
                let follows_round =
                    self.has_days_of_rounds() && usual.start == self.round_start(cell.round);
                let starts = match start {
                    None if follows_round => round_starts.clone(),
                    _ => BTreeSet::from([start.or(usual.start)]),
                };
                bookings.extend(starts.into_iter().map(|start| Booking {
                    day: Some(day),
                    start,
                    is_vague: false,
                    is_postponed: true,
                    has_own_day: !self.uses_clock,
                    counted: (Some(day), usual.counted.1),
                    ..*usual
                }));
            }
        }
        bookings.sort_unstable();
        bookings.dedup();
        bookings
    }
}
