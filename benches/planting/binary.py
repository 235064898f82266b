"""Runs Matchday in a folder that keeps every input, and checks its scores."""

import itertools
import json
import subprocess
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from scoring import structure
from scoring.availability import off_home_dates
from scoring.schedule import Json, Match, read_matches, write_match
from scoring.score import Score, score
from scoring.sheet import Sheet


class Wrong(Exception):
    """A claim is refuted, or the program failed."""


class Refused(Exception):
    """The league is past the documented limit on cost."""


@dataclass
class Result:
    claims: Json
    command: str
    sheet: Sheet
    score: Score | None  # None without a schedule.


class Binary:
    def __init__(self, path: str, folder: Path) -> None:
        self.path, self.folder = path, folder
        self.file_numbers = itertools.count()
        self.claims_seen: Counter[str] = Counter()

    def save(self, kind: str, content: Json) -> str:
        name = f"{kind}{next(self.file_numbers)}.json"
        (self.folder / name).write_text(json.dumps(content, indent=1))
        return name

    def save_schedule(self, matches: list[Match]) -> str:
        return self.save("schedule", {"matches": [write_match(match) for match in matches]})

    def run(self, *words: str) -> str:
        done = subprocess.run([self.path, *words], cwd=self.folder, capture_output=True, text=True)
        if done.returncode == 2 and "too large to count" in done.stderr:
            raise Refused
        if done.returncode not in (0, 1, 3) or "panicked" in done.stderr:
            raise Wrong(f"{quoted(words)} ended with {done.returncode}: {done.stderr[-400:]}")
        return done.stdout

    def check(self, league: Json, matches: list[Match]) -> str:
        """Returns the verdict."""
        words = ["check", self.save("league", league), self.save_schedule(matches), "--json"]
        claims, sheet = parse(self.run(*words)), Sheet(league, matches)
        if fault := next(structure.faults(sheet), None):
            # The manual does not say how many units such a fault is.
            if not claims["violations"]:
                raise Wrong(f"{quoted(words)} finds nothing, but {fault}")
            return "no season"
        hold_score(claims, score(sheet), quoted(words))
        return "breaks a rule" if claims["violations"] else "valid"

    def read_result(self, league: Json, text: str, words: list[str]) -> Result:
        claims = parse(text)
        self.claims_seen[claims["status"]] += 1
        matches = read_matches(claims["matches"])
        command = f"{quoted(words)} ({self.save_schedule(matches)})"
        sheet = Sheet(league, matches)
        hosts = [team for team in league["teams"] if "home-dates" in team]
        if "--relax" in words and any(off_home_dates(sheet, team) for team in hosts):
            # The scorer offers a host no other day, so it cannot judge this one.
            self.claims_seen["home dates given up"] += 1
            return Result(claims | {"closest": False}, command, sheet, None)
        if matches:
            hold_structure(sheet, matches, command)
        own = score(sheet) if matches else None
        if own:
            hold_score(claims, own, command)
        return Result(claims, command, sheet, own)


def parse(text: str) -> Json:
    return json.loads(text, parse_float=Fraction)


def quoted(words: list[str] | tuple[str, ...]) -> str:
    return f"`{' '.join(words)}`"


def decimal(cost: Fraction | int) -> str:
    """Exactly: a cost has at most three decimals, and may be too large for a float."""
    whole, thousandths = divmod(int(cost * 1000), 1000)
    return f"{whole}.{thousandths:03}".rstrip("0").rstrip(".")


def hold_structure(sheet: Sheet, written: list[Match], command: str) -> None:
    if fault := next(structure.faults(sheet), None):
        raise Wrong(f"{command} is no season: {fault}")
    for match, read in zip(sorted(written), sorted(sheet.matches), strict=True):
        if match.to_be_arranged:
            continue
        if read.place not in sheet.timetable.offers(*match[:3]):
            raise Wrong(f"{command} has {match}, at a time or place that the league does not give")
        if not read.place.agrees_with(match.place):
            raise Wrong(f"{command} leaves out a part of {read}")


def hold_score(claims: Json, own: Score, command: str) -> None:
    """What is excused is still broken."""
    said = (claims.get("violations") or 0) + claims.get("excused", 0), claims["objective"]
    if said[0] < own.violations or (not own.doubts and said != (own.violations, own.cost)):
        raise Wrong(
            f"score: {command} counts {said[0]} violations and cost {decimal(said[1])},"
            f" and the manual {own.violations} and {decimal(own.cost)}"
        )
