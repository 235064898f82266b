#!/usr/bin/env python3
"""Print a league that plays at central venues, with invented data.

    generate_halls.py hall > league.toml
    generate_halls.py city --teams 120 --divisions 12 --seed 7 --wishes > league.toml

A size names a set of numbers, and each option replaces one of them. Starts are shared evenly, and
so are the referees' loads. Absences are drawn only where counting leaves room for them.
"""

import argparse
import datetime
import sys
from collections import Counter
from math import ceil
from random import Random
from typing import NamedTuple

from generate import as_toml

FIRST_DAY = datetime.date(2027, 9, 7)
LAST_HOUR = 21


class Size(NamedTuple):
    teams: int
    divisions: int
    venues: int
    courts: int  # At each venue.
    times: int
    referees: int

    @property
    def matches_a_day(self) -> int:
        return sum(teams // 2 for teams in self.division_sizes())

    @property
    def daily_cap(self) -> int:
        """The least that leaves a referee to spare, but 3 where there are more times than that."""
        caps = range(max(min(3, self.times - 1), 1), self.times)
        return next((cap for cap in caps if self.referees_needed(cap) < self.referees), self.times)

    def division_sizes(self) -> list[int]:
        return [(self.teams + number) // self.divisions for number in range(self.divisions)]

    def referees_needed(self, cap: int) -> int:
        """On one day, with the matches spread over the venues and nobody changing venue."""
        loads = [(self.matches_a_day + number) // self.venues for number in range(self.venues)]
        return sum(ceil(load / cap) for load in loads)

    def fault(self) -> str | None:
        if min(self) < 1 or self.times > LAST_HOUR - 7:
            return f"every number must be at least 1, and the times at most {LAST_HOUR - 7}"
        if self.teams < 4 * self.divisions:
            return "a division needs 4 teams"
        if self.matches_a_day > self.venues * self.courts * self.times:
            return f"a round needs {self.matches_a_day} slots"
        if self.referees < (needed := self.referees_needed(self.daily_cap)):
            return f"a round needs {needed} referees"
        return None


SIZES = {
    "club": Size(16, 2, 1, 3, 3, 5),
    "hall": Size(48, 4, 1, 6, 4, 9),
    "town": Size(72, 6, 3, 4, 4, 18),
    "borough": Size(120, 12, 5, 4, 4, 32),
    "city": Size(200, 20, 10, 3, 4, 60),
    "ten-halls": Size(480, 40, 10, 6, 4, 90),
}


class Halls:
    def __init__(self, size: Size, legs: int, seed: int) -> None:
        self.size, self.legs, self.seed, self.rng = size, legs, seed, Random(seed)
        self.times = [f"{LAST_HOUR + 1 - size.times + step:02}:00" for step in range(size.times)]
        self.referees = [f"Referee {number + 1}" for number in range(size.referees)]
        self.divisions = {
            f"Division {division}": [f"Team {division}.{number + 1}" for number in range(teams)]
            for division, teams in enumerate(size.division_sizes(), 1)
        }
        self.teams = [team for teams in self.divisions.values() for team in teams]
        fewest = min(size.division_sizes())
        weeks = range(legs * (fewest - 1 + fewest % 2))
        self.days = [str(FIRST_DAY + datetime.timedelta(weeks=week)) for week in weeks]

    def rules(self) -> list[dict]:
        games = [self.legs * (teams - 1) for teams in self.size.division_sizes()]
        share = {"min": min(games) // len(self.times), "max": ceil(max(games) / len(self.times))}
        return [
            {"kind": "max-run", "max": 2},
            {"kind": "games", "each-time": True} | share,
            {"kind": "even-duties", "max": 1},
            {"kind": "duties", "per": "day", "max": self.size.daily_cap},
            *([{"kind": "one-ground"}] if self.size.venues > 1 else []),
        ]

    def absences(self) -> list[dict]:
        size, rng = self.size, self.rng
        spare = size.referees - size.referees_needed(size.daily_cap)
        away: Counter[str] = Counter()
        entries: list[dict] = []
        for referee in self.referees:
            day = rng.choice(self.days)
            if away[day] < ceil(spare / 2):
                away[day] += 1
                entries.append({"referee": referee, "dates": [day]})
        if size.daily_cap < size.times:
            # One who misses the first or the last start can still work a full day.
            limited = rng.sample(self.referees, min(size.referees // 4, 2 * spare))
            hours = [{"before": self.times[1]}, {"after": self.times[-1]}]
            entries += [{"referee": name} | hours[at % 2] for at, name in enumerate(limited)]
        if size.times > 2:
            for team in rng.sample(self.teams, size.teams // 4):
                days = sorted(rng.sample(self.days, 2))
                entries.append({"team": team, "dates": days, "before": self.times[1]})
        return entries

    def wishes(self) -> list[dict]:
        """Starts that teams would rather not have on some days, and days off for referees."""
        rng, entries = self.rng, []
        for key, names in [("team", self.teams), ("referee", self.referees)]:
            for name in names:
                wish = {key: name, "dates": sorted(rng.sample(self.days, len(self.days) // 3))}
                hour = {"times": [rng.choice(self.times)]} if key == "team" else {}
                entries.append(wish | hour | {"penalty": rng.choice([1, 2, 5])})
        return entries

    def league(self, objective: str | None, wishes: bool) -> dict:
        size, rng = self.size, self.rng
        courts = [str(number + 1) for number in range(size.courts)]
        league = {
            "format": 1,
            "name": f"{size.teams} teams at central venues, seed {self.seed}",
            "season": {"legs": self.legs},
            "dates": {"start": str(FIRST_DAY), "minutes": 55},
            "teams": [
                {"name": team, "division": division, "level": rng.randint(1, 5)}
                for division, teams in self.divisions.items()
                for team in teams
            ],
            "referees": [{"name": name, "quality": rng.randint(1, 5)} for name in self.referees],
            "slots": [
                {"ground": f"Hall {number + 1}", "courts": courts, "times": self.times}
                for number in range(size.venues)
            ],
            "rules": self.rules(),
            "unavailable": self.absences() + (self.wishes() if wishes else []),
        }
        return league | ({"objective": {objective: 1}} if objective else {})


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("size", choices=SIZES)
    for name in Size._fields:
        parser.add_argument(f"--{name}", type=int)
    parser.add_argument("--legs", type=int, choices=[1, 2], default=2)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--objective", choices=["breaks", "quality-gap", "referee-waiting"])
    parser.add_argument("--wishes", action="store_true", help="add absences with a penalty")
    options = parser.parse_args()
    given = {name: getattr(options, name) for name in Size._fields}
    size = SIZES[options.size]._replace(**{k: v for k, v in given.items() if v is not None})
    if fault := size.fault():
        sys.exit(fault)
    halls = Halls(size, options.legs, options.seed)
    print(as_toml(halls.league(options.objective, options.wishes)))


if __name__ == "__main__":
    main()
