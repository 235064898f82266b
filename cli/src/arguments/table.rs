//! The flags that say how to read a table.

use std::path::Path;

use matchday_model::tables::{DateOrder, Source};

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
}
