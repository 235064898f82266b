//! Rows of tidied cells, whichever kind of file they came from.

use crate::text::{clean, excerpt};
use crate::{Error, ErrorKind};

pub(crate) const MAX_CELLS: usize = 4_000_000;
/// More than a spreadsheet lets a cell hold.
const MAX_CELL_BYTES: usize = 1 << 17;
const MAX_TEXT_BYTES: usize = 64 << 20;

/// What a workbook says that a cell holds. A CSV file has only text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    /// Whatever was typed.
    #[default]
    Text,
    /// Written as `2.5`.
    Number,
    /// Written as `true` or `false`.
    Truth,
    /// Written as `2026-03-14`, `19:30` or `2026-03-14 19:30`.
    Moment,
    /// A formula that failed, written as `#REF!`.
    Error,
    /// A formula that was saved without its value, written as `=`.
    Uncalculated,
}

/// A row that is not blank.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// From 1.
    pub line: usize,
    /// From the first column.
    pub cells: Vec<String>,
    /// By column, as far as the last cell that is not plain text of its own.
    marks: Vec<Mark>,
    /// By column, where its cells were before they were rearranged.
    origins: Vec<Option<usize>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mark {
    pub kind: Kind,
    /// The cell is merged with the one on its left.
    pub continues: bool,
    /// The cell is merged with the one above it.
    pub descends: bool,
}

impl Row {
    /// A row of plain text.
    pub fn new(line: usize, cells: Vec<String>) -> Self {
        Self { line, cells, ..Self::default() }
    }

    fn mark(&self, column: usize) -> Mark {
        self.marks.get(column).copied().unwrap_or_default()
    }

    /// What the cell holds.
    pub fn kind(&self, column: usize) -> Kind {
        self.mark(column).kind
    }

    /// Whether the cell is merged with the one on its left, whose text it repeats.
    pub fn continues(&self, column: usize) -> bool {
        self.mark(column).continues
    }

    /// Whether the cell is merged with the one above it, whose text it repeats.
    pub fn descends(&self, column: usize) -> bool {
        self.mark(column).descends
    }

    /// Whether the row is one cell, merged over several columns.
    pub fn is_banner(&self) -> bool {
        self.marks.iter().any(|mark| mark.continues) && self.filled().count() == 1
    }

    /// Replaces the text of a cell.
    pub fn set(&mut self, column: usize, text: &str) {
        self.cells.resize(self.cells.len().max(column + 1), String::new());
        text.clone_into(&mut self.cells[column]);
    }

    /// The row that has in each column the cell from its origin.
    pub fn rearranged(&self, origins: &[Option<usize>]) -> Self {
        let cells = origins.iter().map(|origin| origin.map_or("", |at| self.cell(at)).to_owned());
        let marks = origins.iter().map(|origin| origin.map(|at| self.mark(at)).unwrap_or_default());
        let origins = origins.to_vec();
        Self { line: self.line, cells: cells.collect(), marks: marks.collect(), origins }
    }

    /// The column of its sheet that a cell comes from.
    pub fn origin(&self, column: usize) -> usize {
        self.origins.get(column).copied().flatten().unwrap_or(column)
    }

    /// The cell's name in a spreadsheet, such as `C7`.
    pub fn address(&self, column: usize) -> String {
        format!("{}{}", column_letters(column), self.line)
    }

    /// Whether any formula in it has failed, or has no value.
    pub fn has_fault(&self) -> bool {
        self.marks.iter().any(|mark| matches!(mark.kind, Kind::Error | Kind::Uncalculated))
    }

    /// The error for reading a cell that holds a formula in place of a value.
    pub fn fault(&self, column: usize) -> Option<Error> {
        let text = self.cell(column);
        if self.kind(column) == Kind::Uncalculated {
            let error = Error::invalid("a formula without a value");
            return Some(error.with_help("open the file in a spreadsheet and save it"));
        }
        (self.kind(column) == Kind::Error || is_error_value(text)).then(|| {
            Error::invalid(format!("the spreadsheet error {}", excerpt(text)))
                .with_help("correct the formula, or type the value")
        })
    }

    /// The text of a cell, which is empty past the last.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// The cells that are not empty, with merged ones once.
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        let own = (0..self.cells.len()).filter(|&column| !self.continues(column));
        own.map(|column| self.cell(column)).filter(|cell| !cell.is_empty())
    }
}

/// `A` for the first column, `AA` for the 27th.
pub fn column_letters(column: usize) -> String {
    let before = (column / 26).checked_sub(1).map(column_letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

/// Whether the text is what a spreadsheet shows, in any language, for a formula that failed.
pub fn is_error_value(text: &str) -> bool {
    let is_code = |code: &str| {
        code.chars().any(char::is_uppercase)
            && code.chars().all(|c| c.is_uppercase() || "/0_¡¿".contains(c))
    };
    match text.strip_prefix('#') {
        Some("N/A" | "N/D" | "N/B" | "NV" | "GETTING_DATA") => true,
        Some(rest) => rest.strip_suffix(['!', '?']).is_some_and(is_code),
        None => text.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok()),
    }
}

/// Counts what a file has made us keep: a small workbook can describe a vast sheet.
#[derive(Default)]
pub(crate) struct CellBudget {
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

    pub fn put(
        &mut self,
        row: &mut Row,
        column: usize,
        text: &str,
        mark: Mark,
    ) -> Result<(), Error> {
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
        if mark != row.mark(column) {
            row.marks.resize(row.marks.len().max(column + 1), Mark::default());
            row.marks[column] = mark;
        }
        Ok(())
    }
}
