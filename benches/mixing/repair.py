"""What a repair must keep, and how docs/under-way.md ranks what it changes."""

from collections import Counter
from typing import NamedTuple

from scoring.schedule import OPEN, Match
from scoring.score import score
from scoring.sheet import Number, Sheet

from .case import Case
from .edits import Edit
from .excuses import Excuses


class Rank(NamedTuple):
    forced: Number
    """What only played matches can excuse: units of rules, and matches left without a day."""
    edits_lost: int
    moved: int
    retimed: int
    to_be_arranged: int
    open_places: int
    by_priority: tuple[int, ...]
    excused: Number
    replaced: int
    wait: int
    cost: Number


class Repair:
    def __init__(self, case: Case, old: dict[str, Match], played: int | str) -> None:
        self.case, self.old, self.played = case, old, played
        self.past: dict[str, Match] = {}
        self.pinned: dict[str, Match] = {}
        self.edits: dict[str, Edit] = {}
        # The matches that have lost the day that they had.
        self.called_off: set[str] = set()
        self.id_of = {match[:3]: id_ for id_, match in old.items()}

    def is_over(self, match: Match, sheet: Sheet | None = None) -> bool:
        if match.to_be_arranged:
            return False
        if isinstance(self.played, str):
            return match.day <= self.played
        return (sheet or self.case.empty).when(match).last <= self.played

    def may_be_cancelled(self, match: Match) -> bool:
        empty = self.case.empty
        timing = empty.when(match)
        return empty.may_be_void(match[:3]) or empty.tenure.voids(timing.last, *match[1:3])

    def is_retimed(self, match: Match) -> bool:
        id_ = self.id_of.get(match[:3])
        if id_ is None or id_ in self.called_off or self.old[id_].to_be_arranged:
            return False
        return match.to_be_arranged or match.place != self.old[id_].place

    def replaced(self, match: Match, crew: tuple[str, ...]) -> int:
        """A match that has lost its day would rather be played soon than keep its referees."""
        id_ = self.id_of.get(match[:3], "")
        old = match if id_ in self.called_off else self.old.get(id_, match)
        return len(set(old.crew) - set(crew) - {OPEN})

    def open_by_priority(self, sheet: Sheet) -> tuple[int, ...]:
        """Every match gets its first role before any gets its second, division by division."""
        shape = sheet.shape
        labels = [entry["name"] for entry in sheet.league.get("divisions", [])] + list(
            shape.members
        )
        first = sheet.league["season"].get("fill-first", [])
        found: Counter[tuple[int, int]] = Counter()
        for match in sheet.matches:
            roles = list(dict.fromkeys(seat["name"] for seat in sheet.seats(match)))
            roles.sort(key=lambda role: role not in first)
            for name, seat in zip(match.crew, sheet.seats(match), strict=False):
                division = labels.index(shape.staffing_division(match.home, match.away))
                found[roles.index(seat["name"]), division] += name == OPEN
        return tuple(found[role, division] for role in range(2) for division in range(2))

    def rank(self, sheet: Sheet, excuses: Excuses) -> Rank:
        new = {match[:3]: match for match in sheet.matches}
        gone = [m for m in self.old.values() if m[:3] not in new and not self.may_be_cancelled(m)]
        waiting = [match for match in sheet.matches if match.to_be_arranged]
        late = [match for match in sheet.matches if sheet.when(match).is_postponed]
        kept = [*self.past.values(), *self.pinned.values()]
        edits = [(own, new.get(own.match[:3])) for own in self.edits.values()]
        return Rank(
            excuses.forced + sum(not sheet.postponements.may_wait(m[:3]) for m in waiting),
            sum(not own.is_kept(m) if m else own.match in gone for own, m in edits),
            len(gone),
            sum(map(self.is_retimed, sheet.matches)),
            len(waiting),
            sum(match.crew.count(OPEN) for match in sheet.matches if match not in kept),
            self.open_by_priority(sheet),
            excuses.fair + excuses.past,
            sum(self.replaced(match, match.crew) for match in sheet.matches),
            sheet.when(late[0]).day if len(late) == 1 else 0,
            0 if late else score(sheet, self.case.demands).cost,
        )


def outranks(a: Rank, b: Rank) -> bool:
    """Only where every reading of the manual agrees."""
    if a[:2] == b[:2] and bool(a.open_places) != bool(b.open_places):
        # Matches move if that fills every place.
        return not a.open_places and a.to_be_arranged <= b.to_be_arranged and a.excused <= b.excused
    if a[:4] != b[:4]:
        return a[:4] < b[:4]
    if a[4:7] != b[4:7]:
        return all(own <= other for own, other in [(a[4], b[4]), (a[5], b[5])]) and (
            a.by_priority <= b.by_priority
        )
    # The referees that a moved match keeps are not counted here.
    return a.excused < b.excused if a.moved else a[7:] < b[7:]
