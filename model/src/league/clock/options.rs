//! The times and places that a league gives a match in the round that it is drawn in.

use jiff::civil::{Date, Time, Weekday};

use super::booking::{Booking, Position, Source, Stated, Timing, later};
use crate::league::League;
use crate::league::cell::{Cell, has};
use matchday_search::problem::Pair;

/// An entry of `slots`.
#[derive(Clone, Debug)]
pub(crate) struct SlotEntry {
    /// `None` if each match is at its host's ground.
    pub ground: Option<usize>,
    /// Without a ground, how many matches each time takes.
    pub matches: usize,
    /// Neither is empty.
    pub courts: Vec<Option<usize>>,
    pub times: Vec<Option<Time>>,
    pub weekday: Option<Weekday>,
    pub teams: Vec<usize>,
    pub home: Vec<usize>,
    pub rounds: Vec<usize>,
}

impl SlotEntry {
    pub fn selects(&self, (home, away): Pair) -> bool {
        has(&self.home, home) && (has(&self.teams, home) || has(&self.teams, away))
    }
}

impl League {
    pub(crate) fn takes_slots(&self, pair: Pair) -> bool {
        self.calendar.slots.iter().any(|entry| entry.selects(pair))
    }

    pub(crate) fn minutes_for(&self, (home, away): Pair) -> i64 {
        self.staffing(home, away).minutes.unwrap_or(self.calendar.minutes) as i64
    }

    /// The decided matches that have a day of their own.
    pub(crate) fn decided_days(&self) -> impl Iterator<Item = (Cell, Date)> {
        self.calendar.stated.iter().filter_map(|(&cell, stated)| Some((cell, stated.day?)))
    }

    /// Those that a match has if neither `fixture` nor `postponed` says anything of it, in order.
    pub(crate) fn usual_bookings(&self, cell: Cell) -> Vec<Booking> {
        let host = self.teams[cell.home].in_round(cell.round);
        if !self.takes_slots(cell.pair()) {
            let on = |day| self.booking_on(cell, day, host.kick_off);
            return self.home_days(cell).into_iter().map(on).collect();
        }
        let mut slots = Vec::new();
        for (number, entry) in self.open_entries(cell) {
            let day = self.first_such_day(cell.round, entry.weekday);
            for &time in &entry.times {
                let slot = Booking { is_slot: true, ..self.booking_on(cell, day, time) };
                let slot = match entry.ground {
                    Some(ground) => Booking { ground, site: self.calendar.sites[ground], ..slot },
                    None => Booking { pool: Some(number), ..slot },
                };
                slots.extend(entry.courts.iter().map(|&court| Booking { court, ..slot }));
            }
        }
        // Of two that a schedule would write alike, the one whose start is known stands.
        let written = |slot: &Booking| (slot.day, slot.start, slot.ground, slot.court);
        slots.sort_unstable_by_key(|slot| (written(slot), slot.known_start().is_none(), *slot));
        slots.dedup_by_key(|slot| written(slot));
        slots.sort_unstable();
        slots
    }

    /// The days of its usual bookings.
    pub(crate) fn usual_days(&self, cell: Cell) -> Vec<Date> {
        if !self.takes_slots(cell.pair()) {
            return self.home_days(cell).into_iter().flatten().collect();
        }
        let entries = self.open_entries(cell);
        entries.filter_map(|(_, entry)| self.first_such_day(cell.round, entry.weekday)).collect()
    }

    fn open_entries(&self, cell: Cell) -> impl Iterator<Item = (usize, &SlotEntry)> {
        self.calendar.slots.iter().enumerate().filter(move |(_, entry)| {
            entry.selects(cell.pair())
                && has(&entry.rounds, cell.round)
                && self.offers_weekday(cell.round, entry.weekday)
        })
    }

    /// Its host's home dates in the round, or else the host's usual day, which those dates then bar.
    fn home_days(&self, cell: Cell) -> Vec<Option<Date>> {
        let (host, calendar) = (self.teams[cell.home].in_round(cell.round), &self.calendar);
        let mut days = Vec::new();
        if let Some((dates, &first)) = host.home_dates.as_ref().zip(calendar.days.get(cell.round)) {
            let next = calendar.days[cell.round..].iter().find(|&&day| day > first);
            let is_in = |day: &&Date| next.map_or(Some(**day) <= calendar.last_day, |n| *day < n);
            let from = &dates[dates.partition_point(|&day| day < first)..];
            let is_open = |day: &&Date| **day == first || !self.is_closed(**day);
            days.extend(from.iter().take_while(is_in).filter(is_open).map(|&day| Some(day)));
        }
        if days.is_empty() && self.offers_weekday(cell.round, host.weekday) {
            days.push(self.first_such_day(cell.round, host.weekday));
        }
        days
    }

    fn offers_weekday(&self, round: usize, weekday: Option<Weekday>) -> bool {
        let calendar = &self.calendar;
        match calendar.is_by_days {
            true => weekday.is_none_or(|own| calendar.days[round].weekday() == own),
            false => self.closed_night(round, weekday).is_none(),
        }
    }

    /// The day of a round that is on a weekday, if it is a holiday or after the end.
    pub(crate) fn closed_night(&self, round: usize, weekday: Option<Weekday>) -> Option<Date> {
        let (day, calendar) = (self.first_such_day(round, weekday)?, &self.calendar);
        (day != calendar.days[round] && self.is_closed(day)).then_some(day)
    }

