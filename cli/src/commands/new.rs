//! `matchday new`.

use std::fs;
use std::path::{Path, PathBuf};

use matchday_model::tables::{Draft, Roster, Source, Starter};

use super::import::TableArgs;
use crate::failure::{Exit, Failure, Result};
use crate::{files, terminal};

/// Write a commented league to start from
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  matchday new 8 -o league.toml
  matchday new Ash Birch Cedar Elm \"Old Oak\" --referees 3 -o league.toml
  matchday new --teams clubs.xlsx --referees referees.csv --start 2026-08-15 -o league.toml")]
pub struct Args {
    /// The number of teams, their names, or a file that lists them
    #[arg(value_name = "TEAMS", required_unless_present = "teams")]
    listed: Vec<String>,
    /// The same as TEAMS
    #[arg(long, num_args = 1.., conflicts_with = "listed")]
    teams: Vec<String>,
    /// The number of referees, their names, or a file that lists them
    #[arg(long, num_args = 1..)]
    referees: Vec<String>,
    /// How many times each team meets each other
    #[arg(long, value_name = "N", default_value_t = 2)]
    legs: usize,
    /// The day of the first round, as 2026-08-15; the others follow weekly
    #[arg(long, value_name = "DATE")]
    start: Option<String>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    table: TableArgs,
}

/// What a new league is called, and where it goes.
#[derive(clap::Args)]
pub struct Destination {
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

pub fn run(args: Args) -> Result<Exit> {
    let teams = roster(&[args.listed, args.teams].concat(), |path| args.table.source(path));
    let referees = roster(&args.referees, |path| Source::new(path));
    let inputs: Vec<_> = [&teams, &referees].into_iter().filter_map(file_of).collect();
    let mut starter = Starter::new(teams).referees(referees).legs(args.legs);
    if let Some(name) = &args.destination.name {
        starter = starter.name(name);
    }
    if let Some(start) = args.start {
        starter = starter.start(start);
    }
    args.destination.deliver(&starter.draft()?, &inputs)
}

/// One word is a number, a file or names with commas between; several are names.
pub fn roster(words: &[String], source: impl Fn(&Path) -> Source) -> Roster {
    let [word] = words else { return Roster::Names(words.to_vec()) };
    let path = Path::new(word);
    let is_table = ["csv", "tsv", "txt", "xlsx", "xls", "ods"].contains(&&*files::extension(path));
    match word.parse() {
        Ok(count) => Roster::Count(count),
        Err(_) if is_table || path.exists() => Roster::Table(source(path)),
        Err(_) => Roster::Names(word.split(',').map(str::to_owned).collect()),
    }
}

pub fn file_of(roster: &Roster) -> Option<PathBuf> {
    if let Roster::Table(source) = roster { Some(source.file().to_owned()) } else { None }
}

impl Destination {
    pub fn deliver(&self, draft: &Draft, inputs: &[PathBuf]) -> Result<Exit> {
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
