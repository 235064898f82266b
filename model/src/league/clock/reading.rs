//! What a schedule's day, start, ground and court come to, held against the league and the stamp.

use jiff::civil::Date;

use super::Places;
use super::booking::{Booking, Position, Source, Stated};
use super::postponed::Postponement;
use super::stamp::{Fields, Stamp};
use crate::league::League;
use crate::league::cell::Cell;
use crate::schedule::Match;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// The league gives the match this booking.
    Offered,
    /// A person has changed its round or its host, so it takes the booking that it has there.
    Moved,
    /// A person gave it this booking, or it was played so.
    Edited,
    /// It has no day yet.
    Unarranged,
    /// The league gave it this booking once, and no longer does.
    Outdated,
    /// It must take one of the league's slots, and this is none.
    NoSlot,
    /// It fits several of them.
    Unplaced,
}

/// Numbers for the grounds and courts that only a schedule names, after those of the league.
#[derive(Default)]
pub(crate) struct UnknownPlaces {
    pub grounds: Places,
    pub courts: Places,
}

/// What a schedule says of one match.
struct Entry {
    cell: Cell,
    stated: Stated,
    stamp: Option<Stamp>,
    /// The fields that have been typed over since the stamp, or all if there is none.
    typed: Fields,
    /// Those, and the earlier edits.
    own: Fields,
}

fn number(name: &str, known: &Places, unknown: &mut Places) -> usize {
    known.numbers.get(name).unwrap_or_else(|| known.names.len() + unknown.mention(name))
}

impl League {
    pub(crate) fn read_booking(
        &self,
        cell: Cell,
        played: &Match,
        unknown: &mut UnknownPlaces,
    ) -> (Booking, Reading) {
        let postponement = self.postponement_of(cell, played);
        let is_agreed = postponement.is_some_and(|own| own.to.is_some());
        if played.date.is_none()
            && (played.to_be_arranged || (postponement.is_some() && !is_agreed))
        {
            let reading = if is_agreed { Reading::Outdated } else { Reading::Unarranged };
            return (self.unarranged(cell), reading);
        }
        let stated = self.stated(cell, played, unknown);
        let is_lost = stated.day.is_some_and(|day| self.is_called_off(cell.pair(), day));
        if postponement.is_none()
            && !is_lost
            && let Some(read) =
                one_of(&self.drawn.offered(cell, stated), stated, &self.calendar.grounds)
        {
            return read;
        }
        let stamp = Stamp::of(played);
        let typed = stamp.as_ref().map_or(Fields::ALL, |stamp| stamp.typed(played));
        let own = typed | stamp.as_ref().map_or(Fields::NONE, |stamp| stamp.own);
        // A pin keeps a replay's start and place, and the league gives it its day.
        let pinned = Fields::BOOKING & !Fields::DAY.when(postponement.is_some());
        let own = own | pinned.when(played.pinned);
        let entry = Entry { cell, stated, stamp, typed, own };
        let (mut booking, reading) = match postponement {
            _ if is_lost => self.outdated(&entry),
            Some(postponement) => self.read_postponed(&entry, &postponement),
            None => self.read_edited(&entry),
        };
        // A replay that is out of date is still a replay, and counts on its own day.
        let is_replay =
            postponement.is_some() && entry.stamp.as_ref().is_some_and(Stamp::is_postponed);
        if let Some(day) = booking.day.filter(|_| is_replay && reading == Reading::Outdated) {
            booking.position = self.position(cell, (day, booking.start), false);
            booking.source = Source::Postponed;
        }
        (booking, reading)
    }

