"""A schedule's violations and cost, from the words of docs/league-file.md."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from .counts import counts
from .schedule import Json, read_matches
from .sheet import Sheet, exact


class Score(NamedTuple):
    """Ordered as `solve --relax` ranks schedules."""

    undone_decisions: int
    broken_units: int
    cost: Fraction

    @property
    def violations(self) -> int:
        return self.undone_decisions + self.broken_units


def score(sheet: Sheet) -> Score:
    league, broken, cost = sheet.league, overbooked_grounds(sheet), Fraction(0)
    for name, weight in league["objective"].items():
        cost += weight * objective(sheet, name)
    entries = [(rule, violated_units(sheet, rule)) for rule in league["rules"]]
    entries += [(absence, matches_during(sheet, absence)) for absence in league["unavailable"]]
    for entry, units in entries:
        if "penalty" in entry:
            cost += exact(entry["penalty"]) * units
        else:
            broken += units
    decided = read_matches(entry for entry in league["fixture"] if "round" in entry)
    return Score(sum(sheet.lost(decided)), broken, cost)


def violated_units(sheet: Sheet, rule: Json) -> int:
    limits = rule if "min" in rule or "max" in rule else {"max": 0}
    return sum(
        max(limits.get("min", 0) - count, 0) + max(count - limits.get("max", count), 0)
        for count in counts(sheet, rule)
    )


def matches_during(sheet: Sheet, absence: Json) -> int:
    if "referee" in absence:
        own = sheet.duties[absence["referee"]]
    elif "team" in absence:
        own = sheet.games[absence["team"]]
    else:
        ground = sheet.ground(absence["ground"])
        own = [match for match in sheet.matches if sheet.ground(match.home) == ground]
    rounds = sheet.chosen_rounds(absence)
    return sum(match.round in rounds for match in own)


def overbooked_grounds(sheet: Sheet) -> int:
    excess = 0
    for ground in sheet.league.get("grounds", []):
        used = Counter(m.round for m in sheet.matches if sheet.ground(m.home) == ground["name"])
        excess += sum(max(count - ground["matches-per-round"], 0) for count in used.values())
    return excess


def objective(sheet: Sheet, name: str) -> Fraction | int:
    duties = [(referee, match) for referee, own in sheet.duties.items() for match in own]
    match name:
        case "quality-gap":
            return sum(abs(sheet.quality(r) - sheet.level(m)) for r, m in duties)
        case "referee-travel":
            return sum(sheet.return_trip(r, m) for r, m in duties)
        case "referee-tour":
            return sum(sheet.route([m.home for m in own]) for own in sheet.duties.values())
        case "team-travel":
            return sum(sheet.route([t, *(m.home for m in sheet.games[t]), t]) for t in sheet.teams)
        case "breaks":
            return sum(len(sheet.break_rounds(team)) for team in sheet.teams)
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
