//! When somebody is unavailable.

use std::ops::RangeInclusive;

use jiff::civil::{Date, Weekday};

use super::booking::{Booking, Source, falls_on, later, minute};
use super::timetable::Timetable;
use crate::league::League;
use crate::league::cell::has;
use crate::schedule::Past;

/// An entry of `unavailable` or of `available`. Times are minutes of the day.
#[derive(Clone, Debug, Default)]
pub(crate) struct Period {
    /// Whether it has neither `rounds` nor `dates`.
    pub is_all_season: bool,
    pub rounds: Vec<usize>,
    /// The first of its rounds, if they are written without an end.
    pub onwards_from: Option<usize>,
    /// The round in which somebody joins, if this is all the time before it.
    pub until: Option<usize>,
    /// Sorted, and no two overlap.
    pub days: Vec<RangeInclusive<Date>>,
    pub weekdays: Option<Vec<Weekday>>,
    pub starts: Option<Vec<RangeInclusive<i64>>>,
    pub before: Option<i64>,
    pub after: Option<i64>,
}

#[derive(Clone, Debug)]
pub(crate) enum When {
    During(Period),
    /// Whenever a match is inside none of them.
    Outside(Vec<Period>),
    /// On any day but these home dates, which are in order. A day that is agreed for a match is allowed.
    NotOn(Vec<Date>),
    /// As the other, but only for what is not over.
    After(Past, Box<When>),
}

impl Period {
    pub fn has_hours(&self) -> bool {
        self.starts.is_some() || self.before.is_some() || self.after.is_some()
    }

    /// A day between two rounds is in it if both are, or if the later is among rounds without an end.
    fn has_round(&self, booking: &Booking) -> bool {
        let (position, next) = (booking.position, booking.position.next_round());
        self.onwards_from.is_some_and(|first| first <= next)
            || self.until.is_some_and(|first| position.rounds_begun() <= first)
            || (has(&self.rounds, next) && has(&self.rounds, position.last_round()))
    }

    /// Whether that game of the match's series is in it, by its round and day.
    fn has_game(&self, booking: &Booking, game: usize) -> bool {
        let day = booking.day.map(|first| later(first, game));
        let is_on =
            |weekdays: &Vec<Weekday>| day.is_some_and(|day| weekdays.contains(&day.weekday()));
        (self.is_all_season
            || self.has_round(booking)
            || day.is_some_and(|day| falls_on(&self.days, day, 1)))
            && self.weekdays.as_ref().is_none_or(is_on)
    }

    /// Whether the hours have `start`, given whether a match then is early and late enough.
    fn has_start(&self, start: i64, is_before: Option<bool>, is_after: Option<bool>) -> bool {
        let has_two_ends =
            self.before.zip(self.after).is_some_and(|(before, after)| before <= after);
        let mut sides = is_before.into_iter().chain(is_after);
        let in_hours = if has_two_ends { sides.any(|is| is) } else { sides.all(|is| is) };
        in_hours
            && self.starts.as_ref().is_none_or(|all| all.iter().any(|one| one.contains(&start)))
    }

    fn touches(&self, booking: &Booking) -> bool {
        let minutes = booking.minutes;
        booking.start.map(minute).is_none_or(|start| {
            let is_before = self.before.map(|before| start < before);
            self.has_start(start, is_before, self.after.map(|after| start + minutes > after))
        })
    }

    fn holds(&self, booking: &Booking) -> bool {
        let minutes = booking.minutes;
        booking.start.map(minute).map_or(!self.has_hours(), |start| {
            let is_before = self.before.map(|before| start + minutes <= before);
            self.has_start(start, is_before, self.after.map(|after| start >= after))
        })
    }
}

impl League {
    pub(crate) fn is_barred(&self, when: &When, booking: &Booking) -> bool {
        let is_barred = |game| match when {
            When::During(period) => period.has_game(booking, game) && period.touches(booking),
            When::Outside(periods) => !periods
                .iter()
                .any(|period| period.has_game(booking, game) && period.holds(booking)),
            When::After(past, when) => !booking.is_over(*past) && self.is_barred(when, booking),
            When::NotOn(days) => {
                booking.source != Source::Agreed
                    && booking.day.is_none_or(|day| days.binary_search(&day).is_err())
            }
        };
        booking.is_arranged() && booking.source != Source::Doomed && (0..self.series).any(is_barred)
    }

    /// The slots of a timetable that are barred, in order.
    pub(crate) fn barred_slots(&self, timetable: &Timetable, when: &When) -> Vec<usize> {
        let mut times: Vec<usize> = match when {
            // An availability table has a great many of these.
            When::During(period) if !period.is_all_season && period.rounds.is_empty() => {
                period.days.iter().flat_map(|days| timetable.times_on(days, self.series)).collect()
            }
            _ => (0..timetable.times.len()).collect(),
        };
        times.sort_unstable();
        times.dedup();
        let times = times.into_iter().map(|time| timetable.times[time].clone());
        times
            .filter(|time| self.is_barred(when, &timetable.bookings[time.start]))
            .flatten()
            .collect()
    }

    /// The rounds in which an absence bars every match that is drawn there.
    pub(crate) fn rounds_missed(&self, timetable: &Timetable, when: &When) -> Vec<usize> {
        let mut barred = vec![0; self.rounds];
        for slot in self.barred_slots(timetable, when) {
            barred[timetable.bookings[slot].round] += 1;
        }
        let is_whole = |&round: &usize| barred[round] == timetable.slots_drawn_in[round].max(1);
        (0..self.rounds).filter(is_whole).collect()
    }
}
