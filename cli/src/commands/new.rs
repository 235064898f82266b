//! `matchday new`.

use matchday_model::tables::{Source, Starter};

use crate::arguments::{NewLeagueArgs, TableArgs, file_of, roster};
use crate::failure::{Exit, Result};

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
    destination: NewLeagueArgs,
    #[command(flatten)]
    table: TableArgs,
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
    args.destination.write(&starter.draft()?, &inputs)
}
