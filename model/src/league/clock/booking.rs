//! One way to play a match: its time, its place and its length.

use std::ops::{Range, RangeInclusive};

use jiff::SignedDuration;
use jiff::civil::{Date, Time};

use crate::league::League;
use crate::schedule::Past;

/// In minutes.
pub(crate) const DAY: i64 = 24 * 60;

/// Matches without a day get day numbers this far from any real one.
const NO_DAY: i64 = 10_000_000;

/// The fields that say when come first, so sorting gathers the bookings of one time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Booking {
    /// The round that the match is drawn in.
    pub round: usize,
    /// Of the first game of a series.
    pub day: Option<Date>,
    pub start: Option<Time>,
    /// Where among the rounds the match is really played.
    pub position: Position,
    pub timing: Timing,
    pub source: Source,
    pub minutes: i64,
    pub ground: usize,
    pub court: Option<usize>,
    /// Whether an entry of `slots` offers it.
    pub is_slot: bool,
    /// The entry of `slots` that offers it, if that entry has no ground.
    pub pool: Option<usize>,
    /// Its place for distances, if that is not its host's.
    pub site: Option<usize>,
}

/// A round, or the days between two rounds. Positions are in order of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position(usize);

/// What is known of the hours that a match takes up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Timing {
    Known,
    /// Its start is known, but its teams keep the day for it.
    OwnDay,
    /// It has no start, so it fills its day.
    AllDay,
    /// Its day has several rounds without starts of their own, which follow each other.
    InTurn,
}

/// Who gives a match this booking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Source {
    League,
    /// It is one of the days that a postponed match may take.
    Postponed,
    /// It is the `to` of a postponed match.
    Agreed,
    /// The match has neither a day nor a round of its own, so it waits in a turn apart.
    Roundless,
    Schedule,
    /// The match will be postponed from it, so no absence bars it.
    Doomed,
}

/// What a `fixture` entry or a schedule says of a match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stated {
    pub day: Option<Date>,
    pub start: Option<Time>,
    pub ground: Option<usize>,
    pub court: Option<usize>,
    pub minutes: Option<i64>,
}

/// The matches that share a referee's limit for a round, or a ground's.
pub(crate) type Session = (Position, Option<i64>, Option<Time>);

impl Position {
    pub const START: Self = Self(0);
    /// Of a match that has no day yet.
    pub const UNARRANGED: Self = Self(usize::MAX - 1);

    pub fn of(round: usize) -> Self {
        Self(2 * round + 1)
    }

    pub fn before(round: usize) -> Self {
        Self(2 * round)
    }

    pub fn round(self) -> Option<usize> {
        (self.0 % 2 == 1).then_some(self.0 / 2)
    }

    /// The first round that is not over by then.
    pub fn next_round(self) -> usize {
        self.0 / 2
    }

    /// How many rounds have begun by then.
    pub fn rounds_begun(self) -> usize {
        self.0.div_ceil(2)
    }

    /// The last round that has begun by then, or the first if none has.
    pub fn last_round(self) -> usize {
        self.rounds_begun().saturating_sub(1)
    }
}

impl Stated {
    pub fn fits(&self, booking: &Booking) -> bool {
        self.day.is_none_or(|day| booking.day == Some(day))
            && self.start.is_none_or(|start| booking.start == Some(start))
            && self.ground.is_none_or(|ground| booking.ground == ground)
            && self.court.is_none_or(|court| booking.court == Some(court))
    }
}

impl Booking {
    pub fn is_arranged(&self) -> bool {
        self.position != Position::UNARRANGED
    }

    /// Whether it is played outside the round that it is drawn in.
    pub fn is_displaced(&self) -> bool {
        self.position != Position::of(self.round)
    }

    pub fn is_over(&self, past: Past) -> bool {
        match past {
            Past::Rounds(rounds) => self.position < Position::before(rounds),
            Past::Until(last) => self.day.is_some_and(|day| day <= last),
        }
    }

    pub fn is_postponed(&self) -> bool {
        matches!(self.source, Source::Postponed | Source::Agreed | Source::Roundless)
    }

    /// Days since 1970. Without a day, each round has a number of its own, far from any other.
    pub fn day_number(&self) -> i64 {
        let far = if self.is_arranged() { -NO_DAY } else { NO_DAY };
        self.day.map_or(far + 64 * self.round as i64, day_number)
    }

    /// The numbers of the days of its games.
    pub fn days(&self, series: usize) -> Range<i64> {
        let first = self.day_number();
        first..first + series as i64
    }

    /// The minute of the day at which it starts, if that is known.
    pub fn known_start(&self) -> Option<i64> {
        self.start.filter(|_| self.timing != Timing::InTurn).map(minute)
    }

    /// The minutes since 1970 that each of its games takes up, if they are known.
    pub fn hours(&self, series: usize) -> impl Iterator<Item = Range<i64>> + use<> {
        let (days, minutes) = (self.days(series), self.minutes);
        let games = move |start| days.clone().map(move |day| day * DAY + start);
        self.known_start().into_iter().flat_map(games).map(move |start| start..start + minutes)
    }

