"""The claims of `--relax`."""

from contextlib import suppress

from planting.binary import Wrong
from scoring.enumeration import Spent
from scoring.score import EVEN_LOADS, score
from scoring.sheet import Sheet

from .case import Case
from .optimum import STEPS
from .recount import hold_score, hold_season, read_season
from .repair import open_by_priority


def staffs_as_well(case: Case, rival: Sheet, claimed: Sheet) -> bool:
    """Whether it fills the earlier places as well, and passes no further limit on a referee."""
    of_crews = (demand for demand in case.hard if demand.is_about_crews)
    limits = [demand for demand in of_crews if demand.entry.get("kind") not in EVEN_LOADS]
    return open_by_priority(rival) <= open_by_priority(claimed) and all(
        limit.units(rival) <= limit.units(claimed) for limit in limits
    )


def without_home_dates(sheet: Sheet, hosts: set[str]) -> Sheet:
    """A host whose home dates are given up plays on its usual day."""
    teams = [
        {key: own for key, own in team.items() if key != "home-dates" or team["name"] not in hosts}
        for team in sheet.league["teams"]
    ]
    return Sheet(sheet.league | {"teams": teams}, sheet.matches) if hosts else sheet


def audit_relax(case: Case) -> None:
    result = case.program.solve(case.file, "--relax")
    absences = [demand for demand in case.hard if "referee" in demand.entry]
    claimed = None
    if result["matches"]:
        sheet = case.empty.with_matches(read_season(case.empty, result).values())
        hosts = {d.entry["name"] for d in case.hard if "home-dates" in d.entry and d.units(sheet)}
        free = without_home_dates(sheet, hosts)
        offered = [m for m in sheet.matches if m.place in sheet.postponements.options(m[:3])]
        hold_season(free, result["command"], case.empty, offered)
        claimed = score(sheet, case.demands)
        hold_score(result, claimed)
        if any(absence.units(sheet) for absence in absences):
            raise Wrong(f"absent: {result['command']} appoints a referee who is away")
        if claimed.doubts or not result.get("closest"):
            return
    elif result["status"] != "infeasible":
        return
    case.seen["relaxations"] += 1
    enumeration = case.enumeration(STEPS // 4)
    enumeration.absences, enumeration.may_leave_open = absences, not claimed or claimed.open > 0
    with suppress(Spent):
        for rival in enumeration.seasons():
            enumeration.spend(100)
            own = score(rival, case.demands)
            if not claimed or (own.outranks(claimed) and staffs_as_well(case, rival, sheet)):
                witness = case.save("witness", rival)
                said = (
                    f"{claimed}, but {witness} has {own}" if claimed else f"none, but see {witness}"
                )
                raise Wrong(f"relax: {result['command']} gives {said}")
