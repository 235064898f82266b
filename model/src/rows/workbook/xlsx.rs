//! Reads the sheets of an xlsx workbook into rows.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{Cursor, Read};
use std::panic;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};

use super::Sheet;
use crate::rows::grid::{CellBudget, MAX_CELLS, Row};
use crate::text::fold;
use crate::{Error, ErrorKind};

const MAX_UNPACKED_BYTES: u64 = 128 << 20;
const MAX_STYLE_BYTES: usize = 256 << 20;
const MAX_PARTS: usize = 2000;

/// The sheet called `wanted`, or else all the visible ones.
pub(in crate::rows) fn sheets(bytes: &[u8], wanted: Option<&str>) -> Result<Vec<Sheet>, Error> {
    check_parts(bytes)?;
    // The reader does unchecked sums on the positions of cells.
    panic::catch_unwind(|| read_sheets(bytes, wanted))
        .unwrap_or_else(|_| Err(damaged("its cells are misnumbered")))
}

fn read_sheets(bytes: &[u8], wanted: Option<&str>) -> Result<Vec<Sheet>, Error> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let is_wanted = |sheet: &&calamine::Sheet| match wanted {
        Some(name) => fold(name) == fold(&sheet.name),
        None => sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet,
    };
    let names: Vec<_> =
        workbook.sheets_metadata().iter().filter(is_wanted).map(|s| s.name.clone()).collect();
    if names.len() > MAX_PARTS {
        return Err(too_large());
    }
    if let (Some(name), true) = (wanted, names.is_empty()) {
        return Err(Error::invalid(format!("there is no sheet {name:?}"))
            .with_help(format!("the sheets are {:?}", workbook.sheet_names())));
    }
    let mut budget = CellBudget::default();
    let mut sheets = Vec::new();
    for name in names {
        let mut rows = BTreeMap::new();
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let text = cell_text(cell.get_value());
            if !text.trim().is_empty() {
                let (row, column) = cell.get_position();
                let line = row as usize + 1;
                let row = rows.entry(line).or_insert(Row { line, cells: Vec::new() });
                budget.put(row, column as usize, &text)?;
            }
        }
        sheets.push(Sheet { name, rows: rows.into_values().collect() });
    }
    Ok(sheets)
}

/// Unpacks every part for real, since the sizes that an archive declares may be false.
fn check_parts(bytes: &[u8]) -> Result<(), Error> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.len() > MAX_PARTS {
        return Err(too_large());
    }
    let mut left = MAX_UNPACKED_BYTES;
    let mut contents = Vec::new();
    for part in 0..archive.len() {
        let part = archive.by_index(part).map_err(damaged)?;
        let name = part.name_raw().to_ascii_lowercase();
        contents.clear();
        let size = part.take(left + 1).read_to_end(&mut contents).map_err(damaged)?;
        left = left.checked_sub(size as u64).ok_or_else(too_large)?;
        if name.ends_with(b"sharedstrings.xml") && claims_too_many_strings(&contents) {
            return Err(damaged("it claims to hold more texts than a table may have cells"));
        }
        if name.ends_with(b"styles.xml") && has_too_many_styles(&contents) {
            return Err(Error::new(ErrorKind::Limit, "the workbook has too many cell styles")
                .with_help("save the sheet as CSV"));
        }
    }
    Ok(())
}

/// The reader sets memory aside for as many strings as the part says it has.
fn claims_too_many_strings(xml: &[u8]) -> bool {
    String::from_utf8_lossy(xml).split("uniqueCount").skip(1).any(|rest| {
        let value = rest.trim_start_matches(|c: char| c.is_whitespace() || "=\"'+".contains(c));
        let digits = value.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
        !digits.is_empty() && !digits.parse().is_ok_and(|count: usize| count <= MAX_CELLS)
    })
}

/// The reader copies a font and a format into each style, so few bytes can take much memory.
fn has_too_many_styles(xml: &[u8]) -> bool {
    let tags = || xml.split(|&byte| byte == b'<');
    let longest = tags().map(<[u8]>::len).max().unwrap_or(0);
    tags().count().saturating_mul(longest.max(256)) > MAX_STYLE_BYTES
}

fn too_large() -> Error {
    let message = format!(
        "the workbook unpacks to more than the limit of {} MiB or {MAX_PARTS} parts",
        MAX_UNPACKED_BYTES >> 20
    );
    Error::new(ErrorKind::Limit, message)
}

fn damaged(cause: impl Display) -> Error {
    Error::new(ErrorKind::Syntax, format!("this is not a readable xlsx workbook: {cause}"))
}

fn cell_text(value: &DataRef<'_>) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(value) => value.to_string(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::DateTime(moment) => moment_text(moment),
        DataRef::Error(error) => error.to_string(),
    }
}

fn moment_text(moment: &ExcelDateTime) -> String {
    const LAST_SERIAL: f64 = 2_958_465.0;
    let serial = moment.as_f64();
    if !(0.0..LAST_SERIAL).contains(&serial) {
        return serial.to_string();
    }
    let minutes = ((serial.fract() * 1440.0).round() as u32).min(1439);
    let time = format!("{:02}:{:02}", minutes / 60, minutes % 60);
    if serial < 1.0 {
        return time;
    }
    let (year, month, day, ..) = moment.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    if minutes == 0 { date } else { format!("{date} {time}") }
}
