"""Days, starts, lengths, home nights, home dates and slots."""

from itertools import islice

from planting.pairings import Stuck
from scoring.clock import WEEKDAYS, days_after, on_or_after, weekday
from scoring.round_days import given_round_count, round_days, with_days
from scoring.schedule import Json
from scoring.shape import Shape
from scoring.sheet import Sheet

from .dice import Dice
from .seasons import CITIES, names

# A Monday so far ahead that no match is over by today's date.
FIRST_DAY = "2077-10-04"
STARTS = ["10:00", "18:00", "18:30", "19:00", "20:00", "21:30"]
LENGTHS = [30, 55, 60, 90, 150]


def add_calendar(dice: Dice, league: Json) -> None:
    if dice.chance(0.06):
        return
    dates = league["dates"] = regular_dates(dice)
    if dates.get("interval", 7) < league["season"].get("series", 1):
        raise Stuck
    if "times" not in dates:
        dates |= dice.keys({"kick-off": (0.75, "19:00")})
    dates |= dice.keys({"minutes": (0.8, dice.choice(LENGTHS[:4]))})
    for division in league["divisions"]:
        division |= dice.keys({"minutes": (0.4, dice.choice(LENGTHS))})
    if dice.chance(0.3) and "placeholders" not in league:
        end_by_a_day(dice, league)
    elif dice.chance(0.15) and "weekdays" not in dates:
        list_the_days(dice, league)
    nights = (
        sorted({weekday(day) for day in days_of(league)}) if "weekdays" in dates else WEEKDAYS[:4]
    )
    for team in league["teams"] if dice.chance(0.5) else []:
        has_night = 0.3 * ("times" not in dates)
        team |= dice.keys({"day": (has_night, dice.choice(nights))})
        team |= dice.keys({"kick-off": (0.3, dice.choice(STARTS))})
    if dice.chance(0.2):
        add_home_dates(dice, league)
    if not all(leg for legs in Shape(league).legs.values() for leg in legs):
        raise Stuck
    if dice.chance(0.45):
        add_slots(dice, league, nights)


def keep_only_days(league: Json, sheet: Sheet) -> None:
    """Makes a listed season one whose rounds come from the days of its matches."""
    league["fixture"] = [
        {"home": match.home, "away": match.away, "date": match.day} for match in sheet.matches
    ]
    league["dates"] = {k: v for k, v in league["dates"].items() if k in ("kick-off", "minutes")}
    league["season"].pop("spare-rounds", None)
    for entry in league["teams"] + league.get("slots", []):
        for key in ("home-dates", "rounds"):
            entry.pop(key, None)


def days_of(league: Json) -> list[str]:
    """Of each round."""
    return [day for day, _ in islice(round_days(with_days(league)), len(Shape(league).rounds))]


def regular_dates(dice: Dice) -> Json:
    dates: Json = {"start": FIRST_DAY}
    if dice.chance(0.25):
        dates["weekdays"] = dice.some(WEEKDAYS, 2, 3)
        dates |= dice.keys({"interval": (0.2, 14)})
    else:
        dates["start"] = days_after(FIRST_DAY, dice.choice([0, 0, 0, 2, 5]))
        dates |= dice.keys({"interval": (0.3, dice.choice([1, 1, 3, 14]))})
    second = [day for day, _ in islice(round_days(dates), 2)][1]
    holiday = dice.choice([second, f"{second}..{days_after(second, 3)}"])
    return dates | dice.keys(
        {
            "times": (0.2, dice.some(STARTS[:2] + STARTS[3:], 2, 3)),
            "holidays": (0.2, [holiday]),
            "extra": (0.15, [days_after(second, dice.randint(0, 2))]),
        }
    )


def end_by_a_day(dice: Dice, league: Json) -> None:
    last = days_of(league)[-1]
    for table in (league["season"], *league["divisions"]):
        table.pop("spare-rounds", None)
    league["dates"]["end"] = days_after(
        last, league["season"].get("series", 1) - dice.choice([1, 1, 0, -1])
    )
    while Shape(league).rounds[-1] > (given_round_count(league) or 0):
        # A team that joins late needs more days where the legs are of one length.
        league["dates"]["end"] = days_after(league["dates"]["end"], 1)
    if league["dates"].get("extra", [last])[0] > last:
        del league["dates"]["extra"]


