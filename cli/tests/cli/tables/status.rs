//! Fixtures that mark matches as cancelled or postponed.

use super::import;
use crate::sandbox::{Sandbox, assert_has};

const FIXTURE: &str = "Round,Date,Home,Away,Status
1,2027-09-04,Ash,Birch,Played
2,2027-09-11,Cedar,Ash,Cancelled
3,2027-09-18,Birch,Cedar,Postponed
4,2027-09-25,Ash,Cedar,may be cancelled
";

#[test]
fn a_cancelled_match_is_a_doubt() {
    for word in
        ["Cancelled", "abgesagt", "Annulé", "VOID", "Home walkover", "W/O", "Cancelled (frost)"]
    {
        let sandbox = Sandbox::with(&[("fixture.csv", &FIXTURE.replace("Cancelled", word))]);
        let said = sandbox.expect(2, "import fixture.csv").err;
        assert_has(&said, "line 3: the table marks 1 match as cancelled: Cedar v Ash");
    }
    assert_eq!(import(FIXTURE, "--column status=").matches().len(), 4);
    for flag in ["--accept", "--column status=Status"] {
        let imported = import(FIXTURE, flag);
        assert_eq!(imported.entries("fixture", "home"), ["Ash", "Birch", "Ash"]);
        assert_has(&imported.notes, "1 match as postponed: Birch v Cedar");
        imported.sandbox.expect(0, &format!("check league.toml fixture.csv {flag}"));
    }
}

#[test]
fn a_league_file_keeps_its_cancelled_matches_unless_told() {
    for (keys, matches) in [("", 4), (", accept = true", 4), (", columns.status = 'Status'", 3)] {
        let league = format!(
            "teams = [{{ name = 'Ash' }}, {{ name = 'Birch' }}, {{ name = 'Cedar' }}]
            season.round-robin = false\ntables.fixture = {{ file = 'fixture.csv'{keys} }}"
        );
        let sandbox = Sandbox::with(&[("fixture.csv", FIXTURE), ("league.toml", &league)]);
        assert_has(&sandbox.expect(0, "solve league.toml -o season.json").err, "as cancelled");
        assert_eq!(sandbox.json("season.json")["matches"].as_array().unwrap().len(), matches);
    }
}
