//! A mistake names its sheet and its cell, and nothing is passed over in silence.

use super::{DATES, REFEREES, opened, read, workbook};

#[test]
fn an_error_names_the_cell() {
    for (sheet, cell, words) in [
        (("Teams", "Name|Level\nAsh|high\nElm"), "Teams!B2", "must be a number"),
        (("Teams", "Name|Level\nAsh|1,000\nElm"), "Teams!B2", "could be 1 or 1000"),
        (("Teams", "Name|Level\nAsh\n|+2"), "Teams!A3", "needs something under Name"),
        (("Teams", "Name\nAsh\n\nAsh"), "Teams!A4", "listed twice"),
        (("Teams", "Name\nTeam\nAsh\nElm"), "Teams!A2", "may be no name"),
        (("Teams", "Name\nAsh\nElm\nOak\nBYE"), "Teams!A5", "gets byes anyway"),
        (("Teams", "Name\nAsh\nElm\nOak\n-"), "Teams!A5", "may be no name"),
        (("Slots", "Ground|Courts\nHall|+1.2"), "Slots!B2", "one court or two"),
        (("Dates", "Setting|Value\nStart|2027-10-09-"), "Dates!B2", "not a date"),
        (("Dates", "Setting|Value\nStart|9 Oct 2027 onwards"), "Dates!B2", "not a date"),
        (("Withdrawn", "Team|After|Replaced by\nAsh|+1|Yes"), "Withdrawn!C2", "the new team"),
        (("Postponed", "Round|To\n+1|Wed 2 Nov 2027"), "Postponed!B2", "2027 is a Tuesday"),
        (
            ("Dates", "Setting|Value\nHolidays|1 Nov 2027 to Freitag 2.11.2027"),
            "Dates!B2",
            "Tuesday",
        ),
        (
            ("Availability", "Status|Team|Rounds\nunavailable|Ash|+-2"),
            "Availability!C2",
            "`from 2`",
        ),
        (
            ("Availability", "Status|Team|After\nunavailable|Ash|~7"),
            "Availability!C2",
            "or a round",
        ),
        (("Availability", "Status|Team|Rounds\n|Ash|+1"), "Availability!A2", "`unavailable` or"),
        (("Teams", "Team 1\nTeam 2\nTeam 3"), "Teams!A1", "no column has the heading Name"),
        (("Availability", "Name|@2027-09-04|Penalty\nAsh|no"), "Availability!A1", "an empty sheet"),
        (("Dates", "Setting|What it means|Value\nKick-off|@15:00"), "Dates!B2", "not under Value"),
        (
            ("Fixture", "Home|Away|Date|Time\nAsh|Elm|@2027-09-04 15:00|16:00"),
            "Fixture!C2",
            "twice",
        ),
        (("Teams", "Name"), "Teams!A2", "at least two"),
        (("Teams", "Name\nAsh\n=Z!A1"), "Teams!A3", "#REF!"),
        (("Teams", "Ash\nElm"), "Teams!A1", "no column has the heading Name"),
        (("Teams", "Name|Divison\nAsh|A\nElm|A"), "Teams!B1", "did you mean Division?"),
        (("Teams", "Name|City|City\nAsh|X|Y\nElm"), "Teams!C2", "here and in Teams!B2"),
        (("Teams", "Name|Kick-off\nAsh|+19.5\nElm"), "Teams!B2", "19:30 or 19:50"),
        (("Teams", "Name|Kick-off\nAsh|late\nElm"), "Teams!B2", "not a time"),
        (("Rules", "Kind|Max\nmax-rn|+2"), "Rules!A2", "did you mean `max-run`?"),
        (("Rules", "Kind|Max|Teams\nmax-run|+2|Ash, Brich"), "Rules!C2", "did you mean `Birch`?"),
        (("Rules", "Kind|Max|Rounds\ngames|+2|@2027-03-01"), "Rules!C2", "format the cell as text"),
        (("Rules", "Kind|Max|Dates\ngames|+2|@2027-03-01"), "Rules!C2", "on the sheet Dates"),
        (("Rules", "Kind|Max|Each team\nduties|+2|maybe"), "Rules!C2", "yes or no"),
        (("Dates", "Setting|Value\nStrat|@2027-09-04"), "Dates!A2", "did you mean `Start`?"),
        (("Dates", "Setting|Value\nStart|04/09/2027"), "Dates!B2", "4 September 2027 or 9 April"),
        (("Dates", "Setting|Value\nStart|8-15 Aug 2027"), "Dates!B2", "not a date"),
        (("Dates", "Setting|Value\nStart|2027-09-04|2027-09-11"), "Dates!C2", "given twice"),
        (("Dates", "Setting|Value\nList|2027-09-04\n|2027-09-01"), "Dates!B3", "in order"),
        (
            ("Availability", "Status|Team|Rounds\navailable|Ash|+1"),
            "Availability!A2",
            "`available only`",
        ),
        (("Availability", "Status|Team|Rounds\n|Ash|+1"), "Availability!A2", "under Status"),
        (("Aliases", "Spelling|Stands for\nAsh FC|Asp"), "Aliases!B2", "did you mean `Ash`?"),
    ] {
        let error = read(&[sheet]).unwrap_err();
        assert_eq!(error.cell(), Some(cell), "{error}");
        assert!(error.to_string().contains(&format!("league.xlsx, {cell}: ")), "{error}");
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn an_error_in_a_pasted_grid_names_its_sheet_and_row() {
    for rows in ["Kim|perhaps", "Kimm|no"] {
        let grid = format!("Referee|@2027-09-04\nLee|no\n{rows}");
        let error = read(&[REFEREES, DATES, ("Availability 2", &grid)]).unwrap_err();
        assert!(error.to_string().contains("league.xlsx, Availability 2, row 3: "), "{error}");
    }
}

#[test]
fn a_doubt_about_a_pasted_grid_is_settled_on_the_sheet_tables() {
    let grid = ("Availability grid", "Referee|@2027-09-04|@2027-09-11\nKim|x\nLee||x\nMax|x");
    let file = read(&[REFEREES, DATES, grid]).unwrap();
    let doubt = &file.league().warnings()[0];
    assert!(
        doubt.contains("Availability grid, row 1: ") && doubt.contains("sheet Tables"),
        "{doubt}"
    );
    let tables = "Holds|File|Sheet|Means\navailability|league.xlsx|Availability grid|unavailable";
    let file = read(&[REFEREES, DATES, grid, ("Tables", tables)]).unwrap();
    assert_eq!(file.league().warnings(), [""; 0]);
}

#[test]
fn advice_names_sheets_and_leaves_the_users_own_words_alone() {
    let fixture = ("Fixture", "Home|Away|Round\nAsh|Elm under [dates]|+1");
    let error = read(&[fixture]).unwrap_err();
    assert!(error.message().contains("`Elm under [dates]`"), "{error}");

    let instance = crate::Instance::from(read(&[]).unwrap().league().clone());
    let schedule = crate::league::Schedule::new([crate::league::Match::new(1, "Ash", "Cedr")]);
    let error = instance.score(&schedule).unwrap_err();
    assert!(error.help().unwrap().contains("on the sheet Aliases"), "{error}");

    let away = ("Availability", "Status|Team|Rounds\nunavailable|Ash|+2");
    let instance = crate::Instance::from(read(&[away]).unwrap().league().clone());
    let outcome = crate::Solver::new(&instance).threads(1).solve().unwrap();
    let conflict = outcome.conflict().unwrap().to_string();
    assert!(conflict.contains("`spare-rounds` on the sheet Season"), "{conflict}");
}

#[test]
fn what_is_not_read_gets_a_warning() {
    let teams = ("Teams", "Oak\nYew\nFir\nName|Phone||Notes|Email\nAsh|555|x|y\nElm");
    let file = read(&[teams, ("Budget", "Balls|+12"), ("Empty", ""), ("Notes", "Hello")]).unwrap();
    let expected = [
        "league.xlsx, Teams!A4: the rows above these headings are not read",
        "league.xlsx, Teams!B4: the column \"Phone\" is not read",
        "league.xlsx, Teams!C5: this column has no heading",
        "league.xlsx: the sheet \"Budget\" is not read",
    ];
    let warnings = file.league().warnings();
    assert_eq!((warnings.len(), file.unread().len()), (4, 4), "{warnings:?}");
    warnings.iter().zip(expected).for_each(|(said, words)| assert!(said.contains(words), "{said}"));
}

#[test]
fn a_misspelt_sheet_is_not_passed_over() {
    let error = read(&[("Referee", "Name\nKim")]).unwrap_err();
    assert!(error.help().unwrap().starts_with("did you mean Referees?"), "{error}");
    let error = opened(&workbook(&[("Team list", "Name\nAsh\nElm")])).unwrap_err();
    assert!(error.message().contains("no sheet Teams"), "{error}");
}
