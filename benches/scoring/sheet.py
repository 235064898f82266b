"""A schedule under a league, indexed by team and referee, with what rules and costs measure."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from .keys import is_plain
from .schedule import Json, Match, Place
from .shape import Shape
from .timetable import Timetable


def exact(number: float) -> Fraction:
    return Fraction(str(number))


class Sheet:
    """The league is written out in full, as league_file.py leaves it."""

    def __init__(self, league: Json, matches: Iterable[Match]) -> None:
        self.league, self.shape = league, Shape(league)
        self.timetable, self.rounds = Timetable(league, self.shape), self.shape.rounds
        self.matches = sorted(map(self.timetable.completed, matches))
        self.teams = {team["name"]: team for team in league["teams"]}
        self.referees = {referee["name"]: referee for referee in league.get("referees", [])}
        if league["season"].get("duty-teams"):
            self.referees |= {
                name: team | {"plays-for": [name]} for name, team in self.teams.items()
            }
        self.outings = {t: [m for m in self.matches if t in (m.home, m.away)] for t in self.teams}
        # Without those against placeholders.
        self.games = {team: self.real(own) for team, own in self.outings.items()}
        self.duties = {r: [m for m in self.matches if r in m.crew] for r in self.referees}
        self.distances = {
            frozenset(entry["between"]): exact(entry["km"]) for entry in league.get("distances", [])
        }

    def real(self, matches: list[Match]) -> list[Match]:
        """Those without a placeholder."""
        return [match for match in matches if not match.pair & self.shape.placeholders]

    def km(self, a: Json, b: Json) -> Fraction:
        cities = frozenset((a["city"], b["city"]))
        return self.distances[cities] if len(cities) == 2 else Fraction(0)

    def route(self, hosts: list[str]) -> Fraction:
        """Nobody travels to or from a placeholder."""
        steps = [(a, b) for a, b in pairwise(hosts) if a in self.teams and b in self.teams]
        return sum((self.km(self.teams[a], self.teams[b]) for a, b in steps), Fraction(0))

    def return_trip(self, referee: str, match: Match) -> Fraction:
        if match.home not in self.teams:
            return Fraction(0)
        return 2 * self.km(self.referees[referee], self.teams[match.home])

    def quality(self, referee: str) -> Fraction:
        return exact(self.referees[referee]["quality"])

    def level(self, match: Match) -> Fraction:
        for entry in self.league.get("match-levels", []):
            if match.pair == set(entry["between"]):
                return exact(entry["level"])
        home, away = (exact(self.teams[team]["level"]) for team in (match.home, match.away))
        by_mean = self.league["season"].get("match-level") == "mean"
        return (home + away) / 2 if by_mean else max(home, away)

    def ground(self, name: str) -> str:
        """Of a team, or by its own name."""
        return self.teams.get(name, {}).get("ground", name)

    @cached_property
    def plain(self) -> bool:
        return is_plain(self.league)

    def booked(self, match: Match) -> Match:
        """Where closures and capacities see a match."""
        if self.plain and match.place in self.timetable.offers(*match[:3]):
            return match._replace(place=self.timetable.at_host(match.round, match.home))
        return match

    def offered(self, rounds: list[int], counted: Callable[[str, str], bool]) -> Iterator[Match]:
        """A match for each place that the league offers, in `rounds`, to the pairings counted."""
        shape, seen = self.shape, set[tuple[int, str, frozenset[Place]]]()
        pairs = [pair for pair in shape.pairings if counted(*pair)]
        chances = [(r, *p) for p in pairs for r in rounds if r <= min(map(shape.last_round, p))]
        knockouts = [(e["round"], e["home"], e["away"]) for e in shape.knockouts]
        chances += [(r, *pair) for r, *pair in knockouts if r in rounds and counted(*pair)]
        for r, home, away in chances:
            places = self.timetable.offers(r, home, away)
            key = (r, home if len(places) == 1 else "", places)
            if key not in seen:
                seen.add(key)
                yield from (Match(r, home, away, (), place) for place in places)

    def days_of(self, round_: int) -> set[str]:
        if round_ not in self.days_by_round:
            offered = self.offered([round_], lambda home, away: True)
            self.days_by_round[round_] = {match.day for match in offered}
        return self.days_by_round[round_]

    @cached_property
    def days_by_round(self) -> dict[int, set[str]]:
        return {}

    def may_fill(self, referee: str, role: Json) -> bool:
        weak = "min-quality" in role and self.quality(referee) < exact(role["min-quality"])
        return not weak and referee in role.get("referees", [referee])

    def role_of(self, referee: str, match: Match) -> str:
        return self.shape.seats(match.home, match.away)[match.crew.index(referee)]["name"]

    def duties_as(self, referee: str, role: str | None) -> list[Match]:
        return [m for m in self.duties[referee] if role is None or self.role_of(referee, m) == role]

    def at_home(self, team: str) -> dict[int, bool]:
        return {match.round: match.home == team for match in self.outings[team]}

    def break_rounds(self, team: str) -> list[int]:
        return [now[0] for last, now in pairwise(self.at_home(team).items()) if last[1] == now[1]]

    def spread(self, referees: Iterable[str], of_travel: bool, role: str | None = None) -> int:
        def load(referee: str, match: Match) -> int:
            return int(self.return_trip(referee, match) + Fraction(1, 2)) if of_travel else 1

        loads = [sum(load(r, match) for match in self.duties_as(r, role)) for r in referees]
        return max(loads) - min(loads)

    def lost(self, wanted: list[Match]) -> tuple[int, int]:
        """Of the matches wanted: those not played as they are, and the appointments not kept."""
        played = {match[:3]: match for match in self.matches}
        by_role = any("role" in rule for rule in self.league["rules"])

        def keeps(referee: str, match: Match) -> bool:
            if match[:3] not in played or referee not in played[match[:3]].crew:
                return False
            whole = by_role and len(match.crew) == len(self.shape.seats(match.home, match.away))
            return not whole or self.role_of(referee, match) == self.role_of(
                referee, played[match[:3]]
            )

        return (
            sum(match[:3] not in played for match in wanted),
            sum(not keeps(referee, match) for match in wanted for referee in match.crew),
        )
