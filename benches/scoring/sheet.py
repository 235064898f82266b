"""A schedule under a league, indexed by team and referee, with what rules and costs measure."""

import copy
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Any

from .postponements import Postponements
from .schedule import Json, Match
from .shape import Shape
from .tenure import Tenure
from .timetable import Drawn, Timetable
from .timing import Timings

Number = Fraction | int


class Unsettled(Exception):
    """The manual does not say exactly what a rule or a cost counts in this schedule."""


@cache
def exact(number: float) -> Number:
    fraction = Fraction(str(number))
    return fraction if fraction.denominator > 1 else int(fraction)


class Sheet:
    """The league is written out in full, as league_file.py leaves it."""

    def __init__(self, league: Json, matches: Iterable[Match]) -> None:
        self.league, self.shape = league, Shape(league)
        self.timetable, self.rounds = Timetable(league, self.shape), self.shape.rounds
        self.postponements = Postponements(league, self.timetable)
        self.timings = Timings(self.timetable, self.postponements)
        self.when = self.timings.of
        self.tenure = Tenure(league, self.rounds[-1])
        self.teams = {team["name"]: team for team in league["teams"]}
        self.referees = {referee["name"]: referee for referee in league.get("referees", [])}
        if league["season"].get("duty-teams"):
            self.referees |= {
                name: team | {"plays-for": [name]} for name, team in self.teams.items()
            }
        usual = len(self.teams) ** 2 if any("ground" in s for s in self.timetable.slots) else 1
        self.duties_per_round: int = league["season"].get("duties-per-round", usual)
        self.distances = {
            frozenset(entry["between"]): exact(entry["km"]) for entry in league.get("distances", [])
        }
        # The matches that were still to be arranged when one of their teams withdrew.
        self.waiting: set[Drawn] = set()
        # What depends on the league alone, shared by all its sheets.
        self.memo: dict[object, Any] = {}
        matches = list(matches)
        self.strays = [match for match in matches if match.round not in self.rounds]
        self.index(self.completed(match) for match in matches if match.round in self.rounds)

    def index(self, matches: Iterable[Match]) -> None:
        self.matches = sorted(matches, key=lambda match: (self.when(match)[:4], match))
        self.outings: dict[str, list[Match]] = {team: [] for team in self.teams}
        for match in self.matches:
            for team in match[1:3]:
                self.outings.get(team, []).append(match)
        # Without those against placeholders.
        self.games = {team: self.real(own) for team, own in self.outings.items()}
        self.index_duties()

    def index_duties(self) -> None:
        self.duties: dict[str, list[Match]] = {referee: [] for referee in self.referees}
        for match in self.matches:
            for referee in match.crew:
                self.duties.get(referee, []).append(match)

    def with_matches(self, matches: Iterable[Match]) -> "Sheet":
        """Another schedule of the league, whose matches are in the season and lack nothing."""
        other = copy.copy(self)
        other.index(matches)
        return other

    def with_crews(self, matches: list[Match]) -> "Sheet":
        """The same matches in the same order, with other referees."""
        other = copy.copy(self)
        other.matches = matches
        other.index_duties()
        return other

    def completed(self, match: Match) -> Match:
        """With what the schedule leaves out, where the league has only one answer."""
        offers, place = list(self.postponements.options(match[:3])), match.place
        if place in offers or match.to_be_arranged:
            return match
        agreeing = [offer for offer in offers if place.agrees_with(offer)]
        if len(agreeing) == 1 or len(offers) == 1:
            return match._replace(place=place.over(min(agreeing or offers)))
        return match

    def real(self, matches: list[Match]) -> list[Match]:
        """Those without a placeholder."""
        placeholders = self.shape.placeholders
        return [m for m in matches if not m.pair & placeholders] if placeholders else matches

    def km(self, a: str | None, b: str | None) -> Number:
        return 0 if a == b or not (a and b) else self.distances[frozenset((a, b))]

    def city(self, match: Match) -> str | None:
        """Where it is played. Nobody travels to a placeholder."""
        host = self.timetable.host(min(self.when(match).last, self.rounds[-1]), match.home)
        ground = match.place.ground or host.get("ground", match.home)
        owners = [entry for entry in self.league.get("grounds", []) if entry["name"] == ground]
        owners += [t for t in (host, *self.teams.values()) if t.get("ground") == ground]
        for team, entry in self.tenure.successors.items():
            if entry.get("successor", {}).get("ground") == ground:
                owners += [entry["successor"], self.teams[team]]
        return next((owner["city"] for owner in (*owners, host) if "city" in owner), None)

    def route(self, cities: list[str | None]) -> Number:
        return sum(self.km(a, b) for a, b in pairwise(cities))

    def return_trip(self, referee: str, match: Match) -> Number:
        return 2 * self.km(self.referees[referee]["city"], self.city(match))

    def quality(self, referee: str) -> Number:
        return exact(self.referees[referee]["quality"])

    def level(self, match: Match) -> Number:
        for entry in self.league.get("match-levels", []):
            if match.pair == set(entry["between"]):
                return exact(entry["level"])
        home, away = (exact(self.teams[team]["level"]) for team in (match.home, match.away))
        by_mean = self.league["season"].get("match-level") == "mean"
        return Fraction(home + away, 2) if by_mean else max(home, away)

    def ground(self, name: str) -> str:
        """Of a team, or by its own name."""
        return self.teams.get(name, {}).get("ground", name)

    def chances(self) -> Iterator[Drawn]:
        """Each round, host and visitor that the season's shape allows."""
        shape = self.shape
        for home, away in sorted(shape.pairings):
            last = min(shape.last_round(home), shape.last_round(away))
            first = max(shape.joins.get(home, 1), shape.joins.get(away, 1))
            yield from ((r, home, away) for r in range(first, last + 1))
        yield from ((e["round"], e["home"], e["away"]) for e in shape.knockouts)

    def offered(self, counted: Callable[[str, str], bool]) -> Iterator[Match]:
        """A match for each round and place that the league offers to the pairings counted."""
        if "offered" not in self.memo:
            self.memo["offered"] = [
                (d, [*self.timetable.offers(*d), *self.timetable.usual(*d)])
                for d in self.chances()
                if not self.tenure.voids(*d)
            ]
        seen = set()
        for (r, home, away), places in self.memo["offered"]:
            if (key := (r, home, *places)) not in seen and counted(home, away):
                seen.add(key)
                yield from (Match(r, home, away, (), place) for place in places)

    def days_of(self, round_: int) -> set[str]:
        if "days" not in self.memo:
            self.memo["days"] = {r: set() for r in self.rounds}
            for match in self.offered(lambda home, away: True):
                self.memo["days"][min(self.when(match).first, self.rounds[-1]) or 1].add(match.day)
        return self.memo["days"][round_]

    def may_fill(self, referee: str, role: Json) -> bool:
        weak = "min-quality" in role and self.quality(referee) < exact(role["min-quality"])
        return not weak and referee in role.get("referees", [referee])

    def seats(self, match: Match) -> list[Json]:
        if (key := ("seats", match.home, match.away)) not in self.memo:
            self.memo[key] = self.shape.seats(match.home, match.away)
        return self.memo[key]

    def role_of(self, referee: str, match: Match) -> str:
        return self.seats(match)[match.crew.index(referee)]["name"]

    def duties_as(self, referee: str, role: str | None) -> list[Match]:
        return [m for m in self.duties[referee] if role is None or self.role_of(referee, m) == role]

    def at_home(self, team: str, matches: list[Match]) -> dict[int, bool]:
        """By the round in which each match counts."""
        venues = {(self.when(match).round, match.home == team) for match in matches}
        if len(dict(venues)) < len(venues):
            raise Unsettled("the venue of a team that is at home and away in one round")
        return dict(venues)

    def breaks(self, team: str) -> list[Match]:
        """A break lies in the later game."""
        return [b for a, b in pairwise(self.outings[team]) if (a.home == team) == (b.home == team)]

    def lost(self, wanted: list[Match]) -> tuple[int, int]:
        """Of the matches wanted: those not played as they are, and the appointments not kept."""
        played = {match[:3]: match for match in self.matches}
        by_role = any("role" in rule for rule in self.league["rules"])
        wanted = [m for m in wanted if m[:3] in played or not self.may_be_void(m[:3])]

        def keeps(referee: str, match: Match) -> bool:
            if match[:3] not in played:
                return False
            if referee not in (own := played[match[:3]]).crew:
                return own.to_be_arranged
            whole = by_role and len(match.crew) == len(self.seats(match))
            return not whole or self.role_of(referee, match) == self.role_of(referee, own)

        return (
            sum(match[:3] not in played for match in wanted),
            sum(not keeps(referee, match) for match in wanted for referee in match.crew),
        )

    def may_be_void(self, drawn: Drawn) -> bool:
        """Whether a withdrawal can have cancelled it."""
        if not self.tenure.leavers.intersection(drawn[1:]):
            return False
        if drawn in self.waiting:
            return True
        options = self.postponements.options(drawn)
        calls = [e for e in self.postponements.entries if self.postponements.selects(e, drawn)]
        is_agreed = bool(calls) and all("to" in entry and "date" not in entry for entry in calls)
        if not is_agreed and (self.tenure.voids(*drawn) or self.postponements.may_wait(drawn)):
            return True
        places = options if is_agreed and options else self.timetable.offers(*drawn)
        own = (Match(*drawn, (), place) for place in places)
        return any(self.tenure.voids(self.when(match).last, *drawn[1:]) for match in own)
