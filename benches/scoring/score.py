"""A schedule's violations and cost, from the words of the manual."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from .availability import absences
from .counts import counts
from .schedule import Json, decided_matches
from .sheet import Sheet, exact
from .waiting import minutes_waited


class Score(NamedTuple):
    """Ordered as `solve --relax` ranks schedules."""

    undone_decisions: int
    broken_units: int
    uneven_units: int
    """Of hard rules on even loads, in a league with a referee who must be absent."""
    cost: Fraction

    @property
    def violations(self) -> int:
        return self.undone_decisions + self.broken_units + self.uneven_units


def score(sheet: Sheet) -> Score:
    league, broken, cost = sheet.league, overbooked_grounds(sheet), Fraction(0)
    for name, weight in league["objective"].items():
        cost += weight * objective(sheet, name)
    entries = [(rule, violated_units(sheet, rule)) for rule in league["rules"]]
    entries += absences(sheet)
    gives_way, uneven = any("referee" in e and "penalty" not in e for e, _ in entries), 0
    for entry, units in entries:
        if "penalty" in entry:
            cost += exact(entry["penalty"]) * units
        elif gives_way and entry.get("kind") in ("even-duties", "even-travel"):
            uneven += units
        else:
            broken += units
    return Score(sum(sheet.lost(decided_matches(league))), broken, uneven, cost)


def violated_units(sheet: Sheet, rule: Json) -> int:
    limited = ("min" in rule or "max" in rule) and rule["kind"] != "rounds-off"
    limits = rule if limited else {"max": 0}
    return sum(
        max(limits.get("min", 0) - count, 0) + max(count - limits.get("max", count), 0)
        for count in counts(sheet, rule)
    )


def ground_use(sheet: Sheet) -> Counter[tuple[str, int, str]]:
    """For each ground, round and day: the matches that have no slot and no court."""
    return Counter(
        (match.ground, match.round, match.day)
        for match in map(sheet.booked, sheet.matches)
        if not sheet.timetable.on_a_court(match)
    )


def overbooked_grounds(sheet: Sheet) -> int:
    room = dict.fromkeys(map(sheet.ground, sheet.teams), 1)
    room |= {entry["name"]: entry["matches-per-round"] for entry in sheet.league.get("grounds", [])}
    used = ground_use(sheet).items()
    return sum(max(count - room.get(ground, count), 0) for (ground, _, _), count in used)


def objective(sheet: Sheet, name: str) -> Fraction | int:
    duties = [(referee, match) for referee, own in sheet.duties.items() for match in own]
    match name:
        case "quality-gap":
            return sum(abs(sheet.quality(r) - sheet.level(m)) for r, m in duties if sheet.real([m]))
        case "referee-travel":
            return sum(sheet.return_trip(r, m) for r, m in duties)
        case "referee-tour":
            return sum(sheet.route([m.home for m in own]) for own in sheet.duties.values())
        case "team-travel":
            return sum(
                sheet.route([t, *(m.home for m in sheet.outings[t]), t]) for t in sheet.teams
            )
        case "breaks":
            return sum(len(sheet.break_rounds(team)) for team in sheet.teams)
        case "team-waiting" | "referee-waiting":
            return minutes_waited(sheet, sheet.outings if name == "team-waiting" else sheet.duties)
        case "carry-over":
            return carry_over(sheet)
        case "duty-spread" | "travel-spread":
            return sheet.spread(sheet.referees, of_travel=name == "travel-spread")
    raise ValueError(f"unknown objective {name}")


def carry_over(sheet: Sheet) -> int:
    effects: Counter[tuple[str, str]] = Counter()
    for team, games in sheet.games.items():
        met = [match.opponent(team) for match in games]
        effects.update(zip(met, met[1:] + met[:1], strict=True))
    return sum(count * count for count in effects.values())
