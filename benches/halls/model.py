"""A CP-SAT model of a league at central venues, to which each decision may be added or given.

Courts are only a capacity at each venue and time. No rule ties a referee to a team or a team to a
venue, so referees are assigned to a time and a venue, and take the matches there in any order.
"""

from collections import defaultdict
from itertools import combinations, pairwise, permutations, product

from ortools.sat.python import cp_model as cp
from scoring.clock import minute

from .league import Halls

Expr = cp.LinearExprT
# A round, a host and a visitor.
Game = tuple[int, str, str]
# A round, a start and a level.
Sitting = tuple[int, str, int]
total = cp.LinearExpr.sum


class Model:
    def __init__(self, halls: Halls, with_costs: bool) -> None:
        self.halls, self.with_costs, self.cp = halls, with_costs, cp.CpModel()
        self.costs: list[Expr] = []
        self.plays: dict[Game, cp.IntVar] = {}
        self.starts: dict[tuple[str, int, str], cp.IntVar] = {}
        self.sittings: dict[Sitting, Expr] = {}
        self.works: dict[tuple[str, int, str, str], cp.IntVar] = {}
        self.takes_level: dict[tuple[str, Sitting], cp.IntVar] = {}

    def flag(self) -> cp.IntVar:
        return self.cp.new_bool_var("")

    def weight(self, name: str) -> int:
        return self.halls.weights.get(name, 0) * self.with_costs

    def limit(self, kind: str, terms: list[cp.IntVar]) -> None:
        if rule := self.halls.rules.get(kind):
            self.cp.add_linear_constraint(total(terms), rule.get("min", 0), rule["max"])

    def charge(self, name: str, round_: int, time: str, flag: cp.IntVar) -> None:
        price = self.halls.price(name, round_, time)
        if price is None:
            self.cp.add(flag == 0)
        elif price and self.with_costs:
            self.costs.append(price * flag)

    def add_rounds(self, teams: list[str]) -> None:
        """For one division."""
        legs, model = self.halls.legs[teams[0]], self.cp
        rounds = [r for leg in legs for r in leg]
        plays = {(r, *pair): self.flag() for r in rounds for pair in permutations(teams, 2)}
        home = {(r, team): self.flag() for r in rounds for team in teams}
        self.plays |= plays
        for (r, team), hosts in home.items():
            others = [other for other in teams if other != team]
            model.add_exactly_one([~hosts, *(plays[r, team, other] for other in others)])
            model.add_exactly_one([hosts, *(plays[r, other, team] for other in others)])
        for r in rounds:
            model.add(total([home[r, team] for team in teams]) == len(teams) // 2)
        for leg, (a, b) in product(legs, combinations(teams, 2)):
            model.add_exactly_one(plays[r, *way] for r in leg for way in [(a, b), (b, a)])
        for a, b in permutations(teams, 2) if len(legs) == 2 else []:
            model.add_exactly_one(plays[r, a, b] for r in rounds)
        for team in teams:
            self.add_pattern([home[r, team] for r in rounds])

    def add_pattern(self, at_home: list[cp.IntVar]) -> None:
        most = self.halls.rules.get("max-run", {"max": len(at_home)})["max"]
        for first in range(len(at_home) - most):
            run = at_home[first : first + most + 1]
            self.cp.add_bool_or(run)
            self.cp.add_bool_or([~hosts for hosts in run])
        for last, now in pairwise(at_home) if self.weight("breaks") else []:
            self.cp.add_bool_xor([is_break := self.flag(), last, now])
            self.costs.append(self.weight("breaks") * is_break)

    def add_times(self, games: list[Game] | None = None) -> None:
        """For the given games, or else for those of `add_rounds`."""
        halls, model, starts = self.halls, self.cp, self.starts
        rounds = {t: [r for leg in halls.legs[t] for r in leg] for t in halls.teams}
        together = [(r, [a, b]) for r, a, b in games or []]
        for r, teams in together or [(r, [team]) for team in rounds for r in rounds[team]]:
            flags = {time: self.flag() for time in halls.times}
            model.add_exactly_one(flags.values())
            starts |= {(team, r, time): flags[time] for team in teams for time in flags}
        for (r, a, b), plays in self.plays.items():
            for time in halls.times:
                model.add(starts[a, r, time] == starts[b, r, time]).only_enforce_if(plays)
        for key, flag in starts.items():
            self.charge(*key, flag)
        for team, time in product(halls.teams, halls.times):
            self.limit("games", [starts[team, r, time] for r in rounds[team]])
        self.count_sittings(games)

    def count_sittings(self, games: list[Game] | None) -> None:
        halls, model = self.halls, self.cp
        courts = sum(map(len, halls.courts.values()))
        # Each is counted once for each of its two teams.
        halves: dict[Sitting, list[cp.IntVar]] = defaultdict(list)
        for (team, r), levels in self.levels_played(games).items():
            for time in halls.times:
                start = self.starts[team, r, time]
                parts = {level: start if len(levels) == 1 else self.flag() for level in levels}
                for level, part in parts.items():
                    halves[r, time, level].append(part)
                if len(levels) > 1:
                    model.add(total(list(parts.values())) == start)
                    for level, part in parts.items():
                        model.add_bool_or([~part, *levels[level]])
        at_once = defaultdict(list)
        for sitting, flags in halves.items():
            self.sittings[sitting] = count = model.new_int_var(0, courts, "")
            model.add(total(flags) == 2 * count)
            at_once[sitting[:2]].append(count)
        for (r, time), counts in at_once.items():
            free = sum(halls.price(referee, r, time) is not None for referee in halls.referees)
            model.add(total(counts) <= min(courts, free))

    def levels_played(self, games: list[Game] | None) -> dict[tuple[str, int], dict[int, list]]:
        """For each team and round: the levels that its match may have, and the ways to each."""
        levels: dict[tuple[str, int], dict[int, list]] = defaultdict(lambda: defaultdict(list))
        for (r, a, b), plays in (dict.fromkeys(games, True) if games else self.plays).items():
            for team in (a, b):
                levels[team, r][self.halls.level(a, b) * self.with_costs].append(plays)
        return levels

    def add_crews(self) -> None:
        """For `sittings`, which are either given or those of `add_times`."""
        halls, model = self.halls, self.cp
        busy: dict[tuple[str, int, str], cp.IntVar] = {}
        for referee, r in product(halls.referees, halls.rounds):
            day = self.add_day(referee, r)
            busy |= {(referee, r, time): flag for time, flag in day.items()}
        levels = defaultdict(list)
        for r, time, level in self.sittings:
            levels[r, time].append(level)
        for r, time in product(halls.rounds, halls.times):
            matches = sum(self.sittings[r, time, level] for level in levels[r, time])
            model.add(total([busy[referee, r, time] for referee in halls.referees]) == matches)
            for venue, courts in halls.courts.items():
                there = [self.works[referee, r, time, venue] for referee in halls.referees]
                model.add(total(there) <= len(courts))
            if self.weight("quality-gap"):
                self.add_levels([(r, time, level) for level in levels[r, time]], busy)
        if rule := halls.rules.get("even-duties"):
            matches = sum(len(leg) for team in halls.teams for leg in halls.legs[team]) // 2
            mean = matches // len(halls.referees)
            # The mean lies between the least load and the most, which leaves few values to try.
            lowest = -(-matches // len(halls.referees)) - rule["max"]
            least = model.new_int_var(min(lowest, mean), mean, "")
            for referee in halls.referees:
                load = total([busy[referee, *key] for key in product(halls.rounds, halls.times)])
                model.add_linear_constraint(load - least, 0, rule["max"])

    def add_day(self, referee: str, r: int) -> dict[str, cp.IntVar]:
        """Returns whether the referee works at each time."""
        halls, model = self.halls, self.cp
        busy = {time: self.flag() for time in halls.times}
        stays = {venue: self.flag() for venue in halls.courts if "one-ground" in halls.rules}
        model.add_at_most_one(stays.values())
        for time, flag in busy.items():
            self.charge(referee, r, time, flag)
            at = {venue: flag if len(halls.courts) == 1 else self.flag() for venue in halls.courts}
            self.works |= {(referee, r, time, venue): there for venue, there in at.items()}
            if len(at) > 1:
                model.add_exactly_one([~flag, *at.values()])
            for venue, stay in stays.items():
                model.add_implication(at[venue], stay)
        self.limit("duties", list(busy.values()))
        if weight := self.weight("referee-waiting"):
            for (first, a), (last, b) in combinations(enumerate(halls.times), 2):
                between = [busy[time] for time in halls.times[first + 1 : last]]
                model.add_bool_or([~busy[a], ~busy[b], *between, waits := self.flag()])
                minutes = minute(b) - minute(a) - halls.sheet.timetable.minutes
                self.costs.append(weight * minutes * waits)
        return busy

    def add_levels(
        self, sittings: list[Sitting], busy: dict[tuple[str, int, str], cp.IntVar]
    ) -> None:
        """Which level each referee takes, among the matches of one round and start."""
        referees, takes = self.halls.referees, self.takes_level
        takes |= {key: self.flag() for key in product(referees, sittings)}
        for sitting in sittings:
            self.cp.add(
                total([takes[name, sitting] for name in referees]) == self.sittings[sitting]
            )
        for name in referees if sittings else []:
            own = [takes[name, sitting] for sitting in sittings]
            self.cp.add_exactly_one([~busy[name, *sittings[0][:2]], *own])
            gaps = [abs(int(self.halls.sheet.quality(name)) - level) for _, _, level in sittings]
            self.costs.append(self.weight("quality-gap") * cp.LinearExpr.weighted_sum(own, gaps))
