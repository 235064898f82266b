//! A table with its columns identified.

use std::collections::HashMap;

use super::finder::{Candidate, Finder, find_heading};
use super::grid::{Kind, Row};
use super::headings::Layout;
use super::values::{is_placeholder, is_spreadsheet_error};
use super::{Source, workbook};
use crate::text::{decode, excerpt, fold, quoted, read_bytes};
use crate::{Error, ErrorKind};

pub(crate) struct Table {
    sheet: Option<String>,
    pub headings: Row,
    pub rows: Vec<Row>,
    pub notes: Vec<String>,
    columns: HashMap<&'static str, Vec<usize>>,
}

impl Table {
    pub fn read(source: &Source, layout: &Layout) -> Result<Self, Error> {
        let finder = Finder { source, layout };
        finder.check_keys()?;
        let bytes = read_bytes(source.file())?;
        let is_workbook = workbook::is_workbook(&bytes);
        let mut notes = Vec::new();
        let Candidate { sheet, mut rows, headings } = if is_workbook {
            finder.best_sheet(
                workbook::shown_or_named(&bytes, source.sheet.as_deref())?,
                &mut notes,
            )?
        } else if source.sheet.is_some() {
            return Err(Error::invalid("a sheet is named, but this is not a workbook"));
        } else {
            let text = decode(&bytes, source.encoding.as_deref())?;
            notes.extend(text.note.map(|note| note + ", or set `encoding` (--encoding)"));
            finder.best_separator(&text.text)?
        };
        let headings = match headings {
            Some((position, _)) => rows.drain(..=position).next_back().unwrap_or_default(),
            None => finder
                .implied_heading(&rows, &mut notes)
                .ok_or_else(|| finder.no_headings(&rows))?,
        };
        // Printed tables repeat their headings on each page.
        rows.retain(|row| headings.filled().count() == 1 || !row.filled().eq(headings.filled()));
        let columns = finder.columns(&headings)?;
        let mut table = Self { sheet, headings, rows, notes, columns };
        if !is_workbook {
            table.check_widths()?;
        }
        table.keep_only(source)?;
        Ok(table)
    }

    pub fn has(&self, key: &str) -> bool {
        !self.columns(key).is_empty()
    }

    pub fn columns(&self, key: &str) -> &[usize] {
        self.columns.get(key).map_or(&[], Vec::as_slice)
    }

    /// Records that `columns`, which no field's heading names, are read all the same.
    pub fn claim(&mut self, key: &'static str, columns: Vec<usize>) {
        self.columns.insert(key, columns);
    }

    /// Leaves a field's column unread after all.
    pub fn forget(&mut self, key: &str) {
        self.columns.remove(key);
    }

    /// Reads the column of the field `from` as the field `to`, unless that has one.
    pub fn reassign(&mut self, from: &str, to: &'static str) {
        if let Some(columns) = self.columns.remove(from).filter(|_| !self.has(to)) {
            self.columns.insert(to, columns);
        }
    }

    /// The text of a field, empty if the table has no such column.
    pub fn cell<'a>(&self, row: &'a Row, key: &str) -> &'a str {
        self.columns(key).first().map_or("", |&column| row.cell(column))
    }

    /// As [`Self::cell`], for free text, in which a failed formula would otherwise pass for a name.
    pub fn text<'a>(&self, row: &'a Row, key: &str) -> Result<&'a str, Error> {
        match self.cell(row, key) {
            text if is_spreadsheet_error(text) => {
                Err(self.bad_cell(row, key, "is a spreadsheet error"))
            }
            text => Ok(text),
        }
    }

    /// An error that quotes a cell: `complaint` completes "… under "Heading"".
    pub fn bad_cell(&self, row: &Row, key: &str, complaint: &str) -> Error {
        let (text, heading) = (excerpt(self.cell(row, key)), self.cell(&self.headings, key));
        Error::invalid(format!("{text:?} under {heading:?} {complaint}")).at_line(row.line)
    }

    /// Refuses a formula that has failed or has no value, in a column that is read.
    pub fn check_formulas(&self, row: &Row) -> Result<(), Error> {
        let read = self.columns.values().flatten().copied();
        let typed = read.filter(|&column| row.kind(column) != Kind::Text);
        let faults = typed.filter(|&column| !is_placeholder(row.cell(column)));
        let faults = faults.filter_map(|column| Some((column, row.fault(column)?)));
        let Some((column, fault)) = faults.min_by_key(|fault| fault.0) else { return Ok(()) };
        let (cell, sheet) = (row.address(column), self.sheet.as_deref().unwrap_or_default());
        let error =
            Error::invalid(format!("cell {cell} of sheet {sheet:?} holds {}", fault.message()));
        Err(fault.help().into_iter().fold(error, Error::with_help).at_line(row.line))
    }

    /// The notes, with one for the columns that were not read.
    pub fn into_notes(mut self, source: &Source) -> Vec<String> {
        let is_read = |column: usize| {
            self.columns.values().any(|columns| columns.contains(&column))
                // The published workbook has the weekday beside the date.
                || (self.headings.cell(column) == "Day" && self.has("date"))
                || source.only.keys().any(|key| fold(key) == fold(self.headings.cell(column)))
        };
        let unread: Vec<_> = (self.headings.cells.iter().enumerate())
            .filter(|&(column, heading)| !heading.is_empty() && !is_read(column))
            .map(|(_, heading)| heading.as_str())
            .collect();
        if !unread.is_empty() {
            self.notes.push(format!("columns not read: {}", quoted(&unread)));
        }
        self.notes
    }

    fn check_widths(&self) -> Result<(), Error> {
        let width = self.headings.cells.len();
        let spills = |row: &&Row| row.cells.iter().skip(width).any(|cell| !cell.is_empty());
        self.rows.iter().find(spills).map_or(Ok(()), |row| {
            let message =
                format!("this row has {} cells, and the headings {width}", row.cells.len());
            Err(Error::new(ErrorKind::Syntax, message)
                .at_line(row.line)
                .with_help("put quotation marks around a name or number that holds the separator"))
        })
    }

    fn keep_only(&mut self, source: &Source) -> Result<(), Error> {
        for (heading, value) in &source.only {
            let column = find_heading(&self.headings, heading).ok_or_else(|| {
                Error::invalid(format!("there is no column {heading:?} to choose rows by"))
                    .at_line(self.headings.line)
            })?;
            let wanted = fold(value);
            self.rows.retain(|row| fold(row.cell(column)) == wanted);
            if self.rows.is_empty() {
                return Err(Error::invalid(format!("no row has {value:?} under {heading:?}")));
            }
        }
        Ok(())
    }
}
