"""A match, and how league files and schedule files write one."""

from collections.abc import Iterable
from typing import Any, NamedTuple

Json = dict[str, Any]

PLACE_KEYS = ("date", "kick-off", "ground", "court")
UNNAMED_GROUND = "(unnamed)"
# In a crew, a place that nobody fills.
OPEN = ""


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
    to_be_arranged: bool = False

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
        crew = tuple(name or OPEN for name in entry.get("referees", ()))
        waits = entry.get("to-be-arranged", False)
        return Match(entry["round"], entry["home"], entry["away"], crew, place, waits)

    return [read(entry) for entry in entries]


def decided_matches(league: Json) -> list[Match]:
    return read_matches(entry for entry in league["fixture"] if "round" in entry)


def write_match(match: Match) -> Json:
    entry = {"round": match.round, "home": match.home, "away": match.away}
    known = {key: value for key, value in zip(PLACE_KEYS, match.place, strict=True) if value}
    crew = {"referees": [name or None for name in match.crew]} if match.crew else {}
    return entry | crew | known | ({"to-be-arranged": True} if match.to_be_arranged else {})
