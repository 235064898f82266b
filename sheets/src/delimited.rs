//! Splits CSV text into rows.

use crate::grid::{CellBudget, Mark, Row};
use crate::{Error, ErrorKind};

/// Those that spreadsheets and other programs write.
pub const SEPARATORS: [u8; 4] = *b",;\t|";

/// The first `limit` rows that are not blank.
pub fn rows(text: &str, separator: u8, limit: usize) -> Result<Vec<Row>, Error> {
    // The CSV reader would take a whole row into memory before the budget saw it.
    CellBudget::check(text.bytes().filter(|&byte| byte == separator).count(), 0)?;
    let bytes = tighten_quotes(text, separator)?;
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    let mut reader = builder.from_reader(bytes.as_slice());
    let (mut rows, mut budget) = (Vec::new(), CellBudget::default());
    let mut record = csv::StringRecord::new();
    let syntax = |error: csv::Error| Error::new(ErrorKind::Syntax, error.to_string());
    while rows.len() < limit && reader.read_record(&mut record).map_err(syntax)? {
        // A record's position lies before the empty lines that precede it.
        let line = record.position().map_or(1, |at| {
            let skipped = bytes[at.byte() as usize..].iter().take_while(|&&byte| byte == b'\n');
            at.line() as usize + skipped.count()
        });
        let mut row = Row::new(line, Vec::new());
        for (column, cell) in record.iter().enumerate() {
            budget.put(&mut row, column, unguard(cell), Mark::default())?;
        }
        if row.filled().next().is_some() {
            rows.push(row);
        }
    }
    Ok(rows)
}

/// Drops spaces before an opening quote, which would hide it from the CSV reader, and refuses a
/// quote that is never closed, which would swallow the rest of the file.
fn tighten_quotes(text: &str, separator: u8) -> Result<Vec<u8>, Error> {
    let mut tight = Vec::with_capacity(text.len());
    let (mut opened_at, mut at_cell_start, mut just_closed) = (None, true, false);
    for (at, byte) in text.bytes().enumerate() {
        if opened_at.is_some() {
            just_closed = byte == b'"';
            opened_at = opened_at.filter(|_| !just_closed);
        } else if byte == b' ' && at_cell_start {
            continue;
        } else {
            opened_at = (byte == b'"' && (at_cell_start || just_closed)).then_some(at);
            at_cell_start = byte == separator || byte == b'\n';
            just_closed = false;
        }
        tight.push(byte);
    }
    match opened_at {
        None => Ok(tight),
        Some(at) => Err(Error::new(ErrorKind::Syntax, "a quotation mark is never closed")
            .at_line(text[..at].matches('\n').count() + 1)),
    }
}

/// Whether a spreadsheet would run this cell, were it not for any apostrophes before it.
fn looks_like_formula(cell: &str) -> bool {
    cell.trim_start_matches('\'').starts_with(['=', '+', '-', '@'])
}

/// Puts an apostrophe before a name that a spreadsheet would run.
pub fn guard(name: &str) -> String {
    if looks_like_formula(name) { format!("'{name}") } else { name.to_owned() }
}

/// The inverse of [`guard`].
pub fn unguard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(cell)
}
