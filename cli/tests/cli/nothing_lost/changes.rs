//! The list of changes counts from what the clubs have, hand edits included.

use std::fs;

use super::{IMPOSSIBLE, VALLEY, edit, valley};
use crate::sandbox::{Sandbox, assert_has};

const REPAIR: &str = "solve league.toml --played 2 --changes changes.txt --from";
const SURE: &str = "Everything else stays as it was.";

/// A season whose round 2 is washed out, and whose sheet has a match moved to a Sunday.
fn edited(json: &str) -> (Sandbox, String) {
    let sandbox = valley();
    sandbox.expect(0, &format!("solve league.toml -o {json} -o season.csv"));
    let teams = edit(&sandbox, "season.csv", 15, "Date", "2027-10-03");
    sandbox.write("league.toml", format!("{VALLEY}postponed = [{{ round = 2 }}]\n"));
    (sandbox, format!("- round 5 (Sat 2027-10-02), {teams}: now on Sun 2027-10-03\n"))
}

#[track_caller]
fn assert_lists(sandbox: &Sandbox, number: &str, line: &str) {
    let notice = sandbox.read("changes.txt");
    assert!([number, line, SURE].iter().all(|part| notice.contains(part)), "{notice}");
}

#[test]
fn a_repair_lists_the_edits_however_often_it_is_tried() {
    let (sandbox, line) = edited("season-1.json");
    for _ in 0..2 {
        sandbox.expect(0, &format!("{REPAIR} season.csv -o season-2.json"));
        assert_lists(&sandbox, "4 changes", &line);
    }
    sandbox.expect(0, "report league.toml season-2.json -o season.csv");
    sandbox.expect(0, &format!("{REPAIR} season.csv"));
    assert_has(&sandbox.read("changes.txt"), "has not changed");
}

#[test]
fn a_sheet_without_a_record_is_held_against_the_json_of_its_name_or_the_baseline() {
    for (json, flag) in [("season.json", ""), ("published.json", "--baseline published.json")] {
        let (sandbox, line) = edited(json);
        fs::remove_dir_all(sandbox.path(".matchday")).unwrap();
        let run = sandbox.expect(0, &format!("{REPAIR} season.csv {flag}"));
        assert_has(&run.err, &format!("the changes count from {json}"));
        assert_lists(&sandbox, "4 changes", &line);
    }
}

#[test]
fn where_edits_cannot_be_known_the_clubs_are_not_told_that_there_are_none() {
    let (sandbox, _) = edited("published.json");
    fs::remove_dir_all(sandbox.path(".matchday")).unwrap();
    assert_has(&sandbox.expect(0, &format!("{REPAIR} season.csv")).err, "--baseline");
    assert!(!sandbox.read("changes.txt").contains(SURE));
    let run = sandbox.expect(2, "report league.toml season.csv --changes changes.txt");
    assert_has(&run.err, "--baseline");
}

#[test]
fn report_lists_edits_and_a_later_list_only_the_later_ones() {
    let (sandbox, line) = edited("season-1.json");
    sandbox.write("league.toml", VALLEY);
    for outputs in ["", "-o cal/"] {
        sandbox
            .expect(0, &format!("report league.toml season.csv --changes changes.txt {outputs}"));
        assert_lists(&sandbox, "1 change ", &line);
    }
    let teams = edit(&sandbox, "season.csv", 20, "Date", "2027-10-17");
    sandbox.expect(0, &format!("{REPAIR} season.csv"));
    assert_lists(&sandbox, "1 change ", &teams);
}

#[test]
fn the_list_counts_from_the_publication_whichever_file_is_repaired() {
    let (sandbox, line) = edited("season.json");
    sandbox.write("league.toml", VALLEY);
    sandbox.expect(0, "report league.toml season.csv --clubs clubs.html");
    // Asked for after the publication, the list still has the edit.
    sandbox.expect(0, &format!("{REPAIR} season.csv"));
    assert_lists(&sandbox, "1 change ", &line);
    // The JSON file lacks the edit, so to go on from it undoes that.
    sandbox.expect(0, &format!("{REPAIR} season.json"));
    assert_lists(&sandbox, "1 change ", "now on Sat 2027-10-02");
    let teams = edit(&sandbox, "season.csv", 20, "Date", "2027-10-17");
    fs::rename(sandbox.path("season.csv"), sandbox.path("saved-as.csv")).unwrap();
    sandbox.expect(0, &format!("{REPAIR} saved-as.csv"));
    assert_lists(&sandbox, "1 change ", &teams);
}

