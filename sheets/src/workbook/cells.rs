//! Gathers the cells of a sheet into rows, whatever the format of its workbook.

use std::collections::BTreeMap;
use std::fmt::Display;

use calamine::{Data, Dimensions, ExcelDateTime, SheetType, SheetVisible};

use super::{Extent, Sheet, Wanted};
use crate::grid::{CellBudget, Kind, Mark, Row, is_error_value};
use crate::{Error, ErrorKind};

const MAX_SHEETS: usize = 2000;

pub(super) type Value = (Kind, String);

/// The sheets read so far, and the cells of the next.
#[derive(Default)]
pub(super) struct Book {
    pub sheets: Vec<Sheet>,
    rows: BTreeMap<u32, Row>,
    budget: CellBudget,
}

impl Book {
    pub fn put(&mut self, (row, column): (u32, u32), (kind, text): &Value) -> Result<(), Error> {
        if text.trim().is_empty() {
            return Ok(());
        }
        let row = self.rows.entry(row).or_insert_with(|| Row::new(row as usize + 1, Vec::new()));
        self.budget.put(row, column as usize, text, Mark { kind: *kind, ..Mark::default() })
    }

    /// Whether the sheet that is being read has any yet.
    pub fn has_cells(&self) -> bool {
        !self.rows.is_empty()
    }

    /// A merged range is stored in its first cell. It is copied as far as other cells reach, since
    /// a title may be merged over a whole row.
    pub fn close_sheet(&mut self, name: String, merged: &[Dimensions]) -> Result<(), Error> {
        let mut rows = std::mem::take(&mut self.rows);
        let width = rows.values().map(|row| row.cells.len()).max().unwrap_or(0);
        for range in merged.iter().filter(|range| range.start.0 <= range.end.0) {
            let (left, right) = (range.start.1 as usize, range.end.1 as usize);
            let is_written = |row: &&Row| left <= right && !row.cell(left).is_empty();
            let Some(first) = rows.get(&range.start.0).filter(is_written) else { continue };
            let (kind, text) = (first.kind(left), first.cell(left).to_owned());
            for (&at, row) in rows.range_mut(range.start.0..=range.end.0) {
                for column in left..=right.min(width - 1) {
                    let mark =
                        Mark { kind, continues: column > left, descends: at > range.start.0 };
                    self.budget.put(row, column, &text, mark)?;
                }
            }
        }
        self.sheets.push(Sheet { name, rows: rows.into_values().collect() });
        check_sheets(self.sheets.len())
    }
}

pub(super) fn check_sheets(count: usize) -> Result<(), Error> {
    if count > MAX_SHEETS {
        let message = format!("too many sheets: the limit is {MAX_SHEETS}");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    Ok(())
}

pub(super) fn damaged(cause: impl Display) -> Error {
    Error::new(ErrorKind::Syntax, format!("this is not a readable workbook: {cause}"))
}

pub(super) fn locked() -> Error {
    Error::new(ErrorKind::Syntax, "this workbook has a password, or is no spreadsheet")
        .with_help("save it as xlsx, xls or ods without a password, or as CSV")
}

pub(super) fn extent(sheet: &calamine::Sheet, wanted: Wanted<'_>) -> Extent {
    match sheet.typ {
        SheetType::WorkSheet => wanted(&sheet.name, sheet.visible == SheetVisible::Visible),
        _ => Extent::Name,
    }
}

pub(super) fn uncalculated() -> Value {
    (Kind::Uncalculated, "=".into())
}

/// The text that a formula gave, which may be an error.
pub(super) fn result(text: String) -> Value {
    (if is_error_value(&text) { Kind::Error } else { Kind::Text }, text)
}

pub(super) fn value(data: Data) -> Value {
    match data {
        Data::Empty => Value::default(),
        Data::Int(number) => (Kind::Number, number.to_string()),
        Data::Float(number) => (Kind::Number, number.to_string()),
        Data::Bool(value) => (Kind::Truth, value.to_string()),
        Data::String(text) | Data::DurationIso(text) => (Kind::Text, text),
        Data::DateTimeIso(text) => iso_moment(&text),
        Data::DateTime(moment) => serial_moment(&moment),
        Data::Error(error) => (Kind::Error, error.to_string()),
    }
}

/// `2026-03-14T19:30:00`, in the words of [`Kind::Moment`] unless it has a zone.
pub(super) fn iso_moment(text: &str) -> Value {
    let has_zone = text.get(10..).is_some_and(|time| time.contains(['Z', '+', '-']));
    let Some(moment) = text.parse::<jiff::civil::DateTime>().ok().filter(|_| !has_zone) else {
        return (Kind::Text, text.to_owned());
    };
    let minutes = moment.time().duration_since(jiff::civil::Time::MIN).as_secs_f64() / 60.0;
    self::moment((moment.year() >= 1900).then(|| moment.date().to_string()), minutes)
}

fn serial_moment(serial: &ExcelDateTime) -> Value {
    const LAST_SERIAL: f64 = 2_958_465.0;
    let days = serial.as_f64();
    if !(0.0..LAST_SERIAL).contains(&days) {
        return (Kind::Number, days.to_string());
    }
    let (year, month, day, ..) = serial.to_ymd_hms_milli();
    moment((days >= 1.0).then(|| format!("{year:04}-{month:02}-{day:02}")), days.fract() * 1440.0)
}

pub(super) fn moment(date: Option<String>, minutes: f64) -> Value {
    let minutes = (minutes.round() as u32).min(1439);
    let time = format!("{:02}:{:02}", minutes / 60, minutes % 60);
    let text = match date {
        None => time,
        Some(date) if minutes == 0 => date,
        Some(date) => format!("{date} {time}"),
    };
    (Kind::Moment, text)
}
