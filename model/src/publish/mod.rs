//! Writes a schedule for people to use: CSV, an xlsx workbook and calendars.
//!
//! ```
//! use matchday_model::Instance;
//! use matchday_model::league::{League, Match, Schedule};
//! use matchday_model::publish::Publication;
//!
//! let instance = Instance::from(League::builder().teams(["Ash", "Elm"]).build()?);
//! let schedule = Schedule::new([Match::new(1, "Ash", "Elm"), Match::new(2, "Elm", "Ash")]);
//! let csv = Publication::new(&instance, &schedule)?.to_csv()?;
//! assert!(csv.ends_with("Round,Home,Away\r\n1,Ash,Elm\r\n2,Elm,Ash\r\n"));
//! # Ok::<(), matchday_model::Error>(())
//! ```

#[cfg(feature = "calendar")]
mod calendar;
mod csv;
#[cfg(feature = "xlsx")]
mod personal_sheets;
mod sheets;
#[cfg(test)]
mod tests;
#[cfg(feature = "xlsx")]
mod xlsx;

use jiff::Timestamp;
use jiff::civil::{Date, Time};

use crate::instance::Instance;
use crate::league::{League, TimeAndPlace};
use crate::schedule::{Match, Schedule};
use crate::{Error, ErrorKind};

/// A schedule with the days, times and places that its league gives it.
#[derive(Clone, Debug)]
#[cfg_attr(
    not(any(feature = "xlsx", feature = "calendar")),
    expect(dead_code, reason = "CSV needs only the entries")
)]
pub struct Publication {
    instance: Instance,
    entries: Vec<Entry>,
    /// When the files say that they were made, if not now.
    stamp: Option<Timestamp>,
}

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
    /// The crew.
    pub referees: Vec<String>,
    /// The role of each of the crew; empty if crews have no roles.
    pub roles: Vec<String>,
}

/// The calendar of one team or one referee.
#[cfg(feature = "calendar")]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CalendarFile {
    /// A name that is safe on any system and that no other of the league's calendars has, such as
    /// `team-nublense.ics`.
    pub file_name: String,
    /// Its contents.
    pub text: String,
}

/// Fails if `instance` has no dates, so that a caller can say so before a long search.
#[cfg(feature = "calendar")]
pub fn check_dated(instance: &Instance) -> Result<(), Error> {
    calendar::dated_league(instance).map(drop)
}

impl Publication {
    /// Fails if the schedule names a team or a referee that the league does not have.
    pub fn new(instance: &Instance, schedule: &Schedule) -> Result<Self, Error> {
        let league = instance.league();
        let proper = league.map(|league| league.canonical(schedule)).transpose()?;
        let matches = proper.as_ref().unwrap_or(schedule).matches();
        let mut entries: Vec<_> = matches.iter().map(|played| Entry::new(played, league)).collect();
        entries.sort_by(|one, other| {
            let in_a_round = || one.time_and_place().cmp_in_a_round(&other.time_and_place());
            one.round.cmp(&other.round).then_with(in_a_round)
        });
        Ok(Self { instance: instance.clone(), entries, stamp: None })
    }

    /// Stamps the workbook and the calendars with 1 January 2000 in place of the present time, so
    /// that one schedule always gives the same bytes.
    #[must_use]
    pub fn repeatable(self) -> Self {
        const START_OF_2000: Timestamp = Timestamp::constant(946_684_800, 0);
        Self { stamp: Some(START_OF_2000), ..self }
    }

    /// The matches, by round, day, time and court, with aliases replaced by names.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The fixture as CSV, which begins with a byte-order mark so that Excel reads its accents.
    pub fn to_csv(&self) -> Result<String, Error> {
        csv::write(&sheets::fixture(&self.entries)).map_err(|cause| cannot_write("CSV", &*cause))
    }

    /// A workbook with the fixture, each team's matches and each referee's.
    #[cfg(feature = "xlsx")]
    pub fn to_xlsx(&self) -> Result<Vec<u8>, Error> {
        xlsx::write(self.instance.name(), &self.entries, self.made())
            .map_err(|cause| cannot_write("xlsx", &cause))
    }

    /// The whole season as an iCalendar file. The league must have dates.
    #[cfg(feature = "calendar")]
    pub fn to_calendar(&self) -> Result<String, Error> {
        calendar::whole(&self.instance, &self.entries, self.made())
    }

    /// An iCalendar file for each team and each referee. The league must have dates.
    #[cfg(feature = "calendar")]
    pub fn to_calendars(&self) -> Result<Vec<CalendarFile>, Error> {
        calendar::personal(&self.instance, &self.entries, self.made())
    }

    #[cfg(any(feature = "xlsx", feature = "calendar"))]
    fn made(&self) -> Timestamp {
        self.stamp.unwrap_or_else(Timestamp::now)
    }
}

impl Entry {
    fn new(played: &Match, league: Option<&League>) -> Self {
        let roles = league.map(|league| league.roles_of(played)).unwrap_or_default();
        let booked = league.map(|league| league.time_and_place_of(played)).unwrap_or_default();
        Self {
            round: played.round,
            date: booked.date,
            time: booked.kick_off,
            division: league.and_then(|league| league.division_of(&played.home)).map(str::to_owned),
            home: played.home.clone(),
            away: played.away.clone(),
            venue: booked.venue.map(str::to_owned),
            court: booked.court.map(str::to_owned),
            referees: played.referees.clone(),
            roles: roles.into_iter().map(str::to_owned).collect(),
        }
    }

    fn time_and_place(&self) -> TimeAndPlace<'_> {
        let (venue, court) = (self.venue.as_deref(), self.court.as_deref());
        TimeAndPlace { date: self.date, kick_off: self.time, venue, court }
    }

    /// The venue and the court, as "Sports Hall, court 2" or "Park, Field 1".
    pub fn place(&self) -> Option<String> {
        crate::text::words::place(self.venue.as_deref(), self.court.as_deref())
    }

    /// Each of the crew, followed by any role in brackets.
    pub fn crew(&self) -> impl Iterator<Item = String> {
        self.referees.iter().enumerate().map(|(place, name)| match self.roles.get(place) {
            Some(role) => format!("{name} ({role})"),
            None => name.clone(),
        })
    }
}

fn cannot_write(format: &str, cause: &dyn std::error::Error) -> Error {
    Error::new(ErrorKind::Limit, format!("the schedule cannot be written as {format}: {cause}"))
}
