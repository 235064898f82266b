"""Which breaches of hard rules docs/under-way.md excuses."""

from collections import Counter, defaultdict
from typing import NamedTuple

from scoring.availability import entries
from scoring.counts import Breach
from scoring.schedule import OPEN, Json
from scoring.score import EVEN_LOADS, Demand
from scoring.sheet import Number, Sheet, Unsettled

FAIRNESS = ("max-run", "breaks", "home-balance", "waits", *EVEN_LOADS)
COUNTS = ("games", "matches", "duties", "daily-duties", "partners", "no-return-match")
# In `touched`, it stands for the rules that count matches and are about nobody.
THE_LEAGUE = ""


class Excuses(NamedTuple):
    """Units of hard rules."""

    fair: Number
    """Fairness that gives way for those whom a mishap touches."""
    past: Number
    """Broken by played matches alone."""
    forced: Number
    """Counts and runs that may break only if the played matches leave no other way."""
    barred: list[str]
    is_exact: bool


def gives_way(rule: Json, breach: Breach) -> bool:
    if breach.is_short or rule.get("kind") in FAIRNESS:
        return True
    by_the_day = rule.get("per") == "day" or "days" in rule
    return rule.get("kind") == "games" and rule["max"] > 0 and not by_the_day


def surely_touched(sheet: Sheet) -> set[str]:
    """The teams that have a postponed match, or have lost one."""
    touched = {
        team for match in sheet.matches if sheet.when(match).is_postponed for team in match.pair
    }
    for gone in sheet.tenure.leavers if not sheet.shape.listed else ():
        met = Counter(match.opponent(gone) for match in sheet.games[gone])
        others = sheet.teams.keys() - {gone}
        touched |= {team for team in others if met[team] < sheet.shape.meetings(gone, team)[0]}
    return touched


def maybe_touched(sheet: Sheet) -> set[str]:
    """Also those whom a mishap touches on a generous reading."""
    shape, tenure = sheet.shape, sheet.tenure
    touched = surely_touched(sheet) | tenure.part_timers | tenure.successors.keys()
    for name in touched & (tenure.leavers | shape.joins.keys()):
        touched |= {team for pair in shape.pairings if name in pair for team in pair}
    absences = entries(sheet, "unavailable") + entries(sheet, "available")
    is_open = any(OPEN in match.crew for match in sheet.matches)
    if (
        touched
        or is_open
        or any("referee" in entry and "penalty" not in entry for entry in absences)
    ):
        touched |= sheet.referees.keys()
    return touched | ({THE_LEAGUE} if touched & sheet.teams.keys() else set())


def excuses(sheet: Sheet, past: Sheet, hard: list[Demand], touched: set[str]) -> Excuses:
    units: dict[str, Number] = {"fair": 0, "past": 0, "forced": 0}
    barred, is_exact = [], True
    for demand in hard:
        try:
            found = list(demand.breaches(sheet))
            before = list(demand.breaches(past)) if found and past.matches else []
        except Unsettled:
            is_exact = False
            continue
        kind = demand.entry.get("kind")
        spent: dict[frozenset[str], Number] = defaultdict(int)
        for breach in before if kind not in EVEN_LOADS else []:
            spent[frozenset(breach.who)] += 0 if breach.is_short else breach.units
        for breach in found:
            old = 0 if breach.is_short else min(breach.units, spent[frozenset(breach.who)])
            spent[frozenset(breach.who)] -= old
            units["past"] += old
            if gives_way(demand.entry, breach) and touched.intersection(breach.who or [THE_LEAGUE]):
                units["fair"] += breach.units - old
            elif past.matches and kind in FAIRNESS + COUNTS:
                units["forced"] += breach.units - old
            elif breach.units > old:
                barred.append(f"{demand.entry} by {breach.units - old} for {breach.who}")
    return Excuses(units["fair"], units["past"], units["forced"], barred, is_exact)
