//! The published tables, before they take the form of a file.

use jiff::civil::{Date, Time};

use super::Entry;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Cell {
    Empty,
    Number(usize),
    Text(String),
    Date(Date),
    Time(Time),
}

pub(super) struct Sheet {
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Sheet {
    /// Leaves out the columns that have nothing in them. Without any rows, only Court goes.
    pub fn new(mut headings: Vec<String>, mut rows: Vec<Vec<Cell>>) -> Self {
        for column in (0..headings.len()).rev() {
            let may_go = !rows.is_empty() || headings[column] == "Court";
            if may_go && rows.iter().all(|row| row[column] == Cell::Empty) {
                headings.remove(column);
                rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        Self { headings, rows }
    }
}

/// One row for each match, in the form that `check` reads.
pub(super) fn fixture(entries: &[Entry]) -> Sheet {
    let places = entries.iter().map(|entry| entry.referees.len()).max().unwrap_or(0);
    let mut headings = words("Round,Date,Time,Division,Home,Away,Venue,Court");
    headings.extend((0..places).map(|place| place_heading(entries, place, places)));
    let row = |entry: &Entry| {
        let names = [
            entry.division.as_ref(),
            Some(&entry.home),
            Some(&entry.away),
            entry.venue.as_ref(),
            entry.court.as_ref(),
        ];
        let crew = (0..places).map(|place| entry.referees.get(place));
        when(entry).into_iter().chain(names.into_iter().chain(crew).map(text)).collect()
    };
    Sheet::new(headings, entries.iter().map(row).collect())
}

/// The role goes in brackets, which the reader of tables skips.
fn place_heading(entries: &[Entry], place: usize, places: usize) -> String {
    let heading = if places == 1 { "Referee".into() } else { format!("Referee {}", place + 1) };
    let mut roles = entries.iter().filter(|e| place < e.referees.len()).map(|e| e.roles.get(place));
    match roles.next().flatten() {
        Some(role) if roles.all(|other| other == Some(role)) => format!("{heading} ({role})"),
        _ => heading,
    }
}

pub(super) fn when(entry: &Entry) -> [Cell; 3] {
    let (date, time) = (entry.date.map(Cell::Date), entry.time.map(Cell::Time));
    [Cell::Number(entry.round), date.unwrap_or(Cell::Empty), time.unwrap_or(Cell::Empty)]
}

pub(super) fn text(text: Option<&String>) -> Cell {
    text.cloned().map_or(Cell::Empty, Cell::Text)
}

pub(super) fn words(headings: &str) -> Vec<String> {
    headings.split(',').map(str::to_owned).collect()
}
