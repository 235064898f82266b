"""A random schedule, and a league without rules that it belongs to."""

from collections import Counter
from itertools import combinations, product
from random import Random

from scoring.meetings import MIRRORS
from scoring.schedule import Json, Match, write_match

from .rounds import Rounds, listed_rounds, round_robins

# So far ahead that no match is over by today's date.
FIRST_DAY = "2077-08-14"


class Season:
    def __init__(self, rng: Random) -> None:
        self.rng = rng
        self.style = rng.choice(["fixture"] * 4 + ["referees"] * 4 + ["tours"])
        self.symmetric = rng.random() < 0.3  # Rules that name nobody leave symmetries to break.
        self.costly = rng.random() < 0.15
        self.wide = rng.random() < 0.1  # More rounds or referees than fit in a word, or many teams.
        self.league: Json = {
            "season": {},
            "rules": [],
            "unavailable": [],
            "fixture": [],
            "objective": {},
        }
        self.matches: list[Match] = []
        self.referees: list[str] = []
        self.plant()

    def plant(self) -> None:
        rng = self.rng
        self.divide(self.draw_sizes())
        self.listed = rng.random() < 0.15
        if self.listed:
            self.plant_listed_matches()
        else:
            self.plant_round_robins()
        if self.style != "fixture":
            self.plant_crews()
        self.add_cities_and_levels()
        self.league["dates"] = {"start": FIRST_DAY}
        if rng.random() < 0.3:
            self.share_a_ground()
        self.decide_matches()

    def draw_sizes(self) -> list[int]:
        """Of the divisions."""
        rng = self.rng
        sizes = [rng.choice([5, 6, 6, 6, 6, 7, 8, 8, 9, 10, 12])]
        if rng.random() < 0.3:
            sizes = rng.choice([[4, 4], [6, 4], [4, 3], [6, 2], [5, 4], [6, 6], [4, 4, 3], [3, 5]])
        if self.wide:
            sizes = rng.choice([[4], [4], [3], [6], [14], [18], [30], [16, 16]])
        return sizes

    def divide(self, sizes: list[int]) -> None:
        labels = [f"D{number}" for number, size in enumerate(sizes) for _ in range(size)]
        self.rng.shuffle(labels)
        self.division = {f"T{number}": label for number, label in enumerate(labels)}
        self.teams = list(self.division)
        self.shapes = self.declare_teams()

    def declare_teams(self) -> dict[str, Json]:
        """Returns, for each division, the table of the league that holds its shape."""
        league, labels = self.league, dict.fromkeys(self.division.values())
        if len(labels) == 1:
            league["teams"] = [{"name": team} for team in self.teams]
            return {"D0": league["season"]}
        league["teams"] = [{"name": team, "division": self.division[team]} for team in self.teams]
        league["divisions"] = [{"name": label} for label in labels]
        return {entry["name"]: entry for entry in league["divisions"]}

    def plant_listed_matches(self) -> None:
        rounds, spare = listed_rounds(self.rng, self.teams), self.rng.choice([0, 0, 1])
        self.league["season"].update({"round-robin": False, "spare-rounds": spare})
        self.add_matches(rounds)

    def draw_legs(self, teams: int) -> int:
        rng = self.rng
        count = rng.choice([1, 1, 2, 2, 2, 3, 4] if teams < 8 else [1, 1, 2])
        return max(1, rng.choice([64, 66, 70]) // (teams - 1) * (teams < 8)) if self.wide else count

    def plant_round_robins(self) -> None:
        rng = self.rng
        for label, shape in self.shapes.items():
            teams = [team for team in self.teams if self.division[team] == label]
            count = self.draw_legs(len(teams))
            order = rng.choice(["free", "phased", "mirrored", *MIRRORS])
            spare = rng.choice([0, 0, 0, 1, 2]) * (count if order in MIRRORS else 1)
            shape.update({"legs": count, "order": order})
            shape["spare-rounds"] = 0 if self.style == "tours" else spare
            self.add_matches(round_robins(rng, teams, shape))

    def add_matches(self, rounds: Rounds) -> None:
        self.matches += [Match(r, *pair) for r, pairs in enumerate(rounds, 1) for pair in pairs]

    def staffing_division(self, match: Match) -> str:
        own = self.division[match.home], self.division[match.away]
        return min(own, key=list(self.shapes).index)

    def plant_crews(self) -> None:
        rng = self.rng
        sizes = {label: rng.choice([1, 1, 1, 2]) for label in self.shapes}
        if len(sizes) > 1 and rng.random() < 0.3:
            sizes[rng.choice(list(sizes))] = 0
        needed: Counter[int] = Counter()
        for match in self.matches:
            needed[match.round] += sizes[self.staffing_division(match)]
        spare = rng.choice([0, 2, 64] if self.wide else [0, 1, 1, 2, 3]) * (self.style != "tours")
        self.referees = [f"R{number}" for number in range(max(*needed.values(), 2) + spare)]
        self.league["referees"] = [{"name": referee} for referee in self.referees]
        self.appoint(sizes)
        for label, shape in self.shapes.items():
            shape["referees-per-match"] = sizes[label]
            crews = [m.crew for m in self.matches if self.staffing_division(m) == label]
            if sizes[label] and crews and rng.random() < 0.3:
                seats = enumerate(zip(*crews, strict=True))
                shape["roles"] = [{"name": f"S{n}", "referees": sorted(set(s))} for n, s in seats]

    def appoint(self, crew_sizes: dict[str, int]) -> None:
        """Those who have worked least, and not yet with these teams, make for tight rules."""
        seen: Counter[str | tuple[str, str]] = Counter()
        busy: set[tuple[str, int]] = set()
        care = self.rng.choice([0, 1, 5])
        self.matches.sort()
        for at, match in enumerate(self.matches):
            wear = {
                r: care * (seen[r] + seen[r, match.home] + seen[r, match.away]) + self.rng.random()
                for r in self.referees
                if (r, match.round) not in busy
            }
            size = crew_sizes[self.staffing_division(match)]
            crew = tuple(sorted(sorted(wear, key=wear.__getitem__)[:size]))
            busy.update((r, match.round) for r in crew)
            seen.update(crew)
            seen.update(product(crew, (match.home, match.away)))
            self.matches[at] = match._replace(crew=crew)

    def add_cities_and_levels(self) -> None:
        rng, league = self.rng, self.league
        cities = [f"C{number}" for number in range(rng.choice([2, 3, 5, 12]))]
        league["cities"] = [{"name": city} for city in cities]
        far, step = rng.choice([3, 40, 900]), rng.choice([1, 1, 4])
        league["distances"] = [
            {"between": list(two), "km": rng.randint(0, far * step) / step}
            for two in combinations(cities, 2)
        ]
        scales: list[list[float]] = [[1, 2], [1, 2, 3, 4, 5], [1, 1.5, 2.25, 4]]
        grades = rng.choice(scales)
        for team in league["teams"]:
            team.update(city=rng.choice(cities), level=rng.choice(grades))
        for referee in league.get("referees", []):
            referee.update(city=rng.choice(cities), quality=rng.choice(grades))
        league["season"]["match-level"] = rng.choice(["max", "mean"])

    def share_a_ground(self) -> None:
        def busiest(tenants: list[str]) -> int:
            used = Counter(match.round for match in self.matches if match.home in tenants)
            return max(used.values(), default=1)

        rng = self.rng
        drawn = [rng.sample(self.teams, rng.choice([2, 2, 3])) for _ in range(20)]
        tenants = min(drawn, key=busiest)
        city = rng.choice(self.league["cities"])["name"]
        self.league["grounds"] = [
            {"name": "G", "matches-per-round": busiest(tenants), "city": city}
        ]
        for team in self.league["teams"]:
            if team["name"] in tenants:
                team["ground"] = "G"

    def share_to_decide(self) -> float:
        """Enough of a large season for a proof to be in reach."""
        rng = self.rng
        share = rng.choice([0, 0, 0.3, 0.6, 0.8, 1] if len(self.matches) < 32 else [0, 0.6, 0.8, 1])
        if self.symmetric and rng.random() < 0.7:
            share = 0
        if self.style == "tours":
            return 1
        return rng.choice([0.85, 0.95, 1]) if self.wide else share

    def decide_matches(self) -> None:
        rng, share = self.rng, self.share_to_decide()
        by_round, staffed = rng.random() < 0.5, rng.choice([0, 0, 0.3, 0.8])
        if self.symmetric or (self.style == "tours" and rng.random() < 0.7):
            staffed = 0
        last = max(match.round for match in self.matches)
        most_games = max(Counter(t for m in self.matches for t in (m.home, m.away)).values())
        for match in self.matches:
            sets_length = self.listed and match.round == last > most_games
            if sets_length or (match.round <= share * last if by_round else rng.random() < share):
                crew = tuple(r for r in match.crew if rng.random() < staffed)
                self.league["fixture"].append(write_match(match._replace(crew=crew)))
            elif self.listed:
                self.league["fixture"].append({"home": match.home, "away": match.away})
