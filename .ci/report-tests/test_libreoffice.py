"""A league's workbook and a published one, after LibreOffice has opened and saved them."""

import json
import subprocess
from datetime import date, time
from pathlib import Path

import openpyxl
import pytest
from support import matchday

FORMS = ["xlsx", "xls", "ods"]

TOML = """
name = "Vale League"
teams = [
  { name = "Ash, Old Boys", division = "1", ground = "The Park", level = 2.5 },
  { name = "007", division = "1", day = "Sunday", kick-off = "10:30" },
  { name = "=Ñublense", division = "1", groups = ["north", "1-3"], kick-off = "19:30" },
  { name = "Elm", division = "1" },
  { name = "Fir", division = "2" },
  { name = "Gorse", division = "2" },
]
referees = [{ name = "Kim" }, { name = "Lee", plays-for = ["Ash, Old Boys"] }, { name = "Max" }]
slots = [{ ground = "Hall", courts = ["1", "2"], times = ["18:30", "19:30"], teams = ["2"] }]
unavailable = [
  { referee = "Kim", rounds = ["1-2", 5], penalty = 3 },
  { ground = "The Park", dates = ["2027-09-11"] },
]
available = [{ referee = "Max", weekdays = ["Saturday", "Sunday"] }]
aliases = { "Elm FC" = "Elm" }
season = { legs = 2, order = "phased", round-robin = true }
objective = { breaks = 1 }

[dates]
start = "2027-09-04"
holidays = ["2027-09-18", "2027-10-01..2027-10-03"]
kick-off = "15:00"

[[rules]]
kind = "max-run"
max = 2

[[rules]]
kind = "duties"
each-team = true
max = 3
penalty = 0.5
"""

ROWS = {
    "Teams": [
        {"Name": "Ash, Old Boys", "Division": 1, "Ground": "The Park", "Level": 2.5},
        {"Name": "007", "Division": 1, "Day": "Sunday", "Kick-off": time(10, 30)},
        {"Name": "=Ñublense", "Division": 1, "Groups": "north, 1-3", "Kick-off": 19.3},
        {"Name": "Elm", "Division": 1},
        {"Name": "Fir", "Division": 2},
        {"Name": "Gorse", "Division": 2},
    ],
    "Referees": [{"Name": "Kim"}, {"Name": "Lee", "Plays for": "Ash, Old Boys"}, {"Name": "Max"}],
    "Slots": [{"Ground": "Hall", "Courts": "1, 2", "Times": "18:30, 19:30", "Teams": 2}],
    "Availability": [
        {"Status": "unavailable", "Referee": "Kim", "Rounds": "1-2, 5", "Penalty": 3},
        {"Status": "available only", "Referee": "Max", "Weekdays": "Saturday, Sunday"},
        {"Status": "unavailable", "Ground": "The Park", "Dates": date(2027, 9, 11)},
    ],
    "Aliases": [{"Spelling": "Elm FC", "Stands for": "Elm"}],
    "Rules": [
        {"Kind": "max-run", "Max": 2},
        {"Kind": "duties", "Each team": "yes", "Max": 3, "Penalty": 0.5},
    ],
}

SETTINGS = {
    "Season": {"Name": ["Vale League"], "Round robin": [True]},
    "Objective": {"Breaks": [1]},
    "Dates": {
        "Start": [date(2027, 9, 4)],
        "Holidays": [date(2027, 9, 18), "2027-10-01..2027-10-03"],
        "Kick-off": [time(15)],
    },
}


def fill_in(path: Path) -> None:
    workbook = openpyxl.load_workbook(path)
    for name, rows in ROWS.items():
        sheet = workbook[name]
        for samples in sheet.iter_rows(min_row=4):
            for cell in samples:
                cell.value = None
        headings = {cell.value: cell for cell in sheet[3]}
        for at, row in enumerate(rows, start=1):
            for heading, value in row.items():
                cell = headings[heading].offset(row=at)
                column = sheet.column_dimensions.get(cell.column_letter)
                # As when it is typed, a cell has its column's format.
                cell.number_format = column.number_format if column else "General"
                cell.value = value
                cell.data_type = "s" if isinstance(value, str) else cell.data_type
    for name, settings in SETTINGS.items():
        for label in workbook[name]["A"]:
            for at, setting in enumerate(settings.get(label.value, []), start=2):
                label.offset(column=at).value = setting
    workbook.save(path)


@pytest.fixture(scope="module")
def saved(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A folder with one for each form, which has the league and its season in that form."""
    folder = tmp_path_factory.mktemp("libreoffice")
    (folder / "league.toml").write_text(TOML, encoding="utf-8")
    matchday(folder, "new", "-o", "league.xlsx")
    fill_in(folder / "league.xlsx")
    matchday(folder, "convert", "league.toml", "-o", "league.json")
    matchday(folder, "solve", "league.toml", "-o", "season.json", "-o", "season.xlsx")
    soffice = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    for form in FORMS:
        convert = ["--convert-to", form, "--outdir", form, "league.xlsx", "season.xlsx"]
        subprocess.run([*soffice, *convert], cwd=folder, check=True, capture_output=True)
    return folder


@pytest.mark.parametrize("form", FORMS)
def test_the_filled_template_is_the_league_of_its_toml(saved: Path, form: str) -> None:
    said = matchday(saved, "convert", f"{form}/league.{form}", "-o", f"{form}.json", "--exact")
    assert said == f"Wrote {form}.json\n"
    ours, theirs = (json.loads((saved / f"{name}.json").read_bytes()) for name in ["league", form])
    assert theirs == ours


@pytest.mark.parametrize("form", FORMS)
def test_the_published_workbook_is_still_valid(saved: Path, form: str) -> None:
    def score(schedule: str) -> object:
        said = matchday(saved, "check", f"{form}/league.{form}", schedule, "--json")
        return json.JSONDecoder().raw_decode(said)[0]

    assert score(f"{form}/season.{form}") == score("season.json")


def test_the_drop_down_lists_survive(saved: Path) -> None:
    workbook = openpyxl.load_workbook(saved / "xlsx/league.xlsx")
    lists = workbook["Rules"].data_validations.dataValidation

    def choices(cell: str) -> list[str]:
        sheet, cells = next(it.formula1 for it in lists if cell in it.sqref).split("!")
        return [row[0].value for row in workbook[sheet.strip("'")][cells] if row[0].value]

    columns = {cell.value: cell.column_letter for cell in workbook["Rules"][3]}
    assert choices(f"{columns['Referees']}9") == ["Kim", "Lee", "Max"]
    kinds = choices(f"{columns['Kind']}9")
    assert (kinds[0], "one-ground" in kinds, "Examples" in kinds) == ("games", True, False)
