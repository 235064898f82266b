//! What a repair asks of a postponed match that is still to be played.

use jiff::civil::Date;

use crate::Error;
use crate::league::League;
use crate::league::requirement::{Cell, ResolvedRule};
use crate::schedule::Repair;

/// The day of the last round that has been played.
pub(super) fn today(league: &League, repair: &Repair) -> Option<Date> {
    let dated = repair.old.matches().iter().filter(|old| old.round == repair.played);
    let dated = dated.filter(|old| !league.is_postponed(old)).filter_map(|old| league.date_of(old));
    league.date_of_round(repair.played).or_else(|| dated.min())
}

/// For a match that needs a new day: that it is not one gone by, and the wishes that it is soon.
pub(super) fn new_day(
    league: &League,
    cell: Cell,
    today: Option<Date>,
) -> Result<(Option<ResolvedRule>, Vec<ResolvedRule>), Error> {
    if league.calendar.postponed[&cell].is_some() {
        return Ok((None, Vec::new()));
    }
    let mut days = Vec::from_iter(league.bookings(cell).iter().filter_map(|booking| booking.day));
    days.dedup();
    days.retain(|&day| Some(day) > today);
    let [first, ..] = days[..] else {
        let words = league.match_words(cell);
        let error =
            Error::invalid(format!("{words} is postponed, but no `reserve` day is left for it"));
        return Err(
            error.with_help("add one under [dates], or give its entry in `postponed` a `to`")
        );
    };
    let by = |&day: &Date| ResolvedRule::Dated(cell, first..=day);
    Ok((days.pop().as_ref().map(by), days.iter().map(by).collect()))
}
