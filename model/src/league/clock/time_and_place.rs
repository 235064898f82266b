//! A match's time and place, as they are shown.

use std::cmp::Ordering;

use jiff::civil::{Date, Time};

use super::booking::Booking;
use crate::league::League;
use crate::schedule::Match;

/// When and where a match is played, as far as that is known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TimeAndPlace<'a> {
    /// Its day, or that of the first game of its series.
    pub date: Option<Date>,
    /// The local time at which it starts.
    pub kick_off: Option<Time>,
    /// Its ground, or else its host's city.
    pub venue: Option<&'a str>,
    /// Its court.
    pub court: Option<&'a str>,
}

impl TimeAndPlace<'_> {
    /// The venue and the court, as "Sports Hall, court 2" or "Park, Field 1".
    pub fn place(&self) -> Option<String> {
        crate::text::words::place(self.venue, self.court)
    }

    /// The order in which a round's matches are listed: by day, start and court. Court 9 comes
    /// before court 10.
    pub fn cmp_in_a_round(&self, other: &Self) -> Ordering {
        let [own, other] = [self, other].map(|booked| {
            let court = booked.court.map(|court| (booked.venue, court.len(), court));
            (booked.date, booked.kick_off, court)
        });
        own.cmp(&other)
    }
}

impl League {
    /// What a match states of its time and place, and else what the league gives it.
    pub fn time_and_place_of<'a>(&'a self, played: &'a Match) -> TimeAndPlace<'a> {
        let booking = self.booking_of(played);
        let venue = self.venue(played, booking).or(played.ground());
        match booking {
            Some(Booking { day, start, court, .. }) => {
                let court = court.and_then(|c| self.calendar.courts.name(c).or(played.court()));
                TimeAndPlace { date: day, kick_off: start, venue, court }
            }
            None => {
                let kick_off = played.kick_off.or(self.calendar.kick_off);
                TimeAndPlace { date: played.date, kick_off, venue, court: played.court() }
            }
        }
    }

    pub(in crate::league) fn venue(
        &self,
        played: &Match,
        booking: Option<Booking>,
    ) -> Option<&str> {
        let city = || self.city_of(&played.home);
        match booking {
            Some(booking) if booking.ground == self.calendar.common_ground => None,
            Some(booking) if !booking.is_arranged() => None,
            Some(booking) => {
                self.calendar.grounds.names.get(booking.ground)?.as_deref().or_else(city)
            }
            None => self.ground_of(&played.home).or_else(city),
        }
    }
}
