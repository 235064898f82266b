//! Whole tables, saved in the ways that people save them.

#[cfg(feature = "xlsx")]
mod cells;
#[cfg(feature = "xlsx")]
mod workbooks;

use jiff::civil::date;

use super::*;
use crate::Error;
use crate::world::{Inputs, Memory};

/// A world at the end of 2026, whose file `table` has these contents.
pub(crate) fn world_with(contents: impl AsRef<[u8]>) -> Memory {
    Memory::new("2026-12-01T12:00Z".parse().unwrap()).with_file("table", contents.as_ref())
}

/// Runs `read` on a file with these contents.
pub(super) fn with_file<T>(
    contents: impl AsRef<[u8]>,
    read: impl FnOnce(&Inputs<'_>, Source) -> T,
) -> T {
    read(&Inputs::new(&world_with(contents)), Source::new("table"))
}

pub(super) fn fixture(contents: impl AsRef<[u8]>) -> Result<Vec<MatchRow>, Error> {
    let read =
        with_file(contents, |inputs, source| read_fixture(inputs, &source, &Default::default()))?;
    doubts::settle(&read.doubts, Ok(read.rows))
}

fn without_lines(rows: Vec<MatchRow>) -> Vec<MatchRow> {
    rows.into_iter().map(|row| MatchRow { line: 0, ..row }).collect()
}

const CLEAN: &str = "Round,Date,Home,Away,Referee
1,2026-03-14,Ñublense,\"Elm, B\",Kim
1,2026-03-14,Ash,Oak,
2,2026-03-21,Oak,Ñublense,Lee
2,2026-03-21,\"Elm, B\",Ash,Kim
";

#[test]
fn a_clean_fixture() {
    let rows = fixture(CLEAN).unwrap();
    let first = MatchRow {
        line: 2,
        round: Some(1),
        date: Some(date(2026, 3, 14)),
        home: "Ñublense".into(),
        away: "Elm, B".into(),
        referees: vec!["Kim".into()],
        ..MatchRow::default()
    };
    assert_eq!((rows.len(), &rows[0], rows[1].referees.len()), (4, &first, 0));
}

#[test]
fn untidy_fixtures_read_as_the_clean_one() {
    let with_separator =
        |separator| CLEAN.replace(',', separator).replace(&format!("Elm{separator}"), "Elm,");
    let untidy = [
        with_separator(";"),
        with_separator("\t"),
        with_separator(" , "),
        format!("sep=|\n{}", with_separator("|")),
        format!("Our league; spring, 2026\n\n{CLEAN},,,,\nPrinted on Monday\n"),
        CLEAN.replace('\n', ",,\r\n\r\n"),
        CLEAN.replace("Round,Date,Home,Away,Referee", "JORNADA ,Fecha,Equipo local,Visitante,Árbitro"),
        CLEAN.replace("Round,Date,Home,Away,Referee", "Game Week,Day,home_team_name,Team 2,Ref (main)"),
        CLEAN.replace("Away", "Them"),
        CLEAN.replace("Round,Date,Home,Away,Referee", "Kolejka,Termin,Gospodarz,Goście,Sędzia"),
        CLEAN.replace("Ñ", "N\u{303}").replace("Oak,\n", "Oak,TBD\n"),
        CLEAN.replace("2026-03-14", "14/3/26").replace("2026-03-21", "Sat 21 Mar 2026"),
        CLEAN.replace("1,2026-03-14,Ash", ",,Ash").replace("2,2026-03-21,\"", ",,\""),
        CLEAN.replace("\n2,2026-03-21,Oak", "\n1,,Yew,BYE\nRound,Date,Home,Away,Referee\n2,2026-03-21,Oak"),
        "Date,Match,Referee\nRound 1\n2026-03-14,\"Ñublense v Elm, B\",Kim\n2026-03-14,Ash vs. Oak\n\
         Round 2\n2026-03-21,Ñublense @ Oak,Lee\n2026-03-21,\"Elm, B - Ash\",Kim"
            .into(),
    ];
    let expected = without_lines(fixture(CLEAN).unwrap());
    for text in untidy {
        assert_eq!(fixture(&text).map(without_lines).as_ref(), Ok(&expected), "{text}");
    }
}

#[test]
fn faults_are_named_with_their_lines() {
    let spaced = format!("Title\r\n\r\n{}", CLEAN.replace('\n', "\r\n\r\n"));
    let faults = [
        (spaced.replace("2,2026-03-21,Oak", "two,2026-03-21,Oak"), 9, "not the number of a round"),
        (CLEAN.replace("Ash,Oak", "Ash,"), 3, "no visiting team"),
        (CLEAN.replace("Ash,Oak", "Ash,Ash"), 3, "plays itself"),
        (CLEAN.replace("Ash,Oak", "#REF!,Oak"), 3, "spreadsheet error"),
        (CLEAN.replace("\"Elm, B\",Ash", "Elm, B,Ash"), 5, "6 cells"),
        (CLEAN.replace("\"Elm, B\",Ash", "\"Elm,Ash"), 5, "never closed"),
        (CLEAN.replace("2026-03-21,Oak", "2026-02-30,Oak"), 4, "not a date"),
        (CLEAN.replace("2,2026-03-21,Oak", ",2026-03-21,Oak"), 4, "no round"),
        (CLEAN.replace("Referee", "home"), 1, "could each hold"),
        ("Round,Home,Score\n1,Ash,2\n".into(), 1, "means `away`"),
    ];
    for (text, line, cause) in faults {
        let error = fixture(&text).unwrap_err();
        assert!(error.line() == Some(line) && error.message().contains(cause), "{cause}: {error}");
    }
}

#[test]
fn columns_and_rows_can_be_chosen() {
    let text = "Cup,N,Us,Them,A,B\nyes,1,Ash,Elm,Kim,Lee\nno,1,Oak,Yew,Max,Pat\n";
    let rows = with_file(text, |inputs, source| {
        let source = source.column("round", "n").column("home", "Us").column("away", "Them");
        read_fixture(
            inputs,
            &source.column("referee", "B+A").only("cup", "Yes"),
            &Default::default(),
        )
        .unwrap()
        .rows
    });
    assert_eq!(rows.len(), 1);
    assert_eq!((rows[0].teams(), rows[0].referees.join(" ")), (["Ash", "Elm"], "Lee Kim".into()));
}

#[cfg(not(feature = "xlsx"))]
#[test]
fn a_workbook_is_refused_with_the_feature_that_it_needs() {
    let error = fixture(b"PK\x03\x04").unwrap_err();
    assert!(error.file().is_some() && error.message().contains("`xlsx` feature"), "{error}");
}

#[test]
fn teams_bring_their_places() {
    let text = "Club;Town;Level;Groups;Latitude (°);Longitude (°)\n\
                Ash;York;2,5;big, old;53,96;1,08 W\nElm;Leeds;;;53,8;-1,55\nOak;Leeds;1;;53,7;-1,5\n";
    let Rows { rows, cities, .. } =
        with_file(text, |inputs, source| read_teams(inputs, &source)).unwrap();
    assert_eq!(
        (rows[0].level, rows[1].level, rows[0].groups.join("|")),
        (Some(2.5), None, "big|old".into())
    );
    assert_eq!((cities[0].name.as_str(), cities[0].lon), ("York", Some(-1.08)));
    assert_eq!(
        (rows[2].city.as_deref(), cities[2].zone.as_deref()),
        (Some("Leeds (Oak)"), Some("Leeds"))
    );
}

#[test]
fn a_list_of_names_needs_no_heading() {
    for text in ["Kim\nLee\n", "Our officials\n\nReferee\nKim\nLee\n"] {
        let rows = with_file(text, |inputs, source| read_referees(inputs, &source)).unwrap().rows;
        assert_eq!(rows.iter().map(|row| row.name.as_str()).collect::<Vec<_>>(), ["Kim", "Lee"]);
    }
}

#[test]
fn absences_by_date_and_by_round() {
    let text = "Referee,Team,From,To,Rounds\nKim,,01/02/2026,14/02/2026,\n,Ash,,,\"3, 5-6\"\n";
    let rows = with_file(text, |inputs, source| read_availability(inputs, &source)).unwrap().rows;
    let found: Vec<_> = rows
        .iter()
        .map(|row| (row.who, row.when.unwrap().rounds, row.when.unwrap().dates))
        .collect();
    let days = Some((date(2026, 2, 1), date(2026, 2, 14)));
    let team = |rounds| (Who::Team, Some(rounds), None);
    assert_eq!(found, [(Who::Referee, None, days), team((3, 3)), team((5, 6))]);
}

#[test]
fn absences_in_a_grid() {
    let read = |text: &str| with_file(text, |inputs, source| read_availability(inputs, &source));
    let Rows { rows, notes, .. } = read("Name,14/03/2026,Round 2\nKim,no,\nLee,,No\n").unwrap();
    let found: Vec<_> = rows
        .iter()
        .map(|row| (row.name.as_str(), row.when.unwrap().rounds, row.when.unwrap().dates))
        .collect();
    let day = date(2026, 3, 14);
    assert_eq!(found, [("Kim", None, Some((day, day))), ("Lee", Some((2, 2)), None)]);
    assert!(notes.0.is_empty() && read("Referee,Date\n").unwrap().rows.is_empty());
    for unclear in ["Name,1,2\nKim,maybe,\n", "Name,1,2,3\nKim,yes,no,\n"] {
        assert_eq!(read(unclear).unwrap().doubts.len(), 1, "{unclear}");
    }
}

#[test]
fn units_totals_and_remarks_are_not_referees() {
    let text = "First name,Surname,Grade,Group\n,,points,\nAna,Soto,2,North\nLee,Kim,3,North\n\
                Total,,5,\n\nPrinted on Monday\n";
    let Rows { rows, notes, .. } =
        with_file(text, |inputs, source| read_referees(inputs, &source)).unwrap();
    assert_eq!(rows.iter().map(|row| &row.name).collect::<Vec<_>>(), ["Ana Soto", "Lee Kim"]);
    assert_eq!(notes.0.len(), 3);
    let read = with_file(text.replace("3,North", "3,north"), |inputs, source| {
        read_referees(inputs, &source)
    });
    assert_eq!(doubts::settle(&read.unwrap().doubts, Ok(())).unwrap_err().line(), Some(4));
}

#[test]
fn a_postponed_match_gets_a_spare_round_and_leaves_the_next_whole() {
    let text = "Date,Home,Away\n2026-03-07,A,B\n2026-03-11,A,C\n2026-03-13,D,B\n\
                2026-03-14,C,A\n2026-03-08,C,D\n";
    let mut rows = fixture(text).unwrap();
    derive_rounds(&mut rows).unwrap();
    assert_eq!(rows.iter().filter_map(|row| row.round).collect::<Vec<_>>(), [1, 2, 3, 3, 1]);
    let mut twice = fixture("Date,Home,Away\n2026-03-07,A,B\n2026-03-07,C,A\n").unwrap();
    assert_eq!(derive_rounds(&mut twice).unwrap_err().line(), Some(3));
}

/// Each absence as its days, its weekday and its hours.
fn absences(text: &str) -> (Vec<String>, Vec<String>) {
    let Rows { rows, notes, .. } =
        with_file(text, |inputs, source| read_availability(inputs, &source)).unwrap();
    let hour = |time: Option<jiff::civil::Time>| time.map_or("".into(), |t| t.hour().to_string());
    let words = |When { dates, weekday, hours, .. }| {
        let days = dates.map(|(first, last)| format!("{}-{}", first.day(), last.day()));
        let days = days.or(weekday.map(|day| format!("{day:?}"))).unwrap();
        match hours {
            None => days,
            Some(Hours::Start(start)) => format!("{days} at {}", start.hour()),
            Some(Hours::Span { after, before }) => {
                format!("{days} {}..{}", hour(after), hour(before))
            }
        }
    };
    (rows.iter().map(|row| words(row.when.unwrap())).collect(), notes.texts())
}

#[test]
fn absences_by_hour_and_weekday() {
    let tables: [(&str, &[&str]); 8] = [
        (
            "Name,04-17-2027 4pm,Mon,Tue 6-8pm\nKim,no,no,no",
            &["17-17 at 16", "Monday", "Tuesday 18..20"],
        ),
        (
            "Name,Mon,Tue,Wed\nKim,yes after 19:00,not before 6pm,only 1-4pm",
            &["Monday ..19", "Tuesday ..18", "Wednesday 16..13"],
        ),
        ("Name,Date\nKim,2027-04-17 16:00; Fridays", &["17-17 at 16", "Friday"]),
        (
            "Name,Day,Time\nKim,\"Mon, Tue\",after 8pm\nLee,Sun,all day",
            &["Monday 20..", "Tuesday 20..", "Sunday"],
        ),
        (
            "Name,Date,From,To\nKim,2027-04-17,13:00,15:00\nLee,2027-04-18,,",
            &["17-17 13..15", "18-18"],
        ),
        ("Name,Date,Start time,End time\nKim,2027-04-17,,15:00", &["17-17 ..15"]),
        (
            "Name,From,To\nKim,2027-04-16 18:00,2027-04-19 12:00",
            &["16-16 18..", "17-18", "19-19 ..12"],
        ),
        ("Name,Day,Date\nKim,Saturday,2027-04-17", &["17-17"]),
    ];
    for (text, expected) in tables {
        assert_eq!(absences(text).0, expected, "{text}");
    }
}

#[test]
fn hours_that_cannot_be_read_rule_out_the_day_with_a_note() {
    for text in
        ["Name,Date,Time\nKim,2027-04-17,late", "Name,2027-04-17 early,2027-04-17 late\nKim,,no"]
    {
        let (found, notes) = absences(text);
        assert!(found == ["17-17"] && notes[0].contains("late"), "{found:?} {notes:?}");
    }
}

#[test]
fn a_column_of_pitches_holds_courts_or_grounds() {
    let place = |headings: &str, cells: &str| {
        let row =
            fixture(format!("Round,Home,Away,{headings}\n1,Ash,Elm,{cells}")).unwrap().remove(0);
        [row.ground, row.court].map(Option::unwrap_or_default)
    };
    assert_eq!(place("Venue,Court", "Hall,Centre"), ["Hall", "Centre"]);
    assert_eq!(place("Pitch", "2"), ["", "2"]);
    assert_eq!(place("Pitch", "Elm Field"), ["Elm Field", ""]);
}

#[test]
fn a_column_that_is_not_of_home_nights_is_left_unread() {
    let text = "Team,Day\nAsh,Monday\nElm,Mon or Tue\n";
    let Rows { rows, notes, .. } =
        with_file(text, |inputs, source| read_teams(inputs, &source)).unwrap();
    assert!(rows[0].day.is_none() && notes.texts()[0].contains("line 3"), "{notes:?}");
    let named = with_file(text, |inputs, source| read_teams(inputs, &source.column("day", "Day")));
    assert_eq!(named.unwrap_err().line(), Some(3));
}

#[test]
fn a_markdown_fence_is_not_taken_for_a_name() {
    let read =
        with_file("\n```text\nAsh\nElm\n```\n", |inputs, source| read_teams(inputs, &source));
    let error = read.unwrap_err();
    assert_eq!((error.line(), error.message()), (Some(2), "this is Markdown, not a table"));
}
