//! The options of a match once postponements and withdrawals are counted.

use std::collections::BTreeSet;

use jiff::civil::{Date, Time};

use super::booking::{Booking, Position, Source, Stated, Timing, falls_on, later};
use super::stamp::{Fields, Stamp};
use crate::league::League;
use crate::league::cell::Cell;
use crate::schedule::Match;
use matchday_search::problem::Pair;

/// What the entries of `postponed` say of one match.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Postponement {
    /// Its agreed day, and perhaps its start.
    pub to: Option<(Date, Option<Time>)>,
    /// How often it has been called off. It is 0 if only a `date` is, which the match may not be on.
    pub times: usize,
    /// A day that was agreed or typed in, and lost in its turn.
    pub after: Option<Date>,
    /// How many of the days on offer it has had and lost.
    pub days_lost: usize,
    /// Whether an entry gives its host and its visitor.
    pub is_named: bool,
    /// Whether the season has lost its round. Only a schedule knows that.
    pub is_roundless: bool,
}

impl League {
    /// Whether a match has been called off, and has another day or none yet.
    pub fn is_postponed(&self, played: &Match) -> bool {
        let own = self.cell(played).and_then(|cell| self.postponement_of(cell, played));
        let is_moved = |booking: Booking| booking.source != Source::League;
        played.to_be_arranged
            || own.is_some_and(|own| own.times > 0 || self.booking_of(played).is_some_and(is_moved))
    }

    /// What the entries and its stamp say of a match.
    pub(crate) fn postponement_of(&self, cell: Cell, played: &Match) -> Option<Postponement> {
        let known = self.calendar.postponed.get(&cell).copied();
        let Some(stamp) = self.roundless_stamp(played) else {
            return self.with_own_day_lost(cell, played, known);
        };
        // An entry for the round whose number it borrows is not about it.
        let known = known.filter(|own| own.is_named || own.is_roundless || stamp.postponements > 0);
        let own = self.with_own_day_lost(cell, played, known).unwrap_or_default();
        Some(Postponement { is_roundless: true, ..own })
    }

    /// The stamp of a match that has lost its round, unless a person has given it another.
    pub(crate) fn roundless_stamp(&self, played: &Match) -> Option<Stamp> {
        let is_as_written = |it: &Stamp| it.round(played, self.rounds) == Some(played.round);
        Stamp::of(played).filter(|stamp| stamp.is_roundless).filter(is_as_written)
    }

    pub(crate) fn is_roundless(&self, cell: Cell) -> bool {
        self.calendar.postponed.get(&cell).is_some_and(|own| own.is_roundless)
    }

    pub(crate) fn roundless(&self) -> impl Iterator<Item = Cell> {
        self.calendar.postponed.iter().filter(|own| own.1.is_roundless).map(|own| *own.0)
    }

    /// Whether a match cannot start on a day, for a holiday or the season's end.
    pub(crate) fn is_closed(&self, first: Date) -> bool {
        falls_on(&self.calendar.closed, first, self.series)
    }

    /// Only the schedule knows that a match has a day which the league did not give it, and which has
    /// been called off since.
    fn with_own_day_lost(
        &self,
        cell: Cell,
        played: &Match,
        known: Option<Postponement>,
    ) -> Option<Postponement> {
        let (own, pair) = (known.unwrap_or_default(), cell.pair());
        if self.calendar.calls.is_empty() || own.to.is_some() {
            return known;
        }
        let Some(day) = self.own_day_lost(cell, played, own.times) else { return known };
        let to = self.day_in_place_of(pair, day);
        let lacks = |bookings: Vec<Booking>, day| bookings.iter().all(|it| it.day != Some(day));
        let is_new = |to: (Date, _)| {
            lacks(self.drawn.offered(cell, Stated::default()), day)
                && lacks(self.bookings(cell), to.0)
        };
        match known.is_none() || to.is_some_and(is_new) {
            true => Some(Postponement { to, after: Some(day), ..own }),
            false => known,
        }
    }

