//! Fixtures that hold several divisions or age groups.

use super::{import, import_in};
use crate::sandbox::{Sandbox, assert_has};

const AGE_GROUPS: &str = "Date,Time,Division,Home,Away
2027-09-04,10:00,Under 12,Alder,Birch
2027-09-05,10:00,Under 14,Birch,Alder
2027-09-11,10:00,Under 12,Cedar,Alder
2027-09-12,10:00,Under 14,Alder,Cedar
2027-09-18,10:00,Under 12,Birch,Cedar
2027-09-19,10:00,Under 14,Cedar,Birch
";

fn with_labels(fixture: &str, one: &str, other: &str) -> String {
    fixture.replace("Under 12", one).replace("Under 14", other)
}

#[test]
fn a_club_has_a_team_in_each_age_group() {
    let same_day =
        AGE_GROUPS.replace("-05,", "-04,").replace("-12,", "-11,").replace("-19,", "-18,");
    for (fixture, heading, labels) in [
        (AGE_GROUPS, "Division", ["Under 12", "Under 14"]),
        (&same_day, "Age group", ["U12", "U14"]),
        (AGE_GROUPS, "Klass", ["Gold", "Silver"]),
        (&same_day, "Staffel", ["Gold", "Silver"]),
    ] {
        let fixture = with_labels(fixture, labels[0], labels[1]).replace("Division", heading);
        let imported = import(&fixture, "--referees Ada Ben");
        let teams = ["Alder", "Birch", "Cedar"]
            .map(|club| labels.map(|label| format!("{club} ({label})|{label}")));
        assert_eq!(imported.entries("teams", "name division"), teams.concat());
        assert_eq!(imported.entries("fixture", "round"), ["1", "1", "2", "2", "3", "3"]);
        assert_eq!(imported.league["season"]["legs"].as_integer(), Some(1));
        imported.sandbox.expect(0, "solve league.toml -o season.xlsx");
        assert_eq!(imported.sandbox.expect(0, "check league.toml season.xlsx").err, "");

        let unstaffed = import(&fixture, "");
        unstaffed.sandbox.expect(0, "check league.toml fixture.csv");
    }
}

#[test]
fn a_cup_or_a_second_stage_has_the_same_teams() {
    let stages =
        "Round,Division,Home,Away\n1,Autumn,A,B\n2,Autumn,B,A\n3,Spring,A,B\n4,Spring,B,A\n";
    for (fixture, teams) in [(&*with_labels(AGE_GROUPS, "League", "County Cup"), 3), (stages, 2)] {
        let imported = import(fixture, "");
        assert_eq!(imported.entries("teams", "name").len(), teams);
        assert_has(&imported.notes, "read as one team");
        assert_eq!(
            import(fixture, "--column division=Division").entries("teams", "name").len(),
            2 * teams
        );
    }
}

#[test]
fn names_under_two_labels_with_no_other_sign_are_a_doubt() {
    let fixture = with_labels(AGE_GROUPS, "Gold", "Silver").replace("Birch,Cedar", "Birch,Alder");
    let sandbox = Sandbox::with(&[("fixture.csv", &fixture)]);
    assert_has(
        &sandbox.expect(2, "import fixture.csv").err,
        "\"Alder\" plays in \"Gold\" and in \"Silver\"",
    );
    assert_eq!(import(&fixture, "--accept").entries("teams", "name").len(), 6);
    assert_eq!(import(&fixture, "--column division=").entries("teams", "name").len(), 3);
}

#[test]
fn a_misspelt_club_is_joined_to_its_team() {
    let imported = import(&AGE_GROUPS.replace("Alder,Cedar", "ALDER,Cedar"), "--alias ALDER=Alder");
    assert_eq!(imported.entries("teams", "name").len(), 6);
    imported.sandbox.expect(0, "check league.toml fixture.csv");
}

const FIXTURE: &str = "Round,Division,Home,Away\n1,North,Ash,Birch\n1,South,Cedar,Elm\n2,North,Birch,Ash\n2,South,Elm,Cedar\n";
const TEAMS: &str = "Team,Division,Ground\nAsh,North,Mill Lane\nBirch,North,Rec\nCedar,South,Mill \
    Lane\nElm,South,Field\n";

#[test]
fn divisions_and_grounds_are_kept_and_a_clash_is_told() {
    let sandbox = Sandbox::with(&[("fixture.csv", FIXTURE), ("teams.csv", TEAMS)]);
    let imported = import_in(sandbox, "--teams teams.csv");
    assert_eq!(imported.entries("teams", "name division ground")[2], "Cedar|South|Mill Lane");
    assert_eq!(imported.league["season"]["legs"].as_integer(), Some(2));
    assert_has(&imported.notes, "Ash and Cedar share Mill Lane");
    assert_has(&imported.sandbox.expect(1, "check league.toml fixture.csv").out, "Mill Lane");
}

#[test]
fn a_ground_has_room_for_matches_that_start_apart() {
    let fixture =
        FIXTURE.replace("Division", "Time").replace("North", "10:00").replace("South", "14:00");
    let sandbox = Sandbox::with(&[("fixture.csv", &fixture), ("teams.csv", TEAMS)]);
    import_in(sandbox, "--teams teams.csv").sandbox.expect(0, "check league.toml fixture.csv");
}

#[test]
fn divisions_keep_their_own_shapes() {
    let imported = import(&FIXTURE.replace("2,South,Elm,Cedar\n", ""), "");
    assert_eq!(imported.entries("divisions", "name legs"), ["North|2", "South|1"]);
    imported.sandbox.expect(0, "check league.toml fixture.csv");
}

#[test]
fn a_division_that_is_written_once_holds_for_the_rows_below() {
    let beside = "Division,Round,Home,Away\nNorth,1,A,B\n,2,B,A\nSouth,1,C,D\n,2,D,C\n";
    assert_eq!(import(beside, "--only Division=North").matches(), ["1|A|B", "2|B|A"]);
    let above = "Division 1\nRound,Home,Away\n1,A,B\nDivision 2\n1,C,D\n";
    assert_eq!(
        import(above, "").entries("teams", "division"),
        ["Division 1", "Division 1", "Division 2", "Division 2"]
    );
}
