"""The claims of a plain `solve`: its schedule, its status, its bound and its certificate."""

from certifying.checker import Certificate
from drawing.spelling import shuffled
from planting.audit import PROVERS
from planting.binary import Wrong
from scoring.schedule import Json
from scoring.score import score
from scoring.sheet import Sheet

from .case import Case
from .excuses import excuses, maybe_touched
from .optimum import UNBOUNDED, cheapest
from .recount import hold_score, hold_season, read_season


def recounted(case: Case, result: Json) -> Sheet | None:
    """Its schedule, if that is whole."""
    if not result["matches"]:
        return None
    sheet = case.empty.with_matches(read_season(case.empty, result).values())
    hold_season(sheet, result["command"], case.empty)
    own = score(sheet, case.demands)
    hold_score(result, own)
    barred = excuses(sheet, case.empty, case.hard, maybe_touched(sheet)).barred
    if barred or own.undone_decisions:
        raise Wrong(f"excuse: {result['command']} breaks {barred or 'a decided match'}")
    if own.open or result.get("excused"):
        case.seen["solved by a repair"] += 1
        if result["status"] != "feasible":
            raise Wrong(f"status: {result['command']} is {result['status']}, and not whole")
        return None
    return sheet


def audit_solve(case: Case, veripb: str | None) -> Json:
    program, dice = case.program, case.dice
    first = program.solve(case.file, *(["--certificate", "proof"] if veripb else []))
    strategy = dice.choice(["annealing", *PROVERS])
    other = program.save("shuffled", shuffled(dice, case.league))
    results = [
        first,
        program.solve(other, f"--strategy={strategy}", f"--seed={dice.randrange(99)}"),
    ]
    case.seen[first["status"]] += 1
    whole = [(result, own) for result in results if (own := recounted(case, result))]
    least = min((result["objective"] for result, _ in whole), default=UNBOUNDED)
    optimum = cheapest(case.enumeration(), case.demands, least)
    case.seen["settled by enumeration"] += optimum.is_settled
    for result in results if optimum.cost < UNBOUNDED else []:
        is_repaired = result["matches"] and all(result is not own for own, _ in whole)
        if result["status"] == "infeasible" or is_repaired or (result["bound"] or 0) > optimum.cost:
            witness = case.save("witness", optimum.sheet) if optimum.sheet else "another run"
            raise Wrong(
                f"proof: {result['command']} is {result['status']} with bound {result['bound']},"
                f" but {witness} is whole and costs {float(optimum.cost)}"
            )
    if veripb and first["status"] in ("optimal", "infeasible"):
        Certificate(veripb, program.folder / "proof").hold(program.folder / case.file, first)
        case.seen["certificates"] += 1
    return first
