"""What lies between somebody's matches on a day: gaps, and changes of ground."""

from collections.abc import Iterator
from itertools import pairwise

from .schedule import Json, Match
from .sheet import Sheet


def diaries(sheet: Sheet, rule: Json) -> list[list[Match]]:
    """The matches of each person that a rule is about."""
    if "teams" in rule or "referees" in rule:
        games = [sheet.outings[team] for team in rule.get("teams", [])]
        return games + [sheet.duties[referee] for referee in rule.get("referees", [])]
    usual = "teams" if rule["kind"] in ("rest", "waits") else "referees"
    return list((sheet.outings if rule.get("who", usual) == "teams" else sheet.duties).values())


def pauses(sheet: Sheet, diary: list[Match]) -> list[tuple[int, bool]]:
    """Each gap's minutes, and whether the ground changes in it."""
    timetable = sheet.timetable
    known = sorted(filter(timetable.start_is_known, diary), key=timetable.begins)
    return [
        (timetable.begins(b) - timetable.begins(a) - timetable.minutes, a.ground != b.ground)
        for a, b in pairwise(known)
        if a.day == b.day
    ]


def short_rests(sheet: Sheet, rule: Json) -> Iterator[int]:
    for diary in diaries(sheet, rule):
        yield sum(minutes < rule["minutes"] for minutes, _ in pauses(sheet, diary))


def long_waits(sheet: Sheet, rule: Json) -> Iterator[int]:
    for diary in diaries(sheet, rule):
        yield sum(minutes >= rule["minutes"] for minutes, _ in pauses(sheet, diary))


def changes_of_ground(sheet: Sheet, rule: Json) -> Iterator[int]:
    """Unknown starts come first, and ties go by the order in which the league has its grounds."""
    entries = [e for key in ("teams", "slots", "fixture") for e in sheet.league.get(key, [])]
    order = [*sheet.teams, *(entry["ground"] for entry in entries if "ground" in entry)]
    order += [match.ground for match in sheet.matches]
    known = sheet.timetable.start_is_known
    for diary in diaries(sheet, rule):
        stops = sorted((m.day, m.place.start * known(m), order.index(m.ground)) for m in diary)
        yield sum(a[0] == b[0] and a[2] != b[2] for a, b in pairwise(stops))


def hurried_changes(sheet: Sheet, rule: Json) -> Iterator[int]:
    for diary in diaries(sheet, rule):
        yield sum(moves and minutes < rule["minutes"] for minutes, moves in pauses(sheet, diary))


def minutes_waited(sheet: Sheet, people: dict[str, list[Match]]) -> int:
    return sum(minutes for diary in people.values() for minutes, _ in pauses(sheet, diary))
