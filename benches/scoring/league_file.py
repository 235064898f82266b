"""Reads a league file into the form that the scorer takes, with every selector written out."""

import json
import math
import tomllib
from itertools import combinations, islice
from pathlib import Path

from .clock import among, game_days
from .counts import COUNTERS
from .round_days import round_days, with_days
from .schedule import Json
from .shape import Shape

EARTH_RADIUS_KM = 6371
SECTIONS = {"format", "name", "$schema", "teams", "referees", "cities", "distances", "grounds"}
SECTIONS |= {"match-levels", "fixture", "unavailable", "available", "season", "divisions", "dates"}
SECTIONS |= {"objective", "rules", "slots", "placeholders", "grades", "postponed", "withdrawn"}
SECTIONS |= {"aliases"}
SIDES = {"home", "away", "team"}
TEAM_SELECTORS = ("teams", "against", "home", "away", "between", "from", "to", "plays-for")


class Unsupported(Exception):
    """The league uses a key that the scorer does not know."""


def read(path: Path) -> Json:
    """The file must be one that Matchday accepts."""
    text = path.read_text(encoding="utf-8")
    if path.suffix != ".json":
        text = json.dumps(tomllib.loads(text), default=str)
    return written_out(json.loads(text))


def written_out(given: Json) -> Json:
    league: Json = {"season": {}, "objective": {}, "rules": [], "unavailable": [], "fixture": []}
    league |= renamed(given, given.get("aliases", {}))
    refuse_unknown_keys(league)
    set_successors_aside(league)
    number_the_grades(league)
    name_the_selected(league)
    one_owner_each(league)
    give_dates_their_rounds(league)
    number_the_rounds(league)
    add_great_circles(league)
    return league


def renamed(document: Json, names: dict[str, str]) -> Json:
    """A copy, with each of these names replaced wherever it is a whole text."""
    text = json.dumps(document)
    for name, other in names.items():
        text = text.replace(json.dumps(name), json.dumps(other))
    copy: Json = json.loads(text)
    return copy


def refuse_unknown_keys(league: Json) -> None:
    unknown = set(league) - SECTIONS | {rule["kind"] for rule in league["rules"]} - set(COUNTERS)
    if unknown:
        raise Unsupported(", ".join(sorted(unknown)))


def set_successors_aside(league: Json) -> None:
    for entry in league.get("withdrawn", []):
        for team in [team for team in league["teams"] if team["name"] == entry.get("replaced-by")]:
            league["teams"].remove(team)
            entry["successor"] = team
    seats = {e["replaced-by"]: e["team"] for e in league.get("withdrawn", []) if "replaced-by" in e}
    for entry in league.get("postponed", []) + league["unavailable"] + league["fixture"]:
        entry.update({key: seats.get(entry[key], entry[key]) for key in entry.keys() & SIDES})
        if "teams" in entry:
            entry["teams"] = [seats.get(name, name) for name in entry["teams"]]


def all_roles(league: Json) -> list[Json]:
    tables = [league["season"], *league.get("divisions", [])]
    return [role for table in tables for role in table.get("roles", [])]


def number_the_grades(league: Json) -> None:
    graded = league["teams"] + league.get("referees", []) + league.get("match-levels", [])
    for entry in graded + all_roles(league) if "grades" in league else []:
        for key in entry.keys() & {"level", "quality", "min-quality"}:
            entry[key] = league["grades"].index(entry[key]) + 1


def one_owner_each(league: Json) -> None:
    for section in league.keys() & {"unavailable", "available"}:
        league[section] = [
            entry | {key: name.strip()}
            for entry in league[section]
            for key in entry.keys() & {"referee", "team", "ground"}
            for name in entry[key].split(",")
        ]


def give_dates_their_rounds(league: Json) -> None:
    """The latest round by that day in which its teams have no other entry, or else the next.

    On a holiday, the next round comes first.
    """
    dates = league["dates"] = with_days(league)
    entries, shape = league["fixture"], Shape(league)
    waiting = [entry for entry in entries if "date" in entry and "round" not in entry]
    holidays, series = dates.get("holidays", []), dates.get("series", 1)
    for entry in sorted(waiting, key=lambda entry: entry["date"]):
        teams = {entry["home"], entry["away"]}
        taken = {other.get("round") for other in entries if teams & {other["home"], other["away"]}}
        last = (
            None
            if shape.listed or teams & shape.placeholders
            else min(map(shape.last_round, teams))
        )
        is_put_off = any(among(day, holidays) for day in game_days(entry["date"], series))
        found = ""
        for r, (day, _) in enumerate(islice(round_days(dates), last), 1):
            if day > entry["date"] and found:
                if is_put_off and found < entry["date"] and r not in taken:
                    entry["round"] = r
                break
            if r not in taken:
                entry["round"], found = r, day


def name_the_selected(league: Json) -> None:
    season, referees = league["season"], league.get("referees", [])
    zones = {city["name"]: city.get("zone") for city in league.get("cities", [])}

    def select(members: list[Json], names: list[str]) -> list[str]:
        labels = set(names) - {member["name"] for member in members}

        def has_label(member: Json) -> bool:
            own = [member.get(key) for key in ("city", "division", "ground")]
            return not labels.isdisjoint([*member.get("groups", []), *own, zones.get(own[0])])

        return [m["name"] for m in members if m["name"] in names or has_label(m)]

    officials = referees + (league["teams"] if season.get("duty-teams") else [])
    for entry in league.get("postponed", []):
        if "teams" in entry:
            entry["teams"] = select(league["teams"], entry["teams"])
    for entry in league["rules"] + league.get("slots", []) + all_roles(league) + referees:
        for keys, members in [(TEAM_SELECTORS, league["teams"]), (("referees", "with"), officials)]:
            entry.update({key: select(members, entry[key]) for key in keys if key in entry})
    if "never-meet" in season:
        season["never-meet"] = [select(league["teams"], names) for names in season["never-meet"]]


def number_the_rounds(league: Json) -> None:
    """Rounds without an end run to one past the last, which stands for the days after it."""
    last = Shape(league).rounds[-1] + 1

    def numbers(items: list[int | str]) -> list[int]:
        ranges = (str(item).split("-") for item in items)
        return [r for ends in ranges for r in range(int(ends[0]), int(ends[-1] or last) + 1)]

    for section in ("rules", "slots", "unavailable", "available"):
        for entry in league.get(section, []):
            if "rounds" in entry:
                entry["rounds"] = numbers(entry["rounds"])
                if section == "rules" and set(entry["rounds"]) == set(range(1, last)):
                    del entry["rounds"]
                    entry.pop("dates", None)
            if "blocks" in entry:
                entry["blocks"] = [numbers(block) for block in entry["blocks"]]


def add_great_circles(league: Json) -> None:
    located = [city for city in league.get("cities", []) if "lat" in city]
    circles = [
        {"between": [a["name"], b["name"]], "km": great_circle(a, b)}
        for a, b in combinations(located, 2)
    ]
    league["distances"] = circles + league.get("distances", [])


def great_circle(a: Json, b: Json) -> int:
    lat_a, lon_a, lat_b, lon_b = (math.radians(c[key]) for c in (a, b) for key in ("lat", "lon"))
    haversine = math.sin((lat_b - lat_a) / 2) ** 2
    haversine += math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    return round(2 * EARTH_RADIUS_KM * math.asin(math.sqrt(haversine)))
