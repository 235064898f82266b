//! A table with a row for each absence.

use jiff::civil::{Date, Time};

use super::days::{self, Day};
use super::{AbsenceRow, MAX_ENTRIES, When, absentee};
use crate::rows::finder::find_heading;
use crate::rows::grid::Row;
use crate::rows::hours::{self, Hours};
use crate::rows::table::Table;
use crate::rows::{Source, values};
use crate::text::{excerpt, fold};
use crate::{Error, limits};

type Named = (Day, Option<Hours>);

pub(super) fn read(table: &mut Table, source: &Source) -> Result<Vec<AbsenceRow>, Error> {
    settle_columns(table);
    let written = |row| ["from", "to"].map(|key| listed_days(table, row, key));
    let cells: Vec<_> = table.rows.iter().flat_map(written).flatten().collect();
    let listed = |row| table.cell(row, "round").matches([',', ';']).count() + 1;
    let entries = cells.len() + table.rows.iter().map(listed).sum::<usize>();
    limits::check(entries, MAX_ENTRIES, "dates and rounds")?;
    let mut days = days::read(&cells, source.dates)?.into_iter();
    let (mut absences, mut unread) = (Vec::new(), None);
    for row in &table.rows {
        let [from, to] =
            written(row).map(|cells| days.by_ref().take(cells.len()).collect::<Vec<_>>());
        if !is_absence(table, row)? {
            continue;
        }
        let (who, name) = absentee(table, row)?;
        let hours = own_hours(table, row).unwrap_or_else(|cell| {
            unread.get_or_insert((row.line, excerpt(cell)));
            None
        });
        let whens = stretches(table, row, &from, &to)?;
        if whens.is_empty() {
            let message = format!("this row does not say when {name:?} is unavailable");
            return Err(Error::invalid(message).at_line(row.line));
        }
        absences.extend(whens.into_iter().map(|when| {
            let when = When { hours: when.hours.or(hours), ..when };
            AbsenceRow { line: row.line, who, name: name.to_owned(), when }
        }));
    }
    table.notes.extend(unread.map(|(line, cell)| {
        format!(
            "hours that cannot be read, such as {cell:?} on line {line}, rule out the whole day; \
             write them like 16:00, 13:00-15:00 or after 19:00"
        )
    }));
    Ok(absences)
}

/// Beside a column of days, From and To may hold hours.
fn settle_columns(table: &mut Table) {
    for (key, as_hours) in [("from", "after"), ("to", "before")] {
        let cells = || table.rows.iter().map(|row| table.cell(row, key)).filter(|c| !c.is_empty());
        if cells().next().is_some() && cells().all(|cell| hours::time(cell).is_some()) {
            table.reassign(key, as_hours);
            if key == "from" {
                let days = ["date", "dates", "day", "weekday"].iter();
                let column = days.filter_map(|name| find_heading(&table.headings, name)).take(1);
                table.claim("from", column.collect());
            }
        }
    }
}

fn listed_days<'a>(table: &Table, row: &'a Row, key: &str) -> Vec<(usize, &'a str)> {
    let cell = table.cell(row, key);
    let is_week = cell.split(',').all(|day| hours::weekday(day.trim()).is_some());
    values::list(cell, if is_week { &[','] } else { &[';'] }).map(|day| (row.line, day)).collect()
}

fn is_absence(table: &Table, row: &Row) -> Result<bool, Error> {
    if !table.has("available") {
        return Ok(true);
    }
    let available = values::yes_or_no(table.cell(row, "available"));
    available
        .map(|yes| !yes)
        .ok_or_else(|| table.bad_cell(row, "available", "is neither yes nor no"))
}

/// The hours in the row's columns for them, or the cell that cannot be read.
fn own_hours<'a>(table: &Table, row: &'a Row) -> Result<Option<Hours>, &'a str> {
    let cell = |key| {
        let cell = table.cell(row, key);
        let is_whole_day = ["", "allday", "all", "any", "anytime"].contains(&&*fold(cell));
        (!is_whole_day && !values::is_placeholder(cell)).then_some(cell)
    };
    let time = |key| cell(key).map(|cell| hours::time(cell).ok_or(cell)).transpose();
    match (cell("time").map(|cell| hours::hours(cell).ok_or(cell)).transpose()?, time("before")?) {
        (Some(Hours::Start(first)), last @ Some(_)) => Ok(Hours::span(Some(first), last)),
        (Some(hours), _) => Ok(Some(hours)),
        (None, before) => Ok(Hours::span(time("after")?, before)),
    }
}

fn stretches(table: &Table, row: &Row, from: &[Named], to: &[Named]) -> Result<Vec<When>, Error> {
    let start = |hours| if let Some(Hours::Start(time)) = hours { Some(time) } else { None };
    let mut whens = match (from, to) {
        (_, []) => from.iter().map(|&(day, hours)| day.during(hours)).collect(),
        (&[(Day::Date(first), begins)], &[(Day::Date(last), ends)]) if first <= last => {
            between((first, start(begins)), (last, start(ends)))
        }
        _ => return Err(table.bad_cell(row, "to", "needs one first day, not after it")),
    };
    for text in values::list(table.cell(row, "round"), &[',', ';']) {
        let rounds = values::round_range(text).ok_or_else(|| {
            table.bad_cell(row, "round", "is not a list of rounds such as 3, 5-7")
        })?;
        whens.push(When { rounds: Some(rounds), ..When::default() });
    }
    Ok(whens)
}

/// From an hour of one day to an hour of another: the end of one, whole days, the start of the other.
fn between(
    (first, after): (Date, Option<Time>),
    (last, before): (Date, Option<Time>),
) -> Vec<When> {
    let part = |day, after, before| Day::Date(day).during(Hours::span(after, before));
    if first == last {
        return vec![part(first, after, before)];
    }
    let whole_from = after.and_then(|_| first.tomorrow().ok()).unwrap_or(first);
    let whole_to = before.and_then(|_| last.yesterday().ok()).unwrap_or(last);
    let whole = When { dates: Some((whole_from, whole_to)), ..When::default() };
    let parts = [
        after.map(|_| part(first, after, None)),
        (whole_from <= whole_to).then_some(whole),
        before.map(|_| part(last, None, before)),
    ];
    parts.into_iter().flatten().collect()
}
