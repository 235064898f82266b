#!/usr/bin/env python3
"""The peer for the leagues of generate_halls.py, on OR-Tools CP-SAT.

`--mode joint` hands CP-SAT one model of rounds, times and crews. `--mode staged` fixes the rounds,
then the times, then the crews, and falls back on the joint model if a stage fails. Both first look
for a valid season with the costs left out. `seconds` counts CP-SAT's own time, not Python's, and
`first-seconds` its time to a valid season. Each division needs an even number of teams.
"""

import argparse
import sys
from collections import Counter, defaultdict
from contextlib import suppress

from halls.league import Halls
from halls.model import Game, Model, total
from ortools.sat.python import cp_model as cp
from peer import command_line, report
from scoring.league_file import Unsupported
from scoring.schedule import Json, Match, Place, read_matches, write_match
from scoring.score import score
from scoring.sheet import Sheet


class NoSolution(Exception):
    """A model is infeasible, or its time ran out."""


class Run:
    """Solves models in turn under one time budget, keeping the best schedule and bound."""

    def __init__(self, halls: Halls, options: argparse.Namespace) -> None:
        self.halls, self.options = halls, options
        self.result: Json = {"format": 1, "status": "unknown", "objective": None, "bound": 0}
        self.result |= {"seconds": 0.0, "first-seconds": None, "stages": [], "matches": []}

    def solve(self, stage: str, model: Model, share: float) -> cp.CpSolver:
        """Only a model with costs is held to its `share` of the time left."""
        solver, options = cp.CpSolver(), self.options
        left = max(0.01, options.time_limit - self.result["seconds"])
        solver.parameters.max_time_in_seconds = left * (share if model.costs else 1)
        solver.parameters.num_workers = options.threads
        solver.parameters.random_seed = options.seed
        if options.lean and not model.costs:
            solver.parameters.cp_model_presolve = False
            solver.parameters.cp_model_probing_level = 0
            solver.parameters.symmetry_level = 0
            solver.parameters.linearization_level = 0
        if model.costs:
            model.cp.minimize(total(model.costs))
        status = solver.solve(model.cp)
        self.result["seconds"] += solver.wall_time
        self.result["stages"].append([stage, round(solver.wall_time, 3)])
        if status == cp.INFEASIBLE and stage in ("rounds", "joint"):
            self.result["status"] = "infeasible"
        if status not in (cp.OPTIMAL, cp.FEASIBLE):
            raise NoSolution
        return solver

    def staged(self, with_costs: bool) -> None:
        halls, games = self.halls, self.fixture(with_costs)
        model = Model(halls, with_costs)
        model.add_times(games)
        starts = self.starts(model, self.solve("times", model, 0.3), games)
        model = Model(halls, with_costs)
        model.sittings |= Counter(
            (g[0], starts[g], halls.level(*g[1:]) * with_costs) for g in games
        )
        model.add_crews()
        self.keep(model, self.solve("crews", model, 0.4), starts)

    def fixture(self, with_costs: bool) -> list[Game]:
        """Divisions of one size have the same model, so one solution serves them all."""
        by_size, games, bound = defaultdict(list), [], 0
        for teams in self.halls.divisions:
            by_size[len(teams)].append(teams)
        for alike in by_size.values():
            model = Model(self.halls, with_costs)
            model.add_rounds(alike[0])
            solver = self.solve("rounds", model, 0.3)
            bound += len(alike) * round(solver.best_objective_bound)
            found = [game for game, plays in model.plays.items() if solver.value(plays)]
            for names in (dict(zip(alike[0], teams, strict=True)) for teams in alike):
                games += [(r, names[home], names[away]) for r, home, away in found]
        self.result["bound"] = max(self.result["bound"], bound)
        return games

    def joint(self, with_costs: bool) -> None:
        model = Model(self.halls, with_costs)
        for teams in self.halls.divisions:
            model.add_rounds(teams)
        model.add_times()
        model.add_crews()
        for match in read_matches(self.result["matches"]):
            r, (_, time, venue, _) = match.round, match.place
            hints = [model.plays[match[:3]], model.works[match.crew[0], r, time, venue]]
            for flag in hints + [model.starts[team, r, time] for team in match[1:3]]:
                model.cp.add_hint(flag, 1)
        solver = self.solve("joint", model, 1)
        self.result["bound"] = max(self.result["bound"], round(solver.best_objective_bound))
        games = [game for game, plays in model.plays.items() if solver.value(plays)]
        self.keep(model, solver, self.starts(model, solver, games))

    def starts(self, model: Model, solver: cp.CpSolver, games: list[Game]) -> dict[Game, str]:
        return {
            (r, home, away): time
            for r, home, away in games
            for time in self.halls.times
            if solver.value(model.starts[home, r, time])
        }

    def matches(self, model: Model, solver: cp.CpSolver, starts: dict[Game, str]) -> list[Match]:
        """Hands each referee a court at their venue, and a match of their time and level."""
        halls, waiting, matches = self.halls, defaultdict(list), []
        for game, time in starts.items():
            waiting[game[0], time, halls.level(*game[1:]) * model.with_costs].append(game)
        taken = (key for key, takes in model.takes_level.items() if solver.value(takes))
        levels = {(referee, r, time): level for referee, (r, time, level) in taken}
        used: Counter[tuple[int, str, str]] = Counter()
        for (referee, r, time, venue), works in model.works.items():
            if solver.value(works):
                game = waiting[r, time, levels.get((referee, r, time), 0)].pop()
                place = Place(halls.date(r), time, venue, halls.courts[venue][used[r, time, venue]])
                used[r, time, venue] += 1
                matches.append(Match(*game, (referee,), place))
        return sorted(matches)

    def keep(self, model: Model, solver: cp.CpSolver, starts: dict[Game, str]) -> None:
        result, matches = self.result, self.matches(model, solver, starts)
        cost = float(score(Sheet(self.halls.sheet.league, matches)).cost)
        if result["objective"] is None or cost < result["objective"]:
            result |= {"objective": cost, "matches": [write_match(match) for match in matches]}
        result["status"] = "optimal" if result["objective"] <= result["bound"] else "feasible"
        result["first-seconds"] = result["first-seconds"] or result["seconds"]

    def finish(self) -> Json:
        ways = [self.staged, self.joint] if self.options.mode == "staged" else [self.joint]
        for with_costs in (False, True):
            for way in ways:
                done = self.result["status"] in ("optimal", "infeasible")
                late = self.result["seconds"] >= self.options.time_limit
                if not (done or late) and bool(self.result["matches"]) == with_costs:
                    with suppress(NoSolution):
                        way(with_costs)
        return self.result


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--mode", choices=["joint", "staged"], default="staged")
    parser.add_argument(
        "--lean",
        action="store_true",
        help="look for a valid season without presolve, probing, symmetry or linear programs",
    )
    options = parser.parse_args()
    try:
        outcome = Run(Halls(options.league), options).finish()
    except Unsupported as keys:
        sys.exit(f"the peer has no model of this league's {keys}")
    report(outcome, options.output)


if __name__ == "__main__":
    main()
