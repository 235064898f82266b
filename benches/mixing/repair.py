"""What a repair must keep, and how docs/under-way.md ranks what it changes."""

from collections import Counter
from collections.abc import Callable, Hashable
from itertools import product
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
    meetings_lost: int
    edits_lost: int
    moved: int
    retimed: int
    to_be_arranged: int
    open_places: int
    by_priority: tuple[int, ...]
    excused: Number
    new_hosts: int
    replaced: int
    recast: int
    wait: int
    cost: Number


def open_by_priority(sheet: Sheet) -> tuple[int, ...]:
    """Every match gets its first role before any gets its second, division by division."""
    shape = sheet.shape
    labels = [entry["name"] for entry in sheet.league.get("divisions", [])] + list(shape.members)
    first = sheet.league["season"].get("fill-first", [])
    found: Counter[tuple[bool, int, int]] = Counter()
    for match in sheet.matches:
        roles = [seat["name"] for seat in sheet.seats(match)]
        division = labels.index(shape.staffing_division(match.home, match.away))
        # Of the places of one role, it is the last that are open.
        places = sorted(zip(map(roles.index, roles), (n == OPEN for n in match.crew), strict=False))
        for place, (_, is_open) in enumerate(places):
            found[roles[place] not in first, place, division] += is_open
    return tuple(found[key] for key in product((False, True), range(3), range(2)))


