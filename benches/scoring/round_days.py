"""The day and time of each round, from `[dates]`, `home-dates` or the fixture."""

from collections.abc import Iterator
from heapq import merge
from itertools import count, groupby, takewhile

from .clock import among, days_after, game_days, weekday
from .schedule import Json


def implied_days(league: Json) -> list[str]:
    """Those of a league that has neither a `start` nor a `list`."""
    if {"start", "list"} & league.get("dates", {}).keys():
        return []
    days = {day for team in league["teams"] for day in team.get("home-dates", [])}
    entries = league["fixture"]
    if not days and not league["season"].get("round-robin", True):
        only_dates = all("date" in entry and "round" not in entry for entry in entries)
        days = {entry["date"] for entry in entries if only_dates}
    return sorted(days)


def regular_days(dates: Json) -> Iterator[str]:
    interval = dates.get("interval", 7)
    if "weekdays" in dates:
        steps = (n for n in count() if n // 7 % max(interval // 7, 1) == 0)
        days = (days_after(dates["start"], step) for step in steps)
        days = (day for day in days if weekday(day) in dates["weekdays"])
    else:
        days = (days_after(dates["start"], step * interval) for step in count())
    series, holidays = dates.get("series", 1), dates.get("holidays", [])
    in_time = takewhile(lambda day: game_days(day, series)[-1] <= dates.get("end", "never"), days)
    days = (day for day in in_time if not any(among(g, holidays) for g in game_days(day, series)))
    once_each = (day for day, _ in groupby(merge(days, sorted(dates.get("extra", [])))))
    return takewhile(lambda day: day <= dates.get("end", day), once_each)


def round_days(dates: Json) -> Iterator[tuple[str, str]]:
    """Each round's day and its own time."""
    for entry in dates.get("list") or (regular_days(dates) if "start" in dates else []):
        day, _, own = entry.partition(" ")
        yield from ((day, time) for time in ([own] if own else dates.get("times", [""])))


def with_days(league: Json) -> Json:
    """The league's `[dates]`, with any days that other keys imply, and its `series`."""
    days, season = implied_days(league), league["season"]
    dates = league.get("dates", {}) | {key: season[key] for key in season.keys() & {"series"}}
    return dates | ({"list": days, "end": days[-1]} if days else {})


def given_round_count(league: Json) -> int | None:
    """None where the matches, and not the calendar, say how long the season is."""
    dates = with_days(league)
    return sum(1 for _ in round_days(dates)) if "end" in dates else None