    /// The day that a match has or had last, if that is called off and is not one that its round has left.
    fn own_day_lost(&self, cell: Cell, played: &Match, times: usize) -> Option<Date> {
        let is_off = |day: &Date| self.is_called_off(cell.pair(), *day);
        let Some(stamp) = Stamp::of(played) else { return played.date.filter(is_off) };
        let typed = stamp.typed(played);
        let is_current = stamp.postponements >= times && !typed.has(Fields::DRAW);
        let before = stamp.lost.filter(|_| is_current).filter(is_off);
        let is_its = |&day: &Date| {
            before.is_some()
                || stamp.is_roundless
                || (stamp.own | typed).has(Fields::DAY)
                || !self
                    .drawn
                    .offered(cell, Stated { day: Some(day), ..Stated::default() })
                    .is_empty()
        };
        played.date.filter(is_off).filter(is_its).or(before)
    }

    /// The times and places that a match may have, in order.
    pub(crate) fn bookings(&self, cell: Cell) -> Vec<Booking> {
        match self.calendar.postponed.get(&cell) {
            Some(postponement) => self.postponed_bookings(cell, postponement),
            None => self.drawn.offered(cell, Stated::default()),
        }
    }

    /// Those of them that it has in its own round, and has not been postponed from.
    pub(crate) fn bookings_as_drawn(&self, cell: Cell) -> Vec<Booking> {
        let mut drawn = self.drawn.offered(cell, Stated::default());
        if let Some(own) = self.calendar.postponed.get(&cell) {
            drawn.retain(|booking| self.is_still_on(cell, own, booking));
        }
        drawn
    }

    fn is_still_on(&self, cell: Cell, own: &Postponement, drawn: &Booking) -> bool {
        let is_on = |day| !self.is_called_off(cell.pair(), day);
        own.times == 0 && !own.is_roundless && drawn.day.is_some_and(is_on)
    }

    /// Its bookings, without the days that a match postponed several times must have lost by now.
    pub(crate) fn bookings_left(&self, cell: Cell) -> Vec<Booking> {
        let Some(own) = self.calendar.postponed.get(&cell) else { return self.bookings(cell) };
        let mut bookings = self.bookings_among(cell, own, |round| self.may_be_free(cell, round));
        let days = bookings.chunk_by(|a, b| a.day == b.day);
        let lost =
            days.take(if own.to.is_none() { own.days_lost } else { 0 }).map(<[_]>::len).sum();
        bookings.split_off(lost)
    }

    pub(crate) fn is_called_off(&self, pair: Pair, day: Date) -> bool {
        self.calendar.calls.iter().any(|call| call.takes(pair, day, self.series))
    }

    /// Whether a series that starts on `first` is called off with this game of it, counted from 0.
    pub(crate) fn loses_game(&self, pair: Pair, first: Date, game: usize) -> bool {
        self.is_called_off(pair, first)
            && self.calendar.calls.iter().any(|call| call.takes(pair, later(first, game), 1))
    }

    /// Whether a series that starts on `first` keeps that game, and loses a later one.
    pub(crate) fn loses_a_later_game(&self, pair: Pair, first: Date) -> bool {
        self.is_called_off(pair, first) && !self.loses_game(pair, first, 0)
    }

    /// The first of the days that a match is drawn on which has been called off.
    pub(crate) fn day_called_off(&self, cell: Cell) -> Option<Date> {
        let days = self.drawn.offered(cell, Stated::default()).into_iter().filter_map(|it| it.day);
        days.filter(|&day| self.is_called_off(cell.pair(), day)).min()
    }

    /// Where the matches of a day that is called off have gone, unless that day is lost too.
    pub(crate) fn day_in_place_of(&self, pair: Pair, day: Date) -> Option<(Date, Option<Time>)> {
        let mut to = None;
        for call in &self.calendar.calls {
            if call.takes(pair, to.map_or(day, |to: (Date, _)| to.0), self.series) {
                to = call.to.or(to);
            }
        }
        to.filter(|to| !self.is_called_off(pair, to.0))
    }

