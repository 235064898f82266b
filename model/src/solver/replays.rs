//! What a repair asks of a postponed match that is still to be played.

use jiff::civil::Date;

use crate::Error;
use crate::league::League;
use crate::league::clock::Booking;
use crate::league::requirement::{Cell, ResolvedRule};
use crate::schedule::Repair;

/// The day of the last round that has been played.
pub(super) fn today(league: &League, repair: &Repair) -> Option<Date> {
    let dated = repair.old.matches().iter().filter(|old| old.round == repair.rounds());
    let dated = dated.filter(|old| !league.is_postponed(old)).filter_map(|old| league.date_of(old));
    league.date_of_round(repair.rounds()).or_else(|| dated.min())
}

pub(super) struct Replay {
    /// It takes no reserve day that has gone by.
    pub to_come: Option<ResolvedRule>,
    /// One wish for each day that it could be put off beyond.
    pub soon: Vec<ResolvedRule>,
    /// It has its old start, ground and court.
    pub as_before: Option<ResolvedRule>,
}

impl Replay {
    /// `old` is on the match's new day, if it has been given one.
    pub fn new(
        league: &League,
        cell: Cell,
        old: &Booking,
        today: Option<Date>,
    ) -> Result<Self, Error> {
        let mut offered = league.bookings(cell);
        offered.extend(old.is_postponed.then_some(*old));
        let is_agreed = league.calendar.postponed[&cell].is_some();
        let among = |is_wanted: &dyn Fn(&Booking) -> bool| {
            let wanted = Vec::from_iter(offered.iter().copied().filter(is_wanted));
            (1..offered.len()).contains(&wanted.len()).then_some(ResolvedRule::Booked(cell, wanted))
        };
        let is_to_come = |booking: &Booking| is_agreed || booking.day > today;
        let mut days =
            Vec::from_iter(offered.iter().copied().filter(is_to_come).map(|own| own.day));
        days.sort_unstable();
        days.dedup();
        if days.pop().is_none() {
            let words = league.match_words(cell);
            let error = Error::invalid(format!(
                "{words} is postponed, but no `reserve` day is left for it"
            ));
            return Err(error.with_help(format!(
                "add one {}, or give its entry in `postponed` a `to`",
                league.section("dates")
            )));
        }
        days.retain(|&day| !old.is_postponed || day >= old.day);
        let place = |booking: &Booking| (booking.start, booking.ground, booking.court);
        Ok(Self {
            to_come: among(&is_to_come),
            soon: days.iter().filter_map(|&day| among(&|own| own.day <= day)).collect(),
            as_before: among(&|own| place(own) == place(old)),
        })
    }
}
