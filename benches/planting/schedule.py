"""A match, and how league files and schedule files write one."""

import datetime
from collections.abc import Iterable
from typing import Any, NamedTuple

Json = dict[str, Any]
# Each team's legs, as lists of rounds.
Legs = dict[str, list[list[int]]]

FIRST_DAY = datetime.date(2027, 8, 14)


class Match(NamedTuple):
    round: int
    home: str
    away: str
    crew: tuple[str, ...] = ()

    def opponent(self, team: str) -> str:
        return self.away if self.home == team else self.home


def day_of(round_: int) -> str:
    return str(FIRST_DAY + datetime.timedelta(weeks=round_ - 1))


def read_matches(entries: Iterable[Json]) -> list[Match]:
    return [Match(e["round"], e["home"], e["away"], tuple(e.get("referees", ()))) for e in entries]


def write_match(match: Match) -> Json:
    entry = {"round": match.round, "home": match.home, "away": match.away}
    return {**entry, "referees": list(match.crew)} if match.crew else entry
