"""Who may meet and how often, in which rounds, and with what crew."""

from collections import defaultdict
from functools import cached_property
from itertools import accumulate, pairwise, permutations
from math import ceil, lcm

from .round_days import given_round_count, round_days, with_days
from .schedule import Json

# The least and the most.
Range = tuple[int, int]


def shared_out(rounds: int, legs: int) -> list[int]:
    """The last legs take any remainder."""
    return [rounds // legs + (leg >= legs - rounds % legs) for leg in range(legs)]


class Shape:
    def __init__(self, league: Json) -> None:
        self.league, self.season = league, league["season"]
        self.listed = not self.season.get("round-robin", True)
        self.crossover = self.season.get("crossover", 0)
        self.placeholders = set(league.get("placeholders", []))
        self.division = {team["name"]: team.get("division", "") for team in league["teams"]}
        self.joins = {team["name"]: team["joins"] for team in league["teams"] if "joins" in team}
        self.members: dict[str, list[str]] = defaultdict(list)
        for team, label in self.division.items():
            self.members[label].append(team)
        own = {entry["name"]: entry for entry in league.get("divisions", [])}
        self.settings = {label: self.merged(own.get(label, {})) for label in self.members}
        lists = self.season.get("never-meet", [])
        self.barred = {pair for teams in lists for pair in permutations(teams, 2)}
        self.knockouts = [
            e for e in league["fixture"] if {e["home"], e["away"]} & self.placeholders
        ]

    def merged(self, own: Json) -> Json:
        """A division's own key also replaces the season's other way of saying the same."""
        rivals = [{"legs", "games"}, {"roles", "referees-per-match"}]
        dropped = {key for keys in rivals if keys & set(own) for key in keys}
        settings = {key: value for key, value in self.season.items() if key not in dropped} | own
        if "games" in settings or self.listed:
            settings |= {"legs": 1, "order": "free"}
        return {"legs": 2, "order": "phased", "spare-rounds": 0} | settings

    def rivals(self, team: str) -> list[str]:
        own = self.members[self.division[team]]
        return [other for other in own if other != team and (team, other) not in self.barred]

    @cached_property
    def majority(self) -> str | None:
        """The division that has more than half of the teams."""
        large = (d for d, teams in self.members.items() if 2 * len(teams) > len(self.division))
        return next(large, None)

    def outsiders(self, team: str) -> list[str]:
        own = self.division[team]
        return [
            other
            for other, label in self.division.items()
            if label != own and (team, other) not in self.barred
            if self.majority in (None, own, label)
        ]

    def games(self, team: str) -> int:
        """In its division."""
        settings = self.settings[self.division[team]]
        return settings.get("games", settings["legs"] * len(self.rivals(team)))

    def late_teams(self, team: str) -> list[str]:
        """Those that join its division, if that has `games`."""
        label = self.division[team]
        late = [own for own in self.members[label] if own in self.joins]
        return late if "games" in self.settings[label] else []

    def founders(self, team: str) -> list[str]:
        late = self.late_teams(team)
        return [own for own in self.members[self.division[team]] if own not in late]

    def games_in_all(self, team: str) -> Range:
        """With those against a team that joins, and before an odd sum takes one away."""
        games, late = self.games(team), self.late_teams(team)
        extra = sum(games / len(self.rivals(own)) for own in late if own in self.rivals(team))
        return games + int(extra), games + ceil(extra)

    def crossover_games(self, team: str) -> Range:
        if self.division[team] != self.majority:
            return self.crossover, self.crossover
        size = len(self.members[self.division[team]])
        shared = self.crossover * (len(self.division) - size)
        return shared // size, ceil(shared / size)

    def meetings(self, a: str, b: str) -> Range:
        """How often two teams meet, unless the matches are listed."""
        inside = self.division[a] == self.division[b]
        if inside and b in self.rivals(a) and (late := {a, b} & set(self.late_teams(a))):
            shares: list[float] = [self.games(own) / len(self.rivals(own)) for own in late]
        elif inside and b in self.rivals(a) and self.joins.keys() & {a, b}:
            shares = [len(self.shared_legs(a, b))]
        elif inside and b in self.rivals(a):
            founders = self.founders(a)
            odd = sum(map(self.games, founders)) % 2
            shares = [
                (self.games(t) - less) / len(set(self.rivals(t)) & set(founders))
                for t in (a, b)
                for less in (0, odd)
            ]
        elif not inside and self.crossover and b in self.outsiders(a):
            shares = [g / len(self.outsiders(t)) for t in (a, b) for g in self.crossover_games(t)]
        else:
            return 0, 0
        return int(min(shares)), ceil(max(shares))

    def shared_legs(self, a: str, b: str) -> list[list[int]]:
        """Those by whose end two teams of a division have both joined."""
        first = max(self.joins.get(team, 1) for team in (a, b))
        return [leg for leg in self.legs[a] if leg and leg[-1] >= first]

    def mirrors(self, team: str, leg: list[int], following: list[int]) -> bool:
        joins = (self.joins.get(other, 1) for other in self.members[self.division[team]])
        return len(leg) == len(following) and not any(leg[0] < r <= following[-1] for r in joins)

    def stage(self, home: str, away: str) -> str:
        if self.placeholders & {home, away}:
            return "knockout"
        return self.division[home] if self.division[home] == self.division[away] else "crossover"

    @cached_property
    def pairings(self) -> set[tuple[str, str]]:
        """Each host and visitor that may meet, placeholders aside."""
        if self.listed:
            return {
                (e["home"], e["away"]) for e in self.league["fixture"] if e not in self.knockouts
            }
        return {
            (team, other)
            for team in self.division
            for other in self.rivals(team) + (self.outsiders(team) if self.crossover else [])
        }

    def fewest_rounds(self, label: str) -> int:
        settings, teams = self.settings[label], self.members[label]
        if len(teams) < 2:
            return 0
        legs = settings["legs"]
        games = [self.games(team) // legs for team in teams]
        return legs * max(*games, ceil(sum(games) // 2 / (len(teams) // 2)))

    def round_count(self, label: str) -> int:
        teams, spare = list(self.division), self.settings[label]["spare-rounds"]
        if self.listed:
            listed = [entry for entry in self.league["fixture"] if entry not in self.knockouts]
            games = [sum(t in (e["home"], e["away"]) for e in listed) for t in teams]
            return max(*games, *(e.get("round", 0) for e in self.league["fixture"])) + spare
        if not self.crossover:
            return self.fewest_rounds(label) + spare
        busiest = max(self.games(team) + self.crossover_games(team)[1] for team in teams)
        inside = sum(sum(map(self.games, own)) // 2 for own in self.members.values())
        across = self.crossover * len(teams) // 2
        if self.majority is not None:
            across = self.crossover * (len(teams) - len(self.members[self.majority]))
        full = ceil((inside + across) / (len(teams) // 2))
        fewest = max(busiest, full, *map(self.fewest_rounds, self.members))
        mirrored = [
            s["legs"] for s in self.settings.values() if s["order"] not in ("free", "phased")
        ]
        return ceil(fewest / lcm(*mirrored)) * lcm(*mirrored) + spare

    def leg_lengths(self, label: str) -> list[int]:
        settings = self.settings[label]
        count, total = settings["legs"], given_round_count(self.league)
        if total and settings["order"] not in ("free", "phased"):
            total -= total % count
        lengths = shared_out(total or self.round_count(label), count)
        if total and settings["order"] in ("free", "phased"):
            lengths = self.lengths_by_days(label, total)
        if late := self.late_teams(self.members[label][0]):
            return [total or self.rounds_with(late[0]) + settings["spare-rounds"]]
        if self.joins.keys() & self.members[label]:
            return self.grown_lengths(label, lengths if total else None)
        return lengths

    def rounds_with(self, late: str) -> int:
        """A `games` season has room for all its matches from the round in which a team joins."""
        teams, games = self.members[self.division[late]], self.games(late)
        matches = games * len(self.founders(late)) // 2 + games
        busiest = max(self.games_in_all(team)[1] for team in teams)
        return self.joins[late] - 1 + max(busiest, ceil(matches / (len(teams) // 2)))

    def lengths_by_days(self, label: str, total: int) -> list[int]:
        """As they would be without the holidays, while each has room for its matches."""
        dates, count = with_days(self.league), self.settings[label]["legs"]
        rounds, steps = list(round_days(dates)), list(round_days(dates | {"holidays": []}))
        staying = [team for team in self.members[label] if team not in self.joins]
        least = len(staying) - 1 + len(staying) % 2
        if len(staying) == len(self.members[label]):
            least = self.round_count(label) // count if self.crossover else 0
            least = least or self.fewest_rounds(label) // count
        ends = [0]
        for leg, last in enumerate(accumulate(shared_out(len(steps), count)), 1):
            even = sum(step in rounds for step in steps[:last])
            ends.append(max(min(even, total - (count - leg) * least), ends[-1] + least))
        return [end - start for start, end in pairwise([*ends[:-1], total])]

    def grown_lengths(self, label: str, even: list[int] | None) -> list[int]:
        """Each leg has room for the teams that have joined by its end."""
        settings, teams = self.settings[label], self.members[label]
        lengths: list[int] = []
        count = settings["legs"]
        for leg, spare in enumerate(shared_out(0 if even else settings["spare-rounds"], count), 1):
            first = sum(lengths) + 1
            length = max(sum(even[:leg]) - first + 1, 0) if even else 0
            while True:
                joined = [r for t in teams if (r := self.joins.get(t, 1)) < first + max(length, 1)]
                size, late = len(joined), max(max(joined) - first, 0)
                needed = late + size - 1 + size % 2 + spare
                if needed <= length:
                    break
                length = needed
            lengths.append(length)
        days = given_round_count(self.league)
        if days and max(self.joins.get(team, 1) for team in teams) > sum(lengths[:-1]) + 1:
            lengths[-1] = days - sum(lengths[:-1])
        return lengths

    @cached_property
    def legs(self) -> dict[str, list[list[int]]]:
        """Each team's legs, as lists of rounds."""
        legs = {}
        for label, teams in self.members.items():
            own, last = [], 0
            for length in self.leg_lengths(label):
                own.append(list(range(last + 1, last + length + 1)))
                last += length
            legs.update(dict.fromkeys(teams, own))
        return legs

    def last_round(self, team: str) -> int:
        return self.legs[team][-1][-1]

    @cached_property
    def rounds(self) -> range:
        ends = [*map(self.last_round, self.division), *(e["round"] for e in self.knockouts)]
        return range(1, max(*ends, given_round_count(self.league) or 0) + 1)

    def staffing_division(self, home: str, away: str) -> str:
        own = {self.division.get(home), self.division.get(away)}
        return next((label for label in self.members if label in own), next(iter(self.members)))

    def seats(self, home: str, away: str) -> list[Json]:
        """The role of each member of a crew."""
        settings = self.settings[self.staffing_division(home, away)]
        if "roles" in settings:
            return [role for role in settings["roles"] for _ in range(role.get("count", 1))]
        staffed = self.league.get("referees") or self.season.get("duty-teams")
        return [{"name": ""}] * settings.get("referees-per-match", 1 if staffed else 0)
