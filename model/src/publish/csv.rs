//! Writes a table as CSV, so that a spreadsheet takes every name as text.

use super::sheets::{Cell, Sheet};
use crate::rows::fixture::marks::guard_code;
use crate::rows::guard;

pub(super) fn write(sheet: &Sheet<'_>) -> Result<String, Box<dyn std::error::Error>> {
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .from_writer(Vec::from("\u{feff}"));
    writer.write_record(&sheet.headings)?;
    for row in &sheet.rows {
        writer.write_record(row.iter().map(csv_text))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

fn csv_text(cell: &Cell<'_>) -> String {
    match cell {
        Cell::Empty => String::new(),
        Cell::Number(number) => number.to_string(),
        Cell::Text(text) => guard(text),
        Cell::Code(code) => guard_code(code),
        Cell::Date(date) => date.to_string(),
        Cell::Time(time) => time.strftime("%H:%M").to_string(),
    }
}
