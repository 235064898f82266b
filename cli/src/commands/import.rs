//! `matchday import`, and the flags that say how to read a table.

use std::path::{Path, PathBuf};

use matchday_model::Instance;
use matchday_model::league::Schedule;
use matchday_model::tables::{self, DateOrder, Import, Source};

use super::new::{Destination, file_of, roster};
use crate::failure::{Exit, Result};
use crate::terminal;

/// Turn a fixture in CSV or xlsx into a league whose referees are to be assigned
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  matchday import fixture.csv -o league.toml
  matchday import fixture.xlsx --referees referees.csv --time-zone Europe/London -o league.toml
  matchday import fixture.csv --alias \"Man Utd=Man United\" --dates day-first -o league.toml")]
pub struct Args {
    /// A table with a row for each match: its teams, and its round or its date
    fixture: PathBuf,
    #[command(flatten)]
    destination: Destination,
    /// The number of referees, their names, or a file that lists them [default: the fixture's]
    #[arg(long, num_args = 1..)]
    referees: Vec<String>,
    /// A table that gives the teams their cities, coordinates, levels or groups
    #[arg(long, value_name = "FILE")]
    teams: Option<PathBuf>,
    /// As --column, for the table of teams
    #[arg(long, value_name = "FIELD=HEADING", value_parser = pair, requires = "teams")]
    team_column: Vec<Pair>,
    /// Read one spelling of a team or referee as another
    #[arg(long, value_name = "SPELLING=NAME", value_parser = pair)]
    alias: Vec<Pair>,
    /// The zone of the fixture's times, such as Europe/London
    #[arg(long, value_name = "ZONE")]
    time_zone: Option<String>,
    #[command(flatten)]
    table: TableArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading a table")]
pub struct TableArgs {
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// How to read a date such as 01/02/26
    #[arg(long, value_name = "ORDER")]
    dates: Option<Order>,
    /// The encoding of a CSV file, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Read a field, such as home, away, round, date or referee, from the column with this heading
    #[arg(long, value_name = "FIELD=HEADING", value_parser = pair)]
    column: Vec<Pair>,
    /// Keep only the rows that have this value under this heading
    #[arg(long, value_name = "HEADING=VALUE", value_parser = pair)]
    only: Vec<Pair>,
    /// Work out the rounds from the dates, even if there is a column of rounds
    #[arg(long)]
    rounds_from_dates: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Order {
    #[value(name = "day-first")]
    Day,
    #[value(name = "month-first")]
    Month,
    #[value(name = "year-first")]
    Year,
}

type Pair = (String, String);

fn pair(text: &str) -> std::result::Result<Pair, &'static str> {
    let (key, value) = text.split_once('=').ok_or("there is no = between the two parts")?;
    Ok((key.trim().into(), value.trim().into()))
}

pub fn run(args: Args) -> Result<Exit> {
    let mut inputs = vec![args.fixture.clone()];
    let mut import = Import::new(args.table.source(&args.fixture));
    if !args.referees.is_empty() {
        let referees = roster(&args.referees, |path| Source::new(path));
        inputs.extend(file_of(&referees));
        import = import.referees(referees);
    }
    if let Some(teams) = args.teams {
        import = import.teams(with_columns(Source::new(&teams), &args.team_column));
        inputs.push(teams);
    }
    if let Some(name) = &args.destination.name {
        import = import.name(name);
    }
    if let Some(zone) = args.time_zone {
        import = import.time_zone(zone);
    }
    let import =
        args.alias.iter().fold(import, |import, (spelling, name)| import.alias(spelling, name));
    args.destination.deliver(&import.draft()?, &inputs)
}

fn with_columns(source: Source, columns: &[Pair]) -> Source {
    columns
        .iter()
        .fold(source, |source, (field, heading)| source.column(field.to_lowercase(), heading))
}

impl TableArgs {
    pub fn source(&self, path: &Path) -> Source {
        let mut source = with_columns(Source::new(path), &self.column);
        if let Some(sheet) = &self.sheet {
            source = source.sheet(sheet);
        }
        if let Some(order) = self.dates {
            source = source.dates(match order {
                Order::Day => DateOrder::DayFirst,
                Order::Month => DateOrder::MonthFirst,
                Order::Year => DateOrder::YearFirst,
            });
        }
        if let Some(encoding) = &self.encoding {
            source = source.encoding(encoding);
        }
        if self.rounds_from_dates {
            source = source.rounds_from_dates();
        }
        self.only.iter().fold(source, |source, (heading, value)| source.only(heading, value))
    }

    /// Reads a schedule, and prints the notes on how it was read.
    pub fn read_schedule(&self, path: &Path, instance: &Instance) -> Result<Schedule> {
        let (schedule, notes) = tables::read_schedule(&self.source(path), instance)?;
        notes.iter().for_each(|note| terminal::note(format_args!("note: {note}")));
        Ok(schedule)
    }
}
