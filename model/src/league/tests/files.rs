//! League files on disk: the samples of format 1, encodings, and the tables that they name.

use std::fs;
use std::path::{Path, PathBuf};

use crate::league::League;
use crate::schedule::Schedule;

fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Every later release must open these files and give these figures. Never edit them.
#[test]
fn samples_of_format_1_keep_their_scores() {
    for (league, schedule, objective) in [
        ("core.toml", "core-schedule.json", "11176.2"),
        ("core.json", "core-schedule.json", "11176.2"),
        ("divisions.toml", "divisions-schedule.json", "1212.5"),
    ] {
        let folder = in_crate("tests/format1");
        let schedule = Schedule::from_json_path(folder.join(schedule)).unwrap();
        let score = League::from_path(folder.join(league)).unwrap().score(&schedule).unwrap();
        assert_eq!(
            (score.violations, score.objective.to_string()),
            (0, objective.into()),
            "{league}"
        );
    }
}

#[test]
fn the_committed_schema_is_current() {
    let path = in_crate("league.schema.json");
    if std::env::var_os("MATCHDAY_UPDATE_SCHEMA").is_some() {
        fs::write(&path, League::json_schema()).unwrap();
    }
    let committed = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(committed == League::json_schema(), "run this test with MATCHDAY_UPDATE_SCHEMA=1");
}

fn folder_with(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    folder
}

#[test]
fn any_usual_encoding_gives_the_same_league() {
    let text = "teams = [\r\n{ name = ' Ñublense ', level = '2' },\r\n{ name = 'Curicó', groups = 'south' }]\r\n";
    let utf16: Vec<u8> =
        "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let (marked, old_mac) = (format!("\u{feff}{text}"), text.replace('\n', ""));
    for bytes in
        [&utf16, marked.as_bytes(), old_mac.as_bytes(), &encoding_rs::WINDOWS_1252.encode(text).0]
    {
        let folder = folder_with(&[("league.toml", bytes)]);
        let league = League::from_path(folder.path().join("league.toml")).unwrap();
        assert_eq!(league.teams().collect::<Vec<_>>(), ["Ñublense", "Curicó"]);
    }
}

fn with_tables(fixture: &str) -> Result<League, crate::Error> {
    let league = "referees = [{ name = 'Kim' }]
        aliases = { 'Ash FC' = 'Ash' }
        season.round-robin = false
        [tables]
        teams = { file = 'teams.csv', columns = { name = 'Side' } }
        fixture = 'fixture.csv'
        availability = 'away.csv'";
    let folder = folder_with(&[
        ("league.toml", league.as_bytes()),
        ("teams.csv", b"Side;City;Level\nAsh;Rome;2,5\nBirch;Pisa;1\nCedar;Pisa;1\n"),
        ("fixture.csv", fixture.as_bytes()),
        ("away.csv", b"Name,Date\nKim,2027-05-15\n"),
    ]);
    League::from_path(folder.path().join("league.toml"))
}

#[test]
fn tables_fill_the_lists() {
    let league =
        with_tables("Date,Home,Away\n2027-05-01,Ash FC,Birch\n2027-05-15,Cedar,Ash\n").unwrap();
    assert_eq!(
        (league.rounds(), league.files().len(), league.city_of("Ash")),
        (2, 4, Some("Rome"))
    );
    assert!(league.warnings().iter().any(|note| note.contains("2 rounds were worked out")));
    let score = league.score(&super::schedule(&["ABk", "CAk"])).unwrap();
    assert_eq!(
        score.broken().map(|rule| rule.name.as_str()).collect::<Vec<_>>(),
        ["Kim is unavailable"]
    );
}

#[test]
fn a_fault_in_a_table_names_its_row() {
    for (second, words) in
        [("2,Cedar,Brich", "did you mean `Birch`?"), ("1,Cedar,Ash FC", "twice in round 1")]
    {
        let error = with_tables(&format!("Round,Home,Away\n1,Ash,Birch\n{second}\n")).unwrap_err();
        assert!(
            error.file().unwrap().ends_with("fixture.csv") && error.line() == Some(3),
            "{error}"
        );
        assert!(error.to_string().contains(words), "{error}");
    }
}
