//! What a schedule means by the day, start, ground and court that it states for a match.

use jiff::SignedDuration;

use super::{Booking, Places, Stated};
use crate::league::League;
use crate::league::cell::Cell;
use crate::schedule::Match;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// It is one that the league gives the match.
    Offered,
    /// It is what the match had in another round, or at the other host, so it is passed over.
    Stale,
    Edited,
    /// The match takes slots or is postponed, and this is none of those that it is offered.
    NoSlot,
    /// It fits several of those.
    Unplaced,
}

/// Numbers for the grounds and courts that only a schedule names, after those of the league.
#[derive(Default)]
pub(crate) struct Strangers {
    pub grounds: Places,
    pub courts: Places,
}

fn number(name: &str, known: &Places, strangers: &mut Places) -> usize {
    known.numbers.get(name).unwrap_or_else(|| known.names.len() + strangers.mention(name))
}

impl League {
    pub(crate) fn read_booking(
        &self,
        cell: Cell,
        played: &Match,
        strangers: &mut Strangers,
    ) -> (Booking, Reading) {
        let stated = self.stated(cell, played, strangers);
        let fitting = self.bookings_that_fit(cell, stated);
        match fitting[..] {
            [booking] => return (booking, Reading::Offered),
            [first, ..] => {
                // One of them may have no more to state.
                return match fitting.iter().find(|one| {
                    (one.day, one.start, one.court) == (stated.day, stated.start, stated.court)
                        && stated.ground.is_some()
                }) {
                    Some(&booking) => (booking, Reading::Offered),
                    None => (common(first, &fitting), Reading::Unplaced),
                };
            }
            [] => {}
        }
        if let Some(to) = self.calendar.postponed.get(&cell) {
            // What the league says of its time is not to be edited, or the old one would pass for that.
            let start = stated.start.filter(|_| to.is_some_and(|to| to.1.is_some()));
            let on_its_day = Stated { day: stated.day, start, ..Stated::default() };
            return match self.bookings_that_fit(cell, on_its_day)[..] {
                [only] if !only.is_slot => (self.restated(cell, only, stated), Reading::Edited),
                _ => (self.restated(cell, self.at_home(cell), stated), Reading::NoSlot),
            };
        }
        let (offered, stale) = (self.bookings(cell), self.booking_elsewhere(cell, stated));
        match (&offered[..], stale) {
            (&[only], Some(_)) => (only, Reading::Stale),
            (&[only], None) if !only.is_slot => {
                (self.restated(cell, only, stated), Reading::Edited)
            }
            _ => match stale.and_then(|stale| counterpart(&stale, &offered)) {
                Some(booking) => (booking, Reading::Stale),
                None => (self.restated(cell, self.at_home(cell), stated), Reading::NoSlot),
            },
        }
    }

    fn stated(&self, cell: Cell, played: &Match, strangers: &mut Strangers) -> Stated {
        let calendar = &self.calendar;
        // Where a host has no ground, a sheet shows its city.
        let holder = |team: usize| self.teams[team].in_round(cell.round);
        let shows_city = |name: &str, team: usize| {
            holder(team).ground.is_none() && holder(team).city.as_deref() == Some(name)
        };
        let mut ground = |name: &str| {
            let usual = || self.bookings(cell).first().map(|booking| booking.ground);
            match [cell.home, cell.away].into_iter().find(|&team| shows_city(name, team)) {
                Some(team) if usual() == Some(holder(cell.home).home) => holder(team).home,
                _ => number(name, &calendar.grounds, &mut strangers.grounds),
            }
        };
        Stated {
            day: played.date,
            start: played.kick_off,
            ground: played.ground().map(&mut ground),
            court: played.court().map(|name| number(name, &calendar.courts, &mut strangers.courts)),
        }
    }

    /// What these two teams have in another round, or the other way round, if it fits.
    fn booking_elsewhere(&self, cell: Cell, stated: Stated) -> Option<Booking> {
        let (calendar, turned) =
            (&self.calendar, Cell { home: cell.away, away: cell.home, ..cell });
        let mut rounds = vec![cell.round];
        if let Some(day) = stated.day {
            let week_before = day.saturating_sub(SignedDuration::from_hours(6 * 24));
            let first = calendar.days.partition_point(|&other| other < week_before);
            rounds.extend(first..calendar.days.partition_point(|&other| other <= day));
            for pair in [cell.pair(), turned.pair()] {
                rounds.extend(
                    calendar.stated.range((pair, 0)..(pair, usize::MAX)).map(|own| own.0.1),
                );
            }
        }
        // Only the ground tells a change of host from a change of day.
        let sides = [cell]
            .into_iter()
            .chain(stated.ground.map(|_| turned))
            .filter(|side| self.can_host(side.home, side.away));
        let cells = sides.flat_map(|side| rounds.iter().map(move |&round| Cell { round, ..side }));
        cells.flat_map(|other| self.bookings_that_fit(other, stated)).next()
    }

    /// The match with its time and place written out, where they are known.
    pub(crate) fn with_booking(&self, played: Match, booking: &Booking) -> Match {
        let Booking { day, start, ground, court, .. } = *booking;
        let name = |places: &Places, number: usize, written: &Option<String>| {
            places.names.get(number).unwrap_or(written).clone()
        };
        Match {
            date: day,
            kick_off: start,
            ground: name(&self.calendar.grounds, ground, &played.ground),
            court: court.and_then(|court| name(&self.calendar.courts, court, &played.court)),
            ..played
        }
    }

    /// `None` for a match that the league cannot have.
    pub(crate) fn booking_of(&self, played: &Match) -> Option<Booking> {
        let cell = self.cell(played).filter(|cell| cell.round < self.rounds)?;
        Some(self.read_booking(cell, played, &mut Strangers::default()).0)
    }
}

/// What all of some slots agree on. Their ground, if they differ, is the first one's.
fn common(first: Booking, all: &[Booking]) -> Booking {
    Booking {
        day: first.day.filter(|_| all.iter().all(|other| other.day == first.day)),
        start: first.start.filter(|_| all.iter().all(|other| other.start == first.start)),
        court: first.court.filter(|_| all.iter().all(|other| other.court == first.court)),
        is_slot: false,
        ..first
    }
}

/// The slot on the same court, and if there are several at the same time of the week.
fn counterpart(stale: &Booking, offered: &[Booking]) -> Option<Booking> {
    let weekday = |booking: &Booking| booking.day.map(|day| day.weekday());
    let on_court =
        offered.iter().filter(|slot| (slot.ground, slot.court) == (stale.ground, stale.court));
    on_court
        .min_by_key(|slot| (slot.start != stale.start, weekday(slot) != weekday(stale)))
        .copied()
}