class Repair:
    def __init__(self, case: Case, old: dict[str, Match], played: int | str) -> None:
        self.case, self.old, self.played = case, old, played
        self.past: dict[str, Match] = {}
        self.pinned: dict[str, Match] = {}
        self.edits: dict[str, Edit] = {}
        # The matches that have lost the day that they had.
        self.called_off: set[str] = set()
        # By id, the last day that a match has lost, and the edited matches that have lost one.
        self.lost: dict[str, str] = {}
        self.once_edited: set[str] = set()
        self.had_excuses = False
        self.was_open = any(OPEN in match.crew for match in old.values())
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

    def is_void(self, match: Match) -> bool:
        empty = self.case.empty
        return match.to_be_arranged or empty.tenure.voids(empty.when(match).last, *match[1:3])

    def keeps_its_excuses(self, new: dict[str, Match]) -> bool:
        """A valid schedule comes back as it is, even if one of its excuses could now be spared."""
        return (
            bool(self.had_excuses or self.edits)
            and new.keys() == self.old.keys()
            and all(
                old[:4] == new[id_][:4] and old.place.agrees_with(new[id_].place)
                for id_, old in self.old.items()
            )
        )

    def is_put_off(self, match: Match) -> bool:
        """Whether a match that is left to be arranged had a day that no entry has called off."""
        old = self.old.get(self.id_of.get(match[:3], ""), match)
        postponements = self.case.empty.postponements
        is_listed = any(
            postponements.selects(e, match[:3]) and "date" not in e for e in postponements.entries
        )
        is_listed |= self.id_of.get(match[:3]) in self.lost
        return not (old.to_be_arranged or is_listed or postponements.may_wait(match[:3]))

    def wait(self, sheet: Sheet, match: Match) -> int:
        """Nothing is gained by taking a match from a day that it still has."""
        id_ = self.id_of.get(match[:3], "")
        stays = id_ in self.old.keys() - self.called_off and self.old[id_].day == match.day
        return 0 if stays and not match.to_be_arranged else sheet.when(match).day

    def recast(self, match: Match) -> int:
        old = self.old.get(self.id_of.get(match[:3], ""), match)
        return sum(was not in (OPEN, now) for was, now in zip(old.crew, match.crew, strict=False))

    def is_retimed(self, match: Match) -> bool:
        id_ = self.id_of.get(match[:3])
        if id_ is None or id_ in self.called_off or self.old[id_].to_be_arranged:
            return False
        # A match that follows the league to another day has no choice in that.
        old = self.old[id_]
        days = {place.date for place in self.case.empty.postponements.options(old[:3])}
        follows = old.place.date not in days and id_ not in self.edits and not match.to_be_arranged
        if self.is_void(old) or follows:
            return False
        return match.to_be_arranged or match.place != old.place

    def replaced(self, match: Match, crew: tuple[str, ...]) -> int:
        """A match that has lost its day would rather be played soon than keep its referees."""
        id_ = self.id_of.get(match[:3], "")
        old = match if id_ in self.called_off else self.old.get(id_, match)
        return len(set(old.crew) - set(crew) - {OPEN})

    def rank(self, sheet: Sheet, excuses: Excuses) -> Rank:
        new = {match[:3]: match for match in sheet.matches}
        gone = [m for m in self.old.values() if m[:3] not in new and not self.may_be_cancelled(m)]
        waiting = [match for match in sheet.matches if match.to_be_arranged]
        off = {self.old[id_][:3] for id_ in self.called_off}
        late = [m for m in sheet.matches if sheet.when(m).is_postponed or m[:3] in off]
        lapsed = [m for m in self.old.values() if m[:3] not in new and not self.is_void(m)]
        lapsed = [match for match in lapsed if match not in gone]
        kept = [*self.past.values(), *self.pinned.values()]
        edits = [(own, new.get(own.match[:3])) for own in self.edits.values()]
        due = [match for match in self.old.values() if not self.may_be_cancelled(match)]

        def lost(key: Callable[[Match], Hashable]) -> int:
            return (Counter(map(key, due)) - Counter(map(key, sheet.matches))).total()

        def extra_games(team: str) -> int:
            games = [sum(team in m.pair for m in own) for own in (sheet.matches, not_void)]
            return max(games[0] - games[1], 0)

        leavers = self.case.empty.tenure.leavers
        staying = [sum(not leavers & m.pair for m in own) for own in (sheet.matches, due)]
        invented = max(staying[0] - staying[1], 0) if leavers else 0
        not_void = [m for m in self.old.values() if not self.case.empty.may_be_void(m[:3])]
        not_void += [m for m in self.old.values() if m not in not_void and m[:3] in new]
        return Rank(
            excuses.forced + sum(map(self.is_put_off, waiting)),
            lost(lambda match: match.pair) + invented,
            sum(not own.is_kept(m) if m else own.match in gone for own, m in edits),
            len(gone) + sum(map(extra_games, leavers)),
            sum(map(self.is_retimed, sheet.matches)),
            len(waiting) + len(lapsed),
            sum(match.crew.count(OPEN) for match in sheet.matches if match not in kept),
            open_by_priority(sheet),
            excuses.fair + excuses.past,
            lost(lambda match: match[1:3]),
            sum(self.replaced(match, match.crew) for match in sheet.matches),
            sum(map(self.recast, sheet.matches)),
            self.wait(sheet, late[0]) if len(late) == 1 else 0,
            0 if late else score(sheet, self.case.demands).cost,
        )


def outranks(a: Rank, b: Rank, was_open: bool) -> bool:
    """Only where every reading of the manual agrees."""
    if a.meetings_lost > b.meetings_lost:
        return False
    if not was_open and a[:3] == b[:3] and bool(a.open_places) != bool(b.open_places):
        # Matches move if that fills every place, unless one was open already.
        return not a.open_places and a.to_be_arranged <= b.to_be_arranged and a.excused <= b.excused
    if a[:5] != b[:5]:
        return a[:5] < b[:5]
    if a[5:8] != b[5:8]:
        is_fuller = a.open_places <= b.open_places and a.by_priority <= b.by_priority
        return a.to_be_arranged <= b.to_be_arranged and is_fuller
    # The referees that a moved match keeps are not counted here.
    if a.moved or a[8:11] != b[8:11]:
        return a[8:10] < b[8:10] if a.moved else a[8:11] < b[8:11]
    # Roles are kept only where a rule tells them apart.
    return a.recast <= b.recast and a[12:] < b[12:]
