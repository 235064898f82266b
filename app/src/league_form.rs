//! The forms in which a league is written, and the file of a new one.

use std::path::Path;

use matchday_model::World;
use matchday_model::league::LeagueFile;
use matchday_model::tables::Draft;
use serde::{Deserialize, Serialize};

use crate::contents::extension;
use crate::{Result, invalid};

/// A form in which a league is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LeagueForm {
    /// Text, with comments.
    Toml,
    /// For programs.
    Json,
    /// An xlsx workbook.
    Workbook,
}

/// A league that was started from names, or imported from a fixture.
#[derive(Clone, Debug, Serialize)]
pub struct NewLeague {
    /// Its file.
    pub contents: Vec<u8>,
    /// How many teams it has.
    pub teams: usize,
    /// How many rounds.
    pub rounds: usize,
    /// How many referees.
    pub referees: usize,
    /// What the user should know of how it was made.
    pub notes: Vec<String>,
}

impl LeagueForm {
    /// The form that the name of a file picks.
    pub fn of(path: &Path) -> Result<Self> {
        let error = invalid("the name of a league file must end in .toml, .xlsx or .json");
        match extension(path).as_str() {
            "toml" => Ok(Self::Toml),
            "json" => Ok(Self::Json),
            "xlsx" => Ok(Self::Workbook),
            end @ ("xls" | "ods") => Err(error.in_file(path).with_help(format!(
                "write .xlsx; a spreadsheet can save that as .{end}, which is read too"
            ))),
            _ => Err(error.in_file(path)),
        }
    }

    pub(crate) fn contents(self, file: &LeagueFile) -> Result<Vec<u8>> {
        Ok(match self {
            Self::Toml => file.to_toml().into(),
            Self::Json => file.to_json().into(),
            Self::Workbook => file.to_xlsx()?,
        })
    }
}

impl NewLeague {
    /// The file of a draft from `Starter` or `Import`.
    pub fn new(world: &dyn World, draft: Draft, form: LeagueForm) -> Result<Self> {
        let Draft { toml, league, notes, .. } = draft;
        let contents = match form {
            LeagueForm::Toml => toml.into(),
            // Its comments are about editing TOML.
            form => form.contents(&LeagueFile::from_toml_in(world, &toml)?.without_notes())?,
        };
        let (teams, referees) = (league.teams().len(), league.referees().len());
        Ok(Self { contents, teams, rounds: league.rounds(), referees, notes })
    }
}
