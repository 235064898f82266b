//! Rules that hold one match to its round, its referees or its bookings.

use jiff::civil::Date;

use crate::league::League;
use crate::league::clock::Booking;
use crate::league::requirement::{Aim, Cell, ResolvedRule};

/// A decided match may lapse with a withdrawal, so for such a match an aim stands in place of the rule.
pub(super) fn stays(league: &League, cell: Cell) -> ResolvedRule {
    if league.may_lapse(cell) {
        ResolvedRule::Aim(Aim::Stays(cell, None))
    } else {
        ResolvedRule::Played(cell)
    }
}

pub(super) fn works(league: &League, cell: Cell, referee: usize) -> ResolvedRule {
    let is_sure = !league.may_lapse(cell) && !league.calendar.postponed.contains_key(&cell);
    if is_sure {
        ResolvedRule::Appointed(cell, referee)
    } else {
        ResolvedRule::Aim(Aim::Stays(cell, Some(referee)))
    }
}

/// That a match has one of the wanted bookings, if it could have another.
pub(super) fn booked(
    league: &League,
    cell: Cell,
    is_wanted: impl Fn(&Booking) -> bool,
) -> Option<ResolvedRule> {
    let timetable = league.timetable();
    let offered = timetable.slots_of(cell);
    let wanted =
        Vec::from_iter(offered.iter().map(|&slot| timetable.bookings[slot]).filter(is_wanted));
    (wanted.len() < offered.len()).then_some(ResolvedRule::Aim(Aim::Booked(cell, wanted)))
}

/// One wish for each day that a match could be put off beyond, from `first` on.
pub(super) fn soon(league: &League, cell: Cell, first: Option<Date>) -> Vec<ResolvedRule> {
    let mut days = days_of(league, cell);
    days.pop();
    days.retain(|&day| Some(day) >= first);
    days.into_iter().filter_map(|day| booked(league, cell, |own| own.day <= Some(day))).collect()
}

/// The same from `day` on, and one for each earlier day that a match could be brought forward to.
pub(super) fn near(league: &League, cell: Cell, day: Date) -> Vec<ResolvedRule> {
    let earlier = days_of(league, cell).into_iter().take_while(|&earlier| earlier < day);
    let later = earlier.filter_map(|earlier| booked(league, cell, |own| own.day > Some(earlier)));
    later.chain(soon(league, cell, Some(day))).collect()
}

fn days_of(league: &League, cell: Cell) -> Vec<Date> {
    let timetable = league.timetable();
    let slots = timetable.slots_of(cell).iter();
    let mut days = Vec::from_iter(slots.filter_map(|&slot| timetable.bookings[slot].day));
    days.dedup();
    days
}
