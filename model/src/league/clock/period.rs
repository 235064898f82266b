//! When somebody is unavailable.

use std::ops::RangeInclusive;

use jiff::civil::{Date, Weekday};

use super::{Booking, falls_on, later, minute};
use crate::league::League;
use crate::league::cell::{Cell, has};

/// An entry of `unavailable` or of `available`. Times are minutes of the day.
#[derive(Clone, Debug, Default)]
pub(crate) struct Period {
    /// Whether it has neither `rounds` nor `dates`.
    pub is_all_season: bool,
    pub rounds: Vec<usize>,
    /// The first of its rounds, if they are written without an end.
    pub onwards_from: Option<usize>,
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
}

impl Period {
    pub fn has_hours(&self) -> bool {
        self.starts.is_some() || self.before.is_some() || self.after.is_some()
    }

    /// A postponed match goes by the rounds around its new day, which are on `days`.
    fn has_round(&self, booking: &Booking, days: &[Date]) -> bool {
        let Some(day) = booking.day.filter(|_| booking.is_postponed && !days.is_empty()) else {
            return has(&self.rounds, booking.round);
        };
        let next = days.partition_point(|&other| other < day);
        let is_between = next > 0 && has(&self.rounds, next - 1);
        self.onwards_from.is_some_and(|first| first <= next)
            || (has(&self.rounds, next) && (days[next] == day || is_between))
    }

    /// Whether that game of the match's series is in it, by its round and day.
    fn has_game(&self, booking: &Booking, game: usize, days: &[Date]) -> bool {
        let day = booking.day.map(|first| later(first, game));
        let is_on =
            |weekdays: &Vec<Weekday>| day.is_some_and(|day| weekdays.contains(&day.weekday()));
        (self.is_all_season
            || self.has_round(booking, days)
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

    fn touches(&self, booking: &Booking, minutes: i64) -> bool {
        booking.start.map(minute).is_none_or(|start| {
            let is_before = self.before.map(|before| start < before);
            self.has_start(start, is_before, self.after.map(|after| start + minutes > after))
        })
    }

    fn holds(&self, booking: &Booking, minutes: i64) -> bool {
        booking.start.map(minute).map_or(!self.has_hours(), |start| {
            let is_before = self.before.map(|before| start + minutes <= before);
            self.has_start(start, is_before, self.after.map(|after| start >= after))
        })
    }
}

impl League {
    pub(crate) fn is_barred(&self, when: &When, booking: &Booking) -> bool {
        let (minutes, days) = (self.calendar.minutes as i64, &self.calendar.days);
        (0..self.series).any(|game| match when {
            When::During(period) => {
                period.has_game(booking, game, days) && period.touches(booking, minutes)
            }
            When::Outside(periods) => !periods.iter().any(|period| {
                period.has_game(booking, game, days) && period.holds(booking, minutes)
            }),
        })
    }

    /// The slots of the timetable that are barred, in order.
    pub(crate) fn barred_slots(&self, when: &When) -> Vec<usize> {
        let Some(timetable) = &self.timetable else { return Vec::new() };
        let mut times = match when {
            // An availability table has a great many of these.
            When::During(period) if !period.is_all_season => {
                let replays =
                    self.calendar.replay_days.iter().filter(|_| !period.rounds.is_empty());
                let days = period.days.iter().cloned().chain(replays.map(|&day| day..=day));
                let on = days.flat_map(|days| timetable.times_on(&days, self.series));
                on.chain(period.rounds.iter().flat_map(|&round| timetable.times_in(round)))
                    .collect()
            }
            _ => Vec::from_iter(0..timetable.times.len()),
        };
        times.sort_unstable();
        times.dedup();
        let mut slots = Vec::new();
        for time in times.into_iter().map(|time| timetable.times[time].clone()) {
            if self.is_barred(when, &timetable.bookings[time.start]) {
                slots.extend(time);
            }
        }
        slots
    }

    /// Of an absence: the rounds that it takes whole, and those of which it takes some matches.
    pub(crate) fn rounds_missed(&self, when: &When) -> [Vec<usize>; 2] {
        let (mut whole, mut partly) = (Vec::new(), Vec::new());
        match (&self.timetable, when) {
            (Some(timetable), _) => {
                let round_of = |slot: &usize| timetable.bookings[*slot].round;
                for slots in self.barred_slots(when).chunk_by(|a, b| round_of(a) == round_of(b)) {
                    let round = round_of(&slots[0]);
                    let is_whole = slots.len() == timetable.slots_in(round).len();
                    if is_whole { whole.push(round) } else { partly.push(round) }
                }
            }
            (None, When::During(period)) => {
                for round in 0..self.rounds {
                    match self.round_falls_on(round, &period.days) {
                        _ if has(&period.rounds, round) => whole.push(round),
                        Some(is_on) => whole.extend(is_on.then_some(round)),
                        None => partly.push(round),
                    }
                }
            }
            (None, When::Outside(_)) => unreachable!("a league with `available` has a timetable"),
        }
        [whole, partly]
    }

    /// In a league without a timetable, whether a match is on one of the days of an absence.
    pub(crate) fn match_falls_on(&self, cell: Cell, when: &When) -> bool {
        let day = self.calendar.own_days.get(&cell).or(self.calendar.days.get(cell.round));
        matches!((when, day), (When::During(period), Some(&day)) if falls_on(&period.days, day, self.series))
    }

    /// Whether a round falls on one of the days; `None` if only some of its matches do.
    fn round_falls_on(&self, round: usize, days: &[RangeInclusive<Date>]) -> Option<bool> {
        if days.is_empty() {
            return Some(false);
        }
        let is_on = |day: &Date| falls_on(days, *day, self.series);
        let usually = self.calendar.days.get(round).is_some_and(is_on);
        let mut dated = self.calendar.own_days.range(Cell::all_in(round));
        dated.all(|(_, day)| is_on(day) == usually).then_some(usually)
    }
}
