"""The cheapest whole schedule, by enumeration."""

from typing import NamedTuple

from scoring.enumeration import Enumeration, Spent
from scoring.score import Demand
from scoring.sheet import Number, Sheet, Unsettled

STEPS = 200_000
UNBOUNDED = 10**30


class Optimum(NamedTuple):
    sheet: Sheet | None
    """The cheapest below the limit, if one was found."""
    cost: Number
    is_settled: bool


def cost_below(sheet: Sheet, wanted: list[Demand], cost: Number, limit: Number) -> Number | None:
    """None if a hard demand is broken, or the limit is reached."""
    for demand in wanted:
        if demand.price is None:
            if any(True for _ in demand.breaches(sheet)):
                return None
        elif (cost := cost + demand.price * demand.units(sheet)) >= limit:
            return None
    return cost if cost < limit else None


def cheapest(enumeration: Enumeration, wanted: list[Demand], limit: Number = UNBOUNDED) -> Optimum:
    wanted = sorted(wanted, key=lambda demand: demand.price is not None)
    enumeration.absences = [d for d in wanted if d.price is None and "referee" in d.entry]
    of_fixture = [demand for demand in wanted if not demand.is_about_crews]
    of_crews = [d for d in wanted if d.is_about_crews and d not in enumeration.absences]
    best = None
    try:
        for _, draw in enumeration.draws() if limit else ():
            for _, fixture in enumeration.fixtures(draw):
                if (cost := cost_below(fixture, of_fixture, 0, limit)) is None:
                    continue
                for sheet in enumeration.staffed(fixture):
                    if (total := cost_below(sheet, of_crews, cost, limit)) is not None:
                        best, limit = sheet, total
                    if limit == 0:
                        return Optimum(best, limit, True)
                    if limit == cost:
                        break
    except (Spent, Unsettled):
        return Optimum(best, limit, False)
    return Optimum(best, limit, True)
