//! Between a schedule by name and its matches by number.

use super::League;
use super::cell::Cell;
use super::clock::{Booking, Fields, Reading, Stamp, UnknownPlaces};
use crate::schedule::{Match, Past, Schedule};
use crate::{Error, limits};

/// A match of the schedule, by numbers.
#[derive(Clone)]
pub(crate) struct Played<'a> {
    pub cell: Cell,
    /// Those who are appointed, in order.
    pub crew: Vec<usize>,
    pub booking: Booking,
    pub reading: Reading,
    pub stamp: Option<Stamp>,
    /// The fields that are the schedule's own, and do not follow the league.
    pub own: Fields,
    pub written: &'a Match,
}

impl Played<'_> {
    /// Each referee, with the number of their place in the crew.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        let filled = (0..).filter(|place| !self.written.open.contains(place));
        self.crew.iter().copied().zip(filled)
    }

    /// Its [`Cell::orders`], if a repair could not keep them.
    pub fn unordered_teams(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let is_unordered = self.stamp.as_ref().is_some_and(|stamp| stamp.is_unordered);
        self.cell.orders().into_iter().filter(move |_| is_unordered)
    }

    pub fn is_over(&self) -> bool {
        self.stamp.as_ref().is_some_and(|stamp| stamp.is_over)
    }
}

impl League {
    /// The schedule with every name spelt as in the league, aliases resolved, and with each match's
    /// id, day, start, ground and court wherever they are known. It has the same score.
    pub fn canonical(&self, schedule: &Schedule) -> Result<Schedule, Error> {
        let schedule = &*self.in_present_rounds(schedule);
        let matches = self.numbered(schedule)?;
        let mut matches =
            Vec::from_iter(matches.iter().map(|played| self.rewritten(played, schedule.played)));
        self.identify(&mut matches);
        let canonical = Schedule { matches, ..schedule.without_matches() };
        match schedule.excused > 0 && schedule.matches.iter().all(|one| one.stamp.is_none()) {
            true => self.with_excuses_of(schedule, canonical),
            false => Ok(canonical),
        }
    }

    fn rewritten(&self, played: &Played<'_>, past: Option<Past>) -> Match {
        let Played { cell, booking, reading, written, .. } = *played;
        let [home, away] = [&written.home, &written.away].map(|it| self.own_spelling(it).into());
        let referees = self.referee_list(&played.crew);
        let open = if booking.is_arranged() { written.open.clone() } else { Vec::new() };
        let respelt = Match { home, away, referees, open, ..written.clone() };
        let old = played.stamp.clone().unwrap_or_default();
        let postponements = match reading {
            // A new stamp would make the fault look settled.
            Reading::Unplaced | Reading::NoSlot => return respelt,
            Reading::Outdated if !booking.is_arranged() => return respelt,
            Reading::Outdated => old.postponements,
            _ => self.postponement_of(cell, written).map_or(0, |own| own.times),
        };
        let is_roundless = self.roundless_stamp(written).is_some();
        let stamp = Stamp { own: played.own, postponements, is_roundless, ..old };
        let mut whole = self.with_booking(respelt, &booking);
        if past.is_some_and(|past| booking.is_over(past)) {
            whole.keep_blanks_of(written);
        }
        self.stamped(whole, &booking, stamp)
    }

    pub(crate) fn postponements(&self, cell: Cell) -> usize {
        self.calendar.postponed.get(&cell).map_or(0, |own| own.times)
    }

    /// The match with a stamp of what it now says, and with the rest of `stamp`.
    pub(crate) fn stamped(&self, played: Match, booking: &Booking, mut stamp: Stamp) -> Match {
        stamp.record(&played, played.ground().or(self.venue(&played, Some(*booking))));
        Match { stamp: Some(stamp.to_string()), ..played }
    }

    /// A match as a search gives it, without an id or a stamp. Each `None` in its crew is an open place.
    pub(crate) fn named(&self, cell: Cell, booking: &Booking, crew: &[Option<usize>]) -> Match {
        let [home, away] = self.names_in(cell, booking.position.next_round());
        let crew = crew.iter().filter(|_| booking.is_arranged());
        let crew = crew.map(|member| member.map(|referee| self.referees[referee].name.clone()));
        self.with_booking(Match::new(cell.round + 1, home, away).with_crew(crew), booking)
    }

    /// Whether some match has a time or place that the league does not give it.
    pub(crate) fn is_edited(&self, schedule: &Schedule) -> bool {
        let is_edited = |played: &Played<'_>| played.reading == Reading::Edited;
        self.numbered(schedule).is_ok_and(|matches| matches.iter().any(is_edited))
    }

    pub(crate) fn numbered<'a>(&self, schedule: &'a Schedule) -> Result<Vec<Played<'a>>, Error> {
        self.numbered_with(schedule, &mut UnknownPlaces::default())
    }

    pub(crate) fn numbered_with<'a>(
        &self,
        schedule: &'a Schedule,
        unknown: &mut UnknownPlaces,
    ) -> Result<Vec<Played<'a>>, Error> {
        let number = |played| {
            self.number(played, unknown)
                .map_err(|error| schedule.locate(played, self.worded(error)))
        };
        let mut matches = schedule.matches.iter().map(number).collect::<Result<Vec<_>, _>>()?;
        self.find_the_old_league(schedule, &mut matches);
        Ok(matches)
    }

    fn number<'a>(
        &self,
        written: &'a Match,
        unknown: &mut UnknownPlaces,
    ) -> Result<Played<'a>, Error> {
        let round = self.round_index(written.round)?;
        let home = self.team_names.find(&written.home, "team")?;
        let away = self.team_names.find(&written.away, "team")?;
        if home == away {
            return Err(Error::invalid(format!("`{}` cannot play itself", written.home)));
        }
        limits::check(written.crew().count(), limits::CREW, "referees for one match")?;
        let crew = written.referees.iter().map(|name| self.referee_names.find(name, "referee"));
        let (cell, stamp) = (Cell { round, home, away }, Stamp::of(written));
        let (booking, reading) = self.read_booking(cell, written, unknown);
        let own = match (&stamp, reading) {
            // A sheet has no pins, so the stamp takes over what a pin holds against the league.
            (Some(stamp), Reading::Edited) if written.pinned => {
                stamp.own | stamp.typed(written) | self.departures(cell, &booking)
            }
            (Some(stamp), _) => stamp.own | stamp.typed(written),
            (None, Reading::Edited | Reading::NoSlot) => self.departures(cell, &booking),
            (None, _) => Fields::NONE,
        };
        let mut crew: Vec<usize> = crew.collect::<Result<_, _>>()?;
        crew.retain(|_| booking.is_arranged());
        Ok(Played { cell, crew, booking, reading, stamp, own, written })
    }
}
