"""`check`, on other seasons of the league and on edited ones."""

from contextlib import suppress

from drawing.league import any_season
from planting.binary import Wrong
from planting.pairings import Stuck
from scoring import structure
from scoring.schedule import Json
from scoring.score import score
from scoring.sheet import Sheet

from .case import Case
from .edits import edit, typed_in
from .excuses import excuses, maybe_touched
from .recount import hold_score, read_season


def hold_check(case: Case, file: str, sheet: Sheet) -> None:
    claims = case.program.run("check", case.file, file)
    if (claims["exit"] == 0) != (claims["violations"] == 0):
        raise Wrong(f"exit: {claims['command']} ends with {claims['exit']}")
    # The manual does not say how many units a fault of structure is.
    fault = next(structure.faults(sheet), None)
    faults = (
        [fault] if fault else excuses(sheet, case.empty, case.hard, maybe_touched(sheet)).barred
    )
    case.seen[f"checks ({'no season' if fault else 'broken' if faults else 'valid'})"] += 1
    if faults and not claims["violations"]:
        raise Wrong(f"passes: {claims['command']} finds nothing, but {faults[0]}")
    if not fault:
        hold_score(claims, score(sheet, case.demands))


def audit_check(case: Case, result: Json) -> None:
    dice = case.dice
    for _ in range(2):
        with suppress(Stuck):
            sheet = case.empty.with_matches(any_season(dice, case.league, 3000).matches)
            hold_check(case, case.save("other", sheet), sheet)
    season = read_season(case.empty, result)
    sheet = case.empty.with_matches(season.values())
    for _ in range(3 * bool(season)):
        drawn = {id_: edit(dice, sheet, season[id_]) for id_ in dice.some(list(season), 1, 2)}
        if edits := {id_: own for id_, own in drawn.items() if own}:
            meant = season | {id_: own.match for id_, own in edits.items()}
            file = case.program.save("edited", typed_in(result, edits))
            hold_check(case, file, sheet.with_matches(meant.values()))
