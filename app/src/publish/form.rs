//! The forms in which a schedule is written.

use std::path::{Path, is_separator};

use matchday_model::Instance;
use matchday_model::publish::check_dated;
use serde::{Deserialize, Serialize};

use crate::contents::extension;
use crate::{Result, invalid};

/// A form in which a schedule is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Form {
    /// The schedule file, which also says what the search proved.
    Json,
    /// The solution file of a RobinX or an umpire instance.
    Solution,
    /// A row for each match.
    Csv,
    /// A workbook.
    Xlsx,
    /// The organiser's report.
    Report,
    /// The page for the clubs.
    ClubsPage,
    /// One calendar of the whole league.
    Calendar,
    /// A folder with a calendar for each team and each referee.
    Calendars,
    /// The list of changes, as a message to the clubs.
    Notice,
}

impl Form {
    /// The form that the name of an output picks, if the instance can be written in it.
    pub fn of(path: &Path, instance: &Instance) -> Result<Self> {
        let form = match extension(path).as_str() {
            _ if path.to_string_lossy().ends_with(is_separator) => {
                check_dated(instance).map(|()| Self::Calendars)
            }
            "ics" => check_dated(instance).map(|()| Self::Calendar),
            "json" => Ok(Self::Json),
            "csv" => Ok(Self::Csv),
            "xlsx" => Ok(Self::Xlsx),
            "html" | "htm" => Ok(Self::Report),
            "xml" if instance.robinx().is_some() => Ok(Self::Solution),
            "sol" if instance.umpires().is_some() => Ok(Self::Solution),
            "xml" => Err(invalid("only a RobinX instance has .xml solutions")
                .with_help("see `matchday convert`")),
            "sol" => Err(invalid("only an umpire instance has .sol solutions")),
            _ => Err(invalid("the extension picks the format").with_help(
                "use .json, .csv, .xlsx, .ics or .html; FOLDER/ for calendars; .xml for RobinX; \
                 .sol for umpires",
            )),
        };
        form.map_err(|error| error.in_file(path))
    }

    /// Whether a schedule can be read from it again. Only these are saved during a search.
    pub fn is_read_back(self) -> bool {
        matches!(self, Self::Json | Self::Solution | Self::Csv | Self::Xlsx)
    }

    /// Whether people edit it.
    pub fn is_sheet(self) -> bool {
        matches!(self, Self::Csv | Self::Xlsx)
    }

    /// Whether people subscribe to it.
    pub fn is_calendar(self) -> bool {
        matches!(self, Self::Calendar | Self::Calendars)
    }

    /// Whether it shows the clubs the whole schedule.
    pub fn is_publication(self) -> bool {
        self.is_calendar() || self == Self::ClubsPage
    }

    /// Whether it is made to be handed to the clubs.
    pub fn is_for_clubs(self) -> bool {
        self.is_publication() || self == Self::Notice
    }
}
