"""A match, and how league files and schedule files write one."""

from collections.abc import Iterable
from typing import Any, NamedTuple

Json = dict[str, Any]

PLACE_KEYS = ("date", "kick-off", "ground", "court")
UNNAMED_GROUND = "(unnamed)"


class Place(NamedTuple):
    """When and where. What is not known is empty."""

    date: str = ""
    start: str = ""
    ground: str = ""
    court: str = ""

    def over(self, default: "Place") -> "Place":
        return Place(*(own or other for own, other in zip(self, default, strict=True)))

    def agrees_with(self, other: "Place") -> bool:
        return self.over(other) == other


class Match(NamedTuple):
    round: int
    home: str
    away: str
    crew: tuple[str, ...] = ()
    place: Place = Place()

    def opponent(self, team: str) -> str:
        return self.away if self.home == team else self.home

    @property
    def pair(self) -> frozenset[str]:
        return frozenset((self.home, self.away))

    @property
    def ground(self) -> str:
        """A ground without a name goes by its team's. Courts without a ground all share one."""
        return self.place.ground or (UNNAMED_GROUND if self.place.court else self.home)

    @property
    def day(self) -> str:
        """In a league without dates, each round is a day."""
        return self.place.date or f"round {self.round}"


def read_matches(entries: Iterable[Json]) -> list[Match]:
    def read(entry: Json) -> Match:
        place = Place(*(entry.get(key) or "" for key in PLACE_KEYS))
        crew = tuple(entry.get("referees", ()))
        return Match(entry["round"], entry["home"], entry["away"], crew, place)

    return [read(entry) for entry in entries]


def decided_matches(league: Json) -> list[Match]:
    return read_matches(entry for entry in league["fixture"] if "round" in entry)


def write_match(match: Match) -> Json:
    entry = {"round": match.round, "home": match.home, "away": match.away}
    known = {key: value for key, value in zip(PLACE_KEYS, match.place, strict=True) if value}
    return entry | ({"referees": list(match.crew)} if match.crew else {}) | known
