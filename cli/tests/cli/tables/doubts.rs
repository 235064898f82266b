//! One run lists every doubt, and one flag accepts their proposals.

use super::{import, import_in};
use crate::sandbox::{Sandbox, assert_has};

const SPELLINGS: &str = r#"Round,Date,Home,Away,Referee
1,02/01/2027,Ash,Birch,"Holt,K"
1,02/01/2027,Cedar,Elm,L.Marsh
2,02/08/2027,Birch,Cedar,"Holt,K."
2,02/08/2027,ELM,Ash,"Marsh,L."
3,03/01/2027,Ash,Cedar,K.Holt
3,03/01/2027,Birch,Elm,L.Marsh
"#;

#[test]
fn all_doubts_are_listed_and_accepted_at_once() {
    let teams = "Team,Group\nAsh,North\nBirch,north\nCedar,South\nElm,South\n";
    let sandbox = Sandbox::with(&[("fixture.csv", SPELLINGS), ("teams.csv", teams)]);
    let doubts = sandbox.expect(2, "import fixture.csv --teams teams.csv").err;
    for part in [
        "--dates month-first",
        "\"ELM=Elm\"",
        "\"Marsh,L.=L.Marsh\"",
        "\"K.Holt=",
        "teams.csv, line 3",
        "--accept",
    ] {
        assert_has(&doubts, part);
    }
    assert_eq!(doubts.matches("proposed: ").count(), 6, "{doubts}");

    let imported = import_in(sandbox, "--teams teams.csv --accept");
    assert_eq!(imported.entries("referees", "name"), ["Holt,K", "L.Marsh"]);
    assert_eq!(imported.entries("fixture", "date")[2], "2027-02-08");
    assert_has(&imported.notes, "read as 1 February 2027");
    imported.sandbox.expect(0, "check league.toml fixture.csv");
}

#[test]
fn aliases_are_followed_to_their_end() {
    let flags = "--dates month-first --alias ELM=Elm --alias Holt,K=Holt,K. --alias \
        Holt,K.=K.Holt --alias Marsh,L.=L.Marsh";
    let imported = import(SPELLINGS, flags);
    assert_eq!(imported.entries("referees", "name"), ["K.Holt", "L.Marsh"]);
    imported.sandbox.expect(0, "check league.toml fixture.csv");
    let circle =
        imported.sandbox.expect(2, &format!("import fixture.csv {flags} --alias K.Holt=Holt,K"));
    assert_has(&circle.err, "run in a circle");
}

#[test]
fn the_tables_of_a_league_are_doubted_together() {
    let league = "dates.start = '2027-02-01'\nreferees = [{ name = 'Kim' }]\n[tables]\n\
                  teams = { file = 'teams.csv' }\navailability = { file = 'away.csv' }\n";
    let sandbox = Sandbox::with(&[
        ("league.toml", league),
        ("teams.csv", "Team,Group\nAsh,North\nElm,north\n"),
        ("away.csv", "Referee,Date\nKim,01/03/2027\n"),
    ]);
    let doubts = sandbox.expect(2, "solve league.toml").err;
    assert_has(&doubts, "1. teams.csv, line 3");
    assert_has(&doubts, "2. away.csv, line 2");
    sandbox.write("league.toml", league.replace("csv' }", "csv', accept = true }"));
    assert_has(&sandbox.expect(0, "solve league.toml").err, "teams.csv: read 2 teams");
    assert!(!sandbox.expect(0, "solve league.toml -q").err.contains("teams.csv"));
}

#[test]
fn a_referee_who_is_listed_twice_is_found_in_the_list() {
    let sandbox = Sandbox::with(&[
        ("fixture.csv", "Round,Home,Away\n1,Ash,Elm\n"),
        ("referees.csv", "Referee\nKim Holt\nLee Marsh\nKim Holt\n"),
    ]);
    let error = sandbox.expect(2, "import fixture.csv --referees referees.csv").err;
    assert_has(&error, "referees.csv, line 4: `Kim Holt` is listed twice, here and on line 2");
}

#[test]
fn a_failed_formula_in_a_csv_file_is_no_ground() {
    for error in ["#REF!", "#WERT!", "Err:502"] {
        let sandbox =
            Sandbox::with(&[("fixture.csv", &format!("Round,Venue,Home,Away\n1,{error},A,B\n"))]);
        assert_has(
            &sandbox.expect(2, "import fixture.csv").err,
            "line 2: the cell under \"Venue\" holds",
        );
    }
}
