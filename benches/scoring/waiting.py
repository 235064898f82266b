"""What lies between somebody's matches: gaps, clear days, and changes of ground."""

from collections.abc import Iterator
from itertools import pairwise

from .schedule import Json, Match
from .sheet import Sheet, Unsettled
from .spans import Count


def is_about_referees(rule: Json) -> bool:
    if "teams" in rule or "referees" in rule:
        return "referees" in rule
    usual = "teams" if rule["kind"] in ("rest", "waits") else "referees"
    return rule.get("who", usual) == "referees"


def diaries(sheet: Sheet, rule: Json) -> Iterator[tuple[tuple[str], list[Match]]]:
    """Each person that a rule is about, and their matches that have a day."""
    if "teams" in rule or "referees" in rule:
        people = [(team, sheet.outings[team]) for team in rule.get("teams", [])]
        people += [(referee, sheet.duties[referee]) for referee in rule.get("referees", [])]
    else:
        people = list((sheet.duties if is_about_referees(rule) else sheet.outings).items())
    for name, own in people:
        yield (name,), [match for match in own if not match.to_be_arranged]


def pauses(sheet: Sheet, diary: list[Match]) -> list[tuple[int, bool]]:
    """The minutes of each gap within a day, and whether the ground changes in it."""
    known = [(timing, match) for match in diary if (timing := sheet.when(match)).is_known]
    return [
        (later.begins - first.ends, a.ground != b.ground)
        for (first, a), (later, b) in pairwise(known)
        if first.day == later.day
    ]


def short_rests(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for who, diary in diaries(sheet, rule):
        timings = [sheet.when(match) for match in diary]
        if "days" in rule:
            clear = (a.clear_days_before(b) for a, b in pairwise(timings))
            yield Count(who, sum(max(rule["days"] - days, 0) for days in clear))
            continue
        least, known = rule["minutes"], [timing for timing in timings if timing.is_known]
        overnight = sum(
            any(b.day > a.day and a.minutes_from(b) < least for b in known) for a in known
        )
        yield Count(who, overnight + sum(minutes < least for minutes, _ in pauses(sheet, diary)))


def long_waits(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for who, diary in diaries(sheet, rule):
        yield Count(who, sum(minutes >= rule["minutes"] for minutes, _ in pauses(sheet, diary)))


def changes_of_ground(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for who, diary in diaries(sheet, rule):
        times = [sheet.when(match)[:4] for match in diary]
        if any(a == b and a[0] == c[0] for a, b in pairwise(times) for c in times if c != a):
            raise Unsettled("the order of matches that have the same time")
        yield Count(who, sum(a.day == b.day and a.ground != b.ground for a, b in pairwise(diary)))


def hurried_changes(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for who, diary in diaries(sheet, rule):
        own = pauses(sheet, diary)
        yield Count(who, sum(moves and minutes < rule["minutes"] for minutes, moves in own))


def minutes_waited(sheet: Sheet, people: dict[str, list[Match]]) -> int:
    return sum(minutes for diary in people.values() for minutes, _ in pauses(sheet, diary))
