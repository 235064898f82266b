//! Merged cells, formulas and typed cells, in whole tables.

use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook};

use super::workbooks::retouched;
use crate::rows::tests::{fixture, with_file};
use crate::rows::{Source, read_availability, read_fixture, read_teams};

/// A sheet from rows with bars between their cells. A range such as `[1, 0, 2, 0]` is merged.
fn sheet(rows: &[&str], merged: &[[u16; 4]]) -> Workbook {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name("Spring").unwrap();
    for &[top, left, bottom, right] in merged {
        sheet.merge_range(top.into(), left, bottom.into(), right, "", &Format::new()).unwrap();
    }
    let day = Format::new().set_num_format("d/m/yy h:mm");
    for (row, cells) in (0..).zip(rows) {
        for (column, cell) in (0..).zip(cells.split('|')).filter(|(_, cell)| !cell.is_empty()) {
            match (cell.parse::<f64>(), cell.split_once("=>")) {
                (Ok(number), _) => sheet.write(row, column, number),
                (_, Some((formula, result))) => {
                    sheet.write(row, column, Formula::new(formula).set_result(result))
                }
                _ if cell.starts_with('=') => sheet.write(row, column, Formula::new(cell)),
                _ if cell.starts_with("2027-") => sheet.write_with_format(
                    row,
                    column,
                    ExcelDateTime::parse_from_str(cell).unwrap(),
                    &day,
                ),
                _ => sheet.write(row, column, cell),
            }
            .unwrap();
        }
    }
    workbook
}

fn saved(rows: &[&str], merged: &[[u16; 4]]) -> Vec<u8> {
    sheet(rows, merged).save_to_buffer().unwrap()
}

