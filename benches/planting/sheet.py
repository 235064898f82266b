"""A schedule under a league, indexed by team and referee, with what rules and costs measure."""

from collections.abc import Collection, Iterable
from fractions import Fraction
from itertools import pairwise

from .schedule import Json, Legs, Match, day_of


def exact(number: float) -> Fraction:
    return Fraction(str(number))


class Sheet:
    def __init__(self, league: Json, legs: Legs, matches: Iterable[Match]) -> None:
        self.league, self.legs, self.matches = league, legs, sorted(matches)
        self.teams = {team["name"]: team for team in league["teams"]}
        self.referees = {referee["name"]: referee for referee in league.get("referees", [])}
        self.games = {t: [m for m in self.matches if t in (m.home, m.away)] for t in self.teams}
        self.duties = {r: [m for m in self.matches if r in m.crew] for r in self.referees}
        self.rounds = range(1, max(own[-1][-1] for own in legs.values()) + 1)
        self.distances = {
            frozenset(entry["between"]): exact(entry["km"]) for entry in league.get("distances", [])
        }

    def km(self, a: Json, b: Json) -> Fraction:
        cities = frozenset((a["city"], b["city"]))
        return self.distances[cities] if len(cities) == 2 else Fraction(0)

    def route(self, hosts: list[str]) -> Fraction:
        return sum((self.km(self.teams[a], self.teams[b]) for a, b in pairwise(hosts)), Fraction(0))

    def return_trip(self, referee: str, match: Match) -> Fraction:
        return 2 * self.km(self.referees[referee], self.teams[match.home])

    def quality(self, referee: str) -> Fraction:
        return exact(self.referees[referee]["quality"])

    def level(self, match: Match) -> Fraction:
        home, away = (exact(self.teams[team]["level"]) for team in (match.home, match.away))
        by_mean = self.league["season"].get("match-level") == "mean"
        return (home + away) / 2 if by_mean else max(home, away)

    def ground(self, team: str) -> str:
        return self.teams[team].get("ground", team)

    def at_home(self, team: str) -> dict[int, bool]:
        return {match.round: match.home == team for match in self.games[team]}

    def break_rounds(self, team: str) -> list[int]:
        return [now[0] for last, now in pairwise(self.at_home(team).items()) if last[1] == now[1]]

    def spread(self, referees: Iterable[str], of_travel: bool) -> int:
        def load(referee: str, match: Match) -> int:
            return int(self.return_trip(referee, match) + Fraction(1, 2)) if of_travel else 1

        loads = [sum(load(r, match) for match in self.duties[r]) for r in referees]
        return max(loads) - min(loads)

    def chosen_rounds(self, rule: Json) -> list[int]:
        if "rounds" not in rule and "dates" not in rule:
            return list(self.rounds)
        rounds, days = rule.get("rounds", []), rule.get("dates", [])
        return [r for r in self.rounds if r in rounds or day_of(r) in days]

    def count_by_span(self, rounds: list[int], rule: Json, teams: Collection[str]) -> list[int]:
        """How many of `rounds` lie in each span of the rule, in the longest season of `teams`."""
        legs = max((self.legs[t] for t in self.teams if t in teams), key=lambda own: own[-1][-1])
        chosen = [r for r in self.chosen_rounds(rule) if r <= legs[-1][-1]]
        spans = {
            None: [chosen],
            "leg": [[r for r in leg if r in chosen] for leg in legs],
            "round": [[r] for r in chosen],
        }[rule.get("per")]
        if "window" in rule:
            runs = [(s, range(first, first + rule["window"])) for s in spans for first in s]
            spans = [list(run) for span, run in runs if set(run) <= set(span)]
        return [sum(r in span for r in rounds) for span in spans if span]

    def lost(self, wanted: list[Match]) -> tuple[int, int]:
        """Of the matches wanted: those not played as they are, and the appointments not kept."""
        crews = {match[:3]: match.crew for match in self.matches}
        return (
            sum(match[:3] not in crews for match in wanted),
            sum(r not in crews.get(match[:3], ()) for match in wanted for r in match.crew),
        )
