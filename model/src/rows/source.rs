//! Where a table is, and what to do where it could be read in two ways.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use jiff::civil::Date;
use matchday_sheets::when::dates::DateOrder;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A CSV file or a workbook, and how to read it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Source {
    /// The file, relative to the league file.
    file: PathBuf,
    /// The sheet of a workbook.
    pub(super) sheet: Option<String>,
    /// The order of day, month and year in dates such as 01/02/26.
    pub(super) dates: Option<DateOrder>,
    /// The encoding of a CSV file, such as "windows-1250".
    pub(super) encoding: Option<String>,
    /// The heading of the column that holds each field, such as { name = "Club" }.
    #[serde(default)]
    pub(super) columns: BTreeMap<String, String>,
    /// Keeps only the rows with these values, such as { Country = "England" }.
    #[serde(default)]
    pub(super) only: BTreeMap<String, String>,
    /// Works out a fixture's rounds from its dates, even if it has a column of rounds.
    #[serde(default)]
    pub(super) rounds_from_dates: bool,
    /// What a fixture writes in place of an opponent for a bye, such as ["Free"].
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) byes: Vec<String>,
    /// What a row, a cross or a yes means in a table of availability.
    pub(super) means: Option<Sense>,
    /// Takes the proposed reading wherever the table could be read in two ways.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) accept: bool,
    /// Reads only the columns whose headings are sure.
    #[serde(skip)]
    pub(super) is_cautious: bool,
    /// Reads every sheet that fits, if several fit alike.
    #[serde(skip)]
    pub(super) joins_sheets: bool,
    /// The first and the last day that the league is known to have.
    #[serde(skip)]
    pub(super) season: Option<(Date, Date)>,
}

/// What a row, a cross or a yes means in a table of availability.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Sense {
    /// They can come then, and at no other time.
    Available,
    /// They cannot come then.
    Unavailable,
}

impl Source {
    /// A file whose layout is to be detected.
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self { file: file.into(), ..Self::default() }
    }

    /// The path of the file.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// Takes a relative path as starting from `folder`.
    pub fn relative_to(mut self, folder: &Path) -> Self {
        self.file = folder.join(self.file);
        self
    }

    /// Reads this sheet of a workbook.
    pub fn sheet(mut self, name: impl Into<String>) -> Self {
        self.sheet = Some(name.into());
        self
    }

    /// Reads dates in this order.
    pub fn dates(mut self, order: DateOrder) -> Self {
        self.dates = Some(order);
        self
    }

    /// Decodes a CSV file that has no byte-order mark with this encoding.
    pub fn encoding(mut self, label: impl Into<String>) -> Self {
        self.encoding = Some(label.into());
        self
    }

    /// Reads `field` from the column under `heading`, or from none if that is empty.
    pub fn column(mut self, field: impl Into<String>, heading: impl Into<String>) -> Self {
        self.columns.insert(field.into(), heading.into());
        self
    }

    /// Keeps only the rows that have `value` under `heading`.
    pub fn only(mut self, heading: impl Into<String>, value: impl Into<String>) -> Self {
        self.only.insert(heading.into(), value.into());
        self
    }

    /// Works out a fixture's rounds from its dates, even if it has a column of rounds.
    pub fn rounds_from_dates(mut self) -> Self {
        self.rounds_from_dates = true;
        self
    }

    /// Reads a match against `marker` as a bye.
    pub fn bye(mut self, marker: impl Into<String>) -> Self {
        self.byes.push(marker.into());
        self
    }

    /// Says what a row, a cross or a yes means in a table of availability.
    pub fn means(mut self, sense: Sense) -> Self {
        self.means = Some(sense);
        self
    }

    /// Takes the proposed reading wherever the table could be read in two ways.
    pub fn accept(mut self) -> Self {
        self.accept = true;
        self
    }

    /// With its path as a league file has it: in Unicode, and with the forward slashes that every
    /// system takes.
    pub(crate) fn portable(self) -> Self {
        Self { file: self.file.to_string_lossy().replace('\\', "/").into(), ..self }
    }

    /// For a table of matches that may lie on several sheets.
    pub(crate) fn joining_sheets(self) -> Self {
        Self { joins_sheets: true, ..self }
    }

    /// Reads dates that have no year as near to these days of the league.
    pub(crate) fn near(self, days: impl Iterator<Item = Date> + Clone) -> Self {
        Self { season: days.clone().min().zip(days.max()), ..self }
    }
}