    /// For a match that has none of the league's bookings.
    fn read_edited(&self, entry: &Entry) -> (Booking, Reading) {
        let Entry { cell, stated, typed, own, .. } = *entry;
        let offered = self.bookings(cell);
        let (edits, given) = (own.of(stated), (!own).of(stated));
        let is_moved = entry.stamp.is_some() && typed.has(Fields::DRAW);
        if is_moved && let Some(booking) = counterpart(stated, edits, &offered) {
            return (booking, Reading::Moved);
        }
        let first = offered.first().copied();
        let fitting = offered.iter().copied().find(|booking| given.fits(booking));
        if fitting.is_none() && given != Stated::default() && !is_moved {
            return self.outdated(entry);
        }
        let booking =
            self.as_stated(cell, fitting.or(first), if is_moved { edits } else { stated });
        // Only a person's latest edit can miss the slots: a repair keeps none that does.
        let is_settled = !typed.has(Fields::BOOKING | Fields::DRAW);
        let is_free = first.map_or(edits.day.is_some(), |booking| !booking.is_slot);
        (booking, if is_free || is_settled { Reading::Edited } else { Reading::NoSlot })
    }

    fn read_postponed(&self, entry: &Entry, postponement: &Postponement) -> (Booking, Reading) {
        let Entry { cell, stated, typed, own, .. } = *entry;
        let mut offered = match entry.stamp {
            Some(_) => self.postponed_bookings(cell, postponement),
            None => self.bookings_left(cell),
        };
        // An edit from before the latest postponement went with it.
        let is_up_to_date = |stamp: &Stamp| stamp.postponements >= postponement.times;
        let edits = entry
            .stamp
            .as_ref()
            .map_or(Fields::NONE, |it| if is_up_to_date(it) { own } else { typed });
        let is_current = match (postponement.to, &entry.stamp) {
            // The agreed start is only for the agreed day, and its round may still have another.
            (Some((_, start)), _) => {
                edits.has(Fields::START)
                    || self.bookings_as_drawn(cell).iter().any(|own| stated.fits(own))
                    || start.zip(stated.start).is_none_or(|(own, its)| own == its)
            }
            (None, Some(stamp)) => typed.has(Fields::DAY) || is_up_to_date(stamp),
            (None, None) => true,
        };
        if !is_current {
            return self.outdated(entry);
        }
        let fitting = Vec::from_iter(offered.iter().copied().filter(|one| stated.fits(one)));
        if let Some(read) = one_of(&fitting, stated, &self.calendar.grounds) {
            return read;
        }
        offered.retain(|booking| Fields::DAY.of(stated).fits(booking));
        if let Some(day) = stated.day.filter(|_| edits.has(Fields::DAY) && offered.is_empty()) {
            offered = self.replays_on(cell, postponement, day);
        }
        let given = (!own).of(stated);
        let places = || offered.iter().copied().filter(|booking| given.fits(booking));
        match places().find(|booking| stated.fits(booking)).or_else(|| places().next()) {
            Some(place) if stated.fits(&place) => (place, Reading::Edited),
            Some(place) if !place.is_slot || !typed.has(Fields::BOOKING) => {
                (self.as_stated(cell, Some(place), stated), Reading::Edited)
            }
            Some(place) => (self.as_stated(cell, Some(place), stated), Reading::NoSlot),
            None => self.outdated(entry),
        }
    }

    /// The match as the clubs have it.
    fn outdated(&self, entry: &Entry) -> (Booking, Reading) {
        let drawn = self.drawn.offered(entry.cell, Stated::default());
        // A match with no ground written was at its host's, if that has no name.
        let is_unnamed = |own: &&Booking| self.calendar.grounds.name(own.ground).is_none();
        let usual = drawn.iter().find(is_unnamed).filter(|_| entry.stated.ground.is_none());
        let mut booking =
            self.as_stated(entry.cell, usual.or(drawn.first()).copied(), entry.stated);
        // A day that the league gave was one of the match's round, wherever the rounds are now.
        let was_moved = entry.stamp.as_ref().is_some_and(|stamp| stamp.postponements > 0);
        if !entry.own.has(Fields::DAY) && !was_moved {
            booking.position =
                drawn.first().map_or(Position::of(booking.round), |own| own.position);
        }
        (booking, Reading::Outdated)
    }

    /// `usual`, or else the match at home, with whatever is stated otherwise.
    fn as_stated(&self, cell: Cell, usual: Option<Booking>, stated: Stated) -> Booking {
        let usual = usual.unwrap_or_else(|| self.at_home(cell));
        let start = stated.start.filter(|&start| Some(start) != usual.start);
        let source = if usual.is_postponed() { usual.source } else { Source::Schedule };
        Booking { source, pool: None, ..self.restated(cell, usual, Stated { start, ..stated }) }
    }

