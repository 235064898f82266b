"""Everything wrong with a schedule that is said to be valid."""

from . import structure
from .schedule import Json, read_matches
from .score import score
from .sheet import Sheet


def read_sheet(league: Json, entries: list[Json]) -> Sheet:
    tenure = Sheet(league, []).tenure
    return Sheet(league, map(tenure.seated, read_matches(entries)))


def faults(league: Json, schedule: Json) -> list[str]:
    """Its own claims included."""
    sheet = read_sheet(league, schedule["matches"])
    if broken := list(structure.faults(sheet)):
        return broken
    own = score(sheet)
    if own.doubts:
        return [f"the manual does not settle {own.doubts[0]}"]
    if own.violations:
        return [f"{own.violations} units of hard rules are broken"]
    return false_claims(schedule, float(own.cost))


def false_claims(schedule: Json, cost: float) -> list[str]:
    """What a schedule file wrongly states, given the true cost of its matches."""
    bound = schedule.get("bound")
    if abs(cost - schedule.get("objective", cost)) > 1e-6:
        return [f"objective is {cost:g}, stated {schedule['objective']}"]
    if bound is not None and bound > cost + 1e-6:
        return [f"bound {bound} is above the objective {cost:g}"]
    return []
