//! The lines of a table that is joined from several sheets.
//!
//! Each sheet has a block of numbers of its own, so readers go on knowing a row by one number, and
//! only what they say is put into sheets and rows.

use crate::Error;
use crate::message::Pointer;

/// More rows than a spreadsheet allows.
const BLOCK: usize = 10_000_000;

/// The names of the sheets; none for a table whose lines are its own.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lines {
    pub sheets: Vec<String>,
}

impl Lines {
    /// The number for a row of the sheet at this position.
    pub fn number(sheet: usize, row: usize) -> usize {
        (sheet + 1).saturating_mul(BLOCK).saturating_add(row)
    }

    pub fn sheet_and_row(&self, line: usize) -> Option<(&str, usize)> {
        Some((self.sheets.get((line / BLOCK).checked_sub(1)?)?, line % BLOCK))
    }

    /// "row 4 of "North"" for a line of a table that is joined from several sheets.
    pub fn wording(&self, pointer: &Pointer) -> Option<String> {
        let &Pointer::Line(line) = pointer else { return None };
        self.sheet_and_row(line).map(|(sheet, row)| format!("row {row} of {sheet:?}"))
    }

    pub fn locate(&self, error: Error) -> Error {
        let error = error.worded(&|pointer| self.wording(pointer));
        let Some((sheet, row)) = error.line().and_then(|line| self.sheet_and_row(line)) else {
            return error;
        };
        let cell = error.cell().map_or_else(|| format!("{sheet}, row {row}"), str::to_owned);
        error.moved_to(row).in_cell(cell)
    }
}
