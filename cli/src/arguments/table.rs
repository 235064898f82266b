//! The flags that say how to read a table.

use std::path::Path;

use matchday_model::Instance;
use matchday_model::tables::{DateOrder, Source};

use crate::terminal;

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
    /// Read a match against this name as a bye
    #[arg(long, value_name = "NAME")]
    bye: Vec<String>,
    /// Take the proposed reading wherever a table could be read in two ways
    #[arg(long)]
    accept: bool,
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

pub type Pair = (String, String);

pub fn pair(text: &str) -> Result<Pair, &'static str> {
    let (key, value) = text.split_once('=').ok_or("there is no = between the two parts")?;
    Ok((key.trim().into(), value.trim().into()))
}

pub fn with_columns(source: Source, columns: &[Pair]) -> Source {
    columns
        .iter()
        .fold(source, |source, (field, heading)| source.column(field.to_lowercase(), heading))
}

/// Says what the league's tables were understood to hold.
pub fn note_tables(instance: &Instance) {
    let lines = instance.league().into_iter().flat_map(|league| league.understood());
    lines.for_each(|line| terminal::note(format_args!("note: {line}")));
}

impl TableArgs {
    /// For a table beside the one that the flags are about.
    pub fn other_source(&self, path: &Path) -> Source {
        if self.accept { Source::new(path).accept() } else { Source::new(path) }
    }

    pub fn source(&self, path: &Path) -> Source {
        let source = with_columns(self.other_source(path), &self.column);
        let mut source = self.bye.iter().fold(source, Source::bye);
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
}
