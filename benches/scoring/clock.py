"""Days and times of day, as league files write them."""

import datetime
from collections.abc import Iterable
from functools import cache

WEEKDAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]
MINUTES_A_DAY = 24 * 60


@cache
def day_number(date: str) -> int:
    return datetime.date.fromisoformat(date).toordinal()


def days_after(date: str, days: int) -> str:
    return str(datetime.date.fromordinal(day_number(date) + days))


def game_days(first: str, series: int) -> list[str]:
    return [days_after(first, n) for n in range(series)] if first and series > 1 else [first]


@cache
def weekday(date: str) -> str:
    return WEEKDAYS[datetime.date.fromisoformat(date).weekday()]


def on_or_after(date: str, wanted: str | None) -> str:
    if not wanted or not date:
        return date
    return days_after(date, (WEEKDAYS.index(wanted) - WEEKDAYS.index(weekday(date))) % 7)


@cache
def minute(time: str) -> int:
    hours, minutes = time.split(":")
    return 60 * int(hours) + int(minutes)


def time_at(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def among(value: str, items: Iterable[str]) -> bool:
    """Whether a day or a time is listed, alone or in a range. Both sort as they are written."""
    ranges = (item.split("..") for item in items)
    return bool(value) and any(ends[0] <= value <= (ends[-1] or value) for ends in ranges)
