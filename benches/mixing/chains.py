"""Takes a season through one mishap or edit after another, with a repair after each."""

import copy

from drawing import mishaps
from scoring.postponements import is_of_a_round
from scoring.schedule import Json, Match
from scoring.sheet import Sheet
from scoring.timetable import Drawn

from .case import Case
from .edits import Edit, edit, typed_in
from .recount import read_season
from .repair import Repair
from .repairing import audit_repair

LONGEST = 3


def freed(case: Case) -> Json:
    """Without what only served to keep the enumeration short."""
    league = copy.deepcopy(case.league)
    for entry in league["fixture"]:
        entry.pop("referees", None)
    if not case.empty.shape.listed:
        bare, unknown = {"round", "home", "away"}, case.empty.shape.placeholders
        own = [e for e in league["fixture"] if e.keys() != bare or unknown & {e["home"], e["away"]}]
        league["fixture"] = own
    return league


def loses_a_named_start(before: Sheet, after: Sheet) -> bool:
    """A league is refused if a rule names a start, or needs one, that no match can have."""
    old, new = ({m.place.start for m in s.offered(lambda *_: True)} for s in (before, after))
    named = {
        time.split("..")[0] for rule in after.league["rules"] for time in rule.get("times", [])
    }
    return bool(named & (old - new)) or any(old) > any(new)


class Chain:
    def __init__(self, case: Case, result: Json) -> None:
        self.case, self.result, self.dice = case, result, case.dice
        self.league = freed(case)
        self.round, self.by_day = 0, "dates" in case.league and self.dice.chance(0.4)
        self.past: set[str] = set()
        self.edits: dict[str, Edit] = {}
        self.lost: dict[str, str] = {}
        self.once_edited: set[str] = set()
        self.waiting: set[Drawn] = set()
        self.is_repaired = False

    def played(self) -> int | str:
        return (
            self.case.empty.timetable.day_of(self.round)
            if self.by_day and self.round
            else self.round
        )

    def step(self) -> bool:
        """Whether the season goes on."""
        dice, before = self.dice, self.case
        season = read_season(before.empty, self.result)
        sheet = before.empty.with_matches(season.values())
        self.round = min(self.round + dice.choice([0, 1, 1, 2]), sheet.rounds[-1] - 1)
        clock = Repair(before, season, self.played())
        over = {id_ for id_, match in season.items() if clock.is_over(match) or id_ in self.past}
        to_come = {i: m for i, m in season.items() if i not in over and not m.to_be_arranged}
        if not to_come:
            return False
        listed = len(self.league.get("postponed", []))
        typed = self.edit(clock, sheet, to_come) if dice.chance(0.25) else {}
        if not typed:
            self.befall(sheet, season, over, to_come)
        self.case = Case(before.program, dice, self.league)
        if loses_a_named_start(before.empty, self.case.empty):
            return False
        leavers = self.case.empty.tenure.leavers
        self.waiting |= {m[:3] for m in season.values() if m.to_be_arranged and leavers & m.pair}
        self.case.empty.waiting = self.waiting
        repair = Repair(
            self.case, season | {i: own.match for i, own in typed.items()}, clock.played
        )
        repair.had_excuses = bool(self.result.get("excused"))
        repair.called_off = self.called_off(season, listed, over)
        self.lost |= {id_: season[id_].day for id_ in repair.called_off}
        self.once_edited |= repair.called_off & self.edits.keys()
        repair.lost, repair.once_edited = self.lost, self.once_edited
        repair.past = {id_: season[id_] for id_ in over - repair.called_off}
        self.past = set(repair.past)
        kept = (self.edits | typed).items()
        repair.edits = {i: own for i, own in kept if i in season.keys() - over - repair.called_off}
        document = typed_in(self.result, typed)
        for entry in document["matches"]:
            entry.pop("pinned", None)
            match = to_come.get(entry["id"])
            if (
                match
                and not typed
                and self.can_be_pinned(repair, entry["id"])
                and dice.chance(0.05)
            ):
                entry["pinned"], repair.pinned[entry["id"]] = True, match
        if not (result := audit_repair(repair, before.program.save("old", document))):
            return False
        new = read_season(self.case.empty, result)
        self.edits = {i: own for i, own in repair.edits.items() if i in new and own.is_kept(new[i])}
        self.result, self.league, self.is_repaired = result, copy.deepcopy(self.league), True
        return True

    def edit(self, clock: Repair, sheet: Sheet, to_come: dict[str, Match]) -> dict[str, Edit]:
        id_ = self.dice.choice(list(to_come))
        own = edit(self.dice, sheet, to_come[id_])
        is_free = own and (own.match[:3] == to_come[id_][:3] or own.match[:3] not in clock.id_of)
        if not own or not is_free or id_ in self.edits or clock.is_over(own.match):
            return {}
        self.case.seen["edits"] += 1
        return {id_: own}

    def befall(
        self, sheet: Sheet, season: dict[str, Match], over: set[str], to_come: dict[str, Match]
    ) -> None:
        for _ in range(5):
            mishap = self.dice.choice(mishaps.UNDER_WAY)
            matches = list(to_come.values())
            if mishap(mishaps.Moment(self.dice, self.league, sheet, self.round, matches)):
                self.case.seen[mishap.__name__.replace("_", " ")] += 1
                return

    def called_off(self, season: dict[str, Match], listed: int, over: set[str]) -> set[str]:
        """By the entries of `postponed` after the first `listed`. A series that has begun stays."""
        postponements = self.case.empty.postponements
        new = postponements.entries[listed:]

        def has_left_its_round(match: Match) -> bool:
            earlier = postponements.entries[:listed]
            undated = (entry for entry in earlier if "date" not in entry)
            return any(postponements.selects(entry, match[:3]) for entry in undated)

        return {
            id_
            for id_, match in season.items()
            for entry in postponements.calls_off(match[:3], match.place.date)
            if any(entry is own for own in new) and not match.to_be_arranged
            if entry.get("to") != match.day
            if id_ not in over or entry.get("date", match.day) == match.day
            if "to" in entry or not (is_of_a_round(entry) and has_left_its_round(match))
        }

    def can_be_pinned(self, repair: Repair, id_: str) -> bool:
        match, empty = repair.old[id_], self.case.empty
        is_offered = match.place in empty.postponements.options(match[:3])
        return is_offered and id_ not in repair.called_off and not repair.may_be_cancelled(match)


def audit_chain(case: Case, result: Json) -> None:
    chain = Chain(case, result)
    for _ in range(LONGEST):
        if not chain.step():
            return