    fn first_such_day(&self, round: usize, weekday: Option<Weekday>) -> Option<Date> {
        let first = *self.calendar.days.get(round)?;
        Some(later(first, weekday.map_or(0, |weekday| weekday.since(first.weekday()) as usize)))
    }

    /// At its host's ground, on its host's day, whether or not the league offers that.
    pub(super) fn at_home(&self, cell: Cell) -> Booking {
        let host = self.teams[cell.home].in_round(cell.round);
        self.booking_on(cell, self.first_such_day(cell.round, host.weekday), host.kick_off)
    }

    pub(super) fn round_start(&self, round: usize) -> Option<Time> {
        self.calendar.starts.get(round).copied().flatten()
    }

    /// At its host's ground.
    fn booking_on(&self, cell: Cell, day: Option<Date>, start: Option<Time>) -> Booking {
        let (calendar, host) = (&self.calendar, self.teams[cell.home].in_round(cell.round));
        let own_start = start.or(self.round_start(cell.round));
        let start = own_start.or(calendar.kick_off);
        let first = calendar.days.get(cell.round);
        let timing = match (own_start, start) {
            (None, _) if first.is_some_and(|day| calendar.shared_days.contains(day)) => {
                Timing::InTurn
            }
            (_, Some(_)) => Timing::Known,
            (_, None) => Timing::AllDay,
        };
        Booking {
            round: cell.round,
            day,
            start,
            position: Position::of(cell.round),
            timing,
            source: Source::League,
            minutes: self.minutes_for(cell.pair()),
            ground: host.home,
            court: None,
            is_slot: false,
            pool: None,
            site: host.site,
        }
    }

    /// What `fixture` makes of the usual bookings.
    pub(super) fn decided_bookings(&self, cell: Cell, mut usual: Vec<Booking>) -> Vec<Booking> {
        let Some(&stated) = self.calendar.stated.get(&cell) else { return usual };
        let length = Stated { minutes: stated.minutes, ..Stated::default() };
        usual.retain(|booking| !booking.is_slot || stated.fits(booking));
        let night = self.teams[cell.home].in_round(cell.round).weekday;
        let has_a_day = stated.day.is_some() || self.closed_night(cell.round, night).is_none();
        usual.extend((usual.is_empty() && has_a_day).then(|| self.at_home(cell)));
        for booking in &mut usual {
            *booking = self.restated(cell, *booking, if booking.is_slot { length } else { stated });
        }
        usual.sort_unstable();
        usual.dedup();
        usual
    }

    /// `usual` with what is stated in place of its own.
    pub(super) fn restated(&self, cell: Cell, usual: Booking, stated: Stated) -> Booking {
        let mut own = Booking {
            day: stated.day.or(usual.day),
            start: stated.start.or(usual.start),
            ground: stated.ground.unwrap_or(usual.ground),
            court: stated.court.or(usual.court),
            minutes: stated.minutes.unwrap_or(usual.minutes),
            ..usual
        };
        if own.ground != usual.ground {
            let host = self.teams[cell.home].in_round(usual.position.next_round());
            let there = self.calendar.sites.get(own.ground).copied().flatten();
            own.site = if own.ground == host.home { host.site } else { there };
        }
        if own.court.is_some() && own.ground < self.teams.len() {
            own.ground = self.calendar.common_ground;
        }
        if let Some(day) = own.day.filter(|_| (own.day, own.start) != (usual.day, usual.start)) {
            own.position = self.position(cell, (day, own.start), !usual.is_postponed());
        }
        let keeps_its_turn = own.day == usual.day && stated.start.is_none();
        own.timing = match (own.start, usual.timing) {
            (_, Timing::InTurn) if keeps_its_turn => Timing::InTurn,
            (Some(_), Timing::OwnDay) if stated.start.is_none() => Timing::OwnDay,
            (Some(_), _) => Timing::Known,
            (None, _) => Timing::AllDay,
        };
        own
    }

    /// Where a day lies among the rounds. With `may_be_near`, a day next to the match's own round is in it.
    pub(crate) fn position(
        &self,
        cell: Cell,
        (day, start): (Date, Option<Time>),
        may_be_near: bool,
    ) -> Position {
        let days = &self.calendar.days;
        let Some(own_day) = days.get(cell.round) else { return Position::of(cell.round) };
        let is_its_day = |round| self.usual_days(Cell { round, ..cell }).contains(&day);
        let next = days.partition_point(|&other| other <= day);
        let is_own = *own_day == day || is_its_day(cell.round);
        let first_day = match next.checked_sub(1) {
            _ if is_own => *own_day,
            Some(last) if days[last] == day || is_its_day(last) => days[last],
            _ => {
                let is_near = may_be_near && (cell.round..=cell.round + 1).contains(&next);
                return if is_near { Position::of(cell.round) } else { Position::before(next) };
            }
        };
        let rounds = days.partition_point(|&other| other < first_day)
            ..days.partition_point(|&other| other <= first_day);
        let has_begun = |round: &usize| self.round_start(*round).is_some_and(|t| Some(t) <= start);
        let is_usual = || {
            self.usual_bookings(cell).iter().any(|own| (own.day, own.start) == (Some(day), start))
        };
        Position::of(match rounds.clone().rfind(has_begun) {
            Some(round) if !is_own || (self.round_start(round) == start && !is_usual()) => round,
            _ if is_own => cell.round,
            _ => rounds.start,
        })
    }
}
