//! Tables of when teams, grounds and referees are not available.

use jiff::civil::Date;

use super::grid::Row;
use super::headings::{ABSENCES, how_to_name};
use super::table::Table;
use super::{Rows, Source, dates, values};
use crate::text::excerpt;
use crate::{Error, ErrorKind, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Absentee {
    Team,
    Ground,
    Referee,
    /// The table does not say which.
    Any,
}

/// One stretch of rounds or of days, both ends included.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AbsenceRow {
    pub line: usize,
    pub who: Absentee,
    pub name: String,
    pub rounds: Option<(usize, usize)>,
    pub dates: Option<(Date, Date)>,
}

const MAX_ENTRIES: usize = 500_000;

const ABSENTEES: [(&str, Absentee); 4] = [
    ("referee", Absentee::Referee),
    ("team", Absentee::Team),
    ("ground", Absentee::Ground),
    ("name", Absentee::Any),
];

pub(crate) fn read_unavailable(source: &Source) -> Result<Rows<AbsenceRow>, Error> {
    Rows::read(source, &ABSENCES, |table| {
        if !table.has("round") && !table.has("from") {
            return read_grid(table, source);
        }
        let written = |row| ["from", "to"].map(|key| days(table, row, key));
        let cells: Vec<_> = table.rows.iter().flat_map(written).flatten().collect();
        let listed = |row| table.cell(row, "round").matches([',', ';']).count() + 1;
        let entries = cells.len() + table.rows.iter().map(listed).sum::<usize>();
        limits::check(entries, MAX_ENTRIES, "dates and rounds")?;
        let mut dates = dates::moments(&cells, source.dates)?.into_iter().map(|moment| moment.date);
        let mut absences = Vec::new();
        for row in &table.rows {
            let [from, to] =
                written(row).map(|cells| dates.by_ref().take(cells.len()).collect::<Vec<_>>());
            if is_absence(table, row)? {
                absences.extend(stretches(table, row, &from, &to)?);
            }
        }
        Ok(absences)
    })
}

fn days<'a>(table: &Table, row: &'a Row, key: &str) -> Vec<(usize, &'a str)> {
    values::list(table.cell(row, key), &[';']).map(|text| (row.line, text)).collect()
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

fn stretches(
    table: &Table,
    row: &Row,
    from: &[Date],
    to: &[Date],
) -> Result<Vec<AbsenceRow>, Error> {
    let (who, name) = absentee(table, row)?;
    let absence =
        |rounds, dates| AbsenceRow { line: row.line, who, name: name.to_owned(), rounds, dates };
    let mut absences: Vec<_> = match (from, to) {
        (_, []) => from.iter().map(|&day| absence(None, Some((day, day)))).collect(),
        (&[first], &[last]) if first <= last => vec![absence(None, Some((first, last)))],
        _ => return Err(table.bad_cell(row, "to", "needs one first day, not after it")),
    };
    for text in values::list(table.cell(row, "round"), &[',', ';']) {
        let rounds = values::round_range(text).ok_or_else(|| {
            table.bad_cell(row, "round", "is not a list of rounds such as 3, 5-7")
        })?;
        absences.push(absence(Some(rounds), None));
    }
    if absences.is_empty() {
        let message = format!("this row does not say when {name:?} is unavailable");
        return Err(Error::invalid(message).at_line(row.line));
    }
    Ok(absences)
}

fn absentee<'a>(table: &Table, row: &'a Row) -> Result<(Absentee, &'a str), Error> {
    let fault = |message: &str| Error::invalid(message).at_line(row.line);
    let mut named = ABSENTEES.iter().filter(|(key, _)| !table.cell(row, key).is_empty());
    match (named.next(), named.next()) {
        (Some(&(key, who)), None) => {
            let name = table.text(row, key)?;
            limits::check(name.chars().count(), limits::NAME_CHARACTERS, "characters in a name")
                .map_err(|error| error.at_line(row.line))?;
            Ok((who, name))
        }
        (None, _) => Err(fault("this row does not say who is unavailable")),
        (Some((one, _)), Some((other, _))) => {
            Err(fault(&format!("this row names both a {one} and a {other}"))
                .with_help(format!("leave a column unread with `columns = {{ {other} = \"\" }}`")))
        }
    }
}

/// A table with a column for each day or round, and yes or no in its cells.
fn read_grid(table: &mut Table, source: &Source) -> Result<Vec<AbsenceRow>, Error> {
    let headings = &table.headings;
    let columns = 0..headings.cells.len();
    let (dated, others): (Vec<_>, Vec<_>) =
        columns.partition(|&column| dates::is_date(headings.cell(column)));
    let cells: Vec<_> =
        dated.iter().map(|&column| (headings.line, headings.cell(column))).collect();
    let days = dates::moments(&cells, source.dates)?
        .into_iter()
        .map(|day| (None, Some((day.date, day.date))));
    let rounds = |column| Some((column, (Some(values::round_range(headings.cell(column))?), None)));
    let whens: Vec<_> =
        dated.into_iter().zip(days).chain(others.into_iter().filter_map(rounds)).collect();
    if whens.is_empty() {
        return Err(Error::invalid("no column holds dates or rounds, and no heading is one")
            .at_line(headings.line)
            .with_help(how_to_name("from")));
    }
    limits::check(whens.len() * table.rows.len(), MAX_ENTRIES, "dates and rounds")?;
    // Where only the noes are written, a blank is a yes. Beside a written yes it could be either.
    let says_yes =
        |row: &Row| whens.iter().any(|when| values::yes_or_no(row.cell(when.0)) == Some(true));
    let blank = (!table.rows.iter().any(says_yes)).then_some(true);
    let mut absences = Vec::new();
    for row in &table.rows {
        let (who, name) = absentee(table, row)?;
        for &(column, (rounds, dates)) in &whens {
            let cell = row.cell(column);
            let available = if cell.is_empty() { blank } else { values::yes_or_no(cell) };
            let unclear = || {
                let (cell, when) = (excerpt(cell), headings.cell(column));
                let message =
                    format!("{cell:?} under {when:?} does not say whether {name:?} is available");
                Error::new(ErrorKind::Ambiguous, message)
                    .at_line(row.line)
                    .with_help("write yes or no")
            };
            if !available.ok_or_else(unclear)? {
                absences.push(AbsenceRow {
                    line: row.line,
                    who,
                    name: name.to_owned(),
                    rounds,
                    dates,
                });
            }
        }
    }
    table.claim("when", whens.iter().map(|when| when.0).collect());
    Ok(absences)
}
