//! The published tables, before they take the form of a file.

use jiff::civil::{Date, Time};

use super::{Bye, CrewPlace, Entry};
use crate::text::clock::WEEKDAYS;

/// What stands in place of a resting team's opponent.
pub(super) const BYE: &str = "(bye)";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cell<'a> {
    Empty,
    Number(usize),
    Text(&'a str),
    /// An id or a stamp, which is for Matchday to read and not for people.
    Code(&'a str),
    Date(Date),
    Time(Time),
}

pub(super) struct Sheet<'a> {
    pub headings: Vec<String>,
    /// The cells of a column are of one kind, or empty.
    pub rows: Vec<Vec<Cell<'a>>>,
}

impl<'a> Sheet<'a> {
    /// Leaves out the columns that have nothing in them. Without any rows, the usual ones stay.
    pub fn new(headings: Vec<String>, mut rows: Vec<Vec<Cell<'a>>>) -> Self {
        rows.iter_mut().for_each(|row| row.resize(headings.len(), Cell::Empty));
        let mut sheet = Self { headings, rows };
        for column in (0..sheet.headings.len()).rev() {
            let is_unusual = ["Court", "Status", "Id", "Stamp"].contains(&&*sheet.headings[column]);
            let may_go = !sheet.rows.is_empty() || is_unusual;
            if may_go && sheet.rows.iter().all(|row| row[column] == Cell::Empty) {
                sheet.remove(column);
            }
        }
        sheet
    }

    pub fn without(mut self, heading: &str) -> Self {
        if let Some(column) = self.headings.iter().position(|own| own == heading) {
            self.remove(column);
        }
        self
    }

    fn remove(&mut self, column: usize) {
        self.headings.remove(column);
        for row in &mut self.rows {
            row.remove(column);
        }
    }
}

/// One row for each match, in the form that `check` reads. A round's byes follow its matches.
pub(super) fn fixture<'a>(entries: &[&'a Entry], byes: &[Bye<'a>]) -> Sheet<'a> {
    let places = entries.iter().map(|entry| entry.crew.len()).max().unwrap_or(0);
    let mut headings = words("Round,Date,Day,Time,Division,Home,Away,Venue,Court");
    headings.extend((0..places).map(|place| place_heading(entries, place, places)));
    headings.extend(words("Status,Id,Stamp"));
    let mut rows = Vec::new();
    for &entry in entries {
        let mut row = when(entry);
        row.extend([text(&entry.division), Cell::Text(&entry.home), Cell::Text(&entry.away)]);
        row.extend([text(&entry.venue), text(&entry.court)]);
        let member = |place| entry.crew.get(place).map(CrewPlace::name);
        row.extend((0..places).map(|place| member(place).map_or(Cell::Empty, Cell::Text)));
        row.push(status(entry));
        row.extend(
            [&entry.id, &entry.stamp].map(|it| it.as_deref().map_or(Cell::Empty, Cell::Code)),
        );
        rows.push((entry.round, row));
    }
    for bye in byes {
        let mut row = only_round(bye.round);
        row.extend([Cell::Empty, Cell::Text(bye.team), Cell::Text(BYE)]);
        rows.push((bye.round, row));
    }
    rows.sort_by_key(|&(round, _)| round);
    Sheet::new(headings, rows.into_iter().map(|(_, row)| row).collect())
}

/// The role goes in brackets, which the reader of tables skips.
fn place_heading(entries: &[&Entry], place: usize, places: usize) -> String {
    let heading = if places == 1 { "Referee".into() } else { format!("Referee {}", place + 1) };
    let mut roles = entries.iter().filter_map(|entry| Some(entry.crew.get(place)?.role.as_ref()));
    match roles.next().flatten() {
        Some(role) if roles.all(|other| other == Some(role)) => format!("{heading} ({role})"),
        _ => heading,
    }
}

/// The round, date, weekday and time.
pub(super) fn when(entry: &Entry) -> Vec<Cell<'static>> {
    let weekday = |day: Date| Cell::Text(WEEKDAYS[day.weekday().to_monday_zero_offset() as usize]);
    vec![
        Cell::Number(entry.round),
        entry.date.map_or(Cell::Empty, Cell::Date),
        entry.date.map_or(Cell::Empty, weekday),
        entry.time.map_or(Cell::Empty, Cell::Time),
    ]
}

/// In place of [`when`], for a bye.
pub(super) fn only_round(round: usize) -> Vec<Cell<'static>> {
    vec![Cell::Number(round), Cell::Empty, Cell::Empty, Cell::Empty]
}

pub(super) fn status(entry: &Entry) -> Cell<'static> {
    entry.status().map_or(Cell::Empty, Cell::Text)
}

pub(super) fn text(text: &Option<String>) -> Cell<'_> {
    text.as_deref().map_or(Cell::Empty, Cell::Text)
}

pub(super) fn words(headings: &str) -> Vec<String> {
    headings.split(',').map(str::to_owned).collect()
}
