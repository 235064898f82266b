"""The published files and the browser, made once for all tests."""

import shutil
from collections.abc import Iterator
from pathlib import Path

import pytest
from playwright.sync_api import Browser, Page, sync_playwright
from support import LEAGUE, REFEREES, matchday, matches, write_json

NETBALL = Path(__file__).parents[2] / "cli/tests/leagues/netball.toml"
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
]


@pytest.fixture(scope="session")
def published(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("published")
    write_json(folder / "league.json", LEAGUE)
    write_json(folder / "season.json", {"matches": matches(REFEREES)})
    write_json(folder / "uneven.json", {"matches": matches(REFEREES[:2])})
    report = ["report", "league.json", "season.json"]
    for name in ["season.html", "season.csv", "season.xlsx", "season.ics", "calendars/"]:
        matchday(folder, *report, "-o", name)
    matchday(folder, *report, "--baseline", "uneven.json", "-o", "compared.html")
    matchday(folder, *report, "--clubs", "clubs.html")
    return folder


@pytest.fixture(scope="session")
def netball(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A season of three divisions at two grounds, with byes."""
    folder = tmp_path_factory.mktemp("netball")
    shutil.copy(NETBALL, folder / "league.toml")
    outputs = ["-o", "season.json", "-o", "season.xlsx", "-o", "cal/", "--clubs", "clubs.html"]
    matchday(folder, "solve", "league.toml", "--deterministic", *outputs)
    return folder


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=OFFLINE)


@pytest.fixture
def page(browser: Browser) -> Iterator[Page]:
    """A page that fails its test if it errs, opens a dialog or loads anything but a report."""
    page = browser.new_page()
    faults: list[object] = []
    requests: list[str] = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda request: requests.append(request.url))
    page.add_init_script("window.alert = console.error")
    yield page
    page.close()
    assert faults == []
    assert all(url.partition("#")[0].endswith(".html") for url in requests)