    /// Whether a match is not played, as one of its teams has withdrawn before any day that it has.
    pub(crate) fn is_void(&self, cell: Cell) -> bool {
        self.gone_from(cell.pair()).is_some_and(|gone| {
            let calendar = &self.calendar;
            match calendar.postponed.contains_key(&cell) || calendar.stated.contains_key(&cell) {
                true => self.bookings(cell).iter().all(|one| one.position.next_round() >= gone),
                false => cell.round >= gone,
            }
        })
    }

    /// Whether a match is void, or will be unless it finds a day before one of its teams withdraws.
    pub(crate) fn may_lapse(&self, cell: Cell) -> bool {
        self.gone_from(cell.pair()).is_some_and(|gone| {
            let is_late = |to| self.position(cell, to, false).next_round() >= gone;
            let own = self.calendar.postponed.get(&cell);
            own.is_some_and(|own| own.to.is_none_or(is_late)) || self.is_void(cell)
        })
    }

    /// The booking of a match that has no day yet.
    pub(crate) fn unarranged(&self, cell: Cell) -> Booking {
        Booking {
            day: None,
            start: None,
            position: Position::UNARRANGED,
            timing: Timing::AllDay,
            source: if self.is_roundless(cell) { Source::Roundless } else { Source::Postponed },
            ..self.at_home(cell)
        }
    }

    /// A season that has lost rounds before its `end` may have byes that no fresh draw could.
    pub(super) fn postponed_bookings(&self, cell: Cell, own: &Postponement) -> Vec<Booking> {
        self.bookings_among(cell, own, |round| {
            self.calendar.has_end || self.may_be_free(cell, round)
        })
    }

    /// The bookings of a postponed match, which may take these of the later rounds. One that has lost its
    /// round may take any.
    fn bookings_among(
        &self,
        cell: Cell,
        own: &Postponement,
        is_free: impl Fn(usize) -> bool,
    ) -> Vec<Booking> {
        let drawn = &self.drawn.offered(cell, Stated::default());
        let still_on = |day: Date| match self.is_called_off(cell.pair(), day) {
            true => self.day_in_place_of(cell.pair(), day),
            false => Some((day, None)),
        };
        let mut bookings = drawn.clone();
        bookings.retain(|booking| self.is_still_on(cell, own, booking));
        if let Some(to) = own.to {
            let agreed = |booking| Booking { source: Source::Agreed, ..booking };
            bookings.extend(self.replays(cell, drawn, to).into_iter().map(agreed));
        } else if own.times > 0
            || own.after.is_some()
            || own.is_roundless
            || bookings.len() < drawn.len()
        {
            let lost = drawn.iter().filter(|it| !own.is_roundless && !bookings.contains(it));
            let last = lost.map(|booking| booking.day).min().flatten().max(own.after);
            let first = if own.is_roundless { 0 } else { cell.round + 1 };
            let rounds = (first..self.rounds).filter(|&round| own.is_roundless || is_free(round));
            let mut days = BTreeSet::from_iter(self.calendar.reserve.iter().copied());
            days.extend(rounds.flat_map(|round| self.usual_days(Cell { round, ..cell })));
            let home_dates = self.teams[cell.home].home_dates.as_ref();
            for day in days.into_iter().filter(|&day| Some(day) > last) {
                let Some(to) = still_on(day) else { continue };
                // The day in place of a home date is as good as that one.
                let is_agreed = to.0 != day && home_dates.is_some_and(|own| own.contains(&day));
                let source = if is_agreed { Source::Agreed } else { Source::Postponed };
                let replays = self.replays(cell, drawn, to).into_iter();
                bookings.extend(replays.map(|booking| Booking { source, ..booking }));
            }
        }
        let gone = self.gone_from(cell.pair());
        bookings.retain(|booking| gone.is_none_or(|gone| booking.position.next_round() < gone));
        bookings.sort_unstable();
        bookings.dedup();
        bookings
    }

