"""Runs Matchday in a folder that keeps every input, and checks its scores."""

import itertools
import json
import subprocess
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from .schedule import Json, Legs, Match, read_matches, write_match
from .score import Score, score
from .sheet import Sheet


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
    def __init__(self, path: str, folder: Path, legs: Legs) -> None:
        self.path, self.folder, self.legs = path, folder, legs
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

    def check(self, league: Json, matches: list[Match]) -> None:
        words = ["check", self.save("league", league), self.save_schedule(matches), "--json"]
        claims = parse(self.run(*words))
        hold_score(claims, score(Sheet(league, self.legs, matches)), quoted(words))

    def read_result(self, league: Json, text: str, words: list[str]) -> Result:
        claims = parse(text)
        self.claims_seen[claims["status"]] += 1
        matches = read_matches(claims["matches"])
        command = f"{quoted(words)} ({self.save_schedule(matches)})"
        sheet = Sheet(league, self.legs, matches)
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


def hold_score(claims: Json, own: Score, command: str) -> None:
    violations, cost = claims.get("violations", 0), claims["objective"]
    if (violations, cost) != (own.violations, own.cost):
        raise Wrong(
            f"{command} counts {violations} violations and cost {decimal(cost)},"
            f" and the manual {own.violations} and {decimal(own.cost)}"
        )
