"""The claims of `--relax`."""

from contextlib import suppress

from planting.binary import Wrong
from scoring.enumeration import Spent
from scoring.score import score

from .case import Case
from .optimum import STEPS
from .recount import hold_score, hold_season, read_season


def audit_relax(case: Case) -> None:
    result = case.program.solve(case.file, "--relax")
    absences = [demand for demand in case.hard if "referee" in demand.entry]
    claimed = None
    if result["matches"]:
        sheet = case.empty.with_matches(read_season(case.empty, result).values())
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
            if not claimed or own.outranks(claimed):
                witness = case.save("witness", rival)
                said = (
                    f"{claimed}, but {witness} has {own}" if claimed else f"none, but see {witness}"
                )
                raise Wrong(f"relax: {result['command']} gives {said}")
