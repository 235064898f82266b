"""A schedule's violations and cost, from the words of the manual."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from .availability import entries, hours, matches_during, matches_outside, off_home_dates
from .counts import Breach, breaches, is_about_crews
from .objectives import ABOUT_THE_FIXTURE, objective
from .schedule import OPEN, Json, decided_matches
from .sheet import Number, Sheet, Unsettled, exact

EVEN_LOADS = ("even-duties", "even-travel", "fair-duties")
CAPACITY = {"kind": "capacity"}


class Demand(NamedTuple):
    """A rule, an absence, home dates, the capacity of the grounds, or a key of the objective."""

    entry: Json
    price: Number | None
    """Of a unit. None if it is hard."""
    is_about_crews: bool
    breaches: Callable[[Sheet], Iterable[Breach]]

    def units(self, sheet: Sheet) -> Number:
        return sum(breach.units for breach in self.breaches(sheet))


class Score(NamedTuple):
    undone_decisions: int
    broken_units: Number
    uneven_units: Number
    """Of hard rules on even loads, which `--relax` may give up first."""
    open: int
    cost: Number
    doubts: tuple[str, ...] = ()
    """What the manual does not settle, and so is left out of these numbers."""

    @property
    def violations(self) -> Number:
        return self.undone_decisions + self.broken_units + self.uneven_units

    @property
    def is_whole(self) -> bool:
        """Whether `optimal`, `infeasible` and bounds speak of this schedule."""
        return not (self.violations or self.open or self.doubts)

    def outranks(self, other: "Score") -> bool:
        """For `--relax`, wherever in its order open places and even loads may come."""
        rules, other_rules = ((s.undone_decisions, s.broken_units) for s in (self, other))
        gaps, other_gaps = ((s.open, s.uneven_units) for s in (self, other))
        if self.doubts or other.doubts or self.open > other.open or gaps > other_gaps:
            return False
        return (rules, gaps, self.cost) < (other_rules, other_gaps, other.cost)


def demands(sheet: Sheet) -> list[Demand]:
    def priced(entry: Json, of_crews: bool, found: Callable[[Sheet], Iterable[Breach]]) -> Demand:
        return Demand(
            entry, exact(entry["penalty"]) if "penalty" in entry else None, of_crews, found
        )

    def in_all(count: Callable[..., Number], *words: object) -> Callable[[Sheet], list[Breach]]:
        return lambda own: [Breach((), units)] if (units := count(own, *words)) else []

    league = sheet.league
    found = [priced(CAPACITY, False, in_all(overbooked_grounds))]
    hosts = [team for team in league["teams"] if "home-dates" in team]
    found += [priced(team, False, in_all(off_home_dates, team)) for team in hosts]
    found += [
        priced(e, "referee" in e, in_all(matches_during, e)) for e in entries(sheet, "unavailable")
    ]
    found += [priced(e[0], "referee" in e[0], in_all(matches_outside, e)) for e in hours(sheet)]
    found += [priced(r, is_about_crews(r), partial(breaches, rule=r)) for r in league["rules"]]
    return found + [
        Demand({"kind": name}, weight, name not in ABOUT_THE_FIXTURE, in_all(objective, name))
        for name, weight in league["objective"].items()
    ]


def score(sheet: Sheet, wanted: list[Demand] | None = None) -> Score:
    broken: Number = 0
    uneven: Number = 0
    cost: Number = 0
    doubts = []
    for demand in demands(sheet) if wanted is None else wanted:
        try:
            units = demand.units(sheet)
        except Unsettled as doubt:
            doubts.append(str(doubt))
            continue
        if demand.price is not None:
            cost += demand.price * units
        elif demand.entry.get("kind") in EVEN_LOADS:
            uneven += units
        else:
            broken += units
    undone = sum(sheet.lost(decided_matches(sheet.league)))
    return Score(undone, broken, uneven, open_count(sheet), cost, tuple(doubts))


def open_count(sheet: Sheet) -> int:
    """Matches to be arranged, and places in crews."""
    return sum(match.to_be_arranged or match.crew.count(OPEN) for match in sheet.matches)


def ground_use(sheet: Sheet) -> Counter[tuple[str, int, str]]:
    """For each ground, round and day: the matches that have no court, nor a slot at a ground."""
    return Counter(
        (match.ground, sheet.when(match).round, match.day)
        for match in sheet.matches
        if match.place.ground and not (match.to_be_arranged or sheet.timings.on_a_court(match))
    )


def capacities(sheet: Sheet) -> dict[str, int]:
    if "capacities" not in sheet.memo:
        successors = [e.get("successor", {}) for e in sheet.tenure.successors.values()]
        names = [
            *map(sheet.ground, sheet.teams),
            *(s["ground"] for s in successors if "ground" in s),
        ]
        given = [e for e in sheet.league.get("grounds", []) if "matches-per-round" in e]
        room = dict.fromkeys(names, 1) | {e["name"]: e["matches-per-round"] for e in given}
        sheet.memo["capacities"] = room
    return sheet.memo["capacities"]


def overbooked_grounds(sheet: Sheet) -> int:
    room, used = capacities(sheet), ground_use(sheet).items()
    return sum(max(count - room.get(ground, count), 0) for (ground, _, _), count in used)
