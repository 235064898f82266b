"""The claims of `--relax`."""

from contextlib import suppress

from planting.binary import Wrong
from scoring.enumeration import Spent
from scoring.schedule import Match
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


def usual_matches(sheet: Sheet, hosts: set[str]) -> list[Match]:
    """Those of these hosts that are where they would be without home dates."""
    teams = [{k: v for k, v in t.items() if k != "home-dates"} for t in sheet.league["teams"]]
    options = Sheet(sheet.league | {"teams": teams}, []).postponements.options
    return [m for m in sheet.matches if m.home in hosts and m.place in options(m[:3])]


def audit_relax(case: Case) -> None:
    result = case.program.solve(case.file, "--relax")
    absences = [demand for demand in case.hard if "referee" in demand.entry]
    claimed = None
    if result["matches"]:
        sheet = case.empty.with_matches(read_season(case.empty, result).values())
        hosts = {d.entry["name"] for d in case.hard if "home-dates" in d.entry and d.units(sheet)}
        hold_season(sheet, result["command"], case.empty, usual_matches(sheet, hosts))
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
