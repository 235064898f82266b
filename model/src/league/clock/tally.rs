//! Which of a rule's counts a match is in, by when and where it is really played.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use jiff::SignedDuration;
use jiff::civil::{Date, Weekday};

use super::booking::{Booking, Position, falls_on, later, minute};
use crate::league::League;
use crate::league::cell::{Cell, Spans, has};
use matchday_search::problem::Pair;

/// The spans of rounds that a rule counts in, and which of them take a match between the rounds.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    pub spans: Spans,
    /// How many rounds the division has.
    pub end: usize,
    /// Whether the first span takes the days before the season, and the last those after it.
    pub runs_back: bool,
    pub runs_on: bool,
    /// Whether a span takes the days between its last round and the next, as a leg does.
    pub trails: bool,
    /// Whether it is the whole season, which takes the matches that have no day yet.
    pub is_season: bool,
    /// If each round is a span: all of them. Each day between two of them is then a count too.
    pub by_round: Option<Vec<usize>>,
    /// Whether a day after the season is such a count as well.
    pub by_round_runs_on: bool,
}

/// The keys of a rule that look at a match's day, time and place, and at the role in its crew.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Narrowing {
    /// A match counts if it is on one of these days, or else in one of these rounds.
    pub days: Option<(Vec<RangeInclusive<Date>>, Vec<usize>)>,
    pub weekdays: Option<Vec<Weekday>>,
    /// In minutes of the day.
    pub starts: Option<Vec<RangeInclusive<i64>>>,
    pub courts: Option<Vec<usize>>,
    pub grounds: Option<Vec<usize>>,
    /// One count for each run of this many days.
    pub each_days: Option<usize>,
    pub each_time: bool,
    pub each_court: bool,
    pub each_ground: bool,
    pub role: Option<usize>,
}

/// Which of a span's counts a match is in: it has what the rule splits by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TallyKey {
    /// The first of its days.
    pub day: Option<Date>,
    pub start: Option<i64>,
    pub ground: Option<usize>,
    pub court: Option<usize>,
}

impl Scope {
    /// All of a season of so many rounds.
    pub fn season(rounds: usize) -> Self {
        let spans = [(0..rounds).collect()].into();
        Self {
            spans,
            end: rounds,
            runs_back: true,
            runs_on: true,
            is_season: true,
            ..Self::default()
        }
    }

    /// The same, with other spans.
    pub fn with(&self, spans: Spans) -> Self {
        Self { spans, ..self.clone() }
    }

    pub fn holds(&self, span: &[usize], position: Position, is_displaced: bool) -> bool {
        let next = position.next_round();
        match span.first().zip(span.last()) {
            None => false,
            _ if !is_displaced => has(span, next),
            _ if position == Position::UNARRANGED => self.is_season,
            Some((_, &last)) if next >= self.end => self.runs_on && last + 1 == self.end,
            _ if position.round().is_some() => has(span, next),
            Some((&first, _)) if next == 0 => self.runs_back && first == 0,
            _ if self.trails => has(span, next - 1) && self.spans.iter().any(|it| has(it, next)),
            _ => has(span, next - 1) && has(span, next),
        }
    }

    pub fn has(&self, span: &[usize], booking: &Booking) -> bool {
        self.holds(span, booking.position, booking.is_displaced())
    }

    /// Whether each round is a span, and a match here is on a day that is a count of its own.
    pub fn is_between(&self, position: Position, is_displaced: bool) -> bool {
        let is_in_a_round = position.round().is_some_and(|round| round < self.end);
        self.by_round.as_ref().is_some_and(|rounds| {
            let whole = Self { end: self.end, runs_on: self.by_round_runs_on, ..Self::season(0) };
            !is_in_a_round
                && position != Position::UNARRANGED
                && whole.holds(rounds, position, is_displaced)
        })
    }
}

impl TallyKey {
    /// For a match between the rounds, whose day or start is a round of its own.
    pub fn between_rounds(self, league: &League, booking: &Booking) -> Self {
        let start = self.start.or(league.start_of_round(booking).map(minute));
        Self { day: self.day.or(booking.day), start, ..self }
    }
}

impl Narrowing {
    pub fn is_split(&self) -> bool {
        self.each_days.is_some() || self.each_time || self.each_court || self.each_ground
    }

    /// Whether it takes every match.
    pub fn is_idle(&self) -> bool {
        Self { role: None, ..self.clone() } == Self::default()
    }

    pub fn selects(&self, league: &League, booking: &Booking) -> bool {
        let is_then = |all: &Vec<RangeInclusive<i64>>| {
            booking.start.is_some_and(|start| all.iter().any(|one| one.contains(&minute(start))))
        };
        let has_game = |game: usize| {
            let (position, day) = (booking.position, booking.day.map(|first| later(first, game)));
            let is_on = |(days, rounds): &(Vec<RangeInclusive<Date>>, Vec<usize>)| {
                day.is_some_and(|day| falls_on(days, day, 1))
                    || (has(rounds, position.next_round()) && has(rounds, position.last_round()))
            };
            let is_that_day =
                |all: &Vec<Weekday>| day.is_some_and(|day| all.contains(&day.weekday()));
            self.days.as_ref().is_none_or(is_on) && self.weekdays.as_ref().is_none_or(is_that_day)
        };
        (booking.is_arranged() || self.is_idle())
            && (0..league.series).any(has_game)
            && self.starts.as_ref().is_none_or(is_then)
            && self.grounds.as_ref().is_none_or(|grounds| has(grounds, booking.ground))
            && self.courts.as_ref().is_none_or(|all| booking.court.is_some_and(|c| has(all, c)))
    }

