#!/usr/bin/env python3
"""The peer: solve a format 1 league with OR-Tools CP-SAT (pip install ortools).

`--mode joint` hands CP-SAT one model of fixture and referees. `--mode staged` is what an expert
would try: bound the referee cost with rounds ignored, fix a fixture, assign referees to it, and
fall back on the joint model if the bound is not met. `seconds` counts CP-SAT's own time, not
Python's. Limits: an even number of teams, one or two legs, no `referee-tour`.
"""

import argparse
from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations, pairwise, permutations
from math import lcm

from league import League
from ortools.sat.python import cp_model as cp
from peer import command_line, report

REFEREE_RULES = {"duties", "no-return-match", "qualified"}
Expr = cp.LinearExprT


class Model:
    """`fixture` and `referees` choose the halves; referees alone is a relaxation."""

    def __init__(self, league: League, fixture: bool, referees: bool, pins: list[dict]) -> None:
        assert len(league.teams) % 2 == 0 and league.legs <= 2
        assert "referee-tour" not in league.objective
        self.league, self.timed, self.cp = league, fixture, cp.CpModel()
        self.pairs = list(permutations(league.teams, 2))
        self.costs: list[tuple[Fraction | int, Expr]] = []
        self.works: dict = {}
        if fixture:
            self.add_fixture(pins)
        if referees and league.crew:
            self.add_referees()
        self.scale = lcm(*(Fraction(weight).denominator for weight, _ in self.costs))
        self.objective = sum(int(weight * self.scale) * term for weight, term in self.costs)
        if self.costs:
            self.cp.minimize(self.objective)

    def flag(self) -> cp.IntVar:
        return self.cp.new_bool_var("")

    def limit(self, rule: dict, terms: Iterable[Expr], low: int | None, high: int | None) -> None:
        count = sum(terms)
        for gap in ([low - count] if low else []) + ([] if high is None else [count - high]):
            if "penalty" in rule:
                units = self.cp.new_int_var(0, len(self.pairs), "")
                self.cp.add(units >= gap)
                self.costs.append((rule["penalty"], units))
            else:
                self.cp.add(gap <= 0)

    def counted(self, rule: dict, terms_in_round: dict[int, list[Expr]]) -> None:
        for span in self.league.spans(rule):
            terms = [term for r in span for term in terms_in_round[r]]
            self.limit(rule, terms, rule.get("min"), rule.get("max"))

    def add_fixture(self, pins: list[dict]) -> None:
        league, add = self.league, self.cp.add
        decided = {(m["round"], m["home"]): m["away"] for m in pins}
        decided_away = {(m["round"], m["away"]) for m in pins}
        self.x: dict = {}
        self.home: dict = {}
        x, home = self.x, self.home
        self.open: list[tuple[str, str, int]] = []
        for r in league.rounds:
            copy = league.order == "mirrored" and r > league.leg_length
            for i, j in self.pairs:
                x[i, j, r] = x[j, i, r - league.leg_length] if copy else self.flag()
                if decided.get((r, i)) == j:
                    add(x[i, j, r] == 1)
                if decided.get((r, i), j) == j and (r, i) not in decided_away:
                    self.open.append((i, j, r))
            for t in league.teams:
                home[t, r] = ~home[t, r - league.leg_length] if copy else self.flag()
                others = [o for o in league.teams if o != t]
                if not copy:
                    self.cp.add_exactly_one([~home[t, r], *(x[t, o, r] for o in others)])
                    self.cp.add_exactly_one([home[t, r], *(x[o, t, r] for o in others)])
            add(sum(home[t, r] for t in league.teams) == len(league.teams) // 2)
        for i, j in self.pairs:
            if league.legs == 2:
                self.cp.add_exactly_one(x[i, j, r] for r in league.rounds)
            if i < j and (league.legs == 1 or league.order != "free"):
                for span in league.spans({"per": "leg"}):
                    self.cp.add_exactly_one(x[a, b, r] for a, b in ((i, j), (j, i)) for r in span)
        self.breaks: dict = {}
        for rule in league.rules:
            if rule["kind"] not in REFEREE_RULES:
                self.add_fixture_rule(rule)
        if weight := league.objective.get("breaks"):
            self.costs += [
                (weight, self.break_at(t, r)) for t in league.teams for r in league.rounds[1:]
            ]
        if weight := league.objective.get("team-travel"):
            self.add_team_travel(weight)

    def break_at(self, team: str, r: int) -> Expr:
        if r > 1 and (team, r) not in self.breaks:
            self.breaks[team, r] = flag = self.flag()
            self.cp.add_bool_xor([flag, self.home[team, r - 1], self.home[team, r]])
        return self.breaks.get((team, r), 0)

    def add_team_travel(self, weight: int) -> None:
        league = self.league
        for t in league.teams:
            stops = [
                {h: self.home[t, r] if h == t else self.x[h, t, r] for h in league.teams}
                for r in league.rounds
            ]
            for before, after in pairwise([{t: 1}, *stops, {t: 1}]):
                move = {(a, b): self.flag() for a in before for b in after}
                for a, there in before.items():
                    self.cp.add(sum(move[a, b] for b in after) == there)
                for b, there in after.items():
                    self.cp.add(sum(move[a, b] for a in before) == there)
                for (a, b), flag in move.items():
                    km = league.distance(league.city(a), league.city(b))
                    self.costs.append((weight * km, flag))

    def add_fixture_rule(self, rule: dict) -> None:
        league, x, home = self.league, self.x, self.home
        teams, venue = league.select_teams(rule.get("teams")), rule.get("venue", "any")
        venues = ("home", "away") if venue == "any" else (venue,)

        def at(t: str, v: str, r: int) -> Expr:
            return home[t, r] if v == "home" else ~home[t, r]

        def against(t: str, others: list[str], v: str, r: int) -> list[Expr]:
            if len(others) == len(league.teams):
                return [at(t, v, r)]
            return [x[t, o, r] if v == "home" else x[o, t, r] for o in others if o != t]

        def forbid(cases: list[list[Expr]], size: int) -> None:
            """One unit if the terms of any case add up to `size`."""
            broken = self.flag() if "penalty" in rule else 0
            self.costs += [(rule["penalty"], broken)] if "penalty" in rule else []
            for terms in cases:
                self.cp.add(sum(terms) <= size - 1 + broken)

        match rule["kind"]:
            case "games":
                others = league.select_teams(rule.get("against"))
                for t in teams:
                    games = {
                        r: [e for v in venues for e in against(t, others, v, r)]
                        for r in league.rounds
                    }
                    self.counted(rule, games)
            case "matches":
                hosts, guests = (
                    league.select_teams(rule.get("between", rule.get(s))) for s in ("home", "away")
                )
                self.counted(
                    rule,
                    {
                        r: [e for t in hosts for e in against(t, guests, "home", r)]
                        for r in league.rounds
                    },
                )
            case "max-run":
                for t in teams:
                    for span in league.spans({"window": rule["max"] + 1}):
                        forbid([[at(t, v, r) for r in span] for v in venues], len(span))
            case "breaks":
                for t in teams:
                    self.counted(
                        rule,
                        {r: [self.break_at(t, r)] for span in league.spans(rule) for r in span},
                    )
            case "opposite-venues" | "same-venues" as kind:
                a, b = teams
                for r in league.expand(rule.get("rounds")):
                    other = home[b, r] if kind == "opposite-venues" else ~home[b, r]
                    forbid([[home[a, r], other], [~home[a, r], ~other]], 2)
            case "venue-blocks":
                for t in teams:
                    for block in map(league.expand, rule["blocks"]):
                        forbid([[home[t, r], ~home[t, s]] for r, s in permutations(block, 2)], 2)
            case "no-trip":
                ends = league.select_teams(rule["from"]), league.select_teams(rule["to"])
                for t in teams:
                    for r, s in pairwise(league.rounds):
                        trips = [
                            against(t, a, "away", r) + against(t, b, "away", s)
                            for a, b in (ends, ends[::-1])
                        ]
                        forbid(trips, 2)
            case "separation":
                for i, j in combinations(teams, 2):
                    for r, s in combinations(league.rounds, 2):
                        if (missing := rule["min"] - (s - r - 1)) > 0:
                            both = [x[i, j, r], x[j, i, r], x[i, j, s], x[j, i, s]]
                            soft = (
                                {"penalty": rule["penalty"] * missing} if "penalty" in rule else {}
                            )
                            self.limit(soft, both, None, 1)
            case kind:
                raise ValueError(f"unknown rule kind {kind}")

    def add_referees(self) -> None:
        league, add = self.league, self.cp.add
        self.works = works = {
            (a, i, j): self.flag() for a in league.referees for i, j in self.pairs
        }
        for i, j in self.pairs:
            if league.legs == 2:
                played = 1
            elif self.timed:
                played = sum(self.x[i, j, r] for r in league.rounds)
            else:
                add(sum(works[a, i, j] + works[a, j, i] for a in league.referees) == league.crew)
                continue
            add(sum(works[a, i, j] for a in league.referees) == league.crew * played)
        for (a, i, j), flag in works.items():
            if weight := league.objective.get("quality-gap"):
                self.costs.append((weight * abs(league.quality(a) - league.level(i, j)), flag))
            if weight := league.objective.get("referee-travel"):
                km = league.distance(league.referees[a]["city"], league.city(i))
                self.costs.append((weight * 2 * km, flag))
        if self.timed:
            self.link_referees_to_rounds()
        for rule in league.rules:
            if rule["kind"] in REFEREE_RULES:
                for a in league.select_referees(rule.get("referees")):
                    self.add_referee_rule(rule, a)

    def link_referees_to_rounds(self) -> None:
        league, add, works = self.league, self.cp.add, self.works
        referees, teams, rounds = league.referees, league.teams, league.rounds
        self.sees = sees = {(a, t, r): self.flag() for a in referees for t in teams for r in rounds}
        self.busy = busy = {(a, r): self.flag() for a in referees for r in rounds}
        for a in referees:
            for i, j, r in self.open:
                for t in (i, j):
                    self.cp.add_bool_or([~self.x[i, j, r], ~works[a, i, j], sees[a, t, r]])
                    self.cp.add_bool_or([~self.x[i, j, r], works[a, i, j], ~sees[a, t, r]])
            for r in rounds:
                add(sum(sees[a, t, r] for t in teams) == 2 * busy[a, r])
            for t in teams:
                total = sum(works[a, i, j] for i, j in self.pairs if t in (i, j))
                add(sum(sees[a, t, r] for r in rounds) == total)
            add(sum(busy[a, r] for r in rounds) == sum(works[a, i, j] for i, j in self.pairs))
        for r in rounds:
            add(sum(busy[a, r] for a in referees) == league.crew * len(teams) // 2)
            for t in teams:
                add(sum(sees[a, t, r] for a in referees) == league.crew)
        for m in league.fixture:
            for a in m.get("referees", []):
                add(works[a, m["home"], m["away"]] == 1)

    def add_referee_rule(self, rule: dict, a: str) -> None:
        league, works = self.league, self.works
        if rule["kind"] == "no-return-match":
            for i, j in combinations(league.teams, 2):
                self.limit(rule, [works[a, i, j], works[a, j, i]], None, 1)
        elif rule["kind"] == "qualified":
            ceiling = league.quality(a) + Fraction(str(rule.get("slack", 0)))
            hard = [works[a, i, j] for i, j in self.pairs if league.level(i, j) > ceiling]
            self.limit(rule, hard, None, 0)
        else:
            teams = league.select_teams(rule.get("teams"))
            for group in [[t] for t in teams] if rule.get("each-team") else [teams]:
                if not {"rounds", "per", "window"} & set(rule):
                    terms = [works[a, i, j] for i, j in self.pairs if i in group or j in group]
                    self.limit(rule, terms, rule.get("min"), rule.get("max"))
                elif self.timed:
                    seen = {r: [self.sees_any(a, group, r)] for r in league.rounds}
                    self.counted(rule, seen)

    def sees_any(self, a: str, group: list[str], r: int) -> Expr:
        if len(group) == len(self.league.teams):
            return self.busy[a, r]
        if len(group) == 1:
            return self.sees[a, group[0], r]
        flag = self.flag()
        self.cp.add_max_equality(flag, [self.sees[a, t, r] for t in group])
        return flag


class Run:
    """Solves models in turn under one time budget, keeping the best schedule and bound."""

    def __init__(self, league: League, options: argparse.Namespace) -> None:
        self.league, self.options = league, options
        self.result: dict = {"format": 1, "status": "unknown", "objective": None, "bound": 0}
        self.result |= {"seconds": 0.0, "matches": []}

    def solve(self, model: Model, share: float = 1.0) -> tuple[cp.CpSolver, cp.CpSolverStatus]:
        solver = cp.CpSolver()
        left = max(0.01, self.options.time_limit - self.result["seconds"])
        solver.parameters.max_time_in_seconds = left * share
        solver.parameters.num_workers = self.options.threads
        solver.parameters.random_seed = self.options.seed
        if model.costs and model.timed and model.works:
            model.cp.add(model.objective >= int(self.result["bound"] * model.scale))
        status = solver.solve(model.cp)
        self.result["seconds"] += solver.wall_time
        return solver, status

    def matches(self, model: Model, solver: cp.CpSolver) -> list[dict]:
        referees = self.league.referees if model.works else []
        return [
            {"round": r, "home": i, "away": j}
            | {"referees": [a for a in referees if solver.value(model.works[a, i, j])]}
            for (i, j, r), flag in model.x.items()
            if solver.value(flag)
        ]

    def keep(self, model: Model, solver: cp.CpSolver) -> None:
        value = solver.value(model.objective) / model.scale
        if self.result["objective"] is None or value < self.result["objective"]:
            self.result |= {"status": "feasible", "objective": value}
            self.result["matches"] = self.matches(model, solver)

    def proved(self) -> bool:
        if self.result["matches"] and self.result["objective"] <= self.result["bound"] + 1e-9:
            self.result["status"] = "optimal"
        return self.result["status"] == "optimal"

    def staged(self) -> None:
        league = self.league
        for fixture in (False, True):
            model = Model(league, fixture, not fixture, league.fixture)
            solver, status = self.solve(model, 0.5)
            if status not in (cp.OPTIMAL, cp.FEASIBLE):
                return
            self.result["bound"] += solver.best_objective_bound / model.scale
        model = Model(league, True, True, self.matches(model, solver))
        solver, status = self.solve(model, 0.7)
        if status in (cp.OPTIMAL, cp.FEASIBLE):
            self.keep(model, solver)

    def joint(self) -> None:
        model = Model(self.league, True, True, self.league.fixture)
        for m in self.result["matches"]:
            if self.league.order != "mirrored" or m["round"] <= self.league.leg_length:
                model.cp.add_hint(model.x[m["home"], m["away"], m["round"]], 1)
            for a in m["referees"]:
                model.cp.add_hint(model.works[a, m["home"], m["away"]], 1)
        solver, status = self.solve(model)
        if status == cp.INFEASIBLE:
            self.result["status"] = "infeasible"
        elif status in (cp.OPTIMAL, cp.FEASIBLE):
            self.keep(model, solver)
            bound = solver.best_objective_bound / model.scale
            self.result["bound"] = max(self.result["bound"], bound)

    def finish(self) -> dict:
        if self.options.mode == "staged" and self.league.crew:
            self.staged()
        if not self.proved():
            self.joint()
            self.proved()
        return self.result


if __name__ == "__main__":
    parser = command_line(__doc__)
    parser.add_argument("--mode", choices=["joint", "staged"], default="staged")
    arguments = parser.parse_args()
    report(Run(League(arguments.league), arguments).finish(), arguments.output)
