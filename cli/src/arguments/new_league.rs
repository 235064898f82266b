//! The flags that `new` and `import` share.

use std::path::PathBuf;

use matchday_app::{LeagueForm, NewLeague, count};
use matchday_model::System;
use matchday_model::tables::Draft;

use crate::failure::{Exit, Result};
use crate::files::Plan;
use crate::shell::quoted;
use crate::terminal;

// What a new league is called, how it grades, and where it goes.
#[derive(clap::Args)]
pub struct NewLeagueArgs {
    /// The league's name [default: its file's]
    #[arg(long)]
    name: Option<String>,
    /// The levels and qualities of the tables from worst to best, as "Level 7,Level 6,Regional"
    #[arg(long, value_delimiter = ',')]
    pub grades: Vec<String>,
    /// The league to write: .toml, .json, or .xlsx for a workbook [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Replace the file if it exists, and keep a copy of the old one
    #[arg(long)]
    force: bool,
}

impl NewLeagueArgs {
    /// Calendars tell leagues apart by their names, so two files should not share one.
    pub fn name(&self) -> Option<&str> {
        let stem = || self.output.as_ref()?.file_stem()?.to_str();
        self.name.as_deref().or(stem().filter(|stem| !stem.eq_ignore_ascii_case("league")))
    }

    pub fn write(&self, draft: Draft, inputs: &[PathBuf]) -> Result<Exit> {
        let form = self.output.as_deref().map_or(Ok(LeagueForm::Toml), LeagueForm::of)?;
        let new = NewLeague::new(&System, draft, form)?;
        new.notes.iter().for_each(|note| terminal::note(format_args!("note: {note}")));
        let Some(path) = &self.output else {
            terminal::print_bytes(&new.contents);
            return Ok(Exit::Success);
        };
        Plan::new(inputs).league(path, &new.contents, self.force)?.write(&new.contents)?;
        terminal::say(format_args!(
            "wrote {}: {}, {}, {}\nnext: matchday solve {} -o season.json -o season.html",
            path.display(),
            count(new.teams, "team"),
            count(new.rounds, "round"),
            count(new.referees, "referee"),
            quoted(path)
        ));
        Ok(Exit::Success)
    }
}
