//! What the cells of a column show about its meaning.

use matchday_sheets::grid::{Kind, Row};
use matchday_sheets::when::{hours, languages, times};

use super::dates;
use super::headings::Shape;
use super::values::{self, is_placeholder};

/// Enough to tell what a column holds.
const SAMPLE_ROWS: usize = 200;

/// The first cells of a column that say something, without titles that are merged over it.
pub(super) fn sample(rows: &[Row], column: usize) -> Vec<&str> {
    let is_own = |row: &&Row| row.kind(column) != Kind::Uncalculated && !row.continues(column);
    let cells = rows.iter().filter(is_own).map(|row| row.cell(column));
    cells.filter(|cell| !is_placeholder(cell)).take(SAMPLE_ROWS).collect()
}

/// Whether most of the cells, if there are any, have this shape.
pub(super) fn fits(cells: &[&str], shape: Shape) -> bool {
    let fitting = match shape {
        Shape::Days => {
            let weekdays = languages::weekdays(cells).into_iter().zip(cells);
            weekdays.filter(|(day, cell)| day.is_some() || has_shape(cell, shape)).count()
        }
        _ => cells.iter().filter(|cell| has_shape(cell, shape)).count(),
    };
    cells.is_empty() || 2 * fitting > cells.len()
}

pub(super) fn has_shape(cell: &str, shape: Shape) -> bool {
    let first = || cell.split([';', ',']).next().unwrap_or_default().trim();
    match shape {
        Shape::Any => true,
        Shape::Name => is_name(cell),
        Shape::Pairing => values::pairing(cell).is_some_and(|(a, b)| is_name(a) && is_name(b)),
        Shape::Number => values::number(cell.trim_end_matches(|c: char| !c.is_numeric())).is_some(),
        Shape::Rounds => values::round_range(first()).is_some_and(|(_, last)| last < 1000),
        Shape::Date => dates::is_date(cell),
        Shape::Days => is_day(cell) || is_day(first()),
        Shape::Time => times::time_of_day(cell).is_some() && (is_timed(cell) || cell.contains('.')),
        Shape::Hours => hours::hours(cell).is_some(),
        Shape::YesOrNo => values::yes_or_no(cell).is_some(),
    }
}

fn is_timed(cell: &str) -> bool {
    times::marked(cell).is_some() || cell.contains([':', ',']) || (3..=4).contains(&cell.len())
}

fn is_name(cell: &str) -> bool {
    cell.contains(char::is_alphabetic)
        && (!cell.contains(char::is_numeric)
            || !dates::is_date(cell) && times::marked(cell).is_none())
}

/// A date or a weekday, perhaps with hours.
pub(super) fn is_day(cell: &str) -> bool {
    let (day, _) = hours::split(cell);
    languages::weekday(day).is_some() || dates::is_date(day)
}
