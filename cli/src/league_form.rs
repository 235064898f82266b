//! The forms in which a league is written, chosen by the name of the file.

use std::fs;
use std::path::Path;

use matchday_model::league::LeagueFile;

use crate::failure::{Failure, Result};
use crate::files;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LeagueForm {
    Toml,
    Json,
    Workbook,
}

impl LeagueForm {
    pub fn of(path: &Path) -> Result<Self> {
        let cause = "the name of a league file must end in .toml, .xlsx or .json";
        match files::extension(path).as_str() {
            "toml" => Ok(Self::Toml),
            "json" => Ok(Self::Json),
            "xlsx" => Ok(Self::Workbook),
            end @ ("xls" | "ods") => {
                let help = format!(
                    "write .xlsx; a spreadsheet can save that as .{end}, which is read too"
                );
                Err(Failure::in_file(path, format_args!("{cause}\n  help: {help}")))
            }
            _ => Err(Failure::in_file(path, cause)),
        }
    }

    pub fn contents(self, file: &LeagueFile) -> Result<Vec<u8>> {
        Ok(match self {
            Self::Toml => file.to_toml().into(),
            Self::Json => file.to_json().into(),
            Self::Workbook => file.to_xlsx()?,
        })
    }
}

/// A league is edited by hand, so a file that is there may hold work that is nowhere else.
pub fn write_league(path: &Path, contents: &[u8], force: bool) -> Result<()> {
    if !force && fs::read(path).is_ok_and(|old| !old.is_empty() && old != contents) {
        return Err(Failure::in_file(path, "it exists already\n  help: add --force to replace it"));
    }
    files::write(path, contents)
}
