"""The CSV file, the workbook and the calendars, read by other people's libraries."""

import csv
import re
from datetime import datetime, time, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import icalendar
import openpyxl
from support import REFEREES, TEAMS, TITLE, matchday, matches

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
    assert first[:1] + first[2:] == [1, time(15), TEAMS[0], TEAMS[1], "York", REFEREES[0]]
    assert {cell.value for cell in workbook["By team"]["A"][1:]} == set(TEAMS)
    assert all(cell.data_type != "f" for sheet in workbook for row in sheet for cell in row)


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
