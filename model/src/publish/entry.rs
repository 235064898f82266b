//! One match as it is published.

use std::cmp::Ordering;
use std::fmt;

use jiff::civil::{Date, Time};

use crate::league::{League, TimeAndPlace};
use crate::rows::TO_BE_ARRANGED;
use crate::rows::fixture::marks::OPEN;
use crate::schedule::{Match, Past};

/// One match as it is published.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Its round, from 1.
    pub round: usize,
    /// Its day, or that of the first game of its series.
    pub date: Option<Date>,
    /// Its local starting time.
    pub time: Option<Time>,
    /// The host's division, if the league has several.
    pub division: Option<String>,
    /// The host.
    pub home: String,
    /// The visitor.
    pub away: String,
    /// The ground, or else the city.
    pub venue: Option<String>,
    /// The court, pitch or table.
    pub court: Option<String>,
    /// The places in its crew, in order.
    pub crew: Vec<CrewPlace>,
    /// How long each of its games lasts, if it is a league's match.
    pub minutes: Option<usize>,
    /// Whether the league has put it off, so that its day is later than that of its round.
    pub is_postponed: bool,
    /// Whether it has no day yet, and so no start and no crew.
    pub is_to_be_arranged: bool,
    /// Its name, which it keeps through every repair, if it is a league's match.
    pub id: Option<String>,
    pub(super) stamp: Option<String>,
}

/// One place in a crew. It prints as `Kim` or `(open)`, and with a role as `Kim (Plate)` or
/// `Plate (open)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CrewPlace {
    /// `None` if the place is open.
    pub referee: Option<String>,
    /// `None` if crews have no roles.
    pub role: Option<String>,
}

impl Entry {
    pub(super) fn new(played: &Match, league: Option<&League>, past: Option<Past>) -> Self {
        let roles = league.map(|league| league.places_of(played)).unwrap_or_default();
        let mut booked = league.map(|league| league.time_and_place_of(played)).unwrap_or_default();
        if let Some((league, past)) = league.zip(past).filter(|_| played.stamp.is_some())
            && league.booking_of(played).is_some_and(|booking| booking.is_over(past))
        {
            // A played match does not gain a start or a ground that the league has since got.
            let is_gained = played.ground.is_none() && league.ground_of(&played.home).is_some();
            (booked.kick_off, booked.venue) =
                (played.kick_off, booked.venue.filter(|_| !is_gained));
        }
        let crew = played.crew().enumerate().map(|(place, referee)| CrewPlace {
            referee: referee.map(str::to_owned),
            role: roles.get(place).map(|&role| role.to_owned()),
        });
        Self {
            round: played.round,
            date: booked.date.filter(|_| !played.to_be_arranged),
            time: booked.kick_off.filter(|_| !played.to_be_arranged),
            division: league.and_then(|league| league.division_of(&played.home)).map(str::to_owned),
            home: played.home.clone(),
            away: played.away.clone(),
            venue: booked.venue.map(str::to_owned),
            court: booked.court.map(str::to_owned),
            crew: crew.collect(),
            minutes: league.map(|league| league.minutes_of(played)),
            is_postponed: league.is_some_and(|league| league.is_postponed(played)),
            is_to_be_arranged: played.to_be_arranged,
            id: played.id.clone(),
            stamp: played.stamp.clone(),
        }
    }

    /// A match that is to be arranged comes last in its round.
    pub(super) fn cmp_in_a_season(&self, other: &Self) -> Ordering {
        let in_a_round = || self.time_and_place().cmp_in_a_round(&other.time_and_place());
        let [own, others] = [self, other].map(|entry| (entry.round, entry.is_to_be_arranged));
        own.cmp(&others).then_with(in_a_round)
    }

    fn time_and_place(&self) -> TimeAndPlace<'_> {
        let (venue, court) = (self.venue.as_deref(), self.court.as_deref());
        TimeAndPlace { date: self.date, kick_off: self.time, venue, court }
    }

    /// The venue and the court, as "Sports Hall, court 2" or "Park, Field 1".
    pub fn place(&self) -> Option<String> {
        self.time_and_place().place()
    }

    /// The referees who are appointed to it.
    pub fn referees(&self) -> impl Iterator<Item = &str> {
        self.crew.iter().filter_map(|place| place.referee.as_deref())
    }

    /// `to be arranged` or `postponed`, if it is either.
    pub fn status(&self) -> Option<&'static str> {
        let postponed = self.is_postponed.then_some("postponed");
        self.is_to_be_arranged.then_some(TO_BE_ARRANGED).or(postponed)
    }

    /// Each place in the crew, as it prints.
    #[cfg(any(feature = "xlsx", feature = "calendar", feature = "pages"))]
    pub(super) fn crew_words(&self) -> Vec<String> {
        self.crew.iter().map(CrewPlace::to_string).collect()
    }
}

impl CrewPlace {
    /// The referee, or `(open)`.
    pub fn name(&self) -> &str {
        self.referee.as_deref().unwrap_or(OPEN)
    }
}

impl fmt::Display for CrewPlace {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.referee, &self.role) {
            (Some(name), Some(role)) => write!(out, "{name} ({role})"),
            (None, Some(role)) => write!(out, "{role} {OPEN}"),
            (_, None) => out.write_str(self.name()),
        }
    }
}