    /// Whether its teams can have no other match on its day.
    pub fn takes_the_day(&self) -> bool {
        matches!(self.timing, Timing::OwnDay | Timing::AllDay)
    }

    /// The court that it takes up, if it is one that holds a single match.
    pub fn surface(&self) -> Option<(usize, Option<usize>)> {
        let has_a_court = (self.is_slot && self.pool.is_none()) || self.court.is_some();
        has_a_court.then_some((self.ground, self.court))
    }

    /// Two that have the same are simultaneous, though their start is not known.
    pub fn sitting(&self) -> Option<(Position, i64, Option<Time>)> {
        let is_set = self.known_start().is_none() && (self.start.is_some() || self.is_slot);
        is_set.then(|| (self.position, self.day_number(), self.start))
    }

    /// Whether it has a known start or a sitting, so that what it clashes with is known.
    pub fn has_a_time(&self) -> bool {
        self.sitting().is_some() || self.known_start().is_some()
    }

    /// Whether the two are at once, though the start of one is not known: they are written alike.
    pub fn sits_with(&self, other: &Self) -> bool {
        let written = |own: &Self| Some((own.position, own.day_number(), own.start));
        (self.sitting() == written(other) && other.has_a_time())
            || (other.sitting() == written(self) && self.has_a_time())
    }

    /// Whether two may be under way within `minutes` of each other.
    pub fn is_near(&self, other: &Self, minutes: i64, series: usize) -> bool {
        if self.known_start().is_some() && other.known_start().is_some() {
            let near = |a: &Range<i64>, b: Range<i64>| {
                a.start < b.end + minutes && b.start < a.end + minutes
            };
            return self.hours(series).any(|a| other.hours(series).any(|b| near(&a, b)));
        }
        let follow = [self, other].iter().all(|one| one.timing == Timing::InTurn);
        (self.day_number() - other.day_number()).abs() < series as i64
            && !(follow && self.position != other.position)
    }
}

impl League {
    /// A key that puts matches in the order in which they are played.
    pub(crate) fn order(&self, booking: &Booking) -> (i64, i64, bool, usize) {
        let is_displaced = booking.is_displaced();
        let (day, start) = match booking.start {
            _ if !booking.is_arranged() => (i64::MAX, 0),
            _ if !self.calendar.is_dated => (booking.round as i64, 0),
            // Its teams have no other match that day, so it need not cut that day's round in two.
            _ if is_displaced && booking.takes_the_day() => (booking.day_number(), DAY),
            start => (booking.day_number(), start.map_or(-1, minute)),
        };
        (day, start, is_displaced, booking.round)
    }

    /// The rounds that are over before a match, and those that have begun by it. After the season, each
    /// week counts as one more.
    pub(crate) fn rounds_around(&self, booking: &Booking) -> [i64; 2] {
        let position = booking.position;
        let last = self.calendar.days.last().filter(|_| position == Position::before(self.rounds));
        let weeks =
            last.map_or(0, |&last| (booking.day_number() - day_number(last) - 1).max(0) / 7);
        [position.next_round(), position.rounds_begun()].map(|rounds| rounds as i64 + weeks)
    }

    /// Whether two matches of a day are not known to follow each other, as only its round says when one is.
    pub(crate) fn are_out_of_turn(&self, a: &Booking, b: &Booking) -> bool {
        let day = |one: &Booking| one.position.round().map(|round| self.calendar.days.get(round));
        (a.timing == Timing::InTurn || b.timing == Timing::InTurn)
            && (a.position == b.position || day(a) != day(b))
    }

    pub(crate) fn has_days_of_rounds(&self) -> bool {
        let calendar = &self.calendar;
        !calendar.shared_days.is_empty() && calendar.starts.iter().any(Option::is_some)
    }

    /// Its round. Between the rounds each day is a session, or each start if days hold several rounds.
    pub(crate) fn session(&self, booking: &Booking) -> Session {
        match booking.position.round() {
            Some(_) => (booking.position, None, None),
            None => (booking.position, Some(booking.day_number()), self.start_of_round(booking)),
        }
    }

    /// Its start, if days hold several rounds, so that the start tells a day's rounds apart.
    pub(crate) fn start_of_round(&self, booking: &Booking) -> Option<Time> {
        booking.start.filter(|_| self.has_days_of_rounds())
    }

    /// Its day within its session.
    pub(crate) fn staging(&self, booking: &Booking) -> (Session, i64) {
        (self.session(booking), booking.day_number())
    }
}

pub(crate) fn minute(time: Time) -> i64 {
    60 * i64::from(time.hour()) + i64::from(time.minute())
}

/// Days since 1970.
pub(crate) fn day_number(day: Date) -> i64 {
    day.duration_since(Date::constant(1970, 1, 1)).as_hours() / 24
}

/// Whether any game of a series that starts on `first` falls on one of the days.
pub(crate) fn falls_on(days: &[RangeInclusive<Date>], first: Date, series: usize) -> bool {
    let next = days.partition_point(|range| *range.end() < first);
    days.get(next).is_some_and(|range| *range.start() <= later(first, series - 1))
}

pub(crate) fn later(day: Date, by: usize) -> Date {
    if by == 0 { day } else { day.saturating_add(SignedDuration::from_hours(24 * by as i64)) }
}
