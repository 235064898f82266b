//! Tests of leagues as workbooks.

mod mistakes;
mod round_trip;
mod typing;

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
use serde_json::Value as Json;

use crate::league::LeagueFile;
use crate::{Error, Memory};

const TEAMS: (&str, &str) = ("Teams", "Name\nAsh\nBirch\nCedar\nElm");
const REFEREES: (&str, &str) = ("Referees", "Name\nKim\nLee\nMax");
const DATES: (&str, &str) = ("Dates", "Setting|Value\nStart|@2027-09-04");

/// From each sheet's name and lines, with `|` between cells. A cell is text, unless it is a number
/// after `+`, a date or time after `@`, a number shown as a time after `~`, or a formula. `<` merges
/// a cell with the one on its left, and `^` with the one above.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let [plain, moment] = [Format::new(), Format::new().set_num_format("yyyy-mm-dd hh:mm")];
    for (name, lines) in sheets {
        let tab = workbook.add_worksheet().set_name(*name).unwrap();
        let rows: Vec<Vec<&str>> = lines.lines().map(|line| line.split('|').collect()).collect();
        for (row, cells) in (0_u32..).zip(&rows) {
            for (column, &cell) in (0_u16..).zip(cells) {
                let rest = cell.get(1..).unwrap_or_default();
                match cell.chars().next() {
                    Some('+') => tab.write_number(row, column, rest.parse::<f64>().unwrap()),
                    Some('~') => tab.write_number_with_format(
                        row,
                        column,
                        rest.parse::<f64>().unwrap(),
                        &moment,
                    ),
                    Some('@') => {
                        let value = ExcelDateTime::parse_from_str(rest).unwrap();
                        tab.write_datetime_with_format(row, column, value, &moment)
                    }
                    Some('=') => tab.write_formula(
                        row,
                        column,
                        rust_xlsxwriter::Formula::new(cell).set_result("#REF!"),
                    ),
                    Some('<') => tab.merge_range(
                        row,
                        column - 1,
                        row,
                        column,
                        cells[column as usize - 1],
                        &plain,
                    ),
                    Some('^') => {
                        let above = rows[row as usize - 1][column as usize];
                        tab.merge_range(row - 1, column, row, column, above, &plain)
                    }
                    _ => tab.write_string(row, column, cell),
                }
                .unwrap();
            }
        }
    }
    workbook.save_to_buffer().unwrap()
}

/// Reads the bytes as a file called `league.xlsx`.
fn opened(bytes: &[u8]) -> Result<LeagueFile, Error> {
    LeagueFile::read(&Memory::default().with_file("league.xlsx", bytes), "league.xlsx".as_ref())
}

/// With four teams, unless `sheets` has its own.
fn read(sheets: &[(&str, &str)]) -> Result<LeagueFile, Error> {
    let teams = Some(TEAMS).filter(|_| sheets.iter().all(|sheet| sheet.0 != "Teams"));
    opened(&workbook(&[teams.as_slice(), sheets].concat()))
}

/// The keys of a workbook that is read without a warning.
#[track_caller]
fn keys(sheets: &[(&str, &str)]) -> Json {
    let file = read(sheets).unwrap();
    assert_eq!(file.unread(), [""; 0]);
    serde_json::from_str(&file.to_json()).unwrap()
}
