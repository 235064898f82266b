"""Read a format 1 league file (docs/league-file.md). Standard library only; clean input only."""

import json
import math
import tomllib
from fractions import Fraction
from pathlib import Path

EARTH_RADIUS_KM = 6371


def read(path: Path) -> dict:
    text = path.read_text(encoding="utf-8")
    return json.loads(text) if path.suffix == ".json" else tomllib.loads(text)


class League:
    def __init__(self, source: str | Path | dict) -> None:
        data = source if isinstance(source, dict) else read(Path(source))
        self.cities = {c["name"]: c for c in data.get("cities", [])}
        self.teams = {t["name"]: t for t in data["teams"]}
        self.referees = {r["name"]: r for r in data.get("referees", [])}
        self.rules = data.get("rules", [])
        self.objective = data.get("objective", {})
        self.fixture = data.get("fixture", [])
        self.km = {frozenset(d["between"]): d["km"] for d in data.get("distances", [])}
        self.levels = {frozenset(m["between"]): m["level"] for m in data.get("match-levels", [])}
        season = data.get("season", {})
        self.legs = season.get("legs", 2)
        self.order = season.get("order", "phased")
        self.crew = season.get("referees-per-match", 1 if self.referees else 0)
        self.level_rule = season.get("match-level", "max")
        self.leg_length = len(self.teams) - 1 + len(self.teams) % 2
        self.rounds = range(1, self.legs * self.leg_length + 1)

    def leg_of(self, round_: int) -> int:
        return (round_ - 1) // self.leg_length

    def select_teams(self, names: list[str] | None) -> list[str]:
        if names is None:
            return list(self.teams)
        labels = set(names) - set(self.teams)
        return [
            name
            for name, team in self.teams.items()
            if name in names
            or labels & {*team.get("groups", []), team.get("city"), self._zone(team)}
        ]

    def _zone(self, team: dict) -> str | None:
        return self.cities.get(team.get("city"), {}).get("zone")

    def select_referees(self, names: list[str] | None) -> list[str]:
        return [
            name
            for name, referee in self.referees.items()
            if names is None or name in names or set(names) & set(referee.get("groups", []))
        ]

    def expand(self, items: list[int | str] | None) -> list[int]:
        if items is None:
            return list(self.rounds)
        rounds: set[int] = set()
        for item in items:
            first, _, last = str(item).partition("-")
            rounds.update(range(int(first), int(last or first) + 1))
        return sorted(rounds)

    def spans(self, rule: dict) -> list[list[int]]:
        key = {None: lambda r: 0, "leg": self.leg_of, "round": lambda r: r}[rule.get("per")]
        parts: dict[int, list[int]] = {}
        for round_ in self.expand(rule.get("rounds")):
            parts.setdefault(key(round_), []).append(round_)
        if (width := rule.get("window")) is None:
            return list(parts.values())
        return [
            part[i : i + width]
            for part in parts.values()
            for i in range(len(part) - width + 1)
            if part[i + width - 1] - part[i] == width - 1
        ]

    def level(self, a: str, b: str) -> Fraction:
        if frozenset((a, b)) in self.levels:
            return Fraction(str(self.levels[frozenset((a, b))]))
        levels = [Fraction(str(self.teams[t]["level"])) for t in (a, b)]
        return max(levels) if self.level_rule == "max" else (levels[0] + levels[1]) / 2

    def quality(self, referee: str) -> Fraction:
        return Fraction(str(self.referees[referee]["quality"]))

    def city(self, team: str) -> str:
        return self.teams[team]["city"]

    def distance(self, a: str, b: str) -> int:
        if a == b:
            return 0
        if frozenset((a, b)) in self.km:
            return self.km[frozenset((a, b))]
        lat_a, lon_a, lat_b, lon_b = (
            math.radians(self.cities[city][key]) for city in (a, b) for key in ("lat", "lon")
        )
        haversine = (
            math.sin((lat_b - lat_a) / 2) ** 2
            + math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
        )
        return round(2 * EARTH_RADIUS_KM * math.asin(math.sqrt(haversine)))
