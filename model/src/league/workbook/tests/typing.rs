//! Cells and sheets are read as a volunteer means them.

use serde_json::json;

use super::{DATES, REFEREES, keys, read};
use crate::league::workbook::sheets::{ABOUT_GRID, GRID};
use crate::league::workbook::write::EXAMPLES;

#[test]
fn times_in_any_spelling() {
    for cell in [
        "@19:30", "19:30", "19.30", "+19.3", "~19.3", "1930", "+1930", "~1930", "+0.8125",
        "7.30pm", "19h30",
    ] {
        let dates = format!("Setting|Value\nKick-off|{cell}");
        assert_eq!(keys(&[("Dates", &dates)])["dates"]["kick-off"], "19:30", "{cell}");
    }
    let hours = "Status|Team|Times\nunavailable|Ash|6:30-8pm, 11.30 to 1pm, 9am - 3pm";
    let times = keys(&[DATES, ("Availability", hours)])["unavailable"][0]["times"].take();
    assert_eq!(times, json!(["18:30..20:00", "11:30..13:00", "09:00..15:00"]));
    let slots = "Ground|Courts|Times\nHall|+1|18:00 19:00\nGym|A; B|6pm, 19.15";
    let expected = json!([
        { "ground": "Hall", "courts": ["1"], "times": ["18:00", "19:00"] },
        { "ground": "Gym", "courts": ["A", "B"], "times": ["18:00", "19:15"] },
    ]);
    assert_eq!(keys(&[DATES, ("Slots", slots)])["slots"], expected);
}

#[test]
fn days_in_any_spelling() {
    for cell in ["@2027-09-18", "18/09/2027", "9/18/27", "18.09.2027", "Sat 18 Sep 2027", "+46648"]
    {
        let dates = format!("Setting|Value\nStart|{cell}");
        assert_eq!(keys(&[("Dates", &dates)])["dates"]["start"], "2027-09-18", "{cell}");
    }
    // The holidays show that the day comes first.
    let dates = "Setting|Value\nStart|04/09/2027\n\
        Holidays|24/12/2027 - 02/01/2028|@2027-09-11\n|18 Sep 2027 to 19 Sep 2027\nHoliday|2027-10-02";
    let holidays = ["2027-12-24..2028-01-02", "2027-09-11", "2027-09-18..2027-09-19", "2027-10-02"];
    assert_eq!(
        keys(&[("Dates", dates)])["dates"],
        json!({ "start": "2027-09-04", "holidays": holidays })
    );
}

#[test]
fn numbers_words_and_nothing() {
    let teams = "Name|Level|Ground|Day\n+7|2,5|-|Dienstag\nElm|+3|n/a|?";
    let season = "Setting|Value\nround robin|Yes\nORDER|Mirrored\nDuty teams|n\nName|+2027";
    let league = keys(&[("Teams", teams), ("Season", season), DATES]);
    let expected =
        json!([{ "name": "7", "level": 2.5, "day": "Tuesday" }, { "name": "Elm", "level": 3 }]);
    assert_eq!((&league["teams"], &league["name"]), (&expected, &json!("2027")));
    assert_eq!(
        league["season"],
        json!({ "round-robin": true, "order": "mirrored", "duty-teams": false })
    );
}

#[test]
fn a_word_for_nobody_is_no_team_and_no_ground() {
    for cell in ["BYE", "none", "Nobody", "no replacement", "(bye)", "---", "spielfrei"] {
        let rows = format!("Team|After|Replaced by\nAsh|+2|{cell}");
        let expected = json!([{ "team": "Ash", "after": 2 }]);
        assert_eq!(keys(&[("Withdrawn", &rows)])["withdrawn"], expected, "{cell}");
    }
    let teams = keys(&[("Teams", "Name|Ground\n\"Bye\"|None\nElm|none")])["teams"].take();
    assert_eq!(teams, json!([{ "name": "Bye" }, { "name": "Elm" }]));
}

#[test]
fn courts_in_any_spelling() {
    for (cells, courts) in [
        ("1-3|1 to 3|1 – 3|1..3|1-2, 3|1, 2 & 3|1 2 3|3 courts", json!(["1", "2", "3"])),
        ("Court 9-10|Court 9 - Court 10|Court 9 and 10", json!(["Court 9", "Court 10"])),
        ("A-C", json!(["A", "B", "C"])),
        ("\"1-3\"", json!(["1-3"])),
        ("\"3\"", json!(["3"])),
        ("Hall-2, 3-1, North & South", json!(["Hall-2", "3-1", "North & South"])),
    ] {
        for cell in cells.split('|') {
            let slots = format!("Ground|Courts\nHall|{cell}");
            assert_eq!(keys(&[DATES, ("Slots", &slots)])["slots"][0]["courts"], courts, "{cell}");
        }
    }
    let file = read(&[DATES, ("Slots", "Ground|Courts\nHall|+3\nGym|+2\nGym|+3")]).unwrap();
    assert_eq!(file.unread(), [""; 0]);
    let [doubt] = file.league().warnings() else { panic!("{:?}", file.league().warnings()) };
    assert!(doubt.contains("Slots!B2: 3 is read as one court"), "{doubt}");
}