    /// The counts that a match is in. Only runs of days give it more than one.
    pub fn keys(
        &self,
        league: &League,
        booking: &Booking,
    ) -> impl Iterator<Item = TallyKey> + use<> {
        let key = self.selects(league, booking).then(|| self.key(league, booking)).flatten();
        let days = 0..self.each_days.unwrap_or(1) as i64;
        key.into_iter().flat_map(move |key| {
            let earlier =
                |day: Date, by: i64| day.saturating_sub(SignedDuration::from_hours(24 * by));
            days.clone().map(move |by| TallyKey { day: key.day.map(|day| earlier(day, by)), ..key })
        })
    }

    fn key(&self, league: &League, booking: &Booking) -> Option<TallyKey> {
        let ground = *league.calendar.stand_ins.get(&booking.ground).unwrap_or(&booking.ground);
        Some(TallyKey {
            day: if self.each_days.is_some() { Some(booking.day?) } else { None },
            start: if self.each_time { Some(minute(booking.start?)) } else { None },
            ground: (self.each_ground || self.each_court).then_some(ground),
            court: if self.each_court { booking.surface()?.1 } else { None },
        })
    }

    /// By span, the counts that a `min` holds for: those that the league draws these pairs into.
    pub fn offered(
        &self,
        league: &League,
        pairs: &[Pair],
        scope: &Scope,
    ) -> Vec<BTreeSet<TallyKey>> {
        if !self.is_split() {
            return vec![BTreeSet::from([TallyKey::default()]); scope.spans.len()];
        }
        let slots = self.drawn_slots(league, pairs);
        let bookings = || slots.iter().map(|&slot| &league.drawn.bookings[slot]);
        let days = || league.drawn.bookings.iter().filter_map(|booking| booking.day);
        let season = self
            .each_days
            .filter(|&length| length > 1)
            .map(|length| (days().min(), days().max(), length));
        let is_inside = |key: &TallyKey| {
            season.is_none_or(|(first, last, length)| {
                first <= key.day && key.day.map(|day| later(day, length - 1)) <= last
            })
        };
        let mut by_position: Vec<(&Booking, BTreeSet<TallyKey>)> = Vec::new();
        for booking in bookings() {
            let when = |one: &Booking| (one.position, one.is_displaced());
            if by_position.last().is_none_or(|last| when(last.0) != when(booking)) {
                by_position.push((booking, BTreeSet::new()));
            }
            let last = by_position.len() - 1;
            by_position[last].1.extend(self.keys(league, booking).filter(is_inside));
        }
        let keys = |span: &Vec<usize>| {
            let inside = by_position.iter().filter(|(booking, _)| scope.has(span, booking));
            inside.flat_map(|(_, keys)| keys).copied().collect()
        };
        scope.spans.iter().map(keys).collect()
    }

    /// The slots that the league draws these pairs into, while both teams are in it.
    pub fn drawn_slots(&self, league: &League, pairs: &[Pair]) -> BTreeSet<usize> {
        let (drawn, mut offers, mut slots) = (&league.drawn, BTreeSet::new(), BTreeSet::new());
        for &pair in pairs {
            // A successor stands in for its team, so its own start and ground ask for nothing more.
            let handover = league.teams[pair.0].successors.first().map(|successor| successor.0);
            let handover =
                handover.filter(|_| self.each_days.is_none() && league.moves_house(pair.0));
            let ends = handover.into_iter().chain(league.gone_from(pair));
            let rounds =
                league.first_round_for(pair)..ends.fold(league.rounds_for(pair), usize::min);
            let fixed = league.draw.knockout_rounds.range((pair, 0)..(pair, usize::MAX));
            if fixed.clone().next().is_none() {
                let home_dates = &league.teams[pair.0].home_dates;
                offers.insert((drawn.offer_of(pair), rounds.start, rounds.end, home_dates));
            }
            for &((home, away), round) in fixed {
                slots.extend(drawn.slots_of(Cell { round, home, away }));
            }
        }
        for (offer, first, end, home_dates) in offers {
            let is_allowed = |slot: &&usize| {
                let day = drawn.bookings[**slot].day;
                home_dates
                    .as_ref()
                    .zip(day)
                    .is_none_or(|(all, day)| all.binary_search(&day).is_ok())
            };
            slots.extend(
                drawn.usual[offer].iter().take(end).skip(first).flatten().filter(is_allowed),
            );
        }
        let own = drawn.own.iter().filter(|(cell, _)| pairs.binary_search(&cell.pair()).is_ok());
        slots.extend(own.flat_map(|(_, own)| own));
        slots
    }
}
