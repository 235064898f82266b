//! `matchday new`.

use matchday_model::tables::{Shape, Starter};

use crate::arguments::{NewLeagueArgs, TableArgs, file_of, roster};
use crate::failure::{Exit, Result};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  matchday new -o league.xlsx
  matchday new 8 -o league.toml
  matchday new Ash Birch Cedar Elm \"Old Oak\" --referees 3 -o league.toml
  matchday new --teams clubs.xlsx --referees referees.csv --start 2026-08-15 -o league.toml
  matchday new 10 --start 2027-09-07 --end 2028-03-30 --weekdays Tuesday,Thursday -o league.toml
  matchday new 8 --shape home-nights --nights Tuesday,Thursday -o league.toml
  matchday new 12 --shape central-venue --courts 2 --times 18:30,19:30,20:30 -o league.toml
  matchday new 6 --shape festival --courts 2 --referees 3 -o league.toml")]
pub struct Args {
    /// The number of teams, their names, or a file that lists them [default with -o: samples]
    #[arg(value_name = "TEAMS", required_unless_present_any = ["teams", "output"])]
    listed: Vec<String>,
    /// The same as TEAMS
    #[arg(long, num_args = 1.., conflicts_with = "listed")]
    teams: Vec<String>,
    /// The number of referees, their names, or a file that lists them
    #[arg(long, num_args = 1..)]
    referees: Vec<String>,
    /// How many times each team meets each other [default: 2, or 1 at a festival]
    #[arg(long, value_name = "N")]
    legs: Option<usize>,
    /// The day of the first round, as 2026-08-15; the others follow weekly
    #[arg(long, value_name = "DATE")]
    start: Option<String>,
    /// The last day of the season; every division's rounds run up to it
    #[arg(long, value_name = "DATE", requires = "start")]
    end: Option<String>,
    /// The days of the week that have a round, as Tuesday,Thursday [default: that of --start]
    #[arg(long, value_name = "DAYS", value_delimiter = ',')]
    weekdays: Vec<String>,
    /// Give the matches times and places
    #[arg(long)]
    shape: Option<ShapeName>,
    /// The number of courts of a central venue or a festival [default: enough]
    #[arg(long, value_name = "N", requires = "shape")]
    courts: Option<usize>,
    /// The starts, as 18:30,19:30; home nights have one
    #[arg(long, value_delimiter = ',', requires = "shape")]
    times: Vec<String>,
    /// The home nights, as Tuesday,Thursday, which the teams take in turn
    #[arg(long, value_name = "DAYS", value_delimiter = ',', requires = "shape")]
    nights: Vec<String>,
    #[command(flatten)]
    destination: NewLeagueArgs,
    #[command(flatten)]
    table: TableArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ShapeName {
    /// Each team hosts on its own day of the week
    HomeNights,
    /// A round a week at one venue, where the solver picks each match's court and time
    CentralVenue,
    /// One round after another, all day, at one venue
    Festival,
}

pub fn run(args: Args) -> Result<Exit> {
    let has_teams = !(args.listed.is_empty() && args.teams.is_empty());
    let teams = roster(&[args.listed, args.teams].concat(), |path| args.table.source(path));
    let referees = roster(&args.referees, |path| args.table.other_source(path));
    let inputs: Vec<_> = [&teams, &referees].into_iter().filter_map(file_of).collect();
    let starter = if has_teams { Starter::new(teams) } else { Starter::sample() };
    let mut starter = starter
        .times(args.times)
        .nights(args.nights)
        .weekdays(args.weekdays)
        .grades(&args.destination.grades);
    if !args.referees.is_empty() {
        starter = starter.referees(referees);
    }
    if let Some(legs) = args.legs {
        starter = starter.legs(legs);
    }
    if let Some(shape) = args.shape {
        starter = starter.shape(match shape {
            ShapeName::HomeNights => Shape::HomeNights,
            ShapeName::CentralVenue => Shape::CentralVenue,
            ShapeName::Festival => Shape::Festival,
        });
    }
    if let Some(courts) = args.courts {
        starter = starter.courts(courts);
    }
    if let Some(name) = args.destination.name() {
        starter = starter.name(name);
    }
    if let Some(start) = args.start {
        starter = starter.start(start);
    }
    if let Some(end) = args.end {
        starter = starter.end(end);
    }
    args.destination.write(starter.draft()?, &inputs)
}
