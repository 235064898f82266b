//! The flags that name a new league and its file.

use std::path::PathBuf;

use matchday_model::league::LeagueFile;
use matchday_model::tables::Draft;

use crate::failure::{Exit, Result};
use crate::league_form::{LeagueForm, write_league};
use crate::view::count;
use crate::{files, terminal};

// What a new league is called, and where it goes.
#[derive(clap::Args)]
pub struct NewLeagueArgs {
    /// The league's name [default: its file's]
    #[arg(long)]
    name: Option<String>,
    /// The league to write: .toml, .json, or .xlsx for a workbook [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
}

impl NewLeagueArgs {
    /// Calendars tell leagues apart by their names, so two files should not share one.
    pub fn name(&self) -> Option<&str> {
        let stem = || self.output.as_ref()?.file_stem()?.to_str();
        self.name.as_deref().or(stem().filter(|stem| !stem.eq_ignore_ascii_case("league")))
    }

    pub fn write(&self, draft: &Draft, inputs: &[PathBuf]) -> Result<Exit> {
        draft.notes.iter().for_each(|note| terminal::note(format_args!("note: {note}")));
        let Some(path) = &self.output else {
            terminal::print_bytes(draft.toml.as_bytes());
            return Ok(Exit::Success);
        };
        files::check_output(path, inputs)?;
        let contents = match LeagueForm::of(path)? {
            LeagueForm::Toml => draft.toml.clone().into(),
            // Its comments are about editing TOML.
            form => form.contents(&LeagueFile::from_toml(&draft.toml)?.without_notes())?,
        };
        write_league(path, &contents, self.force)?;
        let (league, path) = (&draft.league, path.display());
        terminal::say(format_args!(
            "wrote {path}: {}, {}, {}\nnext: matchday solve {path} -o season.json -o season.html",
            count(league.teams().len(), "team"),
            count(league.rounds(), "round"),
            count(league.referees().len(), "referee")
        ));
        Ok(Exit::Success)
    }
}
