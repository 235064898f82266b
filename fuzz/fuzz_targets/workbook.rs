//! Leagues as workbooks. A damaged archive would get no further than the zip reader, so the input
//! is the text of the cells: sheets parted by `#`, each with its name and rows of cells parted by `|`.
#![no_main]

use matchday_fuzz::{FILE, world_with};
use matchday_model::league::LeagueFile;
use rust_xlsxwriter::{Workbook, XlsxError};

fn workbook(text: &str) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    for mut lines in text.split('#').map(str::lines) {
        let sheet = workbook.add_worksheet().set_name(lines.next().unwrap_or_default())?;
        for (row, line) in (0..).zip(lines) {
            for (column, cell) in (0..).zip(line.split('|')) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write_number(row, column, number)?,
                    Err(_) => sheet.write_string(row, column, cell)?,
                };
            }
        }
    }
    workbook.save_to_buffer()
}

fn read(bytes: &[u8]) -> Option<LeagueFile> {
    LeagueFile::read(&world_with(bytes), FILE.as_ref()).ok()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some(file) = workbook(text).ok().and_then(|bytes| read(&bytes)) else { return };
    let Ok(bytes) = file.to_xlsx() else { return };
    assert_eq!(read(&bytes).map(|back| back.to_json()), Some(file.to_json()));
});
