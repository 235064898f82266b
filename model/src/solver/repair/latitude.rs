//! How much may give way in a repair, and the bookings that this leaves to each old match.

use std::collections::{BTreeMap, BTreeSet};

use super::old::OldSchedule;
use super::old_match::{OldMatch, State};
use crate::Error;
use crate::league::League;
use crate::league::clock::{Booking, Source};
use crate::league::requirement::{Absentee, ResolvedRule};

/// How much may give way. A solve tries each in turn, while the one before leaves no schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::solver) enum Latitude {
    FullCrews,
    OpenPlaces,
    /// A match that an absence or a closure bars may be left to be arranged.
    PutOff,
    /// So may any match, a postponed one may change its round, and the counts and runs that the past
    /// has spoilt may be broken.
    Forced,
}

impl OldSchedule<'_> {
    /// The league in which each old match has the bookings that are left to it.
    pub fn league_for(&self, latitude: Latitude) -> Result<League, Error> {
        let league = &self.league;
        // Another match moves into a round that is called off only as a last resort.
        let mut own = league.options_with(|cell| {
            let mut bookings = league.bookings_as_drawn(cell);
            if latitude == Latitude::Forced && league.gone_from(cell.pair()).is_none() {
                let replays = league.bookings_left(cell).into_iter();
                bookings.extend(replays.filter(|it| it.is_postponed() && !league.is_past(it)));
                bookings.push(league.unarranged(cell));
            }
            bookings
        })?;
        let mut open: BTreeMap<_, usize> = BTreeMap::new();
        for old in self.matches.iter().filter(|old| old.state != State::Void) {
            let options = self.options(old, latitude);
            let is_short = old.is_kept()
                && old.distinct_crew(league).len()
                    < league.staffing(old.cell.home, old.cell.away).crew;
            if is_short || options.iter().any(|booking| !booking.is_arranged()) {
                *open
                    .entry(if is_short { old.stated.position.next_round() } else { old.cell.round })
                    .or_default() += 1;
            }
            if league.calendar.postponed.contains_key(&old.cell)
                || options != league.bookings(old.cell)
            {
                own.insert(old.cell, options);
            }
        }
        let mut league = league.offering(own)?;
        let most = open.into_values().max().unwrap_or(0);
        league.allow_open_places(if latitude > Latitude::FullCrews {
            most.max(league.teams.len() / 2)
        } else {
            most
        });
        Ok(league)
    }

    fn options(&self, old: &OldMatch, latitude: Latitude) -> Vec<Booking> {
        let (league, cell) = (&self.league, old.cell);
        let mut options =
            if old.is_postponed() { league.bookings(cell) } else { league.bookings_as_drawn(cell) };
        let own = old.booking.filter(|booking| !options.contains(booking));
        if old.is_kept() {
            return own.map_or(options, |own| vec![own]);
        }
        let is_agreed = |booking: &Booking| booking.source == Source::Agreed;
        let successor = old.lost.and_then(|day| league.day_in_place_of(cell.pair(), day));
        let has_gone = |booking: &Booking| match successor {
            Some((day, _)) => booking.day != Some(day),
            None if old.lost_with_its_round(league).is_some() => false,
            None => old.lost.is_some() && booking.day <= old.lost,
        };
        // A day in place of a home date is agreed too, but the match may have had and lost it.
        let has_a_to = league.calendar.postponed.get(&cell).is_some_and(|own| own.to.is_some());
        if old.is_postponed() || own.is_some() {
            options.retain(|booking| {
                (is_agreed(booking) && (has_a_to || !has_gone(booking)))
                    || old.booking == Some(*booking)
                    || !(league.is_past(booking) || has_gone(booking))
            });
        }
        let may_wait = match latitude {
            _ if old.is_postponed() => !options.iter().any(is_agreed),
            _ if !old.stated.is_arranged() => true,
            Latitude::PutOff => self.is_barred(old),
            latitude => latitude == Latitude::Forced,
        };
        options.extend(own);
        options.extend(
            (may_wait && league.gone_from(cell.pair()).is_none()).then(|| league.unarranged(cell)),
        );
        options
    }

    /// Whether a match to come cannot be played as it stands, for a team's absence, a closure or its day having gone.
    pub(super) fn is_barred(&self, old: &OldMatch) -> bool {
        let league = &self.league;
        let Some(booking) = old.booking.filter(|booking| !league.is_past(booking)) else {
            return old.state != State::Void;
        };
        league.hard_requirements().any(|requirement| {
            let ResolvedRule::Absent { who, when } = &requirement.rule else { return false };
            let is_theirs = match *who {
                Absentee::Team(team) => old.cell.has(team),
                Absentee::Host(team) => old.cell.home == team,
                Absentee::Ground(ground) => booking.ground == ground,
                Absentee::Referee(_) => false,
            };
            is_theirs && league.is_barred(when, &booking)
        })
    }
}

impl OldMatch {
    /// Its referees were appointed for that day, even if they were typed in.
    pub(super) fn has_lost_its_day(&self) -> bool {
        self.is_postponed() && self.booking.is_none()
    }

    /// A played match may have had one name twice, or one too many.
    pub(super) fn distinct_crew(&self, league: &League) -> Vec<usize> {
        let (mut seen, size) =
            (BTreeSet::new(), league.staffing(self.cell.home, self.cell.away).crew);
        self.crew.iter().copied().filter(|&referee| seen.insert(referee)).take(size).collect()
    }
}
