//! What to tell the user of how a table was read.

use matchday_sheets::grid::{Kind, column_letters};

use super::Table;
use crate::message::Notes;
use crate::rows::doubts::Doubt;
use crate::text::{excerpt, fold, quoted};

impl Table<'_> {
    /// How many of what, and which column was taken for what.
    pub fn summary(&self) -> String {
        let unread: Vec<_> = self.unread_sheets.iter().map(String::as_str).collect();
        let joined = self.lines.sheets.iter().map(String::as_str);
        let joined: Vec<_> = joined.filter(|name| !unread.contains(name)).collect();
        let mut sheet = match &self.sheet {
            Some(_) if joined.len() > 1 => format!(" from the sheets {}", quoted(&joined)),
            Some(name) => format!(" from the sheet {name:?}"),
            None => String::new(),
        };
        if !unread.is_empty() {
            sheet += &format!(", and nothing from {}", quoted(&unread));
        }
        let columns = self.described(&|_| true);
        format!("read {}{sheet}; columns: {columns}", self.contents)
    }

    /// The columns that are read without a sure heading, each with its field.
    pub fn guesses(&self) -> String {
        self.described(&|column| self.columns.guessed.contains(&column))
    }

    fn described(&self, is_meant: &dyn Fn(usize) -> bool) -> String {
        let fields = self.layout.fields.iter().map(|field| field.key);
        let read =
            fields.flat_map(|key| self.columns(key).iter().map(move |&column| (column, key)));
        let mut read: Vec<_> = read.filter(|&(column, _)| is_meant(column)).collect();
        read.sort_unstable();
        let describe = |&(column, key): &(usize, &str)| match self.headings.cell(column) {
            "" => format!("column {} ({key})", column_letters(column)),
            heading if fold(heading) == fold(key) => heading.to_owned(),
            heading => format!("{} ({key})", excerpt(heading)),
        };
        read.iter().map(describe).collect::<Vec<_>>().join(", ")
    }

    /// The notes, with those on what was not read, and the doubts.
    pub fn into_notes(mut self) -> (Notes, Vec<Doubt>) {
        let failed = self.rows.iter().find_map(|row| {
            let is_failed = |&at: &usize| row.kind(at) == Kind::Error && self.is_read(at);
            let column = (0..row.cells.len()).find(is_failed)?;
            Some(format!(
                "{}, as in cell {}, is read as an empty cell",
                row.cell(column),
                self.address(row, column)?
            ))
        });
        self.notes.extend(failed);
        let is_unread = |&column: &usize| {
            !self.is_read(column)
                && !self.passed_over.contains(&column)
                && !self.headings.continues(column)
        };
        let unread =
            (0..self.headings.cells.len()).filter(is_unread).map(|at| self.headings.cell(at));
        let unread: Vec<_> = unread.filter(|heading| !heading.is_empty()).collect();
        if !unread.is_empty() {
            self.notes.push(format!("columns not read: {}", quoted(&unread)));
        }
        let doubts = self.columns.doubts.into_iter().map(|doubt| doubt.located(&self.lines));
        (self.notes.worded(&|pointer| self.lines.wording(pointer)), doubts.collect())
    }
}
