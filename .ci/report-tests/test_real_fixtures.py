"""Real fixture files, which are other people's data and so are not in the repository."""

import csv
import json
import tomllib
from collections import Counter
from pathlib import Path

import pytest
from playwright.sync_api import Page
from support import matchday

FIXTURES = Path(__file__).resolve().parents[3] / "shared" / "fixtures"
pytestmark = pytest.mark.skipif(not FIXTURES.is_dir(), reason="../shared/fixtures is not there")


def test_a_season_gets_even_referees_with_no_edit(page: Page, tmp_path: Path) -> None:
    original = FIXTURES / "chile-2021-primera.csv"
    matchday(tmp_path, "import", original, "-o", "league.toml")
    matchday(tmp_path, "solve", "league.toml", "-o", "season.csv", "--time-limit", "30")
    matchday(tmp_path, "report", "league.toml", "season.csv", "--baseline", original)

    with open(tmp_path / "season.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    loads = Counter(row["Referee"] for row in rows).values()
    assert (len(rows), len(loads), min(loads), max(loads)) == (272, 22, 12, 13)
    assert len({(row["Date"], row["Referee"]) for row in rows}) == len(rows)

    page.goto((tmp_path / "season.html").as_uri())
    assert "12–13 baseline 1–20" in (page.text_content(".figures") or "")

    # Two referees worked twice in a round, at different hours: that was playable, but is unwished.
    printed = matchday(tmp_path, "check", "league.toml", original, "--json")
    score, _ = json.JSONDecoder().raw_decode(printed)
    (breaches,) = [rule["breaches"] for rule in score["rules"] if "in a round" in rule["name"]]
    assert sorted(breach["rounds"] for breach in breaches) == [[9], [25]]
    assert all(len(breach["referees"]) == 1 for breach in breaches)


@pytest.mark.parametrize(
    ("name", "flags", "teams", "matches", "referees"),
    [
        ("epl-2013-14-football-data.csv", [], 20, 380, 18),
        ("epl-2013-14-footballcsv.csv", [], 20, 380, 0),
        ("epl-2023-24-football-data.csv", [], 20, 380, 28),
        ("epl-2023-24-fixturedownload.csv", [], 20, 380, 0),
        ("epl-2019-20-fixturedownload-resaved.csv", ["--rounds-from-dates"], 20, 380, 0),
        ("epl-2019-20-fixturedownload-resaved.csv", ["--accept"], 20, 380, 0),
        ("volleyball-2025-sparrows.csv", [], 24, 108, 0),
    ],
)
def test_a_fixture_is_read(
    tmp_path: Path, name: str, flags: list[str], teams: int, matches: int, referees: int
) -> None:
    matchday(tmp_path, "import", FIXTURES / name, "-o", "league.toml", *flags)
    league = tomllib.loads((tmp_path / "league.toml").read_text(encoding="utf-8"))
    sizes = [len(league.get(key, [])) for key in ["teams", "fixture", "referees"]]
    assert sizes == [teams, matches, referees]
    assert league["season"].get("duty-teams", False) == name.startswith("volleyball")
    matchday(tmp_path, "solve", "league.toml", "--time-limit", "10")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("epl-2019-20-fixturedownload-resaved.csv", "twice in round 25"),
        ("stadiums-with-GPS-coordinates.csv", "a table of teams"),
    ],
)
def test_a_file_is_refused_with_its_cause(tmp_path: Path, name: str, cause: str) -> None:
    assert cause in matchday(tmp_path, "import", FIXTURES / name, status=2)
