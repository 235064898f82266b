//! From a spreadsheet to a published season: `new`, `import` and `report`.

use crate::sandbox::{Sandbox, assert_has};

const FIXTURE: &str = "Round;Date;Home;Away;Referee
1;01/02/2026;<script>;Ñublense;Kim
1;01/02/2026;=1+1;Oak;Kim
2;08/02/2026;Oak;<script>;Kim
2;08/02/2026;Ñublense;=1+1;Lee
3;01/03/2026;<script>;=1+1;Max
3;01/03/2026;Ñublense;Oak;Lee
";

#[test]
fn a_fixture_is_imported_solved_and_published() {
    let sandbox = Sandbox::with(&[("fixture.csv", FIXTURE)]);
    assert_has(&sandbox.expect(2, "import fixture.csv -o league.toml").err, "--dates day-first");
    sandbox.expect(0, "import fixture.csv -o league.toml --dates day-first");
    assert_has(&sandbox.expect(1, "check league.toml fixture.csv").out, "Kim");

    sandbox
        .expect(0, "solve league.toml -o season.json -o season.csv -o season.xlsx -o calendars/");
    sandbox.expect(0, "check league.toml season.csv");
    sandbox.expect(0, "check league.toml season.xlsx");
    assert_has(&sandbox.read("calendars/team-nublense.ics"), "DTSTART;VALUE=DATE:20260208");

    sandbox.expect(0, "report league.toml season.json --baseline fixture.csv");
    let report = sandbox.read("season.html");
    assert_has(&report, "Proved optimal");
    assert_has(&report, "&lt;script&gt;");
    assert_eq!(report.matches("<script>").count(), 1);
}

#[test]
fn a_new_league_solves_as_written() {
    let sandbox = Sandbox::with(&[("names.txt", "Ash\nBirch\nCedar\nElm\nOak\n")]);
    for teams in
        ["2", "3", "4", "--teams 6", "names.txt", "Ash Elm Oak --legs 1", "Ash,Elm,Oak,Yew"]
    {
        sandbox.expect(0, &format!("new {teams} --referees 3 --force -o league.toml"));
        sandbox.expect(0, "solve league.toml");
    }
}

#[test]
fn no_work_is_overwritten() {
    let sandbox = Sandbox::with(&[("league.toml", "# mine\n"), ("fixture.csv", FIXTURE)]);
    assert_has(&sandbox.expect(2, "new 6 -o league.toml").err, "--force");
    assert_eq!(sandbox.read("league.toml"), "# mine\n");
    sandbox.expect(0, "import fixture.csv --dates day-first -o league.toml --force");
    sandbox.expect(2, "report league.toml fixture.csv -o fixture.csv");
    assert_eq!(sandbox.read("fixture.csv"), FIXTURE);
}

#[test]
fn a_calendar_without_dates_is_refused_before_the_search() {
    let sandbox = Sandbox::with(&[]);
    sandbox.expect(0, "new 4 -o league.toml");
    assert_has(&sandbox.expect(2, "solve league.toml -o season.ics").err, "[dates]");
}
