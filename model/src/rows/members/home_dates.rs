//! The days on which the teams of a table can host.

use jiff::civil::Date;
use matchday_sheets::when::ends;

use crate::Error;
use crate::rows::dates::{self, is_date};
use crate::rows::table::Table;
use crate::rows::values::is_placeholder;
use crate::text::excerpt;

/// For each row, its days in order. A cell may list several, and so may several columns.
pub(super) fn read(table: &mut Table<'_>) -> Result<Vec<Vec<Date>>, Error> {
    let (mut cells, mut owners) = (Vec::new(), Vec::new());
    for (at, row) in table.rows.iter().enumerate() {
        for &column in table.columns("home-dates") {
            if is_placeholder(row.cell(column)) {
                continue;
            }
            for day in split(table.text_in(row, column)?) {
                check(day, table.headings.cell(column)).map_err(|error| error.at_line(row.line))?;
                cells.push((row.line, day));
                owners.push(at);
            }
        }
    }
    let mut days = vec![Vec::new(); table.rows.len()];
    if cells.is_empty() {
        return Ok(days);
    }
    let (moments, doubt) = dates::moments(&cells, table.source.dates)?;
    table.doubts(doubt.or_else(|| dates::odd_cell(&cells, &moments)));
    owners.into_iter().zip(moments).for_each(|(at, moment)| days[at].push(moment.date));
    for days in &mut days {
        days.sort_unstable();
        days.dedup();
    }
    Ok(days)
}

fn check(day: &str, heading: &str) -> Result<(), Error> {
    let is_range = ends(day).is_some_and(|(first, last)| is_date(first) && is_date(last));
    if is_date(day) && !is_range {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "{:?} under {heading:?} is not one day with its year",
        excerpt(day)
    ))
    .with_help("list each day, as 2026-09-14, 2026-09-28"))
}

/// The days of a cell. A comma parts two of them only after a whole one, as `Sep 14, 2027` has its own.
fn split(cell: &str) -> Vec<&str> {
    /// The commas of `Tue, Sep 14, 2027`, and the one after it.
    const COMMAS: usize = 3;
    let mut days = Vec::new();
    for mut rest in cell.split([';', '|', '&']).flat_map(|part| part.split(" and ")) {
        while !rest.trim().is_empty() {
            let mut commas = rest.match_indices(',').map(|comma| comma.0).take(COMMAS);
            let is_whole = |text: &str| is_date(text.trim()) || is_column(text);
            let end = commas.find(|&at| is_whole(&rest[..at])).unwrap_or(rest.len());
            match is_column(&rest[..end]) {
                true => days.extend(rest[..end].split_whitespace()),
                false => days.push(rest[..end].trim()),
            }
            rest = rest[end..].trim_start_matches([',', ' ']);
        }
    }
    days
}

/// Whether each word is a day. The lines of a cell come parted by spaces.
fn is_column(text: &str) -> bool {
    text.split_whitespace().all(is_date)
}
