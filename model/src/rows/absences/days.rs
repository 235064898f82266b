//! The days, and parts of days, that cells and headings name.

use jiff::civil::{Date, Weekday};

use super::When;
use crate::Error;
use crate::rows::hours::{self, Hours};
use crate::rows::{DateOrder, dates};

#[derive(Clone, Copy)]
pub(super) enum Day {
    Date(Date),
    Weekday(Weekday),
}

pub(super) fn is_day(cell: &str) -> bool {
    let (day, _) = hours::split(cell);
    hours::weekday(day).is_some() || dates::is_date(day)
}

/// Reads the days of one table, each with its line.
pub(super) fn read(
    cells: &[(usize, &str)],
    order: Option<DateOrder>,
) -> Result<Vec<(Day, Option<Hours>)>, Error> {
    let parts: Vec<_> = cells.iter().map(|&(line, cell)| (line, hours::split(cell))).collect();
    let days = parts.iter().map(|&(line, (day, _))| (line, day));
    let dated: Vec<_> = days.filter(|(_, day)| hours::weekday(day).is_none()).collect();
    let mut moments = dates::moments(&dated, order)?.into_iter();
    let read = |(_, (day, hours)): (_, (_, Option<Hours>))| match hours::weekday(day) {
        Some(weekday) => Some((Day::Weekday(weekday), hours)),
        None => moments.next().map(|at| (Day::Date(at.date), hours.or(at.time.map(Hours::Start)))),
    };
    Ok(parts.into_iter().filter_map(read).collect())
}

impl Day {
    pub fn during(self, hours: Option<Hours>) -> When {
        match self {
            Self::Date(day) => When { dates: Some((day, day)), hours, ..When::default() },
            Self::Weekday(day) => When { weekday: Some(day), hours, ..When::default() },
        }
    }
}
