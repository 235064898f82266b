//! Tables of when teams, grounds and referees can come, or cannot.

mod days;
mod grid;
mod list;
mod marks;
mod sense;

use std::collections::HashSet;

use jiff::civil::{Date, Weekday};
use matchday_sheets::grid::Row;
use matchday_sheets::when::hours::Hours;
use matchday_sheets::when::times;

use super::evidence::is_day;
use super::headings::{AVAILABILITY, Shape};
use super::table::Table;
use super::{Rows, Sense, Source, years};
use crate::text::words::count;
use crate::world::Inputs;
use crate::{Error, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Who {
    Team,
    Ground,
    Referee,
    /// The table does not say which.
    Any,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AvailabilityRow {
    pub line: usize,
    pub who: Who,
    pub name: String,
    pub sense: Sense,
    /// `None` for somebody who offers no time at all.
    pub when: Option<When>,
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

const WHO: [(&str, Who); 4] =
    [("referee", Who::Referee), ("name", Who::Any), ("team", Who::Team), ("ground", Who::Ground)];

pub(crate) fn read_availability(
    inputs: &Inputs<'_>,
    source: &Source,
) -> Result<Rows<AvailabilityRow>, Error> {
    Rows::read(inputs, source, &AVAILABILITY, |table| {
        years::complete(std::slice::from_mut(table));
        // Beside rounds or dates, a weekday only repeats them.
        let cells = table.rows.iter().map(|row| table.cell(row, "weekday"));
        let has_days = cells.flat_map(|cell| cell.split([',', ';'])).any(is_day);
        match has_days && !table.has("round") {
            true => table.reassign("weekday", "from"),
            false => table.forget("weekday"),
        }
        let listed: Vec<_> = ["round", "from"].into_iter().filter(|key| table.has(key)).collect();
        let rows = if !listed.is_empty() && grid::has_names_across(table) {
            grid::read_with_names_across(table)?
        } else if listed.iter().all(|key| table.is_guessed(key)) && grid::has_days_across(table) {
            grid::read(table)?
        } else {
            list::read(table)?
        };
        report(table, &rows);
        Ok(rows)
    })
}

fn report(table: &mut Table<'_>, rows: &[AvailabilityRow]) {
    let tally = |(sense, noun): (Sense, &str)| {
        let rows = || rows.iter().filter(|row| row.sense == sense && row.when.is_some());
        let names: HashSet<_> = rows().map(|row| &row.name).collect();
        let (times, names) = (count(rows().count(), noun), count(names.len(), "name"));
        rows().next().map(|_| format!("{times} for {names}"))
    };
    let senses = [(Sense::Available, "available time"), (Sense::Unavailable, "absence")];
    let tallies = senses.into_iter().filter_map(tally);
    table.contents =
        tallies.reduce(|can, cannot| format!("{can} and {cannot}")).unwrap_or("no times".into());
    if rows.is_empty() {
        table.notes.push("the table rules nobody out, so it has no effect");
    }
    let timed =
        ["from", "to", "time", "after", "before", "when"].map(|key| table.columns(key)).concat();
    let all = [&table.headings].into_iter().chain(&table.rows);
    let mut cells = all.flat_map(|row| timed.iter().map(|&column| row.cell(column)));
    if rows.iter().any(|row| row.when.is_some_and(|when| when.hours.is_some()))
        && let Some(cell) = cells.find(|cell| times::offset(cell).is_some())
    {
        let note = format!("the zone in {cell:?} is not applied: write the league's own hours");
        table.notes.push(note);
    }
}

/// Without a heading for them, the names are the first column of text.
fn find_names(table: &mut Table<'_>) -> Result<(), Error> {
    if !WHO.iter().any(|(key, _)| table.has(key)) {
        let column = table.spare_columns(Shape::Name).into_iter().next();
        column.into_iter().for_each(|column| table.guess("name", column));
    }
    // A referee's club may stand beside the referee's name.
    let is_full =
        |key| table.has(key) && table.rows.iter().all(|row| !table.cell(row, key).is_empty());
    if let Some(first) = WHO[..2].iter().position(|(key, _)| is_full(key)) {
        let others = WHO[first + 1..].iter().filter(|(key, _)| !table.is_chosen(key));
        others.collect::<Vec<_>>().into_iter().for_each(|(key, _)| table.forget(key));
    }
    table.require()
}

fn subject<'a>(table: &Table<'_>, row: &'a Row) -> Result<(Who, &'a str), Error> {
    let fault = |message: &str| Error::invalid(message).at_line(row.line);
    let mut named = WHO.iter().filter(|(key, _)| !table.cell(row, key).is_empty());
    match (named.next(), named.next()) {
        (Some(&(key, who)), None) => {
            let name = table.text(row, key)?;
            limits::check(name.chars().count(), limits::NAME_CHARACTERS, "characters in a name")
                .map_err(|error| error.at_line(row.line))?;
            Ok((who, name))
        }
        (None, _) => Err(fault("this row does not say whom it is about")),
        (Some((one, _)), Some((other, _))) => {
            Err(fault(&format!("this row names both a {one} and a {other}"))
                .with_help(format!("leave a column unread with `columns = {{ {other} = \"\" }}`")))
        }
    }
}
