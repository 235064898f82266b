"""The HTML report, in a browser."""

from pathlib import Path

from playwright.sync_api import Page
from support import REFEREES, TEAMS, TITLE, matchday


def texts(page: Page, selector: str) -> list[str]:
    return page.locator(selector).all_text_contents()


def test_names_stay_text(page: Page, published: Path) -> None:
    page.goto((published / "season.html").as_uri())
    assert page.title() == page.inner_text("h1") == TITLE
    assert texts(page, ".venues tbody th") == TEAMS
    assert texts(page, ".heat tbody th") == REFEREES
    assert "<b>Even</b> loads" in page.inner_text("#rules")
    assert (page.locator("script").count(), page.locator("img").count()) == (1, 0)


def test_the_fixture_filters_by_team_and_referee(page: Page, published: Path) -> None:
    page.goto((published / "season.html").as_uri())
    shown = page.locator(".match:visible")
    assert shown.count() == 6
    page.select_option("[name=teams]", label=TEAMS[0])
    assert [TEAMS[0] in text for text in shown.all_inner_texts()] == [True] * 3
    page.select_option("[name=referees]", label=REFEREES[2])
    assert texts(page, ".match:visible .teams") == [f"{TEAMS[2]} v {TEAMS[0]}"]
    assert page.locator(".round:visible").count() == 1


def test_grids_and_charts_show_the_schedule(page: Page, published: Path) -> None:
    page.goto((published / "season.html").as_uri())
    assert "".join(texts(page, ".venues td")) == "HAH0AAH1HHA1AHA0"
    assert texts(page, ".venues .break") == ["A", "H"]
    assert texts(page, ".heat tbody tr:first-child td") == ["1", "2", "", "1", "2"]
    assert texts(page, "#referees .bar")[:6] == ["2", "2", "2", "600", "0", "600"]


def test_a_baseline_stands_beside_it(page: Page, published: Path) -> None:
    page.goto((published / "compared.html").as_uri())
    assert texts(page, "#referees .bar")[:6] == ["2", "3", "2", "3", "2", "0"]
    assert texts(page, "#rules tbody tr:first-child .pill") == ["Holds", "Broken by 2"]
    assert page.locator(".match .change").count() == 4


def test_the_status_claims_only_what_is_proved(page: Page, published: Path) -> None:
    matchday(published, "solve", "league.json", "-o", "solved.json", "-o", "direct.html")
    for schedule in ["solved.json", "uneven.json"]:
        matchday(published, "report", "league.json", schedule)
    expected = {
        "direct.html": "Proved optimal",
        "solved.html": "Proved optimal",
        "season.html": "Valid",
        "uneven.html": "Breaks the rules",
    }
    for name, status in expected.items():
        page.goto((published / name).as_uri())
        assert page.inner_text(".verdict strong") == status


def test_it_fits_a_phone_and_a_printed_page(page: Page, published: Path) -> None:
    page.goto((published / "compared.html").as_uri())
    page.set_viewport_size({"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.set_viewport_size({"width": 700, "height": 1000})
    page.emulate_media(media="print")
    assert page.evaluate("document.documentElement.scrollWidth") == 700
    assert page.locator("nav").is_hidden()
    assert page.locator("#rules li").first.is_visible()
