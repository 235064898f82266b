//! Writes tables as CSV and xlsx, so that a spreadsheet takes every name as text.

use rust_xlsxwriter::{
    Color, DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, Worksheet, XlsxError,
};

use super::sheets::{Cell, Sheet};
use crate::rows::guard;

pub(super) fn csv(sheet: &Sheet) -> Result<String, Box<dyn std::error::Error>> {
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .from_writer(Vec::from("\u{feff}"));
    writer.write_record(&sheet.headings)?;
    for row in &sheet.rows {
        writer.write_record(row.iter().map(csv_text))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

fn csv_text(cell: &Cell) -> String {
    match cell {
        Cell::Empty => String::new(),
        Cell::Number(number) => number.to_string(),
        Cell::Text(text) => guard(text),
        Cell::Date(date) => date.to_string(),
        Cell::Time(time) => time.strftime("%H:%M").to_string(),
    }
}

pub(super) fn xlsx(title: &str, sheets: &[Sheet]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    workbook.set_properties(&DocProperties::new().set_title(title));
    for sheet in sheets {
        fill(workbook.add_worksheet().set_name(sheet.name)?, sheet)?;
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
