"""Every season of a tiny league: first its draws, then their places, then their crews.

Where the manual can be read two ways, it yields only seasons that both readings allow.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, permutations, product
from random import Random
from typing import TypeVar

from . import meetings, structure
from .schedule import OPEN, Match, decided_matches
from .score import Demand
from .sheet import Sheet
from .timetable import Drawn

T = TypeVar("T")
# All the meetings of two teams.
Plan = tuple[Drawn, ...]
Crew = tuple[str, ...]
# Each choice has a toll, such as the changes that it makes to an old schedule.
Choices = Sequence[tuple[int, T]]
ANY_TOLL = 10**9


class Spent(Exception):
    """The enumeration has used its steps."""


class Enumeration:
    def __init__(self, sheet: Sheet, rng: Random, steps: int) -> None:
        self.sheet, self.rng, self.steps = sheet, rng, steps
        self.decided = decided_matches(sheet.league)
        self.absences: list[Demand] = []
        self.may_leave_open = False
        self.known_places: dict[Drawn, Choices[Match | None]] = {}
        self.known_crews: dict[tuple[Match, tuple[str, ...]], Choices[Crew]] = {}

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise Spent

    def one_of_each(
        self, levels: list[Choices[T]], fits: Callable[[list[T], T], bool], allowance: int
    ) -> Iterator[tuple[int, list[T]]]:
        """With their toll. Each level has its cheapest choice first."""
        chosen: list[T] = []

        def deeper(extra: int) -> Iterator[tuple[int, list[T]]]:
            if len(chosen) == len(levels):
                yield extra, list(chosen)
                return
            level = levels[len(chosen)]
            self.spend(len(level))
            for toll, choice in level:
                if (total := extra + toll - level[0][0]) > allowance:
                    break
                if fits(chosen, choice):
                    chosen.append(choice)
                    yield from deeper(total)
                    chosen.pop()

        if all(levels):
            yield from deeper(sum(level[0][0] for level in levels))

    def ordered(self, choices: list[tuple[int, T]]) -> Choices[T]:
        self.rng.shuffle(choices)
        return sorted(choices, key=lambda choice: choice[0])

    def plans(self, a: str, b: str) -> list[Plan]:
        shape, ways = self.sheet.shape, {(a, b), (b, a)}
        first = max(shape.joins.get(a, 1), shape.joins.get(b, 1))
        rounds = range(first, min(shape.last_round(a), shape.last_round(b)) + 1)
        listed = [(e["home"], e["away"]) for e in self.sheet.league["fixture"]]
        listed = sorted(way for way in listed if way in ways)
        least, most = (len(listed),) * 2 if shape.listed else shape.meetings(a, b)
        decided = {match[:3] for match in self.decided if match[1:3] in ways}
        plans = (
            tuple((r, *way) for r, way in zip(own, hosts, strict=True))
            for count in range(least, most + 1)
            for own in combinations(rounds, count)
            for hosts in product(sorted(ways), repeat=count)
        )
        plans = (plan for plan in plans if decided.issubset(plan))
        if shape.listed:
            return [plan for plan in plans if sorted(drawn[1:] for drawn in plan) == listed]
        return [plan for plan in plans if not meetings.fault_of_pair(shape, a, b, list(plan))]

    def toll_of_plan(self, pair: frozenset[str], plan: Plan) -> int | None:
        """None bars it, here and in the other tolls."""
        return 0

    def toll_of_place(self, match: Match) -> int | None:
        return 0

    def toll_of_crew(self, match: Match, crew: Crew) -> int | None:
        return crew.count(OPEN)

    def draws(self, allowance: int = ANY_TOLL) -> Iterator[tuple[int, list[Drawn]]]:
        """Whole seasons, with the matches that a withdrawal cancels."""
        shape = self.sheet.shape
        bits = {key: 1 << at for at, key in enumerate(product(shape.rounds, shape.division))}

        def busy(plan: Plan) -> int:
            return sum(bits.get((r, team), 0) for r, *teams in plan for team in teams)

        knockouts = [((e["round"], e["home"], e["away"]),) for e in shape.knockouts]
        levels: list[Choices[tuple[int, Plan]]] = [[(0, (busy(p), p))] for p in knockouts]
        for a, b in combinations(shape.division, 2):
            tolls = [(self.toll_of_plan(frozenset((a, b)), p), p) for p in self.plans(a, b)]
            tolls = [(toll, p) for toll, p in tolls if all(map(self.places, p))]
            levels.append(self.ordered([(t, (busy(p), p)) for t, p in tolls if t is not None]))
        levels.sort(key=len)
        for toll, plans in self.one_of_each(
            levels, lambda chosen, new: not any(new[0] & own[0] for own in chosen), allowance
        ):
            draw = [drawn for _, plan in plans for drawn in plan]
            self.spend(len(draw))
            if shape.listed or not any(meetings.faults_of_totals(shape, draw, set())):
                yield toll, draw

    def ways(self, drawn: Drawn) -> list[Match]:
        options = self.sheet.postponements.options(drawn)
        return [Match(*drawn, (), place) for place, own in options.items() if own.is_certain]

    def places(self, drawn: Drawn) -> Choices[Match | None]:
        """None stands for a match that is cancelled."""
        if drawn not in self.known_places:
            sheet, ways = self.sheet, self.ways(drawn)
            covers = sheet.tenure.covers
            own = [m for m in ways if all(covers(team, sheet.when(m)) for team in drawn[1:])]
            tolls = [(self.toll_of_place(match), match) for match in own]
            choices = self.ordered([(toll, match) for toll, match in tolls if toll is not None])
            is_void = sheet.tenure.voids(*drawn) or (not own and sheet.may_be_void(drawn))
            self.known_places[drawn] = [(0, None)] if is_void else choices
        return self.known_places[drawn]

    def can_join(self, chosen: list[Match | None], match: Match | None) -> bool:
        timings = self.sheet.timings
        for other in filter(None, chosen) if match and not match.to_be_arranged else []:
            assert match
            if match.home in other[1:3] or match.away in other[1:3]:
                if timings.clash_for_a_team(match, other):
                    return False
            elif timings.clash_on_court(match, other):
                return False
        return True

    def fixtures(self, draw: list[Drawn], allowance: int = ANY_TOLL) -> Iterator[tuple[int, Sheet]]:
        levels = sorted(map(self.places, draw), key=len)
        for toll, matches in self.one_of_each(levels, self.can_join, allowance):
            self.spend(10 * len(matches))
            sheet = self.sheet.with_matches(filter(None, matches))
            if not any(structure.courts(sheet)):
                yield toll, sheet

    def is_free(self, sheet: Sheet, referee: str, match: Match) -> bool:
        own = [absence for absence in self.absences if absence.entry["referee"] == referee]
        alone = sheet.with_crews([match._replace(crew=(referee,))]) if own else sheet
        return structure.can_work(sheet, referee, match) and not any(a.units(alone) for a in own)

    def crews(self, sheet: Sheet, match: Match) -> Choices[Crew]:
        seats = [] if match.to_be_arranged else sheet.seats(match)
        free = tuple(r for r in sheet.referees if seats and self.is_free(sheet, r, match))
        if (match, free) not in self.known_crews:
            wanted = next((m.crew for m in self.decided if m[:3] == match[:3] and seats), ())
            by_role = len(wanted) == len(seats) and any("role" in r for r in sheet.league["rules"])
            names = [*free, *[OPEN] * len(seats) * self.may_leave_open]
            crews: dict[object, Crew] = {}
            for crew in permutations(names, len(seats)):
                cast = sorted(zip((seat["name"] for seat in seats), crew, strict=True))
                able = (r == OPEN or sheet.may_fill(r, s) for r, s in zip(crew, seats, strict=True))
                if all(able) and (crew == wanted if by_role else set(wanted) <= set(crew)):
                    crews.setdefault(tuple(cast), crew)
            tolls = [(self.toll_of_crew(match, crew), crew) for crew in crews.values()]
            self.known_crews[match, free] = self.ordered(
                [(t, c) for t, c in tolls if t is not None]
            )
        return self.known_crews[match, free]

    def staffed(self, sheet: Sheet, allowance: int = ANY_TOLL) -> Iterator[Sheet]:
        matches, most = sheet.matches, sheet.duties_per_round
        if not sheet.referees:
            yield sheet
            return
        self.spend(len(matches) * (len(matches) + len(sheet.referees)))
        rounds = [sheet.when(match).round for match in matches]
        together = [[n for n in range(at) if rounds[n] == r] for at, r in enumerate(rounds)]
        at_once = [
            [n for n in range(at) if sheet.timings.clash_for_a_referee(matches[n], match)]
            for at, match in enumerate(matches)
        ]

        vague_days = {timing.day for timing in map(sheet.when, matches) if not timing.is_known}
        days = {(timing.day, timing.round) for timing in map(sheet.when, matches)}
        shares_a_vague_day = sum(day in vague_days for day, _ in days) > len(vague_days)

        def fits(chosen: list[Crew], crew: Crew) -> bool:
            at = len(chosen)
            return not any(
                any(referee in chosen[n] for n in at_once[at])
                or sum(referee in chosen[n] for n in together[at]) >= most
                for referee in crew
                if referee != OPEN
            )

        levels = [self.crews(sheet, match) for match in matches]
        for _, crews in self.one_of_each(levels, fits, allowance):
            self.spend(6 * len(matches))
            both = zip(matches, crews, strict=True)
            staffed = sheet.with_crews([Match(*m[:3], crew, *m[4:]) for m, crew in both])
            if not (shares_a_vague_day and any(structure.diaries(staffed))):
                yield staffed

    def seasons(self) -> Iterator[Sheet]:
        for _, draw in self.draws():
            for _, fixture in self.fixtures(draw):
                yield from self.staffed(fixture)
