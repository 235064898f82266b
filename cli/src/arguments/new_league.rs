//! The flags that name a new league and its file.

use std::fs;
use std::path::PathBuf;

use matchday_model::tables::Draft;

use crate::failure::{Exit, Failure, Result};
use crate::{files, terminal};

// What a new league is called, and where it goes.
#[derive(clap::Args)]
pub struct NewLeagueArgs {
    /// The league's name
    #[arg(long)]
    pub name: Option<String>,
    /// The league file to write [default: standard output]
    #[arg(short, long, value_name = "FILE.toml")]
    output: Option<PathBuf>,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
}

impl NewLeagueArgs {
    pub fn write(&self, draft: &Draft, inputs: &[PathBuf]) -> Result<Exit> {
        draft.notes.iter().for_each(|note| terminal::note(format_args!("note: {note}")));
        let Some(path) = &self.output else {
            terminal::print_bytes(draft.toml.as_bytes());
            return Ok(Exit::Success);
        };
        files::check_output(path, inputs)?;
        if files::extension(path) != "toml" {
            return Err(Failure::in_file(path, "the name of a league file must end in .toml"));
        }
        // A league file is edited by hand, so it may hold work that is nowhere else.
        if !self.force
            && fs::read(path).is_ok_and(|old| !old.is_empty() && old != draft.toml.as_bytes())
        {
            return Err(Failure::in_file(
                path,
                "it exists already\n  help: add --force to replace it",
            ));
        }
        files::write(path, &draft.toml)?;
        let (league, path) = (&draft.league, path.display());
        terminal::say(format_args!(
            "wrote {path}: {} teams, {} rounds, {} referees\nnext: matchday solve {path} -o season.json -o season.html",
            league.teams().len(),
            league.rounds(),
            league.referees().len()
        ));
        Ok(Exit::Success)
    }
}
