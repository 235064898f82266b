//! A fixture's ends or lengths become `minutes`.

use super::import;
use crate::sandbox::assert_has;

fn youth(heading: &str, cells: [&str; 6]) -> String {
    let games = [
        "2027-09-04,10:00,U8,Ash,Birch",
        "2027-09-11,10:00,U8,Birch,Ash",
        "2027-09-04,11:00,U16,Cedar,Elm",
        "2027-09-11,12:30,U16,Elm,Fir",
        "2027-09-18,11:00,U16,Fir,Cedar",
        "2027-09-25,11:00,U16,Elm,Cedar",
    ];
    let rows = games.iter().zip(cells).map(|(game, cell)| format!("{game},Kim,{cell}\n"));
    format!("Date,Time,Age group,Home,Away,Referee,{heading}\n{}", rows.collect::<String>())
}

#[test]
fn each_division_gets_its_own_length() {
    for (heading, cells) in [
        ("End", ["10:50", "10:50", "12:30", "2:00", "12:30", "13:00"]),
        ("End time", ["10.50am", "", "12:30 pm", "2pm", "12:30", "1pm"]),
        ("Duration (min)", ["50", "50 min", "90", "1:30", "-", "120"]),
    ] {
        let imported = import(&youth(heading, cells), "");
        assert_has(&imported.notes, &format!("taken from the column {heading:?}"));
        assert_eq!(imported.league["dates"]["minutes"].as_integer(), Some(90), "{heading}");
        assert_eq!(imported.entries("divisions", "name minutes"), ["U8|50"]);
        assert_eq!(imported.entries("fixture", "minutes").concat(), "120");
        // Kim can start at 11:00, as the younger teams are done by then.
        imported.sandbox.expect(0, "check league.toml fixture.csv");
        imported.sandbox.expect(0, "solve league.toml");
    }
}

#[test]
fn a_column_that_holds_something_else_is_not_read() {
    let imported = import(&youth("Length", ["50", "50", "long", "90", "90", "90"]), "");
    assert_has(&imported.notes, "columns not read: \"Length\"");
}

#[test]
fn a_match_ends_when_its_court_is_needed() {
    let fixture = "Date,Time,Court,Home,Away,Minutes\n\
        2027-09-04,10:00,1,Ash,Birch,60\n2027-09-04,10:45,1,Cedar,Elm,60\n2027-09-04,12:00,1,Fir,Oak,60\n";
    let imported = import(fixture, "");
    assert_eq!(imported.entries("fixture", "minutes"), ["45", "", ""]);
    imported.sandbox.expect(0, "check league.toml fixture.csv");
}
