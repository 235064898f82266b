"""The clubs' page, in a browser."""

import json
import re
import threading
from collections.abc import Iterator
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import icalendar
import pytest
from playwright.sync_api import Browser, Page, expect
from support import REFEREES, TEAMS, TITLE, matchday, write_json

PHONE, DESKTOP = 360, 1280
WRENS = "Winsley Wrens"


@pytest.fixture(params=[PHONE, DESKTOP])
def clubs(request: pytest.FixtureRequest, page: Page, netball: Path) -> Page:
    page.set_viewport_size({"width": request.param, "height": 800})
    page.goto((netball / "clubs.html").as_uri())
    return page


@pytest.fixture
def host(netball: Path) -> Iterator[str]:
    """The address of a web server for the published folder."""
    handler = partial(SimpleHTTPRequestHandler, directory=netball)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever).start()
        yield f"127.0.0.1:{server.server_port}"
        server.shutdown()


def shown(page: Page, selector: str) -> list[str]:
    return [
        " ".join(text.split()) for text in page.locator(f"{selector}:visible").all_inner_texts()
    ]


def fits(page: Page) -> bool:
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_fixture_comes_first_with_its_byes(clubs: Page) -> None:
    assert shown(clubs, "h3")[:2] == ["Sat 11 Sep 2027 Round 1", "Sat 18 Sep 2027 Round 2"]
    expect(clubs.locator(".match").first).to_be_in_viewport()
    assert (len(shown(clubs, ".match")), len(shown(clubs, ".bye"))) == (62, 10)
    assert not re.search("cost|proof|proved|optimal|rule|solver", clubs.content(), re.IGNORECASE)


def test_every_view_fits_the_screen(clubs: Page) -> None:
    for view, part in [
        ("Courts and times", ".board"),
        ("Calendars", ".owners"),
        ("Fixture", ".match"),
    ]:
        clubs.get_by_role("link", name=view, exact=True).click()
        expect(clubs.locator(part).first).to_be_in_viewport()
        assert fits(clubs)


def test_each_filter_keeps_its_own_matches(clubs: Page, netball: Path) -> None:
    season = json.loads((netball / "season.json").read_text())["matches"]
    referee = season[0]["referees"][1]
    for name, choice, matches, byes in [
        ("division", "Division One", 20, 10),
        ("team", WRENS, 8, 2),
        ("ground", "Kingsmead School", 12, 0),
        ("referee", referee, sum(referee in match["referees"] for match in season), 0),
    ]:
        clubs.select_option(f"[name={name}]", label=choice)
        assert [choice in text for text in shown(clubs, ".match")] == [True] * matches
        assert len(shown(clubs, ".bye")) == byes
        clubs.get_by_text("Show all").click()
        expect(clubs.locator(".match:visible")).to_have_count(62)


def test_filters_survive_in_the_link(clubs: Page) -> None:
    matches = clubs.locator(".match:visible")
    clubs.select_option("[name=division]", label="Under 16")
    clubs.select_option("[name=team]", label="St Élodie's School")
    link = clubs.url
    clubs.reload()
    expect(matches).to_have_count(6)
    clubs.get_by_role("link", name="Courts and times").click()
    expect(clubs.locator(".booking:visible")).to_have_count(6)
    for count in [6, 12, 62]:
        clubs.go_back()
        expect(matches).to_have_count(count)
    clubs.goto("about:blank")
    clubs.goto(link)
    assert shown(clubs, ".own") == ["St Élodie's School"] * 6
    clubs.goto(link.replace("School", "College"))
    expect(clubs.locator("#shown")).to_contain_text("St Élodie's College: not in this fixture")


