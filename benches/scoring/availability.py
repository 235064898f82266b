"""The matches that go against `unavailable` and `available`."""

from collections import defaultdict

from .clock import among, minute
from .schedule import Json, Match
from .selection import has_game, is_in_period
from .sheet import Sheet


def entries(sheet: Sheet, section: str) -> list[Json]:
    """A team that is unavailable is not on duty either. The entry that says so has its `origin`."""
    written = sheet.league.get(section, [])
    return written + [
        {key: value for key, value in entry.items() if key != "team"}
        | {"referee": entry["team"], "origin": entry}
        for entry in (written if sheet.league["season"].get("duty-teams") else [])
        if "team" in entry and "penalty" not in entry
    ]


def hours(sheet: Sheet) -> list[list[Json]]:
    """The entries of `available`, by whom they are about."""
    windows = defaultdict(list)
    for entry in entries(sheet, "available"):
        windows[owner(sheet, entry), "origin" in entry].append(entry)
    return list(windows.values())


def matches_outside(sheet: Sheet, windows: list[Json]) -> int:
    return sum(not is_within(sheet, windows, match) for match in matches_of(sheet, windows[0]))


def is_within(sheet: Sheet, windows: list[Json], match: Match) -> bool:
    """Each game of a series must be."""
    games = sheet.timetable.games(match.place.date)
    return all(any(allows(sheet, entry, match, day) for entry in windows) for day in games)


def off_home_dates(sheet: Sheet, team: Json) -> int:
    """A day that is agreed in `postponed` need not be one."""

    def is_allowed(match: Match) -> bool:
        own = (e for e in sheet.postponements.entries if sheet.postponements.selects(e, match[:3]))
        return match.day in team["home-dates"] or any(
            e.get("to", "")[:10] == match.day for e in own
        )

    hosted = (match for match in sheet.outings[team["name"]] if match.home == team["name"])
    return sum(not (match.to_be_arranged or is_allowed(match)) for match in hosted)


def owner(sheet: Sheet, entry: Json) -> tuple[str, str]:
    key = next(key for key in ("referee", "team", "ground") if key in entry)
    return key, sheet.ground(entry[key]) if key == "ground" else entry[key]


def matches_of(sheet: Sheet, entry: Json) -> list[Match]:
    key, name = owner(sheet, entry)
    if key == "ground":
        own = [match for match in sheet.matches if match.ground == name]
    else:
        own = (sheet.duties if key == "referee" else sheet.outings)[name]
    return [match for match in own if not match.to_be_arranged]


def barred_with(sheet: Sheet, entry: Json) -> list[Match]:
    """Its owner's matches, and the duties of a team that is on duty."""
    is_on_duty = "team" in entry and "penalty" not in entry and entry["team"] in sheet.referees
    return matches_of(sheet, entry) + (sheet.duties[entry["team"]] if is_on_duty else [])


def is_broken(sheet: Sheet, absence: Json) -> bool:
    """Whether it bars a match or a duty that its owner has."""
    return any(bars(sheet, absence, match) for match in barred_with(sheet, absence))


def matches_during(sheet: Sheet, absence: Json) -> int:
    return sum(bars(sheet, absence, match) for match in matches_of(sheet, absence))


def is_at_the_hour_declined(sheet: Sheet, entry: Json, duty: Match) -> bool:
    """Whoever hands a match back gets no other at that hour."""
    sides = entry["home"], entry["away"]
    meetings = [match for match in sheet.outings[entry["home"]] if match.pair == set(sides)]
    meet_once = not sheet.shape.listed and sheet.shape.meetings(*sides)[1] == 1
    declined = [match for match in meetings if meet_once or match[1:3] == sides]
    return any(
        match.round in entry.get("rounds", [match.round])
        and ("dates" not in entry or is_in_period(sheet, {"dates": entry["dates"]}, match))
        and sheet.timings.overlap(match, duty)
        for match in declined
    )


def in_its_hours(entry: Json, match: Match, holds: dict[str, bool]) -> bool:
    """`holds` says which of the entry's `before` and `after` the match meets."""
    if "times" in entry and not among(match.place.start, entry["times"]):
        return False
    both_ends = len(holds) == 2 and entry["before"] <= entry["after"]
    return (any if both_ends else all)(holds.values())


def limits(entry: Json) -> dict[str, int]:
    return {key: minute(entry[key]) for key in ("before", "after") if key in entry}


def bars(sheet: Sheet, entry: Json, match: Match) -> bool:
    if "home" in entry:
        return is_at_the_hour_declined(sheet, entry, match)
    if not (is_in_period(sheet, entry, match) and match.place.start):
        return is_in_period(sheet, entry, match)
    start, length = minute(match.place.start), sheet.when(match).minutes
    holds = {
        key: start < limit if key == "before" else start + length > limit
        for key, limit in limits(entry).items()
    }
    return in_its_hours(entry, match, holds)


def allows(sheet: Sheet, entry: Json, match: Match, date: str) -> bool:
    is_then = has_game(sheet, entry, match, date)
    if not (is_then and match.place.start):
        return is_then and not {"times", "before", "after"} & set(entry)
    start, length = minute(match.place.start), sheet.when(match).minutes
    holds = {
        key: start + length <= limit if key == "before" else start >= limit
        for key, limit in limits(entry).items()
    }
    return in_its_hours(entry, match, holds)
