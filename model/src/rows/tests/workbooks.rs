//! Workbooks, good and hostile.

use std::io::{self, Cursor, Write};

use jiff::civil::{date, time};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::ErrorKind;
use crate::rows::read_fixture;
use crate::rows::tests::{fixture, with_file};

fn workbook(sheets: &[&str]) -> Workbook {
    let mut workbook = Workbook::new();
    for name in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        sheet.write(0, 0, "Spring season").unwrap();
        sheet.write_row(2, 1, ["Round", "Date", "Kick-off", "Home", "Away"]).unwrap();
        sheet.write(4, 1, 1).unwrap().write(4, 4, *name).unwrap().write(4, 5, 1860).unwrap();
        for (column, text, format) in [(2, "2026-02-01", "d/m/yy"), (3, "19:30", "h:mm AM/PM")] {
            let moment = ExcelDateTime::parse_from_str(text).unwrap();
            sheet
                .write_with_format(4, column, &moment, &Format::new().set_num_format(format))
                .unwrap();
        }
    }
    workbook
}

#[test]
fn a_workbook_keeps_its_dates_and_row_numbers() {
    let rows = fixture(workbook(&["Draft", "Fixture"]).save_to_buffer().unwrap()).unwrap();
    let row = &rows[0];
    assert_eq!((row.line, row.teams()), (5, ["Fixture", "1860"]));
    assert_eq!((row.date, row.time), (Some(date(2026, 2, 1)), Some(time(19, 30, 0, 0))));
}

#[test]
fn a_choice_of_sheets_is_left_to_the_user() {
    let bytes = workbook(&["Men", "Women"]).save_to_buffer().unwrap();
    assert_eq!(fixture(&bytes).unwrap_err().kind(), ErrorKind::Ambiguous);
    let chosen = with_file(&bytes, |inputs, source| {
        read_fixture(inputs, &source.sheet("women"), &Default::default())
    });
    assert_eq!(chosen.unwrap().rows[0].home, "Women");
    assert_eq!(fixture(&bytes[..bytes.len() / 2]).unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_sheet_after_the_one_with_the_tables_name_is_read_only_if_that_does_not_fit() {
    let mut both = workbook(&["Fixture", "Women"]);
    both.add_worksheet().set_name("Empty").unwrap();
    let bytes = both.save_to_buffer().unwrap();
    let read =
        with_file(bytes, |inputs, source| read_fixture(inputs, &source, &Default::default()));
    let account = read.unwrap().account.texts().remove(0);
    assert!(account.contains("the sheet \"Fixture\", and nothing from \"Women\";"), "{account}");

    let mut named = Workbook::new();
    named.add_worksheet().set_name("Fixture").unwrap().write(0, 0, "See the next sheet").unwrap();
    let sheet = named.add_worksheet();
    sheet.write_row(0, 0, ["Round", "Home", "Away"]).unwrap();
    sheet.write_row(1, 0, ["1", "Ash", "Elm"]).unwrap();
    assert_eq!(fixture(named.save_to_buffer().unwrap()).unwrap()[0].away, "Elm");
}

#[test]
fn a_vast_sparse_sheet_is_read_or_refused_without_being_filled_in() {
    let mut sparse = workbook(&["Fixture"]);
    sparse.worksheet_from_index(0).unwrap().write(1_048_575, 16_383, "stray").unwrap();
    assert_eq!(fixture(sparse.save_to_buffer().unwrap()).unwrap().len(), 1);
    for row in 10..400 {
        sparse.worksheet_from_index(0).unwrap().write(row, 16_383, "stray").unwrap();
    }
    assert_eq!(fixture(sparse.save_to_buffer().unwrap()).unwrap_err().kind(), ErrorKind::Limit);
}

/// A good workbook, in which `tamper` has rewritten one part.
fn tampered(name: &str, tamper: impl Fn(String) -> String) -> Vec<u8> {
    retouched(workbook(&["Fixture"]).save_to_buffer().unwrap(), name, tamper)
}

pub(super) fn retouched(good: Vec<u8>, name: &str, tamper: impl Fn(String) -> String) -> Vec<u8> {
    let good = Cursor::new(good);
    let (mut good, mut bad) =
        (ZipArchive::new(good).unwrap(), ZipWriter::new(Cursor::new(Vec::new())));
    for part in 0..good.len() {
        let part = good.by_index(part).unwrap();
        if part.name_raw() == name.as_bytes() {
            bad.start_file(name, SimpleFileOptions::default()).unwrap();
            bad.write_all(tamper(io::read_to_string(part).unwrap()).as_bytes()).unwrap();
        } else {
            bad.raw_copy_file(part).unwrap();
        }
    }
    bad.finish().unwrap().into_inner()
}

#[test]
fn a_small_workbook_cannot_ask_for_vast_memory() {
    let strings = tampered("xl/sharedStrings.xml", |xml| {
        xml.replace("uniqueCount=\"", "uniqueCount=\"9999999999")
    });
    assert!(fixture(strings).unwrap_err().message().contains("claims to hold"));
    let styles = tampered("xl/styles.xml", |xml| {
        let xml = xml.replace("Calibri", &"x".repeat(100_000));
        xml.replace("</cellXfs>", &("<xf fontId=\"0\"/>".repeat(5000) + "</cellXfs>"))
    });
    assert_eq!(fixture(styles).unwrap_err().kind(), ErrorKind::Limit);
}
