"""Puts a league together around a season that it allows."""

import copy
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from random import Random

from planting.pairings import Stuck
from planting.timed_rules import TimedRuleWriter
from scoring import structure
from scoring.enumeration import Enumeration, Spent
from scoring.league_file import written_out
from scoring.postponements import Postponements
from scoring.round_days import round_days
from scoring.schedule import Json, Match
from scoring.score import CAPACITY, demands
from scoring.sheet import Sheet, Unsettled

from . import calendars, mishaps, seasons
from .dice import Dice
from .pins import pin
from .spelling import respell


@dataclass
class Witness:
    """A season, as the writer of rules takes it."""

    rng: Random
    league: Json
    matches: list[Match]
    teams: list[str]
    referees: list[str]
    symmetric: bool = False
    costly: bool = False
    style: str = "referees"


def draw_league(dice: Dice, series: int = 1) -> Json:
    while True:
        with suppress(Stuck, Unsettled):
            return attempt(dice, series)


def attempt(dice: Dice, series: int) -> Json:
    league = seasons.bare_league(dice)
    league["season"] |= {"series": series} if series > 1 else {}
    if dice.chance(0.08) and league["season"].get("round-robin", True):
        seasons.add_knockout(dice, league)
    calendars.add_calendar(dice, league)
    if dice.chance(0.7):
        seasons.add_referees(dice, league)
    sheet = any_season(dice, league)
    is_daily = len({(m.day, team) for m in sheet.matches for team in m.pair}) == 2 * len(
        sheet.matches
    )
    if sheet.shape.listed and "dates" in league and is_daily and dice.chance(0.3):
        calendars.keep_only_days(league, sheet)
        sheet = any_season(dice, league)
    elif "dates" in league and dice.chance(0.35):
        calendars.add_own_places(dice, league, sheet)
        sheet = any_season(dice, league)
    for _ in range(dice.choice([0, 0, 0, 1, 1, 2])):
        dice.choice(mishaps.BEFORE_THE_DRAW)(mishaps.Moment(dice, league, sheet, 0, sheet.matches))
        sheet = any_season(dice, league)
    if not all(is_about_a_match(sheet, entry) for entry in sheet.postponements.entries):
        raise Stuck
    if all("round" in entry or "date" not in entry for entry in league["fixture"]):
        pin(dice, league, sheet)
    add_rules(dice, league, sheet.matches)
    if dice.chance(0.3):
        harden(dice, league)
    respell(dice, league)
    return league


def is_about_a_match(sheet: Sheet, postponement: Json) -> bool:
    late = (match for match in sheet.matches if sheet.when(match).is_postponed)
    postponements = sheet.postponements
    earlier = postponements.entries[: postponements.entries.index(postponement)]

    def could_be_on_its_day(match: Match) -> bool:
        before = Postponements({"postponed": earlier}, sheet.timetable).options(match[:3])
        return any(postponements.is_lost(postponement, place.date) for place in before)

    return any(postponements.selects(postponement, m[:3]) and could_be_on_its_day(m) for m in late)


def any_season(dice: Dice, league: Json, steps: int = 6000) -> Sheet:
    """One that keeps the absences of referees, home dates and the capacity of grounds."""
    written = written_out(league)
    shape = Sheet(written, []).shape
    if any(
        shape.round_count(label) > shape.last_round(own[0]) for label, own in shape.members.items()
    ):
        raise Stuck
    if 0 < len(list(islice(round_days(written["dates"]), 13))) < len(shape.rounds):
        raise Stuck
    if len(shape.rounds) > 12 or not all(
        any(t in pair for pair in shape.pairings) for t in shape.division
    ):
        raise Stuck
    enumeration = Enumeration(Sheet(written, []), dice, steps)
    hard = [demand for demand in demands(enumeration.sheet) if demand.price is None]
    of_grounds = [d for d in hard if d.entry is CAPACITY or "home-dates" in d.entry]
    enumeration.absences = [demand for demand in hard if "referee" in demand.entry]
    with suppress(Spent):
        for _, draw in enumeration.draws():
            for _, fixture in islice(enumeration.fixtures(draw), 3):
                if fixture.matches and not any(d.units(fixture) for d in of_grounds):
                    for sheet in enumeration.staffed(fixture):
                        return sheet
    raise Stuck


def add_rules(dice: Dice, league: Json, matches: list[Match]) -> None:
    written = written_out(league)
    sheet, absences = Sheet(written, matches), len(written["unavailable"])
    if any(structure.faults(sheet)):
        raise Stuck
    writer = TimedRuleWriter(
        Witness(dice, written, matches, list(sheet.teams), list(sheet.referees))
    )
    for _ in range(dice.choice([0, 0, 1, 2])):
        writer.add_absence()
    for _ in range(dice.choice([1, 2, 3, 4])):
        writer.add_rule()
    writer.add_objective()
    league["unavailable"] += written["unavailable"][absences:]
    league |= {
        key: copy.deepcopy(written.get(key, [])) for key in ("rules", "available", "objective")
    }


def harden(dice: Dice, league: Json) -> None:
    """So that some leagues are infeasible."""
    for entry in league["rules"] + league["unavailable"]:
        if dice.chance(0.7):
            entry.pop("penalty", None)
        least = 1 if entry.get("kind") in ("daily-duties", "max-run") else entry.get("min", 0)
        if dice.chance(0.4) and entry.get("max", 0) > least:
            entry["max"] -= 1
