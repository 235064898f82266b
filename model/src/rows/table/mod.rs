//! A table with its columns identified.

mod account;
mod join;
mod layout;

use matchday_sheets::grid::{Kind, Row, column_letters, is_error_value};

use super::Source;
use super::columns::{Columns, MAX_COLUMNS};
use super::doubts::Doubt;
use super::evidence;
use super::headings::{Heading, Layout, Shape};
use super::lines::Lines;
use super::values::is_placeholder;
use crate::Error;
use crate::message::Notes;
use crate::text::excerpt;
use crate::world::Inputs;

#[derive(Clone)]
pub(crate) struct Table<'a> {
    pub source: &'a Source,
    /// Asked for the day only if dates without a year need it.
    pub inputs: &'a Inputs<'a>,
    layout: &'a Layout,
    /// `None` for a CSV file.
    pub sheet: Option<String>,
    pub unread_sheets: Vec<String>,
    /// Those that fit as well, until they are joined to it.
    pub other_sheets: Vec<Self>,
    pub lines: Lines,
    /// The rows with a formula that has no value, as they were read.
    pub with_formulas: Vec<Row>,
    /// The rows above the headings.
    pub titles: Vec<Row>,
    pub headings: Row,
    pub rows: Vec<Row>,
    pub notes: Notes,
    /// How many of what the table holds, such as "6 matches".
    pub contents: String,
    columns: Columns,
    /// The columns that only repeat others.
    passed_over: Vec<usize>,
}

