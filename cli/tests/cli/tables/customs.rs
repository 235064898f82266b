//! Who hosts, scores between the teams, and afternoons without "pm".

use super::import;
use crate::sandbox::{Sandbox, assert_has};

#[test]
fn a_column_says_whether_the_first_team_is_at_home() {
    let fixtures = [
        "Date,Team,Opponent,H/A\n2027-09-04,Ash,Birch,H\n2027-09-11,Ash,Cedar,A\n2027-09-18,Cedar,Birch,A\n",
        "2027-09-04,Birch,@,Ash\n2027-09-11,Ash,@,Cedar\n2027-09-18,Cedar,@,Birch\n",
    ];
    for fixture in fixtures {
        let imported = import(fixture, "");
        assert_eq!(
            imported.entries("fixture", "home away"),
            ["Ash|Birch", "Cedar|Ash", "Birch|Cedar"]
        );
        imported.sandbox.expect(0, "check league.toml fixture.csv");
    }
}

#[test]
fn a_score_is_no_part_of_a_name() {
    let fixture = "Round,Match\n1,Ash 2 - 1 Birch\n2,Birch - Schalke 04\n3,Schalke 04 - Ash\n";
    let doubted = Sandbox::with(&[("fixture.csv", fixture)]).expect(2, "import fixture.csv").err;
    assert_has(&doubted, "line 2: \"Ash 2 - 1 Birch\" may have a score");
    let imported = import(fixture, "--accept");
    assert_eq!(imported.entries("teams", "name"), ["Ash", "Birch", "Schalke 04"]);
    imported.sandbox.expect(0, "check league.toml fixture.csv");
}

#[test]
fn two_o_clock_may_be_in_the_afternoon() {
    let fixture = "Date,Time,Home,Away\n2027-09-04,10:30,Ash,Birch\n2027-09-11,2:00,Birch,Ash\n";
    Sandbox::with(&[("fixture.csv", fixture)]).expect(2, "import fixture.csv");
    for (fixture, flags, starts) in [
        (fixture, "--accept", ["10:30", "14:00"]),
        (fixture, "--column time=Time", ["10:30", "02:00"]),
        (&fixture.replace("10:30", "22:30"), "", ["22:30", "02:00"]),
    ] {
        assert_eq!(import(fixture, flags).entries("fixture", "kick-off"), starts);
    }
}
