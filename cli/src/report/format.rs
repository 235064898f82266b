//! The forms in which a schedule is published, chosen by the name of the output.

use std::path::{Path, is_separator};

use matchday_model::Instance;
use matchday_model::publish::check_dated;

use super::html;
use super::scored::{Claim, ScoredSchedule};
use crate::failure::{Failure, Result};
use crate::files;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PublishFormat {
    Html,
    Csv,
    Xlsx,
    Calendar,
    /// A folder with a calendar for each team and each referee.
    Calendars,
}

impl PublishFormat {
    pub fn of(path: &Path) -> Option<Self> {
        match files::extension(path).as_str() {
            _ if path.to_string_lossy().ends_with(is_separator) => Some(Self::Calendars),
            "html" | "htm" => Some(Self::Html),
            "csv" => Some(Self::Csv),
            "xlsx" => Some(Self::Xlsx),
            "ics" => Some(Self::Calendar),
            _ => None,
        }
    }

    /// Fails, before any work is done, if the output cannot be made or would replace an input.
    pub fn check(self, path: &Path, instance: &Instance, inputs: &[&Path]) -> Result<()> {
        if matches!(self, Self::Calendar | Self::Calendars) {
            check_dated(instance).map_err(|error| Failure::in_file(path, error))?;
        }
        if self != Self::Calendars {
            files::check_output(path, inputs)?;
            return files::check_not_a_league(path);
        }
        files::create_folder(path)?;
        files::check_output(&path.join("team.ics"), inputs)
    }

    pub fn write(
        self,
        path: &Path,
        instance: &Instance,
        subject: &ScoredSchedule,
        proof: Option<Claim>,
        baseline: Option<&ScoredSchedule>,
    ) -> Result<()> {
        let publication = &subject.publication;
        match self {
            Self::Html => files::write(path, html::page(instance, subject, proof, baseline)?),
            Self::Csv => files::write(path, publication.to_csv()?),
            Self::Xlsx => files::write(path, publication.to_xlsx()?),
            Self::Calendar => files::write(path, publication.to_calendar()?),
            Self::Calendars => (publication.to_calendars()?.iter()).try_for_each(|calendar| {
                files::write(&path.join(&calendar.file_name), &calendar.text)
            }),
        }
    }
}
