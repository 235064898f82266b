"""The claims of `--relax`."""

from contextlib import suppress

from planting.binary import Wrong
from scoring.enumeration import Spent
from scoring.score import score
from scoring.sheet import Sheet, Unsettled

from .case import Case
from .optimum import STEPS
from .recount import hold_score, hold_season, read_season
from .repair import open_by_priority


def fills_as_early(rival: Sheet, claimed: Sheet) -> bool:
    return open_by_priority(rival) <= open_by_priority(claimed)


def audit_relax(case: Case) -> None:
    result = case.program.solve(case.file, "--relax")
    absences = [demand for demand in case.hard if "referee" in demand.entry]
    claimed = None
    if result["matches"]:
        sheet = case.empty.with_matches(read_season(case.empty, result).values())
        if any(d.units(sheet) for d in case.hard if "home-dates" in d.entry):
            raise Unsettled("what a host is offered once its home dates are given up")
        hold_season(sheet, result["command"], case.empty)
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
            if not claimed or (own.outranks(claimed) and fills_as_early(rival, sheet)):
                witness = case.save("witness", rival)
                said = (
                    f"{claimed}, but {witness} has {own}" if claimed else f"none, but see {witness}"
                )
                raise Wrong(f"relax: {result['command']} gives {said}")
