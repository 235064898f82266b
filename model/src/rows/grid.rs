//! Rows of tidied cells, whichever kind of file they came from.

use crate::text::clean;
use crate::{Error, ErrorKind};

pub(super) const MAX_CELLS: usize = 4_000_000;
/// More than a spreadsheet lets a cell hold.
const MAX_CELL_BYTES: usize = 1 << 17;
const MAX_TEXT_BYTES: usize = 64 << 20;

/// How many rows from the top may hold the headings.
pub(super) const HEADING_ROWS: usize = 50;

/// A row that is not blank.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }
}

/// Counts what a file has made us keep: a small workbook can describe a vast sheet.
#[derive(Default)]
pub(super) struct CellBudget {
    cells: usize,
    bytes: usize,
}

impl CellBudget {
    pub fn check(cells: usize, bytes: usize) -> Result<(), Error> {
        if cells > MAX_CELLS || bytes > MAX_TEXT_BYTES {
            let message = format!(
                "the table is larger than the limit of {MAX_CELLS} cells or {} MiB of text",
                MAX_TEXT_BYTES >> 20
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(())
    }

    pub fn put(&mut self, row: &mut Row, column: usize, text: &str) -> Result<(), Error> {
        if text.len() > MAX_CELL_BYTES {
            let message =
                format!("a cell is longer than the limit of {} KiB", MAX_CELL_BYTES >> 10);
            return Err(Error::new(ErrorKind::Limit, message).at_line(row.line));
        }
        self.cells += (column + 1).saturating_sub(row.cells.len());
        self.bytes += text.len();
        Self::check(self.cells, self.bytes)?;
        if row.cells.len() <= column {
            row.cells.resize(column + 1, String::new());
        }
        row.cells[column] = clean(text);
        Ok(())
    }
}
