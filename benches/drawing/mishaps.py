"""What can happen to a season: each function writes one thing into the league file.

It is given the season so far and the last round that is over, and says whether it applied.
"""

from collections.abc import Callable
from typing import NamedTuple

from scoring.clock import WEEKDAYS, days_after
from scoring.schedule import OPEN, Json, Match
from scoring.sheet import Sheet

from .calendars import STARTS
from .dice import Dice
from .seasons import CITIES


class Moment(NamedTuple):
    dice: Dice
    league: Json
    sheet: Sheet
    played: int
    to_come: list[Match]

    def add(self, key: str, entry: Json) -> bool:
        self.league.setdefault(key, []).append(entry)
        return True

    def match(self) -> Match:
        return self.dice.choice(self.to_come)

    def later_round(self) -> int:
        return self.dice.randint(min(self.played + 1, self.sheet.rounds[-1]), self.sheet.rounds[-1])

    def later_day(self, match: Match) -> str:
        last = self.sheet.timetable.games(match.day)[-1]
        rounds = [day for day in self.sheet.timetable.rounds_on if day > last]
        days = [days_after(last, self.dice.choice([1, 2, 3, 9, 16, 60])), *rounds[:1]]
        lost = {entry.get("date") for entry in self.league.get("postponed", [])}
        day = days[0] if self.dice.chance(0.75) else days[-1]
        return days_after(day, 100) if lost & {*self.sheet.timetable.games(day)} else day

    def sides(self, match: Match) -> Json:
        named = self.sheet.tenure.named(match, self.sheet.when(match))
        return {"home": named.home, "away": named.away}


def postpone(now: Moment) -> bool:
    dice, sheet = now.dice, now.sheet
    again = [match for match in now.to_come if sheet.when(match).is_postponed]
    match = dice.choice(again) if again and dice.chance(0.4) else now.match()
    if not match.place.date:
        return False
    sides, own = now.sides(match), sheet.timetable.entries.get(match[:3], {})
    games = sheet.timetable.games(match.day)
    day = dice.choice(games) if len(games) > 1 else match.day
    forms: list[Json] = [
        sides | {"round": match.round},
        {"date": day},
        sides | {"date": day},
    ]
    if not sheet.when(match).is_postponed:
        forms += [{"round": match.round}, {"round": match.round, "home": sides["home"]}]
        forms += [{"round": match.round, "teams": [sides["away"]]}] * (match.away in sheet.teams)
    if not sheet.shape.listed and match[1:3] in sheet.shape.pairings:
        forms += [sides] * 3 * (sheet.shape.meetings(match.home, match.away) == (2, 2))
    forms += [{"id": own.get("id")}] * 4 * ("id" in own)
    entry = dice.choice(forms)
    if dice.chance(0.35):
        entry = entry | {"to": now.later_day(match) + dice.choice(["", f" {dice.choice(STARTS)}"])}
    elif dice.chance(0.75):
        reserve = {now.later_day(match) for _ in range(2)}
        now.league["dates"]["reserve"] = sorted({*now.league["dates"].get("reserve", []), *reserve})
    return now.add("postponed", entry)


def withdraw(now: Moment) -> bool:
    dice, sheet = now.dice, now.sheet
    staying = [
        t for t in sheet.teams if t not in {*sheet.tenure.part_timers, *sheet.tenure.successors}
    ]
    if len(staying) < 3:
        return False
    entry = {"team": dice.choice(staying), "after": now.later_round() - 1}
    if dice.chance(0.4) and not (sheet.tenure.successors or now.league["season"].get("duty-teams")):
        entry["replaced-by"] = "Hazel"
        own = {"ground": (0.7, "Hazel Park"), "kick-off": (0.3, dice.choice(STARTS))}
        own["city"] = (0.8, sheet.teams[entry["team"]]["city"])
        own["day"] = (0.3 * (not sheet.timetable.nights_are_rounds), dice.choice(WEEKDAYS[:3]))
        if "dates" in now.league and dice.chance(0.5):
            now.add("teams", {"name": "Hazel"} | dice.keys(dict(own)))
    return now.add("withdrawn", entry)


