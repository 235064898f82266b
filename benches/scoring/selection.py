"""Which matches a rule counts."""

from collections.abc import Collection

from .clock import among, weekday
from .schedule import Json, Match
from .sheet import Sheet

KEYS_OF_TIME_AND_PLACE = {"rounds", "dates", "weekdays", "times", "grounds", "courts"}


def has_sides(
    sheet: Sheet, rule: Json, teams: Collection[str] | None, home: str, away: str
) -> bool:
    """`teams` stands for the rule's own key, which a rule may take one team at a time."""
    both = rule.get("between")
    hosts, visitors = rule.get("home", both), rule.get("away", both)
    is_knockout = home not in sheet.teams or away not in sheet.teams
    if is_knockout and (rule["kind"] == "games" or hosts is not None or visitors is not None):
        return False
    if hosts is not None and home not in hosts or visitors is not None and away not in visitors:
        return False
    if "stages" in rule and sheet.shape.stage(home, away) not in rule["stages"]:
        return False
    ways = {"home": [(home, away)], "away": [(away, home)], "any": [(home, away), (away, home)]}
    by_ground = rule["kind"] == "duties" and rule.get("each-ground")
    return any(
        (teams is None or own in teams) and other in rule.get("against", [other])
        for own, other in ways[rule.get("venue", "home" if by_ground else "any")]
    )


def is_in_period(sheet: Sheet, entry: Json, match: Match) -> bool:
    """By `rounds`, `dates` and `weekdays`. One game of a series is enough."""
    games = sheet.timetable.games(match.place.date)
    return any(has_game(sheet, entry, match, date) for date in games)


def has_game(sheet: Sheet, entry: Json, match: Match, date: str) -> bool:
    timing = sheet.when(match)
    if "weekdays" in entry and not (date and weekday(date) in entry["weekdays"]):
        return False
    if "rounds" not in entry and "dates" not in entry:
        return True
    rounds = entry.get("rounds", ())
    return (timing.first in rounds and timing.last in rounds) or among(date, entry.get("dates", ()))


def has_time_and_place(sheet: Sheet, rule: Json, match: Match) -> bool:
    if match.to_be_arranged:
        return not KEYS_OF_TIME_AND_PLACE & rule.keys()
    place = match.place
    return (
        is_in_period(sheet, rule, match)
        and ("times" not in rule or among(place.start, rule["times"]))
        and place.court in rule.get("courts", [place.court])
        and match.ground in rule.get("grounds", [match.ground])
    )


def selected(sheet: Sheet, rule: Json, matches: list[Match]) -> list[Match]:
    return [
        match
        for match in matches
        if has_sides(sheet, rule, rule.get("teams"), match.home, match.away)
        and has_time_and_place(sheet, rule, match)
    ]


def chosen_rounds(sheet: Sheet, rule: Json, by_weekday: bool = True) -> list[int]:
    """A round is chosen by any day that it offers."""

    def has_a_day(round_: int) -> bool:
        if "dates" not in rule and not (by_weekday and "weekdays" in rule):
            return round_ in rule.get("rounds", [round_])
        days = {game for day in sheet.days_of(round_) for game in sheet.timetable.games(day)}
        if by_weekday and "weekdays" in rule:
            days = {day for day in days if weekday(day) in rule["weekdays"]}
        if round_ in rule.get("rounds", [] if "dates" in rule else [round_]):
            return bool(days)
        return any(among(day, rule.get("dates", [])) for day in days)

    return [r for r in sheet.rounds if has_a_day(r)]