    /// The booking that a match has if it keeps only these of the fields that `booking` has.
    pub(crate) fn keeping(&self, cell: Cell, booking: &Booking, own: Fields) -> Option<Booking> {
        self.following(cell, booking, own, &self.bookings(cell), |usual| !usual.is_postponed())
    }

    /// The same for a postponed match, which also keeps its new day while it may have that.
    pub(crate) fn replay_keeping(
        &self,
        cell: Cell,
        booking: &Booking,
        own: Fields,
    ) -> Option<Booking> {
        let (day, postponement) = (booking.day?, self.calendar.postponed.get(&cell)?);
        let mut offered = self.bookings(cell);
        offered.retain(|one| one.day == Some(day));
        if offered.is_empty() && own.has(Fields::DAY) {
            offered = self.replays_on(cell, postponement, day);
        }
        self.following(cell, booking, own, &offered, |_| true)
    }

    /// One of `offered` that has these fields of `booking`, or else the first with them written over its own.
    fn following(
        &self,
        cell: Cell,
        booking: &Booking,
        own: Fields,
        offered: &[Booking],
        may_be_edited: impl Fn(&Booking) -> bool,
    ) -> Option<Booking> {
        let Booking { day, start, ground, court, .. } = *booking;
        let stated = Stated { day, start, ground: Some(ground), court, minutes: None };
        counterpart(stated, own.of(stated), offered).or_else(|| {
            let usual = offered.first().filter(|usual| !usual.is_slot && may_be_edited(usual))?;
            Some(self.as_stated(cell, Some(*usual), own.of(stated)))
        })
    }

    /// The bookings of a postponed match on a day that a person has typed.
    fn replays_on(&self, cell: Cell, postponement: &Postponement, day: Date) -> Vec<Booking> {
        let start = postponement.to.and_then(|to| to.1);
        self.replays(cell, &self.drawn.offered(cell, Stated::default()), (day, start))
    }

    /// A postponed match keeps its round's number, so another that is typed says when it is to be
    /// played. This is the match with its own number again, and that round's time and place.
    pub(crate) fn with_its_own_round(&self, played: &Match) -> Option<Match> {
        let stamp = Stamp::of(played).filter(Stamp::is_postponed)?;
        let typed = stamp.typed(played);
        let wanted =
            self.cell(played).filter(|it| typed.has(Fields::DRAW) && it.round < self.rounds)?;
        let round = stamp.round(played, self.rounds).filter(|&own| own != played.round)?;
        let own = Match { round, ..played.clone() };
        let cell = self.cell(&own).filter(|&it| self.postponement_of(it, &own).is_some())?;
        let stated = self.stated(cell, played, &mut UnknownPlaces::default());
        let mut offered = self.bookings(cell);
        offered.retain(|booking| booking.position == Position::of(wanted.round));
        let usual = self.usual_bookings(wanted);
        let mut found =
            [offered, usual].into_iter().map(|it| counterpart(stated, typed.of(stated), &it));
        Some(match found.find_map(|booking| booking) {
            Some(booking) => self.with_booking(own, &booking),
            None if typed.has(Fields::DAY) => own,
            None => Match { date: self.at_home(wanted).day, to_be_arranged: false, ..own },
        })
    }

    /// The fields in which a booking departs from the nearest that the league gives the match.
    pub(crate) fn departures(&self, cell: Cell, booking: &Booking) -> Fields {
        let differs = |other: &Booking| {
            [
                Fields::DAY.when(other.day != booking.day),
                Fields::START.when(other.start != booking.start),
                Fields::GROUND.when(other.ground != booking.ground),
                Fields::COURT.when(other.court != booking.court),
            ]
        };
        let offered = self.bookings(cell);
        let counted =
            |fields: &[Fields; 4]| fields.iter().filter(|&&one| one != Fields::NONE).count();
        let nearest = offered.iter().map(differs).min_by_key(counted);
        nearest
            .map_or(Fields::BOOKING, |fields| fields.into_iter().fold(Fields::NONE, |a, b| a | b))
    }