def add_team(now: Moment) -> bool:
    shape, model = (
        now.sheet.shape,
        now.dice.choice([t for t in now.league["teams"] if t["name"] in now.sheet.teams]),
    )
    settings = shape.settings[shape.division[model["name"]]]
    legs = shape.legs[model["name"]]
    starts = [leg[0] for leg in legs if leg[0] > max(now.played, 1)]
    is_plain = not (
        shape.listed or shape.crossover or shape.barred or shape.joins or shape.knockouts
    )
    dates = now.sheet.timetable.dates
    if "end" in dates:
        has_room = len(legs[-1]) > len(shape.members[shape.division[model["name"]]])
        starts = [r for r in legs[-1][:3] if r > max(now.played, 1) and has_room]
    if not (starts and is_plain) or "list" in dates or "games" in settings:
        return False
    own = {key: model[key] for key in ("division", "level", "city") if key in model}
    return now.add("teams", {"name": "Ivy", "joins": now.dice.choice(starts)} | own)


def appointed(now: Moment) -> tuple[str, Match] | None:
    own = {referee["name"] for referee in now.league.get("referees", [])}
    duties = [(r, m) for m in now.sheet.real(now.to_come) for r in m.crew if r in own - {OPEN}]
    return now.dice.choice(duties) if duties else None


def decline(now: Moment) -> bool:
    if not (duty := appointed(now)):
        return False
    referee, match = duty
    is_only = sum(other[1:3] == match[1:3] for other in now.sheet.matches) == 1
    rounds = {} if is_only else {"rounds": [match.round]}
    return now.add("unavailable", {"referee": referee} | now.sides(match) | rounds)


def lose_referee(now: Moment) -> bool:
    if not (duty := appointed(now)):
        return False
    referee, match = duty
    periods: list[Json] = [{"rounds": [f"{now.later_round()}-"]}, {"rounds": [match.round]}]
    periods += [{"dates": [match.day]}] * bool(match.place.date)
    return now.add("unavailable", {"referee": referee} | now.dice.choice(periods))


def add_referee(now: Moment) -> bool:
    if not now.sheet.referees or "Pia" in now.sheet.referees:
        return False
    quality = now.league["referees"][0]["quality"]
    own = {"name": "Pia", "quality": quality, "city": now.dice.choice(CITIES)}
    return now.add("referees", own | {"joins": now.later_round()})


def close_or_excuse(now: Moment) -> bool:
    """A ground or a team cannot have a match, which may be one that has been played."""
    match = now.dice.choice(now.sheet.matches) if now.dice.chance(0.2) else now.match()
    if not match.place.date or not now.sheet.real([match]):
        return False
    known = {entry.get("ground") for key in ("teams", "slots") for entry in now.league.get(key, [])}
    owners = [{"team": match.away}] + [{"ground": match.ground}] * (match.ground in known)
    return now.add("unavailable", now.dice.choice(owners) | {"dates": [match.day]})


def add_holiday(now: Moment) -> bool:
    dates, day = now.league.get("dates", {}), now.sheet.timetable.day_of(now.later_round())
    over = [match.day for match in now.sheet.matches if match not in now.to_come]
    over += [now.sheet.timetable.day_of(now.played)] if now.played else []
    over += [entry["date"] for entry in now.league.get("postponed", []) if "date" in entry]
    over += [day] * any(entry.get("date") == day for entry in now.league["fixture"])
    if "start" not in dates or "end" in dates or day <= max(over, default=""):
        return False
    dates["holidays"] = [*dates.get("holidays", []), day]
    return True


def move_house(now: Moment) -> bool:
    """A team has a new kick-off, or a ground for the first time."""
    team = now.dice.choice(now.league["teams"])
    if "dates" not in now.league or "minutes" not in now.league["dates"]:
        return False
    is_named = any(entry.get("ground") == team["name"] for entry in now.league["unavailable"])
    if "ground" in team or is_named:
        team["kick-off"] = now.dice.choice(STARTS)
    else:
        team["ground"] = f"{team['name']} Field"
    return True


Mishap = Callable[[Moment], bool]
# One that is repeated is drawn more often.
BEFORE_THE_DRAW: list[Mishap] = [
    *[postpone] * 3,
    *[withdraw] * 2,
    decline,
    lose_referee,
    add_referee,
]
UNDER_WAY = [*BEFORE_THE_DRAW, postpone, lose_referee, add_team, close_or_excuse]
UNDER_WAY += [add_holiday, move_house]
