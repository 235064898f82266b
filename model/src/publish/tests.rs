use std::fs;

use super::*;
use crate::league::{Dates, League, Match, Season};
use crate::rows::Source;
use crate::tables::read_schedule;

const TEAMS: [&str; 4] = ["<script>", "=1+1", "O'Higgins, \"B\"", "#REF!"];
const REFEREES: [&str; 4] = ["'@home", "Ñu; _x0041_", "N/A", "-"];

pub(super) fn instance(season: Season, dates: Dates) -> Instance {
    League::builder()
        .name("Cup")
        .teams(TEAMS)
        .referees(REFEREES)
        .season(season)
        .dates(dates)
        .build()
        .unwrap()
        .into()
}

/// A single round robin with crews of two, whose first round is `shift` places on.
pub(super) fn schedule(shift: usize) -> Schedule {
    let pairs = [(0, 1), (2, 3), (2, 0), (3, 1), (0, 3), (1, 2)];
    Schedule::new(pairs.into_iter().enumerate().map(|(at, (home, away))| {
        let crew = REFEREES[at % 2 * 2..][..2].iter().copied();
        Match::new((at / 2 + shift) % 3 + 1, TEAMS[home], TEAMS[away]).with_referees(crew)
    }))
}

pub(super) fn season() -> Season {
    Season::new().legs(1).referees_per_match(2)
}

/// The clocks go forward between its first round and its second.
pub(super) fn spring() -> Dates {
    Dates::new().start("2026-03-28").kick_off("15:00").time_zone("Europe/London")
}

#[test]
fn exported_tables_read_back_whatever_the_names() {
    let instance = instance(season(), spring());
    let publication = Publication::new(&instance, &schedule(0)).unwrap();
    let csv = publication.to_csv().unwrap();
    assert!(csv.contains(",'=1+1,") && !csv.contains(",=1+1"));
    let file = tempfile::NamedTempFile::new().unwrap();
    let files = [
        csv.into_bytes(),
        #[cfg(feature = "xlsx")]
        publication.to_xlsx().unwrap(),
    ];
    for bytes in files {
        fs::write(&file, bytes).unwrap();
        assert_eq!(read_schedule(&Source::new(file.path()), &instance), Ok((schedule(0), vec![])));
    }
}

#[cfg(feature = "xlsx")]
#[test]
fn a_csv_file_that_is_saved_as_a_workbook_reads_back() {
    let instance = instance(season(), spring());
    let csv = Publication::new(&instance, &schedule(0)).unwrap().to_csv().unwrap();
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    let mut reader = ::csv::ReaderBuilder::new().has_headers(false).from_reader(csv.as_bytes());
    for (row, record) in (0..).zip(reader.records()) {
        sheet.write_row(row, 0, &record.unwrap()).unwrap();
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    workbook.save(&file).unwrap();
    assert_eq!(read_schedule(&Source::new(file.path()), &instance), Ok((schedule(0), vec![])));
}

#[cfg(feature = "xlsx")]
#[test]
fn a_repeatable_workbook_has_a_fixed_stamp() {
    let publication = Publication::new(&instance(season(), spring()), &schedule(0)).unwrap();
    let bytes = std::io::Cursor::new(publication.repeatable().to_xlsx().unwrap());
    let mut parts = zip::ZipArchive::new(bytes).unwrap();
    let properties = std::io::read_to_string(parts.by_name("docProps/core.xml").unwrap()).unwrap();
    assert_eq!(properties.matches(">2000-01-01T00:00:00Z<").count(), 2, "{properties}");
}
