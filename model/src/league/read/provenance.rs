//! Where each entry of a league was written, for messages.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::league::file::Number;
use crate::message::{Message, Notes, Pointer, message};
use crate::schedule::{Milli, ONE};
use crate::text::Node;
use crate::{Error, ErrorKind};

#[derive(Default)]
pub(crate) struct Provenance<'a> {
    pub file: Option<&'a Path>,
    root: Option<&'a Node<'a>>,
    pub tables: Vec<TableRows>,
    /// By the path that a table was read from, the path that the league file gives for it.
    pub written_paths: HashMap<PathBuf, PathBuf>,
    /// What the user should know of how the tables were read.
    pub notes: Notes,
    /// What each table was understood to hold.
    pub accounts: Notes,
    /// How the file names sections and options, if not as a text file does.
    pub wording: Option<fn(&Pointer) -> Option<String>>,
    /// Whether the only cities listed are those that tables of teams or referees locate.
    pub cities_are_open: bool,
    /// By position in `tables`, the place of each row that is on a sheet of the league itself.
    own_rows: HashMap<usize, Vec<String>>,
    /// The entries that have been taken out of `teams`, in order.
    pub teams_aside: Vec<usize>,
}

/// The entries that a table added to the end of a list.
pub(crate) struct TableRows {
    pub list: &'static str,
    pub first: usize,
    pub file: PathBuf,
    pub lines: Vec<usize>,
}

/// A value in the league file, or the nearest thing around it that has a line.
#[derive(Clone, Copy, Default)]
pub(crate) struct Location<'a> {
    node: Option<&'a Node<'a>>,
    pub table: Option<&'a Path>,
    pub line: Option<usize>,
    pub cell: Option<&'a str>,
    /// The list and the position in it, to stand in for the line of a league built in code.
    entry: Option<(&'static str, usize)>,
    /// The last key on the way here.
    pub name: &'a str,
}

impl<'a> Provenance<'a> {
    pub fn new(file: Option<&'a Path>, root: &'a Node<'a>) -> Self {
        Self { file, root: Some(root), ..Self::default() }
    }

    /// Lets `load` add tables that are on a sheet of the league's own workbook.
    pub fn on_sheet(
        &mut self,
        sheet: &str,
        load: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (tables, notes) = (self.tables.len(), self.notes.0.len());
        let wording = |pointer: &Pointer| match pointer {
            Pointer::File(file) => Some(format!("{}, {sheet}", file.display())),
            Pointer::Line(line) => Some(format!("row {line}")),
            _ => None,
        };
        let place = |line: usize| format!("{sheet}, row {line}");
        load(self).map_err(|error| {
            let place = error.line().map_or_else(|| sheet.to_owned(), place);
            error.worded(&wording).in_cell(place)
        })?;
        for (at, rows) in self.tables.iter().enumerate().skip(tables) {
            self.own_rows.insert(at, rows.lines.iter().copied().map(place).collect());
        }
        let own_notes = Notes(self.notes.0.split_off(notes));
        self.notes.extend(own_notes.worded(&wording).0);
        Ok(())
    }

    /// The notes, worded for this kind of file.
    pub fn shown(&self, notes: &Notes) -> Vec<String> {
        notes.clone().worded(&|pointer| self.wording?(pointer)).texts()
    }

    pub(crate) fn key(&self, key: &'static str) -> Location<'_> {
        Location { node: self.root, ..Location::default() }.key(key)
    }

    pub(crate) fn entry(&self, list: &'static str, index: usize) -> Location<'_> {
        let aside = self.teams_aside.iter().filter(|_| list == "teams");
        let index = aside.fold(index, |index, &gone| index + usize::from(gone <= index));
        let location = match self
            .tables
            .iter()
            .rposition(|rows| rows.list == list && rows.first <= index)
        {
            Some(at) => {
                let (rows, own) = (&self.tables[at], self.own_rows.get(&at));
                let line = rows.lines.get(index - rows.first).copied();
                let cell = own.and_then(|own| own.get(index - rows.first)).map(String::as_str);
                Location { table: Some(&rows.file), line, cell, name: list, ..Location::default() }
            }
            None => self.key(list).item(index),
        };
        Location { entry: Some((list, index)), ..location }
    }
}

impl<'a> Location<'a> {
    pub fn key(self, key: &'a str) -> Self {
        Self { name: key, ..self.enter(self.node.and_then(|node| node.get(key))) }
    }

    pub fn item(self, index: usize) -> Self {
        // A single item may stand for a list of one.
        self.enter(self.node.map(|node| node.items().get(index).unwrap_or(node)))
    }

    fn enter(self, node: Option<&'a Node<'a>>) -> Self {
        let (line, cell) = node.map_or((self.line, self.cell), |at| (Some(at.line), at.cell()));
        Self { node, line, cell, ..self }
    }

    pub fn blame(self, mut error: Error) -> Error {
        if let Some(table) = self.table {
            error = error.in_file(table);
        }
        match (self.line, self.entry) {
            (Some(line), _) => error.at(line, self.cell),
            (None, Some((list, index))) => {
                let cause = message![format!("entry {} of `{list}`: ", index + 1), error.cause()];
                error.advice().into_iter().fold(Error::saying(error.kind(), cause), Error::advising)
            }
            (None, None) => error,
        }
    }

    pub fn error(self, message: impl Into<Message>) -> Error {
        self.blame(Error::invalid(message))
    }

    pub fn warning(self, message: impl Into<String>) -> String {
        self.error(message.into()).to_string()
    }

    pub fn at_most(self, count: usize, limit: usize, what: &str) -> Result<(), Error> {
        crate::limits::check(count, limit, what).map_err(|error| self.blame(error))
    }

    /// The whole number written here, which must lie in `min..=max`.
    pub fn within(self, whole: usize, min: usize, max: usize) -> Result<usize, Error> {
        if whole < min {
            return Err(self.error(format!("`{}` must be at least {min}", self.name)));
        }
        if whole > max {
            return Err(self.too_large(max));
        }
        Ok(whole)
    }

    /// The number written here, which may have two decimals and be as large as `limit` either way.
    pub fn decimal(self, Number(number): Number, limit: usize) -> Result<Milli, Error> {
        let hundredths = (number * 100.0).round();
        if number.is_nan() {
            Err(self.error(format!("`{}` must be a number, not NaN", self.name)))
        } else if number.abs() > limit as f64 {
            Err(self.too_large(limit))
        } else if (number * 100.0 - hundredths).abs() > 1e-4 {
            Err(self.error(format!("`{}` may have two decimals, and {number} has more", self.name)))
        } else {
            Ok(hundredths as Milli * (ONE / 100))
        }
    }

    pub fn not_negative(self, number: Number, limit: usize) -> Result<Milli, Error> {
        if number.0 < 0.0 {
            return Err(self.error(format!("`{}` must not be negative", self.name)));
        }
        self.decimal(number, limit)
    }

    fn too_large(self, limit: usize) -> Error {
        let message = format!("`{}` is too large: the limit is {limit}", self.name);
        self.blame(Error::new(ErrorKind::Limit, message))
    }
}
