"""A league of generate_halls.py, as the numbers that a model needs."""

from collections import defaultdict
from pathlib import Path

from scoring import league_file
from scoring.availability import bars
from scoring.league_file import Unsupported
from scoring.schedule import Json, Match, Place
from scoring.sheet import Sheet

RULES = [
    {"kind": "max-run"},
    {"kind": "games", "each-time": True},
    {"kind": "even-duties"},
    {"kind": "duties", "per": "day"},
    {"kind": "one-ground"},
]


class Halls:
    def __init__(self, path: Path) -> None:
        league = league_file.read(path)
        self.sheet = sheet = Sheet(league, [])
        self.divisions = list(sheet.shape.members.values())
        self.teams, self.referees = list(sheet.teams), list(sheet.referees)
        self.legs, self.rounds = sheet.shape.legs, sheet.rounds
        self.courts: dict[str, list[str]] = {e["ground"]: e["courts"] for e in league["slots"]}
        self.times: list[str] = league["slots"][0]["times"]
        self.rules = {rule["kind"]: rule for rule in league["rules"]}
        self.weights: dict[str, int] = league["objective"]
        self.absences: dict[str, list[Json]] = defaultdict(list)
        for entry in league["unavailable"]:
            self.absences[entry.get("team") or entry["referee"]].append(entry)
        self.refuse_what_is_not_modelled(league)

    def refuse_what_is_not_modelled(self, league: Json) -> None:
        bare = [{k: v for k, v in r.items() if k not in ("min", "max")} for r in league["rules"]]
        slots = [{"ground": g, "courts": c, "times": self.times} for g, c in self.courts.items()]
        needs = {
            "rules": all(rule in RULES for rule in bare) and len(bare) == len(self.rules),
            "slots": league["slots"] == slots,
            "season": league["season"] in ({"legs": 1}, {"legs": 2}),
            "objective": set(self.weights) <= {"breaks", "quality-gap", "referee-waiting"},
            "teams": all(len(teams) % 2 == 0 for teams in self.divisions),
        }
        needs |= {key: not league.get(key) for key in ("fixture", "available", "divisions")}
        if unmet := [key for key, met in needs.items() if not met]:
            raise Unsupported(", ".join(unmet))

    def has_costs(self) -> bool:
        soft = any("penalty" in entry for own in self.absences.values() for entry in own)
        return soft or bool(self.weights)

    def date(self, round_: int) -> str:
        return self.sheet.timetable.day_of(round_)

    def price(self, name: str, round_: int, time: str) -> int | None:
        """Of a match then, for a team or a referee. None if it is barred."""
        match = Match(round_, "", "", (), Place(self.date(round_), time))
        against = [entry for entry in self.absences[name] if bars(self.sheet, entry, match)]
        if all("penalty" in entry for entry in against):
            return sum(entry["penalty"] for entry in against)
        return None

    def level(self, home: str, away: str) -> int:
        """Matches of one level are alike to a referee, and so are all if levels cost nothing."""
        return int(self.sheet.level(Match(0, home, away))) if "quality-gap" in self.weights else 0
