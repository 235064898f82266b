//! The days, and parts of days, that cells and headings name.

use jiff::civil::{Date, Time, Weekday};
use matchday_sheets::when::hours::{self, Hours};
use matchday_sheets::when::languages;

use super::When;
use crate::Error;
use crate::rows::doubts::Doubt;
use crate::rows::{DateOrder, dates};

#[derive(Clone, Copy)]
pub(super) enum Day {
    Date(Date),
    Weekday(Weekday),
}

/// A day, and its hours if it is not meant whole.
pub(super) type Named = (Day, Option<Hours>);

/// Reads the days of one table, each with its line.
pub(super) fn read(
    cells: &[(usize, &str)],
    order: Option<DateOrder>,
) -> Result<(Vec<Named>, Option<Doubt>), Error> {
    let (days, hours): (Vec<_>, Vec<_>) = cells.iter().map(|cell| hours::split(cell.1)).unzip();
    let weekdays = languages::weekdays(&days);
    let dated = (0..cells.len()).filter(|&at| weekdays[at].is_none());
    let dated: Vec<_> = dated.map(|at| (cells[at].0, days[at])).collect();
    let (moments, doubt) = dates::moments(&dated, order)?;
    let doubt = doubt.or_else(|| dates::odd_cell(&dated, &moments));
    let mut moments = moments.into_iter();
    let read = |(weekday, hours): (Option<Weekday>, Option<Hours>)| match weekday {
        Some(weekday) => Some((Day::Weekday(weekday), hours)),
        None => moments.next().map(|at| {
            let start = at.time.filter(|&time| time != Time::MIN);
            (Day::Date(at.date), hours.or(start.map(Hours::Start)))
        }),
    };
    Ok((weekdays.into_iter().zip(hours).filter_map(read).collect(), doubt))
}

impl Day {
    pub fn during(self, hours: Option<Hours>) -> When {
        match self {
            Self::Date(day) => When { dates: Some((day, day)), hours, ..When::default() },
            Self::Weekday(day) => When { weekday: Some(day), hours, ..When::default() },
        }
    }
}