#[test]
fn a_swap_of_roles_is_listed() {
    let roles = "season = { roles = [{ name = \"Umpire\" }, { name = \"Scorer\" }] }";
    let league = VALLEY.replace(", { name = \"Fir\" }, { name = \"Oak\" }", "") + roles;
    let sandbox = Sandbox::with(&[("league.toml", &league)]);
    sandbox.expect(0, "solve league.toml -o season.csv");
    let sheet = sandbox.read("season.csv");
    let crew = Vec::from_iter(sheet.lines().nth(9).unwrap().rsplit(',').skip(2).take(2));
    edit(&sandbox, "season.csv", 9, "Referee 1 (Umpire)", crew[0]);
    edit(&sandbox, "season.csv", 9, "Referee 2 (Scorer)", crew[1]);
    sandbox.expect(0, &format!("{REPAIR} season.csv"));
    let line = format!("{} is now Umpire; {} is now Scorer", crew[0], crew[1]);
    assert_lists(&sandbox, "1 change ", &line);
}

#[test]
fn no_edit_is_undone_without_a_word() {
    let sandbox = valley();
    sandbox.expect(0, "solve league.toml -o season.csv");
    let sheet = sandbox.read("season.csv");
    let busy = sheet.lines().nth(14).unwrap().rsplit(',').nth(2).unwrap();
    for (heading, value, status, said) in [
        ("Referee", "Priya Nair", 2, "unknown referee `Priya Nair`"),
        ("Date", "2027-10-30", 0, "warning: in season.csv"),
    ] {
        sandbox.write("season.csv", &sheet);
        edit(&sandbox, "season.csv", 15, heading, value);
        assert_has(&sandbox.expect(status, &format!("{REPAIR} season.csv")).err, said);
    }
    sandbox.write("season.csv", &sheet);
    let teams = edit(&sandbox, "season.csv", 15, "Referee", busy);
    let absence = format!("unavailable = [{{ referee = {busy:?}, rounds = [5] }}]");
    sandbox.write("league.toml", [VALLEY, &absence].concat());
    let said = format!("a match that you edited has changed: round 5, {teams}");
    assert_has(&sandbox.expect(0, &format!("{REPAIR} season.csv")).err, &said);
}

#[test]
fn the_stamp_tells_an_edit_that_is_given_up_in_any_file() {
    let sandbox = valley();
    sandbox.expect(0, "solve league.toml -o season.json");
    sandbox.write("edited.json", sandbox.read("season.json").replacen("10-02", "10-03", 1));
    let said = "a match that you edited has changed: round 5, ";
    assert!(!sandbox.expect(0, &format!("{REPAIR} edited.json -o kept.json")).err.contains(said));
    for file in ["edited.json", "kept.json"] {
        let run = sandbox.expect(0, &format!("{REPAIR} {file} --drop-edits"));
        assert_eq!(run.err.matches(said).count(), 1, "{}", run.err);
    }
    // What the league moves was nobody's edit.
    sandbox.write("league.toml", format!("{VALLEY}postponed = [{{ round = 2 }}]\n"));
    assert!(!sandbox.expect(0, &format!("{REPAIR} kept.json")).err.contains("you edited"));
}

#[test]
fn an_edit_to_a_published_json_file_is_listed_and_a_repair_moved_over_it_is_not() {
    let sandbox = valley();
    sandbox.expect(0, "solve league.toml -o season.json -o cal/");
    sandbox.write("season.json", sandbox.read("season.json").replacen("10-02", "10-03", 1));
    sandbox.expect(0, &format!("{REPAIR} season.json -o new.json"));
    assert_lists(&sandbox, "1 change ", "now on Sun 2027-10-03");
    fs::rename(sandbox.path("new.json"), sandbox.path("season.json")).unwrap();
    sandbox.expect(0, &format!("{REPAIR} season.json -o new.json"));
    assert_has(&sandbox.read("changes.txt"), "has not changed");
}

#[test]
fn a_list_that_is_not_written_is_named() {
    let (sandbox, _) = edited("season.json");
    sandbox.expect(0, &format!("{REPAIR} season.csv"));
    sandbox.write("league.toml", [VALLEY, IMPOSSIBLE].concat());
    let run = sandbox.expect(1, &format!("{REPAIR} season.csv"));
    assert_has(&run.err, "changes.txt is not written: no schedule; the old file stays");
}