def test_the_grid_has_each_match_on_its_court_at_its_time(clubs: Page, netball: Path) -> None:
    clubs.get_by_role("link", name="Courts and times").click()
    placed = clubs.locator(".booking").evaluate_all("""all => all.map(match => [
        match.closest("[data-day]").dataset.day,
        match.closest("tr").cells[0].textContent,
        match.closest(".boards > div").querySelector("h4").textContent,
        match.closest("table").rows[0].cells[match.parentNode.cellIndex].textContent,
        match.querySelector("bdi").textContent])""")
    season = json.loads((netball / "season.json").read_text())["matches"]
    assert sorted(placed) == sorted(
        [m["date"], m["kick-off"], m["ground"], f"Court {m['court']}", m["home"]] for m in season
    )


def test_a_calendar_downloads_from_the_page_itself(clubs: Page, netball: Path) -> None:
    def download(selector: str) -> int:
        with clubs.expect_download() as started:
            clubs.click(selector)
        text = started.value.path().read_bytes()
        assert text == (netball / "cal" / started.value.suggested_filename).read_bytes()
        return len(icalendar.Calendar.from_ical(text).events)

    clubs.select_option("[name=team]", label=WRENS)
    assert download("#offer [download=team-winsley-wrens\\.ics]") == 8
    clubs.get_by_role("link", name="Calendars").click()
    assert download("[aria-label='Download the calendar of Twerton Tigers']") == 6
    assert download(".owners:last-of-type li:first-child [download]") > 0
    assert shown(clubs, ".subscribe") == []


def test_on_a_web_host_a_team_can_subscribe(page: Page, host: str) -> None:
    page.goto(f"http://{host}/clubs.html#team=Winsley+Wrens")
    address = page.get_attribute("#offer .subscribe:visible", "href")
    assert address == f"webcal://{host}/cal/team-winsley-wrens.ics"


def test_a_season_under_way_leads_to_the_next_matches(page: Page, netball: Path) -> None:
    page.clock.set_fixed_time("2027-10-20T12:00:00")
    page.goto((netball / "clubs.html").as_uri())
    page.get_by_text("Go to the next matches").click()
    expect(page.locator("#fixture [data-day='2027-10-23'] h3")).to_be_in_viewport()


def test_it_reads_without_javascript(browser: Browser, netball: Path) -> None:
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto((netball / "clubs.html").as_uri())
        assert len(shown(page, ".match")) == len(shown(page, ".booking")) == 62
        assert shown(page, "select") == shown(page, "[download]") == []


def test_it_prints_what_is_chosen_without_the_controls(clubs: Page) -> None:
    clubs.select_option("[name=team]", label=WRENS)
    clubs.set_viewport_size({"width": 700, "height": 1000})
    clubs.emulate_media(media="print")
    assert shown(clubs, "#shown") == [f"{WRENS}: 8 matches"]
    assert shown(clubs, ":is(a, select, button)") == []
    assert fits(clubs)


def test_names_stay_text(page: Page, published: Path) -> None:
    page.goto((published / "clubs.html").as_uri())
    assert page.title() == page.inner_text("h1") == TITLE
    page.select_option("[name=team]", label=TEAMS[0])
    page.select_option("[name=referee]", label=REFEREES[1])
    page.reload()
    assert shown(page, ".teams") == [f"{TEAMS[0]} v {TEAMS[3]}"]
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)


def test_two_hundred_teams_are_filtered_on_a_phone(page: Page, tmp_path: Path) -> None:
    teams = [{"name": f"Club {at}", "division": f"Division {at // 10}"} for at in range(200)]
    league = {"teams": teams, "season": {"legs": 1}, "dates": {"start": "2027-09-04"}}
    write_json(tmp_path / "league.json", league)
    matchday(tmp_path, "solve", "league.json", "-q", "--clubs", "clubs.html")
    page.set_viewport_size({"width": PHONE, "height": 800})
    page.goto((tmp_path / "clubs.html").as_uri())
    assert page.locator("[name=team] option").all_text_contents()[10:12] == ["Club 9", "Club 10"]
    page.select_option("[name=division]", label="Division 1")
    assert page.locator("[name=team] option:not([hidden])").count() == 1 + 10
    page.select_option("[name=team]", label="Club 17")
    assert len(shown(page, ".match")) == 9
    assert fits(page)
