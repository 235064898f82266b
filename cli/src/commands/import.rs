//! `matchday import`.

use std::path::PathBuf;

use matchday_model::tables::Import;

use crate::arguments::{NewLeagueArgs, Pair, TableArgs, file_of, pair, roster, with_columns};
use crate::failure::{Exit, Result};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  matchday import fixture.csv -o league.toml
  matchday import fixture.xlsx --referees referees.csv --time-zone Europe/London -o league.toml
  matchday import fixture.csv --alias \"Man Utd=Man United\" --dates day-first -o league.toml
  matchday import export.xls --accept -o league.toml")]
pub struct Args {
    /// A table with a row for each match: its teams, and its round or its date
    fixture: PathBuf,
    #[command(flatten)]
    destination: NewLeagueArgs,
    /// The number of referees, their names, or a file that lists them [default: the fixture's]
    #[arg(long, num_args = 1..)]
    referees: Vec<String>,
    /// A table that gives the teams their divisions, grounds, cities, coordinates, levels or groups
    #[arg(long, value_name = "FILE")]
    teams: Option<PathBuf>,
    /// As --column, for the table of teams
    #[arg(long, value_name = "FIELD=HEADING", value_parser = pair, requires = "teams")]
    team_column: Vec<Pair>,
    /// Read one spelling of a team or referee as another
    #[arg(long, value_name = "SPELLING=NAME", value_parser = pair)]
    alias: Vec<Pair>,
    /// The league's zone, such as Europe/London; times in UTC are converted to it
    #[arg(long, value_name = "ZONE")]
    time_zone: Option<String>,
    #[command(flatten)]
    table: TableArgs,
}

pub fn run(args: Args) -> Result<Exit> {
    let mut inputs = vec![args.fixture.clone()];
    let mut import = Import::new(args.table.source(&args.fixture)).grades(&args.destination.grades);
    if !args.referees.is_empty() {
        let referees = roster(&args.referees, |path| args.table.other_source(path));
        inputs.extend(file_of(&referees));
        import = import.referees(referees);
    }
    if let Some(teams) = args.teams {
        import = import.teams(with_columns(args.table.other_source(&teams), &args.team_column));
        inputs.push(teams);
    }
    if let Some(name) = args.destination.name() {
        import = import.name(name);
    }
    if let Some(zone) = args.time_zone {
        import = import.time_zone(zone);
    }
    let import =
        args.alias.iter().fold(import, |import, (spelling, name)| import.alias(spelling, name));
    args.destination.write(import.draft()?, &inputs)
}