impl Table<'_> {
    pub fn doubt(&mut self, doubt: Doubt) {
        self.columns.doubts.push(doubt);
    }

    pub fn doubts(&mut self, doubts: impl IntoIterator<Item = Doubt>) {
        self.columns.doubts.extend(doubts);
    }

    /// Runs `read` without keeping its notes, or what it makes of the columns. `None` if it fails.
    pub fn trial<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Error>) -> Option<T> {
        let before = (self.notes.clone(), self.columns.clone());
        let result = read(self);
        (self.notes, self.columns) = before;
        result.ok()
    }

    pub fn has(&self, key: &str) -> bool {
        !self.columns(key).is_empty()
    }

    /// Whether it has the fields that its kind of table must.
    pub fn suffices(&self) -> bool {
        self.layout.suffices(&|key| self.has(key))
    }

    pub fn can_have(&self, key: &str) -> bool {
        self.layout.fields.iter().any(|field| field.key == key)
    }

    /// Whether the column's heading could name the field.
    pub fn is_headed(&self, column: usize, key: &str) -> bool {
        let heading = Heading::new(self.headings.cell(column));
        let mut fields = self.layout.fields.iter();
        fields.any(|field| field.key == key && field.likely_rank(&heading).is_some())
    }

    /// Whether the user has named the field's column, or said that it has none.
    pub fn is_chosen(&self, key: &str) -> bool {
        self.source.columns.contains_key(key)
    }

    pub fn is_guessed(&self, key: &str) -> bool {
        self.columns(key).iter().any(|column| self.columns.guessed.contains(column))
    }

    pub fn columns(&self, key: &str) -> &[usize] {
        self.columns.by_key.get(key).map_or(&[], Vec::as_slice)
    }

    pub fn is_read(&self, column: usize) -> bool {
        self.columns.by_key.values().any(|columns| columns.contains(&column))
    }

    /// The columns that no field has and whose cells have this shape, to guess from.
    pub fn spare_columns(&self, shape: Shape) -> Vec<usize> {
        let width = self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let is_spare = |&column: &usize| {
            let cells = self.sample(column);
            !self.is_read(column) && !cells.is_empty() && evidence::fits(&cells, shape)
        };
        (0..width.min(MAX_COLUMNS)).filter(|_| !self.source.is_cautious).filter(is_spare).collect()
    }

    pub fn sample(&self, column: usize) -> Vec<&str> {
        evidence::sample(&self.rows, column)
    }

    /// Records that `columns`, which no field's heading names, are read all the same.
    pub fn claim(&mut self, key: &'static str, columns: Vec<usize>) {
        self.columns.by_key.insert(key, columns);
    }

    /// Takes a column for a field because of its cells.
    pub fn guess(&mut self, key: &'static str, column: usize) {
        self.claim(key, vec![column]);
        self.columns.guessed.push(column);
    }

    /// Leaves a field's column unread after all.
    pub fn forget(&mut self, key: &str) {
        self.columns.by_key.remove(key);
    }

    /// Leaves a column unread without a note, as it only repeats another.
    pub fn pass_over(&mut self, column: usize) {
        self.passed_over.push(column);
    }

    /// Reads the column of the field `from` as the field `to`, unless that has one.
    pub fn reassign(&mut self, from: &str, to: &'static str) {
        if let Some(columns) = self.columns.by_key.remove(from).filter(|_| !self.has(to)) {
            self.claim(to, columns);
        }
    }

    /// The text of a field, empty if the table has no such column.
    pub fn cell<'a>(&self, row: &'a Row, key: &str) -> &'a str {
        self.columns(key).first().map_or("", |&column| row.cell(column))
    }

    pub fn heading(&self, key: &str) -> &str {
        self.cell(&self.headings, key)
    }

    /// As [`Self::cell`], for free text, in which a failed formula would otherwise pass for a name.
    pub fn text<'a>(&self, row: &'a Row, key: &str) -> Result<&'a str, Error> {
        self.columns(key).first().map_or(Ok(""), |&column| self.text_in(row, column))
    }

    pub fn text_in<'a>(&self, row: &'a Row, column: usize) -> Result<&'a str, Error> {
        let Some(fault) = row.fault(column) else { return Ok(row.cell(column)) };
        let message = match self.headings.cell(column) {
            heading if heading.is_empty() || row.line == self.headings.line => {
                format!("this cell holds {}", fault.message)
            }
            heading => format!("the cell under {:?} holds {}", excerpt(heading), fault.message),
        };
        let error = fault.help.into_iter().fold(Error::invalid(message), Error::with_help);
        Err(self.locate(error, row, column))
    }

    /// As [`Self::text`], but `None` for a cell that says nothing.
    pub fn optional<'a>(&self, row: &'a Row, key: &str) -> Result<Option<&'a str>, Error> {
        (!is_placeholder(self.cell(row, key))).then(|| self.text(row, key)).transpose()
    }

    /// An error that quotes a cell: `complaint` completes "… under "Heading"".
    pub fn bad_cell(&self, row: &Row, key: &str, complaint: &str) -> Error {
        let column = self.columns(key).first().copied().unwrap_or(0);
        let (text, heading) = (excerpt(self.cell(row, key)), self.heading(key));
        if is_error_value(&text)
            && let Err(fault) = self.text_in(row, column)
        {
            return fault;
        }
        self.locate(Error::invalid(format!("{text:?} under {heading:?} {complaint}")), row, column)
    }

    fn locate(&self, error: Error, row: &Row, column: usize) -> Error {
        error.at(row.line, self.address(row, column).as_deref())
    }

    /// A workbook's name for a cell, such as `North!C7`.
    fn address(&self, row: &Row, column: usize) -> Option<String> {
        match self.lines.sheet_and_row(row.line) {
            Some((sheet, line)) => {
                Some(format!("{sheet}!{}{line}", column_letters(row.origin(column))))
            }
            None => Some(format!("{}!{}", self.sheet.as_ref()?, row.address(column))),
        }
    }

    /// Refuses a workbook's formula that has failed or has no value, in a column that is read.
    pub fn check_formulas(&self, row: &Row) -> Result<(), Error> {
        let is_formula =
            |&column: &usize| matches!(row.kind(column), Kind::Error | Kind::Uncalculated);
        let mut read = (0..row.cells.len()).filter(is_formula).filter(|&at| self.is_read(at));
        read.try_for_each(|column| match is_placeholder(row.cell(column)) {
            true => Ok(()),
            false => self.text_in(row, column).map(drop),
        })
    }
}
