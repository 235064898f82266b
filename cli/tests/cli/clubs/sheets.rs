//! A schedule has one verdict as JSON, CSV or xlsx, and people may edit the sheets.

use super::unsettled::unsettled;
use crate::sandbox::{Sandbox, assert_has};

#[track_caller]
fn score(sandbox: &Sandbox, schedule: &str) -> String {
    let run = sandbox.expect(0, &format!("check league.toml {schedule} --json"));
    assert!(!run.err.contains("note:"), "{}", run.err);
    run.out
}

#[test]
fn excuses_and_what_is_open_survive_every_format_and_any_order_of_rows() {
    let (sandbox, _) = unsettled();
    let sheet = sandbox.read("new.csv");
    let (headings, rows) = sheet.split_once("\r\n").unwrap();
    assert!(headings.ends_with("Referee 2 (Scorer),Status,Id,Stamp"), "{headings}");
    assert_has(rows, "2,,,Fir,Ash,,,to be arranged,Ash/Fir/1,");
    assert_has(rows, ",Elm,Fir,Mo,(open),,Elm/Fir/1,");
    let mut rows = Vec::from_iter(rows.lines());
    rows.sort_by_key(|row| row.split(',').nth(3));
    sandbox.write("sorted.csv", format!("{headings}\n{}", rows.join("\n")).replace(',', ";"));
    for schedule in ["new.csv", "new.xlsx", "sorted.csv", "new.csv --accept"] {
        assert_eq!(score(&sandbox, schedule), score(&sandbox, "new.json"), "{schedule}");
    }
    assert_eq!(sandbox.expect(0, "report league.toml new.xlsx -o again.csv").err, "");
    assert_eq!(sandbox.read("again.csv"), sheet);
}

#[test]
fn a_day_and_a_name_that_are_typed_in_stay() {
    let (sandbox, _) = unsettled();
    let sheet = sandbox.read("new.csv").replace("2,,,Fir,Ash", "2,2027-03-24,19:00,Fir,Ash");
    sandbox.write("new.csv", sheet.replace("(open)", "Pia"));
    let league = sandbox.read("league.toml");
    sandbox.write("league.toml", league.replace("\"Nat\" }]", "\"Nat\" }, { name = \"Pia\" }]"));
    sandbox.expect(0, "solve league.toml --from new.csv --played 2 -o next.csv");
    let sheet = sandbox.read("next.csv");
    assert_has(&sheet, "2,2027-03-24,19:00,Fir,Ash,");
    assert_has(&sheet, ",postponed,Ash/Fir/1,");
    assert!(sheet.lines().any(|row| row.contains(",Elm,Fir,") && row.contains(",Pia,,Elm/Fir/1")));
    assert!(!sheet.contains("(open)") && !sheet.contains("to be arranged"), "{sheet}");
}

#[test]
fn a_name_that_is_cleared_leaves_its_own_place_open() {
    let (sandbox, _) = unsettled();
    sandbox.write("new.csv", sandbox.read("new.csv").replace("Ash,Oak,Kim,Lee", "Ash,Oak,,Lee"));
    let out = sandbox.command("check league.toml new.csv").output().unwrap().stdout;
    assert_has(&String::from_utf8(out).unwrap(), "Ash v Oak: no Umpire");
}

#[test]
fn a_match_to_be_arranged_does_not_take_the_day_of_the_row_above() {
    let league = r#"teams = [{ name = "1" }, { name = "2" }]
        dates = { start = "2027-03-06" }
        "#;
    let sandbox = Sandbox::with(&[("league.toml", league)]);
    sandbox.expect(0, "solve league.toml -o old.json");
    sandbox.write("league.toml", [league, "postponed = [{ round = 2 }]"].concat());
    sandbox.expect(0, "solve league.toml --from old.json --played 1 -o new.json -o new.csv");
    // A spreadsheet would take these ids for dates.
    assert_has(&sandbox.read("new.csv"), ",to be arranged,'1/2/");
    assert_eq!(score(&sandbox, "new.csv"), score(&sandbox, "new.json"));
}

#[test]
fn an_id_keeps_the_spaces_that_a_cell_loses() {
    let league = r#"teams = [{ name = "Ash  B" }, { name = "Elm\u00a0Park" }]
        dates = { start = "2027-03-06" }"#;
    let sandbox = Sandbox::with(&[("league.toml", league)]);
    sandbox.expect(0, "solve league.toml --deterministic -o old.json -o old.xlsx");
    sandbox.expect(0, "solve league.toml --from old.xlsx --played 0 -o new.json");
    assert_eq!(sandbox.json("new.json")["matches"], sandbox.json("old.json")["matches"]);
}

#[test]
fn the_ids_of_another_program_are_not_read() {
    let sandbox = Sandbox::with(&[
        ("league.toml", r#"teams = [{ name = "Ash" }, { name = "Elm" }]"#),
        ("theirs.csv", "ID,Round,Home,Away\n701,1,Ash,Elm\n702,2,Elm,Ash\n"),
    ]);
    let run = sandbox.expect(0, "report league.toml theirs.csv -o ours.csv");
    assert_has(&run.err, "columns not read: \"ID\"");
    assert_has(&sandbox.read("ours.csv"), "1,Ash,Elm,Ash/Elm/1,");
}

#[test]
fn a_sheet_with_every_mark_can_be_imported_and_be_a_fixture() {
    let (sandbox, _) = unsettled();
    for sheet in ["new.csv", "new.xlsx"] {
        sandbox.expect(0, &format!("import {sheet} -o imported.toml --force"));
        let league = sandbox.read("imported.toml");
        assert!(!league.contains("(open)") && league.matches("home = ").count() == 6, "{league}");
        let tables = format!("tables = {{ fixture = {sheet:?} }}\n");
        sandbox.write("listed.toml", tables + super::unsettled::LEAGUE);
        sandbox.expect(0, "solve listed.toml -o listed.csv");
        assert_has(&sandbox.read("listed.csv"), "2,2027-03-13,15:00,Fir,Ash,");
    }
}