    /// False if one of the match's teams is certain to have another match in the round.
    fn may_be_free(&self, cell: Cell, round: usize) -> bool {
        [cell.home, cell.away].into_iter().all(|team| {
            let is_by_another = |pair: &Option<Pair>| *pair != Some(cell.pair());
            self.first_free_round.get(team).is_none_or(|&first| first <= round)
                || self.vacated.get(&(team, round)).is_some_and(is_by_another)
        })
    }

    /// Whether `fixture`, its slot or its host gives a match its start.
    fn has_own_start(&self, cell: Cell, place: &Booking) -> bool {
        let calendar = &self.calendar;
        let mut slots = calendar.slots.iter().filter(|entry| entry.selects(cell.pair()));
        calendar.stated.get(&cell).is_some_and(|own| own.start.is_some())
            || match place.is_slot {
                true => !slots.any(|entry| {
                    entry.times == [None] && entry.ground.is_none_or(|own| own == place.ground)
                }),
                false => self.teams[cell.home].in_round(place.round).kick_off.is_some(),
            }
    }

    /// A match's own places on another day, or the slots that the league has for it then.
    pub(super) fn replays(
        &self,
        cell: Cell,
        drawn: &[Booking],
        (day, start): (Date, Option<Time>),
    ) -> Vec<Booking> {
        let Some(first) = drawn.first() else { return Vec::new() };
        let position = self.position(cell, (day, start), false);
        let then = Cell { round: position.next_round().min(self.rounds - 1), ..cell };
        let places = if first.is_slot {
            let hired = self.usual_bookings(then);
            let that_night = |one: &Booking| one.day.map(Date::weekday) == Some(day.weekday());
            // A hall that is hired for another evening is a last resort.
            [
                Vec::from_iter(hired.into_iter().filter(|one| one.day == Some(day))),
                drawn.iter().copied().filter(that_night).collect(),
            ]
            .into_iter()
            .find(|places| !places.is_empty())
            .unwrap_or_else(|| drawn.to_vec())
        } else {
            let decided = self.calendar.stated.get(&cell).copied().unwrap_or_default();
            let place = self.restated(then, self.at_home(then), Stated { day: None, ..decided });
            // Between the rounds it keeps its own start, unless that was another host's.
            let hosts = [cell, then].map(|own| self.teams[cell.home].in_round(own.round).kick_off);
            let keeps_its_start = position.round().is_none() && hosts[0] == hosts[1];
            vec![if keeps_its_start {
                Booking { round: cell.round, start: first.start, ..place }
            } else {
                place
            }]
        };
        // Where days hold several rounds, it may take any of that day's times, or else of any day's.
        let (has_rounds, mut bookings) = (self.has_days_of_rounds(), Vec::new());
        let times = self
            .calendar
            .days
            .iter()
            .zip(&self.calendar.starts)
            .filter(|own| has_rounds && own.1.is_some());
        let times = times
            .filter(|own| position.round().is_none() || self.calendar.days[then.round] == *own.0);
        let times = BTreeSet::from_iter(times.map(|own| *own.1));
        for place in places {
            let follows_its_round = place.start.is_some()
                && place.start == self.round_start(place.round)
                && !self.has_own_start(cell, &place);
            let starts = match start {
                None if follows_its_round && !times.is_empty() => times.clone(),
                _ => BTreeSet::from([start.or(place.start)]),
            };
            bookings.extend(starts.into_iter().map(|own| Booking {
                round: cell.round,
                day: Some(day),
                start: own,
                position: if has_rounds {
                    self.position(cell, (day, own), false)
                } else {
                    position
                },
                timing: match own {
                    None => Timing::AllDay,
                    Some(_) if start.is_some() || has_rounds => Timing::Known,
                    Some(_) => Timing::OwnDay,
                },
                source: Source::Postponed,
                minutes: first.minutes,
                // An agreed start is none of the times that take only so many matches.
                is_slot: place.is_slot && (start.is_none() || place.pool.is_none()),
                pool: place.pool.filter(|_| start.is_none()),
                ..place
            }));
        }
        bookings
    }
}
