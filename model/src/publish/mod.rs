//! Writes a schedule for people to use: CSV, an xlsx workbook, calendars, the report and the page
//! for the clubs.
//!
//! ```
//! use matchday_model::Instance;
//! use matchday_model::league::{League, Match, Schedule};
//! use matchday_model::publish::Publication;
//!
//! let instance = Instance::from(League::builder().teams(["Ash", "Elm"]).build()?);
//! let schedule = Schedule::new([Match::new(1, "Ash", "Elm"), Match::new(2, "Elm", "Ash")]);
//! let csv = Publication::new(&instance, &schedule)?.to_csv()?;
//! assert!(csv.contains("Round,Home,Away") && csv.contains("\r\n2,Elm,Ash"));
//! # Ok::<(), matchday_model::Error>(())
//! ```

mod byes;
#[cfg(feature = "calendar")]
mod calendar;
mod csv;
mod edits;
mod entry;
#[cfg(feature = "pages")]
mod pages;
mod sheets;
#[cfg(test)]
mod tests;
mod validity;
#[cfg(feature = "xlsx")]
mod workbook;

use jiff::Timestamp;

use crate::instance::Instance;
use crate::schedule::{Cost, Schedule};
use crate::{Error, ErrorKind, Outcome};
pub use byes::{Bye, byes};
#[cfg(feature = "calendar")]
pub use calendar::{CalendarFile, CalendarFolder, Redraw, check_dated};
pub use edits::overruled_edits;
pub use entry::{CrewPlace, Entry};
pub use validity::{excused_rules, left_open, validity};

/// A schedule with the days, times and places that its league gives it.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "pages"), expect(dead_code, reason = "only the pages read it all"))]
pub struct Publication {
    instance: Instance,
    schedule: Schedule,
    entries: Vec<Entry>,
    /// The schedule that this one takes the place of.
    replaced: Option<Schedule>,
    /// What the report calls it beside another.
    label: String,
    /// What a search has proved that no schedule costs less than.
    bound: Option<Cost>,
    /// When the files say that they were made, if not now.
    stamp: Option<Timestamp>,
}

impl Publication {
    /// Fails if the schedule names a team or a referee that the league does not have.
    pub fn new(instance: &Instance, schedule: &Schedule) -> Result<Self, Error> {
        let league = instance.league();
        let schedule = match league {
            Some(league) => league.canonical(schedule)?,
            None => schedule.clone(),
        };
        let mut entries: Vec<_> = schedule
            .matches()
            .iter()
            .map(|played| Entry::new(played, league, schedule.played))
            .collect();
        entries.sort_by(Entry::cmp_in_a_season);
        let (replaced, label, bound, stamp) = Default::default();
        Ok(Self { instance: instance.clone(), schedule, entries, replaced, label, bound, stamp })
    }

    /// The schedule of a solve, with what was proved of it; `None` if it found no schedule.
    pub fn of(outcome: &Outcome) -> Result<Option<Self>, Error> {
        let Some(schedule) = outcome.schedule() else { return Ok(None) };
        Ok(Some(Self { bound: outcome.bound(), ..Self::new(outcome.instance(), schedule)? }))
    }

    /// Names the schedule, for a report that sets two side by side.
    #[must_use]
    pub fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// Stamps the workbook and the calendars with this time, and not with the system's.
    #[must_use]
    pub fn at(self, now: Timestamp) -> Self {
        Self { stamp: Some(now), ..self }
    }

    /// Says which schedule the clubs had before, so that calendars cancel what has gone from them.
    /// It may name teams and referees that have left the league.
    #[must_use]
    pub fn replacing(self, old: &Schedule) -> Self {
        Self { replaced: Some(old.clone()), ..self }
    }

    /// Stamps the workbook and the calendars with 1 January 2000 in place of the present time, so
    /// that one schedule always gives the same bytes.
    #[must_use]
    pub fn repeatable(self) -> Self {
        const START_OF_2000: Timestamp = Timestamp::constant(946_684_800, 0);
        self.at(START_OF_2000)
    }

    /// The matches, by round, day, time and court, with aliases replaced by names.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The schedule in the league's own spelling, with every day, start and place that is known.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// The teams that rest in each round, as [`byes()`] gives them.
    pub fn byes(&self) -> Vec<Bye<'_>> {
        byes(&self.instance, &self.schedule)
    }

    /// The fixture as CSV, which begins with a byte-order mark so that Excel reads its accents.
    pub fn to_csv(&self) -> Result<String, Error> {
        let sheet = sheets::fixture(&Vec::from_iter(&self.entries), &[]).without("Day");
        csv::write(&sheet).map_err(|cause| cannot_write("CSV", &*cause))
    }

    /// A workbook with the fixture, and the matches of each team, referee and division.
    #[cfg(feature = "xlsx")]
    pub fn to_xlsx(&self) -> Result<Vec<u8>, Error> {
        workbook::write(self).map_err(|cause| cannot_write("xlsx", &cause))
    }

    #[cfg(any(feature = "xlsx", feature = "calendar"))]
    fn made(&self) -> Timestamp {
        self.stamp.unwrap_or_else(|| crate::World::now(&crate::System))
    }
}

fn cannot_write(format: &str, cause: &dyn std::error::Error) -> Error {
    Error::new(ErrorKind::Limit, format!("the schedule cannot be written as {format}: {cause}"))
}
