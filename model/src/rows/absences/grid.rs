//! A table with a column for each day, hour or round, and yes or no in its cells.

use std::collections::HashMap;

use super::{AbsenceRow, MAX_ENTRIES, When, absentee, days};
use crate::rows::grid::Row;
use crate::rows::headings::how_to_name;
use crate::rows::table::Table;
use crate::rows::{Source, hours, values};
use crate::text::excerpt;
use crate::{Error, ErrorKind, limits};

pub(super) fn read(table: &mut Table, source: &Source) -> Result<Vec<AbsenceRow>, Error> {
    let whens = columns(&table.headings, source)?;
    limits::check(whens.len() * table.rows.len(), MAX_ENTRIES, "dates and rounds")?;
    // Where only the noes are written, a blank is a yes. Beside a written yes it could be either.
    let says_yes =
        |row: &Row| whens.iter().any(|when| values::yes_or_no(row.cell(when.0)) == Some(true));
    let blank_is_yes = !table.rows.iter().any(says_yes);
    let mut absences = Vec::new();
    for row in &table.rows {
        let (who, name) = absentee(table, row)?;
        for &(column, when) in &whens {
            let cell = row.cell(column);
            let unclear = || {
                let (cell, when) = (excerpt(cell), table.headings.cell(column));
                let message =
                    format!("{cell:?} under {when:?} does not say whether {name:?} is available");
                let help = match cell.contains(char::is_numeric) {
                    true => {
                        "write yes or no, or for part of a day \"yes after 19:00\" or \"no 13:00-15:00\""
                    }
                    false => "write yes or no",
                };
                Error::new(ErrorKind::Ambiguous, message).at_line(row.line).with_help(help)
            };
            if !(cell.is_empty() && blank_is_yes) {
                let row = |when| AbsenceRow { line: row.line, who, name: name.to_owned(), when };
                absences.extend(absence(cell, when).ok_or_else(unclear)?.map(row));
            }
        }
    }
    table.notes.extend(same_day(&table.headings, &whens));
    table.claim("when", whens.iter().map(|when| when.0).collect());
    Ok(absences)
}

fn columns(headings: &Row, source: &Source) -> Result<Vec<(usize, When)>, Error> {
    let (dated, others): (Vec<_>, Vec<_>) =
        (0..headings.cells.len()).partition(|&column| days::is_day(headings.cell(column)));
    let cells: Vec<_> =
        dated.iter().map(|&column| (headings.line, headings.cell(column))).collect();
    let days = days::read(&cells, source.dates)?.into_iter().map(|(day, hours)| day.during(hours));
    let rounds = |column| {
        let rounds = Some(values::round_range(headings.cell(column))?);
        Some((column, When { rounds, ..When::default() }))
    };
    let whens: Vec<_> =
        dated.into_iter().zip(days).chain(others.into_iter().filter_map(rounds)).collect();
    if whens.is_empty() {
        return Err(Error::invalid("no column holds dates or rounds, and no heading is one")
            .at_line(headings.line)
            .with_help(how_to_name("from")));
    }
    Ok(whens)
}

/// How much of `when` the cell rules out; `None` if it does not say.
fn absence(cell: &str, when: When) -> Option<Option<When>> {
    if let Some(is_available) = values::yes_or_no(cell) {
        return Some((!is_available).then_some(when));
    }
    let (word, rest) = cell.split_once(' ').filter(|_| when.hours.is_none())?;
    let is_available = match &*word.trim_end_matches([',', ':']).to_lowercase() {
        "not" => false,
        "only" => true,
        word => values::yes_or_no(word).filter(|_| word.len() > 1)?,
    };
    let hours = hours::hours(rest)?;
    Some(Some(When { hours: Some(if is_available { hours.others()? } else { hours }), ..when }))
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
