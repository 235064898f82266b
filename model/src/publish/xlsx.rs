//! Writes a workbook, so that a spreadsheet takes every name as text.

use jiff::Timestamp;
use rust_xlsxwriter::{
    Color, DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, Worksheet, XlsxError,
};

use super::sheets::{self, Cell, Sheet};
use super::{Entry, personal_sheets};

pub(super) fn write(title: &str, entries: &[Entry], made: Timestamp) -> Result<Vec<u8>, XlsxError> {
    let mut sheets =
        vec![("Fixture", sheets::fixture(entries)), ("By team", personal_sheets::by_team(entries))];
    let by_referee = personal_sheets::by_referee(entries);
    if !by_referee.rows.is_empty() {
        sheets.push(("By referee", by_referee));
    }
    let made = ExcelDateTime::from_timestamp(made.as_second())?;
    let mut workbook = Workbook::new();
    workbook.set_properties(&DocProperties::new().set_title(title).set_creation_datetime(&made));
    for (name, sheet) in &sheets {
        fill(workbook.add_worksheet().set_name(*name)?, sheet)?;
    }
    workbook.save_to_buffer()
}

fn fill(worksheet: &mut Worksheet, sheet: &Sheet) -> Result<(), XlsxError> {
    let heading =
        Format::new().set_bold().set_font_color(Color::White).set_background_color(0x14532d);
    let formatted = |format| Format::new().set_align(FormatAlign::Left).set_num_format(format);
    // Text format keeps a name from becoming a formula when someone edits its cell.
    let [number, text, date, time] = ["0", "@", "yyyy-mm-dd", "hh:mm"].map(formatted);
    worksheet.write_row_with_format(0, 0, &sheet.headings, &heading)?;
    for (row, cells) in (1..).zip(&sheet.rows) {
        for (column, cell) in (0..).zip(cells) {
            match cell {
                Cell::Empty => continue,
                Cell::Number(value) => {
                    worksheet.write_with_format(row, column, *value as f64, &number)
                }
                Cell::Text(value) => worksheet.write_string_with_format(row, column, value, &text),
                Cell::Date(day) => {
                    let day = ExcelDateTime::from_ymd(
                        day.year() as u16,
                        day.month() as u8,
                        day.day() as u8,
                    )?;
                    worksheet.write_with_format(row, column, &day, &date)
                }
                Cell::Time(clock) => {
                    let clock =
                        ExcelDateTime::from_hms(clock.hour() as u16, clock.minute() as u8, 0)?;
                    worksheet.write_with_format(row, column, &clock, &time)
                }
            }?;
        }
    }
    worksheet.autofilter(0, 0, sheet.rows.len() as u32, sheet.headings.len() as u16 - 1)?;
    worksheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?.set_print_fit_to_pages(1, 0).autofit();
    Ok(())
}