/// Each match as its round, day of the month, start, ground and host.
fn matches(bytes: &[u8], adjust: fn(Source) -> Source) -> Vec<String> {
    let read = with_file(bytes, |inputs, source| {
        read_fixture(inputs, &adjust(source), &Default::default())
    });
    let words = |row: crate::rows::MatchRow| {
        let parts = [
            row.round.map(|round| round.to_string()),
            row.date.map(|date| date.day().to_string()),
            row.time.map(|time| time.strftime("%H:%M").to_string()),
            row.ground,
            Some(row.home),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    };
    read.unwrap().rows.into_iter().map(words).collect()
}

#[test]
fn a_merged_value_reaches_every_row() {
    let rows = [
        "Our season",
        "Division|Round|Date|Time|Venue|Home|Away",
        "North|1|2027-03-06|15:00|Hall|Ash|Bye",
        "|||||Birch|Cedar",
        "||2027-03-07|||Elm|Fir",
        "Winter break",
        "South|2|2027-03-13|16:00|Gym|Gum|Holly",
    ];
    let merged = [
        [0, 0, 0, 6],
        [2, 0, 4, 0],
        [2, 1, 4, 1],
        [2, 2, 3, 2],
        [2, 3, 4, 3],
        [2, 4, 4, 4],
        [5, 0, 5, 6],
    ];
    let bytes = saved(&rows, &merged);
    let expected = ["1 6 15:00 Hall Birch", "1 7 15:00 Hall Elm", "2 13 16:00 Gym Gum"];
    assert_eq!(matches(&bytes, |source| source), expected);
    assert_eq!(matches(&bytes, |source| source.only("Division", "North")), expected[..2]);
}

#[test]
fn headings_and_matches_may_be_merged_over_two_rows() {
    let rows = ["Round|Home|Away|Score||Referee", "|||H|A", "1|Ash|Elm|2|1|Kim", "|||||Lee"];
    let merged = [0, 2].map(|top| [0, 1, 2].map(|column| [top, column, top + 1, column]));
    let read = fixture(saved(&rows, &[&merged.concat()[..], &[[0, 3, 0, 4]]].concat())).unwrap();
    assert_eq!((read.len(), read[0].referees.join(" ")), (1, "Kim Lee".into()));
}

#[test]
fn a_merged_no_and_a_merged_group_hold_for_all_their_cells() {
    let bytes = saved(
        &["Referee|Round 1|Round 2|Round 3", "Kim|no", "Lee", "Please reply by Friday"],
        &[[1, 1, 1, 3], [3, 0, 3, 3]],
    );
    let absences = with_file(bytes, |inputs, source| read_availability(inputs, &source)).unwrap();
    assert!(absences.doubts.is_empty());
    let rounds: Vec<_> = absences.rows.iter().filter_map(|row| row.when?.rounds).collect();
    assert_eq!(rounds, [(1, 1), (2, 2), (3, 3)]);

    let bytes = saved(&["Group|Team", "North|Ash", "|Birch"], &[[1, 0, 2, 0]]);
    assert_eq!(
        with_file(bytes, |inputs, source| read_teams(inputs, &source)).unwrap().rows[1].groups,
        ["North"]
    );
}

#[test]
fn a_formula_without_a_value_is_refused_only_where_it_is_read() {
    let rows = ["Round|Date|Home|Away|Goals", "1|2027-03-06|Ash|Elm|=1+1", "2|=B2+7|Elm|Ash"];
    let without_values = |rows: &[&str]| {
        let part = "xl/worksheets/sheet1.xml";
        retouched(saved(rows, &[]), part, |xml| xml.replace("</f><v>0</v>", "</f><v></v>"))
    };
    for bytes in [saved(&rows, &[]), without_values(&rows)] {
        let error = fixture(&bytes).unwrap_err();
        assert_eq!(error.cell(), Some("Spring!B3"));
        assert!(error.message().contains("a formula without a value"), "{error}");
        assert_eq!(matches(&bytes, |source| source.column("date", "")), ["1 Ash", "2 Elm"]);
    }
    for (rows, cell) in [
        (["Referee|1|2", "Kim|no|=B2"], "Spring!C2"),
        (["Referee|1|=B1+1", "Kim||no"], "Spring!C1"),
    ] {
        let read =
            with_file(without_values(&rows), |inputs, source| read_availability(inputs, &source));
        assert_eq!(read.unwrap_err().cell(), Some(cell));
    }
}

#[test]
fn an_error_is_refused_only_where_it_is_read() {
    for error in ["#REF!", "#SPILL!"] {
        let good = saved(&["Round|Venue|Home|Away", "1|=X1=>#REF!|Ash|Elm"], &[]);
        let bytes = retouched(good, "xl/worksheets/sheet1.xml", |xml| {
            assert!(xml.contains("t=\"e\""));
            xml.replace("#REF!", error)
        });
        let refusal = fixture(&bytes).unwrap_err();
        assert!(
            refusal.cell() == Some("Spring!B2") && refusal.message().contains(error),
            "{refusal}"
        );
        assert_eq!(matches(&bytes, |source| source.column("ground", "")), ["1 Ash"]);
    }
}

#[test]
fn times_that_a_spreadsheet_has_changed() {
    let numbers = saved(
        &["Round|Time|Date|Home|Away", "1|19.3|2027-03-06|A|B", "1|15.45|2027-03-06|C|D"],
        &[],
    );
    assert_eq!(matches(&numbers, |source| source), ["1 6 19:30 A", "1 6 15:45 C"]);
    let midnight =
        saved(&["Round|Date (UTC)|Home|Away", "1|2027-03-07|A|B", "1|2027-03-07 00:30|C|D"], &[]);
    assert_eq!(matches(&midnight, |source| source), ["1 7 00:00 A", "1 7 00:30 C"]);
}

#[test]
fn a_sheet_that_is_not_read_is_named() {
    let mut workbook = sheet(&["Team", "Ash", "Elm"], &[]);
    workbook.add_worksheet().set_name("Fees").unwrap().write(0, 0, 25).unwrap();
    let read =
        with_file(workbook.save_to_buffer().unwrap(), |inputs, source| read_teams(inputs, &source))
            .unwrap();
    assert!(
        read.account.texts()[0]
            .contains("2 teams from the sheet \"Spring\", and nothing from \"Fees\"")
    );
}

#[test]
fn the_sheet_with_the_tables_name_is_read_even_without_its_heading() {
    let mut workbook = sheet(&["Name", "Kim", "Lee"], &[]);
    workbook.add_worksheet().set_name("Teams").unwrap().write_column(0, 0, ["Ash", "Elm"]).unwrap();
    let read =
        with_file(workbook.save_to_buffer().unwrap(), |inputs, source| read_teams(inputs, &source))
            .unwrap();
    assert_eq!(read.rows[0].name, "Ash");
}
