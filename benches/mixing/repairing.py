"""The claims of one repair."""

from collections import Counter

from planting.binary import Wrong
from scoring.schedule import Json, Match
from scoring.score import score
from scoring.sheet import Sheet, Unsettled

from .excuses import excuses, maybe_touched
from .recount import hold_score, hold_season, read_season
from .repair import Repair
from .rivals import better_repair

VERDICT = ("exit", "violations", "excused", "objective")


def audit_repair(repair: Repair, old_file: str) -> Json | None:
    """Returns the result, if it has a schedule."""
    case, program = repair.case, repair.case.program
    files = [program.name("repaired", extension) for extension in ("json", "csv")]
    played = f"--played={repair.played}"
    result = program.solve(case.file, "--from", old_file, played, "-o", files[0], "-o", files[1])
    command = result["command"]
    case.seen[f"repairs ({result['status']})"] += 1
    if not result["matches"]:
        if result["status"] == "infeasible" and (rival := better_repair(repair, None)):
            raise Wrong(
                f"no repair: {command} is infeasible, but see {case.save('witness', rival[0])}"
            )
        return None
    new = read_season(case.empty, result)
    if any(is_after_a_departure(case.empty, match) for match in repair.past.values()):
        raise Unsettled("a played match, after the round in which its team or referee has left")
    hold_what_is_kept(repair, new, command)
    if any(borrows_a_number(new[id_], new) for id_ in new.keys() - repair.old.keys()):
        if rival := better_repair(repair, None):
            witness = case.save("witness", rival[0])
            raise Wrong(f"no room: {command} finds no round for a new match, but see {witness}")
        raise Unsettled("a new team's matches, for which the rounds that are left have no room")
    sheet, past = (case.empty.with_matches(own.values()) for own in (new, repair.past))
    edited = [new[id_] for id_, own in repair.edits.items() if id_ in new and any(own.place)]
    edited += [new[id_] for id_ in repair.once_edited & new.keys()]
    hold_season(sheet, command, past, edited)
    found = excuses(sheet, past, case.hard, maybe_touched(sheet))
    if found.barred:
        raise Wrong(f"excuse: {command} breaks {found.barred[0]}")
    own = score(sheet, case.demands)._replace(undone_decisions=0)
    hold_score(result, own)
    case.seen.update(
        {"repairs with excuses": own.violations > 0, "repairs left open": own.open > 0}
    )
    verdicts = [program.run("check", case.file, file) for file in files]
    hold_score(verdicts[0], own)
    if verdicts[0]["exit"] or any(verdicts[0].get(key) != verdicts[1].get(key) for key in VERDICT):
        said = [[verdict.get(key) for key in VERDICT] for verdict in verdicts]
        raise Wrong(f"verdict: after {command}, `check` has {said} as {VERDICT} of {files}")
    if result.get("closest"):
        claimed = repair.rank(sheet, found)
        is_settled = found.is_exact and not own.doubts and not repair.keeps_its_excuses(new)
        is_settled = is_settled and not (repair.once_edited and claimed.excused)
        if is_settled and (rival := better_repair(repair, claimed)):
            witness = case.save("witness", rival[0])
            raise Wrong(f"closest: {command} has {claimed}, but {witness} has {rival[1]}")
        # A sheet has no pins.
        form = case.dice.choice(files)
        again = program.solve(case.file, "--from", files[0] if repair.pinned else form, played)
        if read_season(case.empty, again) != new:
            raise Wrong(f"again: {again['command']} changes a schedule that was just repaired")
    return result


def borrows_a_number(match: Match, season: dict[str, Match]) -> bool:
    others = (other for other in season.values() if other is not match)
    return match.to_be_arranged and any(
        other.round == match.round and other.pair & match.pair for other in others
    )


def is_after_a_departure(sheet: Sheet, match: Match) -> bool:
    tenure, timing = sheet.tenure, sheet.when(match)
    handovers = (tenure.successors[team]["after"] for team in match.pair & tenure.successors.keys())
    is_new = match.ground != sheet.timetable.host(timing.last, match.home).get("ground")
    has_left = any(
        name in tenure.leavers and not tenure.covers(name, timing) for name in match.crew
    )
    return has_left or (
        is_new
        and any(after < timing.last for after in handovers)
        and match.ground == sheet.ground(match.home)
    )


def hold_what_is_kept(repair: Repair, new: dict[str, Match], command: str) -> None:
    old = repair.old
    for id_, match in (repair.past | repair.pinned).items():
        now = new.get(id_)
        if now and id_ in repair.pinned and len(now.crew) == len(match.crew):
            # A pin holds those who are appointed, and not an open place.
            now = now._replace(
                crew=tuple(b and a for a, b in zip(now.crew, match.crew, strict=True))
            )
        if now != match and not (id_ not in new and repair.may_be_cancelled(match)):
            raise Wrong(f"past: {command} changes {match}, which is played or pinned")
    for id_, match in new.items():
        if id_ not in repair.past and repair.is_over(match) and match != old.get(id_):
            raise Wrong(f"past: {command} puts {match} among the played matches")
        if id_ in old and old[id_].pair != match.pair:
            raise Wrong(f"ids: {command} gives {id_} to other teams")
        if id_ in repair.called_off and match[:3] == old[id_][:3] and match.day == old[id_].day:
            raise Wrong(f"postponed: {command} leaves {match} on the day that it has lost")
    lost = Counter(old[id_].pair for id_ in old.keys() - new.keys())
    if renamed := [id_ for id_ in new.keys() - old.keys() if lost[new[id_].pair]]:
        raise Wrong(f"ids: {command} has a new id, {renamed[0]}, for an old match")
