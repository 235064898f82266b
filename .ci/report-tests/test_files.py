"""The CSV file, the workbook and the calendars, read by other people's libraries."""

import csv
import re
from datetime import datetime, time, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import icalendar
import openpyxl
from support import LEAGUE, REFEREES, TEAMS, TITLE, matchday, matches, write_json

SEASON = matches(REFEREES)


def test_exported_schedules_pass_check(published: Path) -> None:
    resaved = published / "resaved.xlsx"
    openpyxl.load_workbook(published / "season.xlsx").save(resaved)
    expected = matchday(published, "check", "league.json", "season.json", "--json")
    for name in ["season.csv", "season.xlsx", "resaved.xlsx"]:
        assert matchday(published, "check", "league.json", name, "--json") == expected


def test_no_cell_of_the_csv_is_a_formula(published: Path) -> None:
    with open(published / "season.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["Home"].lstrip("'") for row in rows] == [match["home"] for match in SEASON]
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row.values())


def test_the_workbook_holds_text_dates_and_times(published: Path) -> None:
    workbook = openpyxl.load_workbook(published / "season.xlsx")
    assert workbook.sheetnames == ["Fixture", "By team", "By referee"]
    assert [sheet.max_row for sheet in workbook] == [7, 13, 7]
    first = [cell.value for cell in workbook["Fixture"][2]]
    assert first[1].isoformat() == "2026-03-28T00:00:00"
    assert first[:1] + first[2:-2] == [
        1,
        "Saturday",
        time(15),
        TEAMS[0],
        TEAMS[1],
        "York",
        REFEREES[0],
    ]
    columns = workbook["Fixture"].column_dimensions.values()
    hidden = [at for it in columns if it.hidden for at in range(it.min, it.max + 1)]
    assert [workbook["Fixture"].cell(1, at).value for at in hidden] == ["Id", "Stamp"]
    assert workbook["Fixture"].auto_filter.ref == workbook["Fixture"].dimensions
    assert {cell.value for cell in workbook["By team"]["A"][1:]} == set(TEAMS)
    assert all(cell.data_type != "f" for sheet in workbook for row in sheet for cell in row)


def test_each_division_has_a_sheet_with_its_byes(netball: Path) -> None:
    workbook = openpyxl.load_workbook(netball / "season.xlsx")
    assert workbook.sheetnames[3:] == ["Premier", "Division One", "Under 16"]
    headings, *rows = workbook["Division One"].values
    assert headings[:6] == ("Round", "Date", "Day", "Time", "Home", "Away")
    assert [row[0] for row in rows] == [number for number in range(1, 11) for _ in range(3)]
    assert [row[5] == "(bye)" for row in rows] == [False, False, True] * 10
    assert [row[6] for row in workbook["By team"].values].count("(bye)") == 10
    guarded = [bool(sheet.data_validations.dataValidation) for sheet in workbook]
    assert guarded == [False] + [True] * 5
    assert "valid" in matchday(netball, "check", "league.toml", "season.xlsx")


def test_a_calendar_with_nothing_to_play_is_still_well_formed(tmp_path: Path) -> None:
    write_json(tmp_path / "league.json", LEAGUE)
    for crew in [REFEREES[:2], REFEREES[:1]]:
        write_json(tmp_path / "season.json", {"matches": matches(crew)})
        matchday(tmp_path, "report", "league.json", "season.json", "-o", "cal/")
    idle, relieved = (
        icalendar.Calendar.from_ical((tmp_path / f"cal/referee-{name}.ics").read_bytes())
        for name in ["up", "lee-kim-7-7"]
    )
    assert [part.name for part in idle.subcomponents] == ["VTIMEZONE"]
    assert [event["STATUS"] for event in relieved.events] == ["CANCELLED"] * 3
    assert all(0 < event["SEQUENCE"] < 2**31 for event in relieved.events)
    assert all(event.decoded("LAST-MODIFIED").tzname() == "UTC" for event in relieved.events)
    assert not any(part.errors for calendar in [idle, relieved] for part in calendar.walk())


def test_the_calendar_keeps_local_time_and_names(published: Path) -> None:
    text = (published / "season.ics").read_bytes()
    assert max(map(len, text.split(b"\r\n"))) <= 75
    calendar = icalendar.Calendar.from_ical(text)
    # The library unescapes only the properties that it knows to be text.
    assert re.sub(r"\\([,;])", r"\1", calendar["NAME"]) == TITLE
    first = datetime(2026, 3, 28, 15, tzinfo=ZoneInfo("Europe/London"))
    for event, match in zip(calendar.walk("VEVENT"), SEASON, strict=True):
        assert event["SUMMARY"] == f"{match['home']} v {match['away']}"
        assert str(event["DESCRIPTION"]).endswith(match["referees"][0])
        assert event.decoded("DTSTART") == first + timedelta(weeks=match["round"] - 1)
        assert event.decoded("DTEND") - event.decoded("DTSTART") == timedelta(hours=2)


def test_each_team_and_referee_has_a_calendar(published: Path) -> None:
    def uids(path: Path) -> set[str]:
        events = icalendar.Calendar.from_ical(path.read_bytes()).walk("VEVENT")
        return {str(event["UID"]) for event in events}

    personal = [uids(path) for path in sorted((published / "calendars").iterdir())]
    assert [len(own) for own in personal] == [2, 2, 2, 3, 3, 3, 3]
    assert set().union(*personal) == uids(published / "season.ics")
