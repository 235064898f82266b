"""When a match is really played, in which rounds it counts, and which matches overlap."""

from collections.abc import Iterator
from typing import NamedTuple

from .clock import MINUTES_A_DAY, day_number, minute
from .postponements import Option, Postponements
from .schedule import Json, Match
from .timetable import Timetable

# The day and the round of a match that is to be arranged.
NEVER = 10**7


class Timing(NamedTuple):
    """Ordered by time."""

    day: int
    start: int
    """In minutes from midnight, or -1."""
    first: int
    last: int
    """The round in which it counts, twice, or the two between which it is played."""
    is_known: bool
    """Whether its start says when it is."""
    minutes: int
    is_postponed: bool = False
    slot: Json | None = None
    is_one_of_several: bool = False
    """Whether the day that it was drawn on has several rounds."""
    series: int = 1

    @property
    def begins(self) -> int:
        return self.day * MINUTES_A_DAY + self.start

    @property
    def ends(self) -> int:
        return self.begins + self.minutes

    @property
    def round(self) -> int:
        """A day between two rounds is a round of its own, or has one for each time."""
        if self.first == self.last:
            return self.first
        return -self.begins if self.is_one_of_several else -self.day

    def shares_a_day(self, other: "Timing") -> bool:
        return abs(self.day - other.day) < self.series

    def clear_days_before(self, later: "Timing") -> int:
        return later.day - self.day - self.series

    def minutes_from(self, other: "Timing") -> int:
        """Between the nearest two of their games. It is negative if those overlap."""
        shifts = (days * MINUTES_A_DAY for days in range(1 - self.series, self.series))
        return min(max(self.begins + s - other.ends, other.begins - self.ends - s) for s in shifts)

    def rounds_before(self, later: "Timing") -> int:
        return max(later.last - self.first - 1, 0)


class Timings:
    def __init__(self, timetable: Timetable, postponements: Postponements) -> None:
        self.timetable, self.postponements = timetable, postponements
        self.known: dict[tuple[object, ...], Timing] = {}

    def of(self, match: Match) -> Timing:
        key = (match[:3], match[4:])
        if (timing := self.known.get(key)) is None:
            timing = self.known[key] = self.worked_out(match)
        return timing

    def worked_out(self, match: Match) -> Timing:
        minutes, (date, start, _, _) = self.timetable.length(*match[:3]), match.place
        if match.to_be_arranged:
            return Timing(NEVER + match.round, -1, NEVER, NEVER, False, minutes, True)
        option = self.postponements.options(match[:3]).get(match.place)
        option = option or Option(self.postponements.may_wait(match[:3]))
        first, last = self.counted(match, option)
        day = day_number(date) if date else 7 * match.round
        is_known = bool(start) and (first != last or self.has_own_start(match, first, option))
        at = minute(start) if start else -1
        several = len(self.timetable.rounds_on[self.timetable.day_of(match.round)]) > 1
        more = option.is_postponed, option.slot, several and is_known, self.timetable.series
        return Timing(day, at, first, last, is_known, minutes, *more)

    def counted(self, match: Match, option: Option) -> tuple[int, int]:
        timetable, date = self.timetable, match.place.date
        usual = timetable.usual(*match[:3])
        its_own = usual + timetable.at_host(match.round, match.home) * (not option.slot)
        if not option.round and not any(place[:2] == match.place[:2] for place in its_own):
            is_its_night = any(place.date == date for place in usual)
            day = timetable.day_of(match.round) if is_its_night else date
            same_time = (
                r for r in timetable.rounds_on.get(day, []) if r not in timetable.queued_rounds
            )
            for r in (r for r in same_time if timetable.rounds[r].start == match.place.start):
                return r, r
        is_usual = any(place.date == date for place in usual)
        if option.round or not date or is_usual:
            return (option.round or match.round,) * 2
        if rounds := timetable.rounds_on.get(date):
            timed = [r for r in rounds if r not in timetable.queued_rounds]
            begun = [r for r in timed if timetable.rounds[r].start <= match.place.start]
            own = match.round if match.round in rounds else max(begun, default=rounds[0])
            return own, own
        for r in timetable.rounds:
            if r != match.round and any(p.date == date for p in timetable.usual(r, *match[1:3])):
                return r, r
        before = sum(place.date < date for place in timetable.rounds.values())
        if match.round in (before, before + 1) and not option.is_postponed:
            return match.round, match.round
        return before, before + 1

    def has_own_start(self, match: Match, round_: int, option: Option) -> bool:
        timetable = self.timetable
        if round_ not in timetable.queued_rounds:
            return True
        if match.place.start != timetable.dates.get("kick-off"):
            return True
        if option.slot:
            return "times" in option.slot
        entry, host = timetable.entries.get(match[:3], {}), timetable.host(round_, match.home)
        return "kick-off" in entry or "kick-off" in host

    def overlap(self, a: Match, b: Match) -> bool:
        """A match without a start takes its whole day, unless that has several rounds."""
        one, other = self.of(a), self.of(b)
        if one.is_known and other.is_known:
            return one.minutes_from(other) < 0
        if not one.shares_a_day(other) or a.to_be_arranged:
            return False
        if one.round == other.round or min(one.round, other.round) < 0:
            return True
        return self.timetable.day_of(one.round) != self.timetable.day_of(other.round)

    def near_pairs(self, diary: list[Match]) -> Iterator[tuple[Match, Match]]:
        """Of matches in order of time, the pairs that have games at most a day apart."""
        days = [self.of(match).day for match in diary]
        for at, match in enumerate(diary):
            for later in range(at + 1, len(diary)):
                if days[later] > days[at] + self.timetable.series or diary[later].to_be_arranged:
                    break
                yield match, diary[later]

    def on_a_court(self, match: Match) -> bool:
        return bool(match.place.court) or "ground" in (self.of(match).slot or ())

    def clash_on_court(self, a: Match, b: Match) -> bool:
        if (a.ground, a.place.court) != (b.ground, b.place.court):
            return False
        return self.on_a_court(a) and self.on_a_court(b) and self.overlap(a, b)

    def clash_for_a_referee(self, a: Match, b: Match) -> bool:
        """Where a start is not known, `duties-per-round` is the only limit."""
        one, other = self.of(a), self.of(b)
        if one.is_known and other.is_known:
            return self.overlap(a, b)
        is_same = (one.round, one.day, one.start) == (other.round, other.day, other.start)
        return is_same and bool(a.place.start or (one.slot and other.slot))

    def takes_the_day(self, match: Match) -> bool:
        """A postponed match does, unless its start is agreed or days have several rounds."""
        # A start that is typed in is as good as an agreed one.
        starts = {place.start for place in self.postponements.options(match[:3])}
        edited = Option(self.postponements.may_wait(match[:3]) and match.place.start in starts)
        option = self.postponements.options(match[:3]).get(match.place, edited)
        agreed = (entry.get("to") for entry in self.postponements.entries)
        timetable = self.timetable
        shared = (r for rounds in timetable.rounds_on.values() if len(rounds) > 1 for r in rounds)
        has_own_times = not timetable.queued_rounds.issuperset(shared)
        return (
            option.is_postponed
            and not has_own_times
            and f"{match.day} {match.place.start}" not in agreed
        )

    def clash_for_a_team(self, a: Match, b: Match) -> bool:
        if a.round == b.round:
            return True
        if a.to_be_arranged or b.to_be_arranged:
            return False
        if self.of(a).shares_a_day(self.of(b)) and (self.takes_the_day(a) or self.takes_the_day(b)):
            return True
        return 0 < self.of(a).round == self.of(b).round or self.overlap(a, b)
