"""A schedule with an excuse, an open place and a match to be arranged, in other programs."""

import subprocess
from pathlib import Path

import icalendar
import openpyxl
import pytest
from playwright.sync_api import Page
from support import matchday

LEAGUE = """
teams = [{ name = "1" }, { name = "2" }, { name = "=Fir" }, { name = "Oak" }]
referees = [{ name = "Kim" }, { name = "Lee" }]
dates = { start = "2027-03-06", kick-off = "15:00" }
rules = [{ kind = "even-duties", max = 0 }]
"""
MISHAPS = """
postponed = [{ home = "1", away = "2" }]
unavailable = [{ referee = "Lee", rounds = [1, 2, 3, 4, 5, 6], weekdays = ["Saturday"] }]
"""
# Without its dialog, LibreOffice takes a CSV file for the code page of the machine.
AS_UTF_8 = "--infilter=CSV:44,34,76"


@pytest.fixture(scope="module")
def repaired(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("unsettled")
    (folder / "league.toml").write_text(LEAGUE, encoding="utf-8")
    matchday(folder, "solve", "league.toml", "--deterministic", "-o", "old.json", "-o", "new.ics")
    (folder / "league.toml").write_text(LEAGUE + MISHAPS, encoding="utf-8")
    outputs = [f"--output=new.{form}" for form in ["json", "csv", "xlsx", "html", "ics"]]
    repair = ["solve", "league.toml", "--from", "old.json", "--played", "0"]
    matchday(folder, *repair, *outputs, "--clubs", "clubs.html")
    return folder


def test_sorted_and_resaved_sheets_have_the_verdict_of_the_json(repaired: Path) -> None:
    workbook = openpyxl.load_workbook(repaired / "new.xlsx")
    sheet = workbook["Fixture"]
    rows = sorted(list(sheet.values)[1:], key=lambda row: str(row[-1]))
    for cells, values in zip(sheet.iter_rows(min_row=2), rows, strict=True):
        for cell, value in zip(cells, values, strict=True):
            cell.value = value
            cell.data_type = "s" if isinstance(value, str) else cell.data_type
    workbook.save(repaired / "sorted.xlsx")
    soffice = ["soffice", f"-env:UserInstallation={(repaired / 'profile').as_uri()}", "--headless"]
    expected = matchday(repaired, "check", "league.toml", "new.json")
    assert "Excused:" in expected and "Open:" in expected
    for form in ["xlsx", "ods", "csv"]:
        for source in [["sorted.xlsx"], [AS_UTF_8, "new.csv"]]:
            convert = ["--convert-to", form, "--outdir", form, *source]
            subprocess.run([*soffice, *convert], cwd=repaired, check=True, capture_output=True)
        for name in ["sorted", "new"]:
            assert matchday(repaired, "check", "league.toml", f"{form}/{name}.{form}") == expected


def test_the_event_of_a_match_to_be_arranged_is_cancelled(repaired: Path) -> None:
    events = icalendar.Calendar.from_ical((repaired / "new.ics").read_bytes()).events
    assert [event["SUMMARY"] for event in events if "STATUS" in event] == ["1 v 2"]
    assert len({event["X-MATCHDAY-ID"] for event in events}) == 12


def test_the_pages_show_it(repaired: Path, page: Page) -> None:
    page.goto((repaired / "new.html").as_uri())
    assert "its day is to be arranged" in page.inner_text("#open")
    assert "Excused by" in page.inner_text("#rules")
    page.goto((repaired / "clubs.html").as_uri() + "#team=1")
    assert page.locator("#fixture .day:visible h3").last.inner_text().startswith("To be arranged")
    assert page.inner_text("#shown") == "1: 6 matches"