#[test]
fn rounds_without_an_end() {
    for cell in ["2-", "2+", "From 2", "2 onwards", "from 2 on", "2 to end", "2.."] {
        let rows = format!("Status|Referee|Rounds\nunavailable|Kim|{cell}");
        let league = keys(&[REFEREES, ("Availability", &rows)]);
        assert_eq!(league["unavailable"][0]["rounds"], json!(["2-"]), "{cell}");
    }
}

#[test]
fn a_name_from_a_drop_down_list_may_hold_a_comma() {
    let referees = ("Referees", "Name\nKim, J\nKim, Jo\nLee");
    let rules = ("Rules", "Kind|Referees|Max\nEven duties|Kim, Jo, Lee; Kim, J|+1");
    assert_eq!(
        keys(&[referees, rules])["rules"][0]["referees"],
        json!(["Kim, Jo", "Lee", "Kim, J"])
    );
}

#[test]
fn titles_blank_rows_merged_cells_and_any_order_of_columns() {
    let teams = "Our teams|<\n\n|Division|Team name|<|Group 1|Group 2|Notes\n\
        |North|Ash|<|big|old|Pays late\n|^|Elm\n\n|Division|Team name|<|Group 1|Group 2|Notes\n|South|Oak\n|^|Yew";
    let expected = json!([
        { "name": "Ash", "division": "North", "groups": ["big", "old"] },
        { "name": "Elm", "division": "North" },
        { "name": "Oak", "division": "South" },
        { "name": "Yew", "division": "South" },
    ]);
    assert_eq!(keys(&[("Teams", teams)])["teams"], expected);
    let file = read(&[("Teams", teams), ("Notes 2027", "Ring|Kim")]).unwrap();
    assert!(
        file.to_toml().ends_with("\n# Teams (North, Ash): Pays late\n# Ring Kim\n"),
        "{}",
        file.to_toml()
    );
}

#[test]
fn a_pasted_fixture_keeps_its_starts_and_grounds() {
    let fixture = "Date|Time|Home Team|Away Team|Venue\n@2027-09-04 15:00||Ash|Elm|Park\n@2027-09-11|3pm|Cedar|Ash";
    let expected = json!([
        { "date": "2027-09-04", "kick-off": "15:00", "home": "Ash", "away": "Elm", "ground": "Park" },
        { "date": "2027-09-11", "kick-off": "15:00", "home": "Cedar", "away": "Ash" },
    ]);
    assert_eq!(keys(&[DATES, ("Fixture", fixture)])["fixture"], expected);
}

#[test]
fn a_role_goes_to_its_division_or_to_the_season() {
    let teams = ("Teams", "Name|Division\nAsh|A\nElm|A\nOak|B\nYew|B");
    let league = keys(&[teams, REFEREES, ("Roles", "Name|Division\nChief\nSole|B\nAide")]);
    assert_eq!(league["season"]["roles"], json!([{ "name": "Chief" }, { "name": "Aide" }]));
    assert_eq!(league["divisions"], json!([{ "name": "B", "roles": [{ "name": "Sole" }] }]));
}

#[test]
fn a_status_says_which_way_a_row_of_availability_goes() {
    let rows = "Status|Referee|Rounds\nUnavailable|Kim|1 to 2, 5-\nAvailable only|Lee|+3";
    let league = keys(&[REFEREES, ("Availability", rows)]);
    assert_eq!(keys(&[REFEREES, ("Availability (2)", rows)]), league);
    assert_eq!(league["unavailable"], json!([{ "referee": "Kim", "rounds": ["1-2", "5-"] }]));
    assert_eq!(league["available"], json!([{ "referee": "Lee", "rounds": [3] }]));
}

#[test]
fn a_grid_of_availability_may_be_pasted_on_any_sheet_of_that_name() {
    let grid = "Name|@2027-09-04|@2027-09-11\nKim|yes|no\nLee|yes|yes";
    for (name, title) in [("Availability", ""), ("Referee availability", ""), (GRID, ABOUT_GRID)] {
        let league = keys(&[REFEREES, DATES, (name, &format!("{title}\n{grid}"))]);
        let absence = json!([{ "referee": "Kim", "dates": ["2027-09-11..2027-09-11"] }]);
        assert_eq!(league["unavailable"], absence, "{name}");
    }
}

#[test]
fn the_examples_of_rules_work() {
    for (wish, cells) in EXAMPLES {
        let (headings, cells): (Vec<_>, Vec<_>) = cells.iter().copied().unzip();
        let rules = format!("{}\n{}", headings.join("|"), cells.join("|"));
        let file = read(&[REFEREES, ("Rules", &rules)]).unwrap();
        assert_eq!(file.league().warnings(), [""; 0], "{wish}");
    }
}

#[test]
fn grades_are_words_or_numbers() {
    let teams = ("Teams", "Name|Level\nAsh|+7\nElm|Regional");
    for cells in ["7, Level 6, Regional", "+7|Level 6|Regional", "+7\n|Level 6\nGrade|Regional"] {
        let league = keys(&[teams, ("Season", &format!("Setting|Value\nGrades|{cells}"))]);
        assert_eq!(league["grades"], json!([7, "Level 6", "Regional"]), "{cells}");
        assert_eq!(league["teams"][1]["level"], "Regional");
    }
    let error = read(&[teams]).unwrap_err().to_string();
    assert!(error.contains("Teams!B3"), "{error}");
    assert!(read(&[teams]).unwrap_err().help().unwrap().contains("Grades on the sheet Season"));
}
