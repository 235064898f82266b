//! One schedule, ready to be written in any form.

use std::path::Path;

use matchday_model::jiff::Timestamp;
use matchday_model::league::Schedule;
use matchday_model::publish::{CalendarFile, CalendarFolder, Publication};
use matchday_model::{Instance, Outcome};

use super::form::Form;
use super::notice::Notice;
use crate::{Result, invalid};

/// One schedule, with all that its outputs say beside it.
pub struct Edition {
    pub(super) instance: Instance,
    pub(super) publication: Publication,
    /// Set beside it in the report.
    pub(super) baseline: Option<Publication>,
    pub(super) notice: Option<Notice>,
}

impl Edition {
    /// The schedule of a solve, written at `now`; `None` if the solve found none.
    pub fn of(outcome: &Outcome, now: Timestamp) -> Result<Option<Self>> {
        let Some(publication) = Publication::of(outcome)? else { return Ok(None) };
        let publication =
            if outcome.is_repeatable() { publication.repeatable() } else { publication.at(now) };
        Ok(Some(Self::new(outcome.instance(), publication)))
    }

    pub(super) fn new(instance: &Instance, publication: Publication) -> Self {
        Self { instance: instance.clone(), publication, baseline: None, notice: None }
    }

    /// Says which schedule the clubs had, so that calendars cancel what has gone.
    #[must_use]
    pub fn replacing(self, published: &Schedule) -> Self {
        Self { publication: self.publication.replacing(published), ..self }
    }

    /// Gives it what [`Form::Notice`] writes.
    #[must_use]
    pub fn with_notice(self, notice: Notice) -> Self {
        Self { notice: Some(notice), ..self }
    }

    /// Its matches.
    pub fn schedule(&self) -> &Schedule {
        self.publication.schedule()
    }

    /// The schedule with every day, start and place stated, as JSON that can be read back.
    pub fn stated(&self) -> String {
        let matches = serde_json::to_string(self.schedule().matches());
        format!("{{\"matches\": {}}}\n", matches.expect("a match's keys are strings"))
    }

    /// The contents of a file. `published` are the calendars that it replaces or, for the clubs'
    /// page, those that it offers, which are found at `calendar_folder` from the page.
    pub fn file(
        &self,
        form: Form,
        published: &[CalendarFile],
        calendar_folder: Option<&Path>,
    ) -> Result<Vec<u8>> {
        let (instance, publication) = (&self.instance, &self.publication);
        let missing = || invalid("the schedule has no such file");
        Ok(match form {
            Form::Csv => publication.to_csv()?.into(),
            Form::Xlsx => publication.to_xlsx()?,
            Form::Report => publication.to_report(self.baseline.as_ref())?.into(),
            Form::ClubsPage => {
                // A season without dates has a page all the same.
                let calendars = self.calendars(published).unwrap_or_default();
                publication.to_clubs_page(&calendars.files, calendar_folder)?.into()
            }
            Form::Calendar => {
                publication.update_calendar(published.first().map_or("", |it| &it.text))?.into()
            }
            Form::Solution => match (instance.robinx(), instance.umpires()) {
                (Some(robinx), _) => robinx.write_solution(self.schedule())?.into(),
                (_, umpires) => {
                    umpires.ok_or_else(missing)?.write_solution(self.schedule())?.into()
                }
            },
            Form::Notice => self.notice.as_ref().ok_or_else(missing)?.to_string().into(),
            // The first is the outcome's own, and the second is no single file.
            Form::Json | Form::Calendars => return Err(missing()),
        })
    }

    /// What brings a folder that holds the calendars `published` up to date.
    pub fn calendars(&self, published: &[CalendarFile]) -> Result<CalendarFolder> {
        self.publication.update_calendars(published)
    }
}
