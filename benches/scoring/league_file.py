"""Reads a league file into the form that the scorer takes, with every selector written out."""

import json
import math
import tomllib
from itertools import combinations
from pathlib import Path

from .counts import COUNTERS
from .schedule import Json
from .shape import Shape

EARTH_RADIUS_KM = 6371
SECTIONS = {"format", "name", "$schema", "teams", "referees", "cities", "distances", "grounds"}
SECTIONS |= {"match-levels", "fixture", "unavailable", "available", "season", "divisions", "dates"}
SECTIONS |= {"objective", "rules", "slots", "placeholders"}
TEAM_SELECTORS = ("teams", "against", "home", "away", "between", "from", "to", "plays-for")


class Unsupported(Exception):
    """The league uses a key that the scorer does not know."""


def read(path: Path) -> Json:
    """The file must be one that Matchday accepts."""
    text = path.read_text(encoding="utf-8")
    if path.suffix != ".json":
        text = json.dumps(tomllib.loads(text), default=str)
    league: Json = {"season": {}, "objective": {}, "rules": [], "unavailable": [], "fixture": []}
    league |= json.loads(text)
    refuse_unknown_keys(league)
    name_the_selected(league)
    number_the_rounds(league)
    add_great_circles(league)
    return league


def refuse_unknown_keys(league: Json) -> None:
    unknown = set(league) - SECTIONS | {rule["kind"] for rule in league["rules"]} - set(COUNTERS)
    if any("date" in entry and "round" not in entry for entry in league["fixture"]):
        unknown.add("date without round")
    if unknown:
        raise Unsupported(", ".join(sorted(unknown)))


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
    roles = [r for table in [season, *league.get("divisions", [])] for r in table.get("roles", [])]
    for entry in league["rules"] + league.get("slots", []) + roles + referees:
        for keys, members in [(TEAM_SELECTORS, league["teams"]), (("referees", "with"), officials)]:
            entry.update({key: select(members, entry[key]) for key in keys if key in entry})
    if "never-meet" in season:
        season["never-meet"] = [select(league["teams"], names) for names in season["never-meet"]]


def number_the_rounds(league: Json) -> None:
    last = Shape(league).rounds[-1]

    def numbers(items: list[int | str]) -> list[int]:
        ranges = (str(item).split("-") for item in items)
        return [r for ends in ranges for r in range(int(ends[0]), int(ends[-1] or last) + 1)]

    for section in ("rules", "slots", "unavailable", "available"):
        for entry in league.get(section, []):
            if "rounds" in entry:
                entry["rounds"] = numbers(entry["rounds"])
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
