//! Tables of when teams, grounds and referees are not available.

mod days;
mod grid;
mod list;

use jiff::civil::{Date, Weekday};

use super::grid::Row;
use super::headings::ABSENCES;
use super::hours::Hours;
use super::table::Table;
use super::{Rows, Source};
use crate::{Error, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Absentee {
    Team,
    Ground,
    Referee,
    /// The table does not say which.
    Any,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AbsenceRow {
    pub line: usize,
    pub who: Absentee,
    pub name: String,
    pub when: When,
}

/// A stretch of rounds or of days, both ends included, or a day of the week.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct When {
    pub rounds: Option<(usize, usize)>,
    pub dates: Option<(Date, Date)>,
    pub weekday: Option<Weekday>,
    /// `None` for all day.
    pub hours: Option<Hours>,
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
        // Beside rounds or dates, a weekday only repeats them.
        let cells = table.rows.iter().map(|row| table.cell(row, "weekday"));
        let has_days = cells.flat_map(|cell| cell.split([',', ';'])).any(days::is_day);
        match has_days && !table.has("round") {
            true => table.reassign("weekday", "from"),
            false => table.forget("weekday"),
        }
        if table.has("round") || table.has("from") {
            return list::read(table, source);
        }
        ["time", "after", "before"].iter().for_each(|key| table.forget(key));
        grid::read(table, source)
    })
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
