//! Reads the sheets of an xlsx workbook.

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};

use super::archive::{self, Part};
use super::cells::{self, Book, damaged};
use super::{Extent, Sheet, Wanted};
use crate::grid::MAX_CELLS;
use crate::{Error, ErrorKind};

const MAX_STYLE_BYTES: usize = 256 << 20;

pub(super) fn sheets(
    bytes: &[u8],
    mut parts: Vec<Part>,
    wanted: Wanted<'_>,
) -> Result<Vec<Sheet>, Error> {
    parts.iter().try_for_each(check)?;
    // Programs that write formulas without working them out give each the value 0, and say so here.
    let is_stale =
        parts.iter().any(|part| part.is("workbook.xml") && part.holds("fullCalcOnLoad=\"1\""));
    // calamine parses a sheet a second time to find its merged cells.
    let has_merged_cells = parts.iter().any(|part| part.holds("mergeCell"));
    let mended = errors_as_text(&mut parts).then(|| archive::pack(parts)).transpose()?;
    let mut workbook =
        Xlsx::new(Cursor::new(mended.as_deref().unwrap_or(bytes))).map_err(damaged)?;
    cells::check_sheets(workbook.sheets_metadata().len())?;
    let mut book = Book::default();
    for sheet in workbook.sheets_metadata().to_vec() {
        let extent = cells::extent(&sheet, wanted);
        if extent == Extent::Name {
            book.close_sheet(sheet.name, &[])?;
            continue;
        }
        let mut reader = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            let value = match Data::from(cell.value) {
                data if cell.formula.is_none() => cells::value(data),
                Data::Empty => cells::uncalculated(),
                Data::Float(0.0) if is_stale => cells::uncalculated(),
                Data::DateTime(day) if is_stale && day.as_f64() == 0.0 => cells::uncalculated(),
                Data::String(text) => cells::result(text),
                data => cells::value(data),
            };
            book.put(cell.pos, &value)?;
            if extent == Extent::Glimpse && book.has_cells() {
                break;
            }
        }
        drop(reader);
        let merged = match has_merged_cells && extent == Extent::Whole {
            true => workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?,
            false => Vec::new(),
        };
        book.close_sheet(sheet.name, &merged)?;
    }
    Ok(book.sheets)
}

/// calamine gives up a sheet at an error value that it does not know, such as `#SPILL!`, so error
/// cells are retyped as text. Returns whether there were any.
fn errors_as_text(parts: &mut [Part]) -> bool {
    const ERROR: &str = " t=\"e\"";
    let mut found = false;
    for part in parts.iter_mut().filter(|part| part.name.contains("worksheets")) {
        if let Some(xml) = str::from_utf8(&part.contents).ok().filter(|xml| xml.contains(ERROR)) {
            part.contents = xml.replace(ERROR, " t=\"str\"").into_bytes();
            found = true;
        }
    }
    found
}

fn check(part: &Part) -> Result<(), Error> {
    if part.is("sharedstrings.xml") && claims_too_many_strings(&part.contents) {
        return Err(damaged("it claims to hold more texts than a table may have cells"));
    }
    if part.is("styles.xml") && has_too_many_styles(&part.contents) {
        return Err(Error::new(ErrorKind::Limit, "the workbook has too many cell styles")
            .with_help("save the sheet as CSV"));
    }
    Ok(())
}

/// calamine sets memory aside for as many strings as the part says it has.
fn claims_too_many_strings(xml: &[u8]) -> bool {
    String::from_utf8_lossy(xml).split("uniqueCount").skip(1).any(|rest| {
        let value = rest.trim_start_matches(|c: char| c.is_whitespace() || "=\"'+".contains(c));
        let digits = value.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
        !digits.is_empty() && !digits.parse().is_ok_and(|count: usize| count <= MAX_CELLS)
    })
}

/// calamine copies a font and a format into each style, so few bytes can take much memory.
fn has_too_many_styles(xml: &[u8]) -> bool {
    let tags = || xml.split(|&byte| byte == b'<');
    let longest = tags().map(<[u8]>::len).max().unwrap_or(0);
    tags().count().saturating_mul(longest.max(256)) > MAX_STYLE_BYTES
}
