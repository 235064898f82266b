//! A table with a cell for each name and each day, hour or round.

use std::collections::HashMap;

use matchday_sheets::grid::{Kind, Row};
use matchday_sheets::when::languages;

use super::marks::{self, Answer};
use super::{AvailabilityRow, MAX_ENTRIES, WHO, When, Who, days, find_names, subject};
use crate::rows::doubts::Doubt;
use crate::rows::evidence::is_day;
use crate::rows::table::Table;
use crate::rows::values;
use crate::{Error, limits};

/// Whether each cell is a day.
fn are_days(cells: &[&str]) -> Vec<bool> {
    let weekdays = languages::weekdays(cells).into_iter().zip(cells);
    weekdays.map(|(weekday, cell)| weekday.is_some() || is_day(cell)).collect()
}

/// The columns whose cell in `row` is a day or a round, or a formula that may give one.
fn timed_columns(row: &Row) -> Vec<usize> {
    let days = are_days(&row.cells.iter().map(String::as_str).collect::<Vec<_>>());
    let is_timed = |&at: &usize| {
        days[at]
            || values::round_range(row.cell(at)).is_some()
            || row.kind(at) == Kind::Uncalculated
    };
    (0..row.cells.len()).filter(is_timed).collect()
}

pub(super) fn has_days_across(table: &Table<'_>) -> bool {
    !timed_columns(&table.headings).is_empty()
}

/// The table has a row for each day, and a column of marks for each name.
pub(super) fn has_names_across(table: &Table<'_>) -> bool {
    !table.has("available")
        && !WHO.iter().any(|(key, _)| table.has(key))
        && name_columns(table).len() > 1
}

fn name_columns(table: &Table<'_>) -> Vec<usize> {
    let holds_marks = |&column: &usize| {
        let cells = table.sample(column);
        !table.headings.cell(column).is_empty()
            && !["round", "from"].iter().any(|key| table.columns(key).contains(&column))
            && 2 * cells.iter().filter(|cell| marks::is_mark(cell)).count() >= cells.len()
    };
    (0..table.headings.cells.len()).filter(holds_marks).collect()
}

pub(super) fn read(table: &mut Table<'_>) -> Result<Vec<AvailabilityRow>, Error> {
    // Weekdays or months may stand over the dates.
    if table.rows.first().is_some_and(|row| row.cell(0).is_empty() && row.filled().all(is_day)) {
        let dates = table.rows.remove(0);
        timed_columns(&dates).into_iter().for_each(|at| table.headings.set(at, dates.cell(at)));
        table.headings.line = dates.line;
    }
    let columns = timed_columns(&table.headings);
    for key in ["round", "from", "to", "time", "after", "before"] {
        table.forget(key);
    }
    // "Sr" is a referee in German, and Wednesday in Polish.
    for (key, _) in WHO {
        if table.columns(key).iter().any(|at| columns.contains(at)) {
            table.forget(key);
        }
    }
    table.claim("when", columns.clone());
    find_names(table)?;
    limits::check(columns.len() * table.rows.len(), MAX_ENTRIES, "dates and rounds")?;
    let heading =
        |&column: &usize| Ok((table.headings.line, table.text_in(&table.headings, column)?));
    let (whens, doubt) =
        whens(&columns.iter().map(heading).collect::<Result<Vec<_>, Error>>()?, table)?;
    table.doubts(doubt);
    let mut answers = Vec::new();
    for row in &table.rows {
        let (who, name) = subject(table, row)?;
        for (&column, &when) in columns.iter().zip(&whens) {
            let (name, text) = (name.to_owned(), table.text_in(row, column)?.to_owned());
            answers.push(Answer { line: row.line, who, name, when, text });
        }
    }
    table
        .notes
        .extend(same_day(&table.headings, &columns.into_iter().zip(whens).collect::<Vec<_>>()));
    Ok(marks::interpret(table, answers))
}

pub(super) fn read_with_names_across(table: &mut Table<'_>) -> Result<Vec<AvailabilityRow>, Error> {
    let (columns, key) = (name_columns(table), if table.has("from") { "from" } else { "round" });
    limits::check(columns.len() * table.rows.len(), MAX_ENTRIES, "dates and rounds")?;
    let others =
        ["round", "to", "time", "after", "before"].into_iter().filter(|&other| other != key);
    others.for_each(|other| table.forget(other));
    table.claim("names", columns.clone());
    let cells = table.rows.iter().map(|row| Ok((row.line, table.text(row, key)?)));
    let (whens, doubt) = whens(&cells.collect::<Result<Vec<_>, Error>>()?, table)?;
    table.doubts(doubt);
    let mut answers = Vec::new();
    for (row, when) in table.rows.iter().zip(whens) {
        for &column in &columns {
            let [name, text] =
                [&table.headings, row].map(|row| table.text_in(row, column).map(str::to_owned));
            answers.push(Answer { line: row.line, who: Who::Any, name: name?, when, text: text? });
        }
    }
    Ok(marks::interpret(table, answers))
}

/// The round or the day that each cell names.
fn whens(cells: &[(usize, &str)], table: &Table<'_>) -> Result<(Vec<When>, Option<Doubt>), Error> {
    let rounds = |cell: &str| values::round_range(cell).filter(|_| !is_day(cell));
    let dated: Vec<_> = cells.iter().copied().filter(|cell| rounds(cell.1).is_none()).collect();
    let (days, doubt) = days::read(&dated, table.source.dates)?;
    let mut days = days.into_iter().map(|(day, hours)| day.during(hours));
    let when = |cell: &(usize, &str)| match rounds(cell.1) {
        None => days.next(),
        rounds => Some(When { rounds, ..When::default() }),
    };
    Ok((cells.iter().filter_map(when).collect(), doubt))
}

/// Headings such as "17 April 2027 early" and "… late" mean parts of a day that are not known.
fn same_day(headings: &Row, whens: &[(usize, When)]) -> Option<String> {
    let mut seen = HashMap::new();
    whens.iter().filter(|(_, when)| when.hours.is_none()).find_map(|&(column, when)| {
        let [one, other] = [seen.insert(when.dates?, column)?, column].map(|at| headings.cell(at));
        Some(format!(
            "{one:?} and {other:?} are one day, and a no under either rules all of it out; to tell \
             them apart, give their hours, as 13:00-16:00"
        ))
    })
}
