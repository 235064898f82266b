"""The matches that go against `unavailable` and `available`."""

from collections import defaultdict
from collections.abc import Iterator

from .clock import among, minute, weekday
from .schedule import Json, Match
from .sheet import Sheet


def absences(sheet: Sheet) -> Iterator[tuple[Json, int]]:
    """An entry, and the matches against it. One entry of `available` stands for its owner's."""
    for entry in sheet.league["unavailable"]:
        yield entry, matches_during(sheet, entry)
    windows = defaultdict(list)
    for entry in sheet.league.get("available", []):
        windows[owner(sheet, entry)].append(entry)
    for own in windows.values():
        matches = matches_of(sheet, own[0])
        yield own[0], sum(not any(allows(sheet, entry, m) for entry in own) for m in matches)


def owner(sheet: Sheet, entry: Json) -> tuple[str, str]:
    key = next(key for key in ("referee", "team", "ground") if key in entry)
    return key, sheet.ground(entry[key]) if key == "ground" else entry[key]


def matches_of(sheet: Sheet, entry: Json) -> list[Match]:
    key, name = owner(sheet, entry)
    if key == "ground":
        return [match for match in sheet.matches if sheet.booked(match).ground == name]
    return (sheet.duties if key == "referee" else sheet.outings)[name]


def matches_during(sheet: Sheet, absence: Json) -> int:
    return sum(bars(sheet, absence, match) for match in matches_of(sheet, absence))


def on_its_days(entry: Json, match: Match) -> bool:
    date = match.place.date
    if "weekdays" in entry and weekday(date) not in entry["weekdays"]:
        return False
    listed = match.round in entry.get("rounds", []) or among(date, entry.get("dates", []))
    return listed or not {"rounds", "dates"} & set(entry)


def in_its_hours(entry: Json, match: Match, holds: dict[str, bool]) -> bool:
    """`holds` says which of the entry's `before` and `after` the match meets."""
    if "times" in entry and not among(match.place.start, entry["times"]):
        return False
    both_ends = len(holds) == 2 and entry["before"] <= entry["after"]
    return (any if both_ends else all)(holds.values())


def limits(entry: Json) -> dict[str, int]:
    return {key: minute(entry[key]) for key in ("before", "after") if key in entry}


def bars(sheet: Sheet, entry: Json, match: Match) -> bool:
    if not (on_its_days(entry, match) and match.place.start):
        return on_its_days(entry, match)
    start, length = minute(match.place.start), sheet.timetable.minutes
    holds = {
        key: start < limit if key == "before" else start + length > limit
        for key, limit in limits(entry).items()
    }
    return in_its_hours(entry, match, holds)


def allows(sheet: Sheet, entry: Json, match: Match) -> bool:
    if not (on_its_days(entry, match) and match.place.start):
        return on_its_days(entry, match) and not {"times", "before", "after"} & set(entry)
    start, length = minute(match.place.start), sheet.timetable.minutes
    holds = {
        key: start + length <= limit if key == "before" else start >= limit
        for key, limit in limits(entry).items()
    }
    return in_its_hours(entry, match, holds)