    fn stated(&self, cell: Cell, played: &Match, unknown: &mut UnknownPlaces) -> Stated {
        let calendar = &self.calendar;
        // Where a host has no ground, a sheet shows its city.
        let shown = |name: &str, team: usize| {
            let mut holders = self.teams[team].holders();
            holders.find(|own| own.ground.is_none() && own.city.as_deref() == Some(name))
        };
        let is_at_home = || {
            let usual = [self.drawn.offered(cell, Stated::default()), self.bookings(cell)].concat();
            usual.is_empty() || usual.iter().any(|own| own.ground == self.at_home(cell).ground)
        };
        let mut ground = |name: &str| match shown(name, cell.home).or(shown(name, cell.away)) {
            Some(team) if is_at_home() => team.home,
            _ => number(name, &calendar.grounds, &mut unknown.grounds),
        };
        Stated {
            day: played.date,
            start: played.kick_off,
            ground: played.ground().map(&mut ground),
            court: played.court().map(|name| number(name, &calendar.courts, &mut unknown.courts)),
            minutes: None,
        }
    }

    /// The match with its time and place written out, where they are known.
    pub(crate) fn with_booking(&self, played: Match, booking: &Booking) -> Match {
        let Booking { day, start, ground, court, .. } = *booking;
        let name = |places: &Places, number: usize, written: &Option<String>| {
            places.names.get(number).unwrap_or(written).clone()
        };
        let is_arranged = booking.is_arranged();
        Match {
            date: day,
            kick_off: start,
            ground: name(&self.calendar.grounds, ground, &played.ground).filter(|_| is_arranged),
            court: court.and_then(|court| name(&self.calendar.courts, court, &played.court)),
            to_be_arranged: !is_arranged,
            ..played
        }
    }

    /// `None` for a match that the league cannot have.
    pub(crate) fn booking_of(&self, played: &Match) -> Option<Booking> {
        let cell = self.cell(played).filter(|cell| cell.round < self.rounds)?;
        Some(self.read_booking(cell, played, &mut UnknownPlaces::default()).0)
    }
}

/// The reading of a match that `fitting` are the league's bookings for, unless there are none.
fn one_of(fitting: &[Booking], stated: Stated, grounds: &Places) -> Option<(Booking, Reading)> {
    let (&first, others) = fitting.split_first()?;
    // A slot without a court, say, is stated in full by less than the others are.
    let is_stated_in_full = |one: &&Booking| {
        let is_placed = stated.ground.is_some()
            || grounds.name(one.ground).is_none()
            || fitting.iter().all(|it| it.ground == one.ground);
        (one.day, one.start, one.court) == (stated.day, stated.start, stated.court) && is_placed
    };
    let only =
        if others.is_empty() { Some(&first) } else { fitting.iter().find(is_stated_in_full) };
    Some(
        only.map_or_else(
            || (common(first, fitting), Reading::Unplaced),
            |&it| (it, Reading::Offered),
        ),
    )
}

/// What all of some slots agree on. Their ground, if they differ, is the first one's.
fn common(first: Booking, all: &[Booking]) -> Booking {
    Booking {
        day: first.day.filter(|_| all.iter().all(|other| other.day == first.day)),
        start: first.start.filter(|_| all.iter().all(|other| other.start == first.start)),
        court: first.court.filter(|_| all.iter().all(|other| other.court == first.court)),
        is_slot: false,
        pool: None,
        ..first
    }
}

/// Of the bookings that keep the edits, the one most like what is stated: by place, start and weekday.
fn counterpart(stated: Stated, edits: Stated, offered: &[Booking]) -> Option<Booking> {
    let unlikeness = |booking: &&Booking| {
        let weekdays = [booking.day, stated.day].map(|day| day.map(|day| day.weekday()));
        let fits = |fields: Fields| fields.of(stated).fits(booking);
        (!fits(Fields::GROUND | Fields::COURT), !fits(Fields::START), weekdays[0] != weekdays[1])
    };
    offered.iter().filter(|booking| edits.fits(booking)).min_by_key(unlikeness).copied()
}
