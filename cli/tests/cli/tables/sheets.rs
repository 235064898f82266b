//! Workbooks with matches on several sheets.

use rust_xlsxwriter::Workbook;

use super::Imported;
use crate::sandbox::{Sandbox, assert_has};

const FIRST: &str =
    "Date,Home,Away\n2027-09-04,Ash,Birch\n2027-09-11,Cedar,Ash\n2027-09-18,Birch,Cedar";
/// The return matches, with the columns in another order.
const SECOND: &str = "Our league\nVisitor,Home team,Date\nAsh,Birch,2027-10-02\nCedar,Ash,2027-10-09\nBirch,Cedar,2027-10-16";

fn of_other_teams(sheet: &str) -> String {
    sheet
        .replace("Ash", "Elm")
        .replace("Birch", "Fir")
        .replace("Cedar", "Gum")
        .replace("-10-", "-09-")
}

fn save(sandbox: &Sandbox, sheets: &[(&str, &str)]) {
    let mut workbook = Workbook::new();
    for (name, text) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        sheet.write_row_matrix(0, 0, text.lines().map(|line| line.split(','))).unwrap();
    }
    workbook.save(sandbox.path("book.xlsx")).unwrap();
}

/// Also checks the workbook against the league that is made of it.
#[track_caller]
fn import(sheets: &[(&str, &str)]) -> Imported {
    let sandbox = Sandbox::with(&[]);
    save(&sandbox, sheets);
    let notes = sandbox.expect(0, "import book.xlsx -o league.toml").err;
    sandbox.expect(0, "check league.toml book.xlsx");
    Imported { league: sandbox.read("league.toml").parse().unwrap(), sandbox, notes }
}

#[track_caller]
fn refusal(sheets: &[(&str, &str)]) -> String {
    let sandbox = Sandbox::with(&[]);
    save(&sandbox, sheets);
    sandbox.expect(2, "import book.xlsx").err
}

#[test]
fn sheets_of_other_teams_or_age_groups_are_divisions() {
    let south = of_other_teams(SECOND);
    let imported = import(&[("North", FIRST), ("Blank", "Date,Home,Away"), ("South", &south)]);
    let teams = "Ash|North Birch|North Cedar|North Elm|South Fir|South Gum|South";
    assert_eq!(imported.entries("teams", "name division").join(" "), teams);
    assert_has(&imported.notes, r#"sheets "North", "South", and nothing from "Blank""#);

    let imported = import(&[("U12", FIRST), ("U14", FIRST)]);
    assert_eq!(imported.entries("teams", "name division")[..2], ["Ash (U12)|U12", "Ash (U14)|U14"]);
}

#[test]
fn sheets_that_follow_each_other_are_one_competition() {
    for [one, other] in [["September", "October"], ["Hinrunde", "Rückrunde"]] {
        let imported = import(&[(one, FIRST), (other, SECOND)]);
        assert_eq!(imported.entries("teams", "name division"), ["Ash", "Birch", "Cedar"]);
        assert_eq!(imported.matches()[5], "6|2027-10-16|Cedar|Birch");
    }
}

#[test]
fn sheets_without_dates_are_placed_by_their_rounds() {
    let halves = [
        ("First half", "Round,Home,Away\n1,Ash,Elm"),
        ("Second half", "Round,Home,Away\n1,Elm,Ash"),
    ];
    let rounds = [("Round 1", "Home,Away\nAsh,Elm"), ("Round 2", "Home,Away\nElm,Ash")];
    for sheets in [halves, rounds] {
        assert_eq!(import(&sheets).matches(), ["1|Ash|Elm", "2|Elm|Ash"]);
    }
}

#[test]
fn a_sheet_that_holds_them_all_is_read_alone() {
    let south = of_other_teams(FIRST);
    let all = format!("{FIRST}\n{}", south.split_once('\n').unwrap().1);
    let imported = import(&[("North", FIRST), ("South", &south), ("All", &all)]);
    assert_has(&imported.notes, r#"6 matches of 6 teams from the sheet "All", and nothing"#);
}

#[test]
fn sheets_of_the_same_teams_at_the_same_time_are_doubted() {
    assert_has(&refusal(&[("Draft", FIRST), ("Final", FIRST)]), r#"the sheet "Draft" alone"#);
    let silver = SECOND.replace("-10-", "-09-");
    assert_has(&refusal(&[("Gold", FIRST), ("Silver", &silver)]), "each as a division");
}

#[test]
fn a_fault_is_placed_on_its_own_sheet() {
    let second = |from, to| refusal(&[("U12", FIRST), ("U14", &SECOND.replace(from, to))]);
    assert_has(&second("2027-10-09", "soon"), "book.xlsx, U14, row 4: \"soon\"");
    assert_has(&second("Cedar,Ash", "#REF!,Ash"), "book.xlsx, U14!A4");
    assert_has(&second("Cedar,Ash,2027-10-09", "Ash,Birch,2027-10-02"), "on row 3 of \"U14\"");

    let Imported { sandbox, .. } = import(&[("Autumn", FIRST), ("Winter", SECOND)]);
    save(&sandbox, &[("Autumn", FIRST), ("Winter", &SECOND.replace("Cedar,Ash", "Yew,Ash"))]);
    assert_has(&sandbox.expect(2, "check league.toml book.xlsx").err, "book.xlsx, Winter, row 4");
}
