//! Tables of when teams, grounds and referees are not available.

use jiff::civil::Date;

use super::grid::Row;
use super::headings::ABSENCES;
use super::table::{Table, how_to_name};
use super::{Rows, Source, dates, values};
use crate::Error;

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

const ABSENTEES: [(&str, Absentee); 4] = [
    ("referee", Absentee::Referee),
    ("team", Absentee::Team),
    ("ground", Absentee::Ground),
    ("name", Absentee::Any),
];

pub(crate) fn read_unavailable(source: &Source) -> Result<Rows<AbsenceRow>, Error> {
    Rows::read(source, &ABSENCES, |table| {
        if !table.has("round") && !table.has("from") {
            return Err(Error::invalid("no column holds the dates or the rounds")
                .at_line(table.headings.line)
                .with_help(how_to_name("from")));
        }
        let written = |row| ["from", "to"].map(|key| days(table, row, key));
        let cells: Vec<_> = table.rows.iter().flat_map(written).flatten().collect();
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
    let fault = |message: &str| Error::invalid(message).at_line(row.line);
    let mut named = ABSENTEES.iter().filter(|(key, _)| !table.cell(row, key).is_empty());
    let (key, who) = match (named.next(), named.next()) {
        (Some(&absentee), None) => absentee,
        (None, _) => return Err(fault("this row does not say who is unavailable")),
        (Some((one, _)), Some((other, _))) => {
            return Err(fault(&format!("this row names both a {one} and a {other}")).with_help(
                format!("leave a column unread with `columns = {{ {other} = \"\" }}`"),
            ));
        }
    };
    let name = table.text(row, key)?;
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
        return Err(fault(&format!("this row does not say when {name:?} is unavailable")));
    }
    Ok(absences)
}
