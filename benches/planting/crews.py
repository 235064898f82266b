"""Random crews for matches that have times and places, and the referees that they need."""

from random import Random

from scoring.schedule import Json, Match
from scoring.sheet import Sheet


class Crews:
    def __init__(self, rng: Random, league: Json, matches: list[Match]) -> None:
        self.rng, self.league, self.matches = rng, league, matches
        self.teams = [team["name"] for team in league["teams"]]
        self.players = rng.choice([0, 0, 0.4])
        self.plays_for: dict[str, list[str]] = {}
        self.duties: dict[str, list[Match]] = {}

    def plant(self, tables: list[Json], one_a_round: bool) -> list[Match]:
        """`tables` are those of the league that may say what a crew is."""
        rng, season = self.rng, self.league["season"]
        if rng.random() < 0.15:
            season["duty-teams"] = True
            self.plays_for = {team: [team] for team in self.teams}
            self.duties = {team: [] for team in self.teams}
        if one_a_round and "slots" in self.league:
            season["duties-per-round"] = 1
        elif not one_a_round and rng.random() < 0.4:
            season["duties-per-round"] = rng.choice([1, 2, 2, 3])
        for table in tables:
            table["referees-per-match"] = rng.choice(
                [1, 1, 2, 2, 3] + [0] * (table is not tables[0])
            )
        for _ in range(rng.randrange(3) if self.duties else 2):
            self.hire()
        matches = self.appointed(Sheet(self.league, self.matches))
        for _ in range(rng.choice([0, 0, 1, 2])):
            self.hire()
        shape = Sheet(self.league, matches).shape
        for table in tables:
            if table["referees-per-match"] and rng.random() < 0.5:
                own = [
                    m
                    for m in matches
                    if table.get("name") in (None, shape.staffing_division(*m[1:3]))
                ]
                self.add_roles(table, own)
        return matches

    def hire(self) -> str:
        rng, referees = self.rng, self.league.setdefault("referees", [])
        name = f"R{len(referees)}"
        teams = rng.sample(self.teams, rng.choice([1, 1, 2])) if rng.random() < self.players else []
        referees.append({"name": name} | ({"plays-for": teams} if teams else {}))
        self.plays_for[name], self.duties[name] = teams, []
        return name

    def is_free(self, sheet: Sheet, referee: str, match: Match) -> bool:
        own, teams = self.duties[referee], self.plays_for[referee]
        games = [game for team in teams for game in sheet.outings[team]]
        in_round = sum(sheet.when(duty).round == sheet.when(match).round for duty in own)
        is_busy = any(sheet.timings.overlap(other, match) for other in own + games)
        return in_round < sheet.duties_per_round and not is_busy

    def appointed(self, sheet: Sheet) -> list[Match]:
        """Even loads, and referees who stay at one ground, make for tight rules."""
        rng, matches = self.rng, []
        evenness, loyalty = rng.choice([0, 1, 5]), rng.choice([0, 100])

        def wear(referee: str, match: Match) -> float:
            own = self.duties[referee]
            moves = any(duty.day == match.day and duty.ground != match.ground for duty in own)
            return evenness * len(own) + loyalty * moves + rng.random()

        for match in sheet.matches:
            size = len(sheet.shape.seats(match.home, match.away))
            while len(free := [r for r in self.duties if self.is_free(sheet, r, match)]) < size:
                self.hire()
            crew = sorted(free, key=lambda referee: wear(referee, match))[:size]
            matches.append(match._replace(crew=tuple(sorted(crew) if evenness else crew)))
            for referee in crew:
                self.duties[referee].append(match)
        return matches

    def add_roles(self, table: Json, matches: list[Match]) -> None:
        size = table.pop("referees-per-match")
        seats = {"Plate": slice(0, 1), "Base": slice(1, size)}
        table["roles"] = []
        for name, own in list(seats.items())[:size]:
            role: Json = {"name": name, "count": own.stop - own.start}
            if matches and self.rng.random() < 0.4:
                role["referees"] = sorted({r for match in matches for r in match.crew[own]})
            table["roles"].append(role)