def list_the_days(dice: Dice, league: Json) -> None:
    """Some days hold two rounds, with or without times of their own."""
    dates, days = league["dates"], days_of(league)
    for key in ("start", "interval", "holidays", "extra"):
        dates.pop(key, None)
    if "times" in dates:
        days = list(dict.fromkeys(days))
    elif len(days) > 1 and dice.chance(0.6):
        at = dice.randrange(len(days) - 1)
        times = dice.choice([["", ""], [" 10:00", " 18:00"]])
        days[at : at + 2] = [days[at] + time for time in times]
    dates["list"] = days


def add_home_dates(dice: Dice, league: Json) -> None:
    dates, days = league["dates"], sorted(set(days_of(league)))
    is_weekly = "start" in dates and not {"weekdays", "interval", "extra"} & dates.keys()
    for team in dice.some(league["teams"], 1, 3):
        team.pop("day", None)
        own = dice.some(days, (len(days) + 1) // 2)
        team["home-dates"] = [days_after(day, dice.choice([0, 0, 2]) * is_weekly) for day in own]
    if dice.chance(0.3) and "times" not in dates and "placeholders" not in league:
        for key in dates.keys() - {"kick-off", "minutes"}:
            del dates[key]
        for table in (league["season"], *league["divisions"]):
            table.pop("spare-rounds", None)
        team["home-dates"] = days


def add_slots(dice: Dice, league: Json, nights: list[str]) -> None:
    teams, rounds = names(league), Shape(league).rounds
    is_festival = "times" in league["dates"]
    grounds = dice.choice([["Hall"], ["Hall"], ["Hall", "Gym"], ["", ""], ["", "Hall"]])
    starts = dice.sample(STARTS, len(STARTS))
    league["slots"] = []
    for ground in grounds:
        entry: Json = {"ground": ground} if ground else dice.keys({"matches": (0.5, 2)})
        times = sorted(starts.pop() for _ in range(dice.choice([1, 2, 2])))
        league["slots"].append(
            entry
            | dice.keys(
                {
                    "courts": (0.5 * bool(ground), ["1", "2"]),
                    "times": ((0.3 if is_festival else 0.8) if ground else 1, times),
                    "day": (0.3 * (not is_festival), dice.choice(nights)),
                    "teams": (0.2, dice.sample(teams, 2)),
                    "home": (0.2, dice.sample(teams, 2)),
                    "rounds": (0.15, dice.some(rounds, max(len(rounds) - 1, 1))),
                }
            )
        )
        if ground and dice.chance(0.6):
            league["grounds"].append({"name": ground, "city": dice.choice(CITIES)})


def add_own_places(dice: Dice, league: Json, sheet: Sheet) -> None:
    """Decides some matches of a season, each with a day, a start, a place or a length."""
    for number, match in enumerate(dice.some(sheet.matches, 1, 2)):
        later = sheet.timetable.day_of(min(match.round + 1, sheet.rounds[-1]))
        days = [
            days_after(match.day, dice.choice([1, 2, 9])),
            later,
            on_or_after(match.day, "Sunday"),
        ]
        grounds = ["Town Park", *(team["ground"] for team in league["teams"] if "ground" in team)]
        entry_for(league, *match[:3]).update(
            dice.keys(
                {
                    "date": (0.5, dice.choice(days)),
                    "kick-off": (0.4, dice.choice(STARTS)),
                    "ground": (0.3, dice.choice(grounds)),
                    "court": (0.1, "1"),
                    "minutes": (0.3, dice.choice(LENGTHS)),
                    "id": (0.4, f"M{number}"),
                }
            )
        )


def entry_for(league: Json, round_: int, home: str, away: str) -> Json:
    """The entry of `fixture` that decides a match, which is added if need be."""
    own = [entry for entry in league["fixture"] if (entry["home"], entry["away"]) == (home, away)]
    fitting = [e for e in own if e.get("round") == round_] or [e for e in own if "round" not in e]
    if not fitting:
        fitting = [{"home": home, "away": away}]
        league["fixture"] += fitting
    fitting[0]["round"] = round_
    return fitting[0]
