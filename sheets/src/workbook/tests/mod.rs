//! The older and the open format, good and hostile.

use super::Extent::{Name, Whole};
use crate::ErrorKind;

fn all_rows(bytes: &[u8]) -> Vec<(String, usize, String)> {
    let sheets = super::sheets(bytes, &|_, is_shown| if is_shown { Whole } else { Name }).unwrap();
    let rows = sheets.iter().flat_map(|sheet| sheet.rows.iter().map(move |row| (sheet, row)));
    rows.map(|(sheet, row)| (sheet.name.clone(), row.line, row.cells.join("|"))).collect()
}

/// Both were saved by LibreOffice, with merged cells, formulas, a comment and a hidden sheet.
const XLS: &[u8] = include_bytes!("sample.xls");
const ODS: &[u8] = include_bytes!("sample.ods");

#[test]
fn xls_and_ods_give_the_same_cells() {
    let expected = [
        ("Fixture", 2, "|Round|Date|Time|Home|Away"),
        ("Fixture", 3, "|1|2027-03-06|19:30|Ash & Oak|Björk"),
        ("Fixture", 4, "|1|2027-03-06|19:30|Cedar|1860"),
        ("Fixture", 6, "|2|2027-03-13 10:15||Björk|Cedar"),
        ("Other", 1, "#DIV/0!|2.5|no|no|no|end"),
    ];
    for bytes in [XLS, ODS] {
        assert_eq!(
            all_rows(bytes),
            expected.map(|(s, line, cells)| (s.into(), line, cells.into()))
        );
        let hidden =
            super::sheets(bytes, &|_, is_shown| if is_shown { Name } else { Whole }).unwrap();
        assert_eq!(hidden.iter().map(|sheet| sheet.rows.len()).sum::<usize>(), 1);
    }
}

#[test]
fn a_damaged_xls_file_is_read_or_refused() {
    for at in (0..XLS.len()).step_by(3) {
        let mut bytes = XLS.to_vec();
        bytes[at] = if at % 2 == 0 { 0x7F } else { 1 };
        if let Err(error) = super::sheets(&bytes, &|_, _| Whole) {
            assert!(matches!(error.kind, ErrorKind::Syntax | ErrorKind::Limit), "{error:?}");
        }
    }
}

#[test]
fn a_small_ods_file_cannot_repeat_a_cell_without_end() {
    let xml = r#"<table:table><table:table-row table:number-rows-repeated="999999">
        <table:table-cell table:number-columns-repeated="9999"><text:p>x</text:p></table:table-cell>"#;
    let kind = |xml: &str| super::ods::sheets(xml, &|_, _| Whole).err().map(|error| error.kind);
    assert_eq!(kind(xml), Some(ErrorKind::Limit));
    assert_eq!(kind(&xml.replace("999", "")), Some(ErrorKind::Syntax));
}
