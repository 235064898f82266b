"""A random schedule with times, courts and crews, and a league without rules that it belongs to."""

from contextlib import suppress
from random import Random

from scoring.schedule import Match, write_match
from scoring.shape import Shape

from .crews import Crews
from .pairings import Stuck, partial_season
from .season import Season
from .venues import Venues


def timed_season(rng: Random) -> "TimedSeason":
    while True:
        with suppress(Stuck):
            return TimedSeason(rng)


class TimedSeason(Season):
    def plant(self) -> None:
        rng, league = self.rng, self.league
        self.wide = False
        self.divide(self.draw_sizes())
        partial = rng.random() < (0.65 if len(self.shapes) > 1 else 0.3)
        self.listed = not partial and rng.random() < 0.15
        if partial:
            self.matches = partial_season(rng, league, self.shapes)
        elif self.listed:
            self.plant_listed_matches()
        else:
            self.plant_round_robins()
        self.decide_matches()
        if rng.random() < 0.15:
            self.add_knockouts()
        self.matches = Venues(rng, league, self.matches).plant()
        if self.style != "fixture" or rng.random() < 0.4:
            self.plant_crews()
        self.add_cities_and_levels()
        self.locate_grounds()

    def locate_grounds(self) -> None:
        """Teams of several cities may share a ground, so each that is used gets its own."""
        entries = {entry["name"]: entry for entry in self.league.get("grounds", [])}
        used = (e for key in ("teams", "slots", "fixture") for e in self.league.get(key, []))
        for name in sorted({entry["ground"] for entry in used if "ground" in entry}):
            entries.setdefault(name, {"name": name})["city"] = self.rng.choice(
                self.league["cities"]
            )["name"]
        self.league["grounds"] = list(entries.values())

    def draw_sizes(self) -> list[int]:
        if self.rng.random() < 0.4:
            return self.rng.choice([[4, 4], [3, 3], [4, 3], [6, 2], [5, 4], [4, 4, 3], [2, 3, 3]])
        return [self.rng.choice([3, 4, 4, 4, 5, 5, 6, 6, 6, 7, 8, 10])]

    def draw_legs(self, teams: int) -> int:
        return self.rng.choice([1, 1, 2, 2, 3] if teams < 6 else [1, 1, 2])

    def add_knockouts(self) -> None:
        rng, league = self.rng, self.league
        last = Shape(league).rounds[-1]
        for number in range(rng.randint(1, 3)):
            match = Match(max(last + rng.randint(-2, 2), 1), f"Winner {number}", f"Loser {number}")
            busy = {
                team for other in self.matches if other.round == match.round for team in other.pair
            }
            if (idle := [team for team in self.teams if team not in busy]) and rng.random() < 0.3:
                known = rng.choice(idle)
                match = rng.choice([match._replace(home=known), match._replace(away=known)])
            league.setdefault("placeholders", []).extend(sorted(match.pair - set(self.teams)))
            league["fixture"].append(write_match(match))
            self.matches.append(match)

    def plant_crews(self) -> None:
        rng, league = self.rng, self.league
        by_division = "placeholders" not in league and rng.random() < 0.5
        tables = list(self.shapes.values()) if by_division else [league["season"]]
        crews = Crews(rng, league, self.matches)
        self.matches = crews.plant(tables, one_a_round=self.style == "tours")
        self.referees = list(crews.duties)
        staffed = 0 if self.symmetric else rng.choice([0, 0, 0.3, 0.8])
        planted = {match[:3]: match.crew for match in self.matches}
        for entry in league["fixture"]:
            crew = planted.get((entry.get("round"), entry["home"], entry["away"]), ())
            if kept := [referee for referee in crew if rng.random() < staffed]:
                entry["referees"] = kept
