"""Solves one league in many ways, and holds every claim against every schedule known."""

import copy
import operator
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import TypeVar

from scoring import structure
from scoring.availability import is_broken
from scoring.changes import changes
from scoring.schedule import Json, Match, Place, write_match
from scoring.score import Score, demands, score
from scoring.sheet import Sheet

from .binary import Binary, Refused, Result, Wrong, decimal
from .extremes import dearest_first
from .rules import RuleWriter
from .season import Season

# The strategies that compute bounds of their own are drawn twice as often.
PROVERS = ["activity", "quick-restarts", "no-restarts", "first-fail", "no-learning", "linear"]
PROVERS += ["pattern-first", "fixture-first", "rising", "rising", "cores", "cores"]
PROVERS += ["prices", "prices", "sweep", "sweep", "neighbourhoods"]
THREADS = [["--threads", count] for count in "128"] + [["--deterministic", "--threads", "1"]]

Rank = TypeVar("Rank")


class Audit:
    def __init__(self, binary: str, folder: Path, seed: int, work_limit: float) -> None:
        self.seed, self.rng, self.work_limit = seed, Random(seed), work_limit
        season = self.draw()
        self.league, self.planted = season.league, season.matches
        self.binary = Binary(binary, folder)
        self.seen = self.binary.claims_seen

    def draw(self) -> Season:
        season = Season(self.rng)
        RuleWriter(season).add_rules_and_costs()
        return season

    def raise_costs_to_the_limit(self) -> None:
        for league in dearest_first(self.league, self.seed):
            try:
                self.binary.run("solve", self.binary.save("league", league), "--work-limit", "1")
            except Refused:
                continue
            self.league = league
            return
        raise Refused

    def run(self) -> None:
        rng, league = self.rng, self.league
        planted = score(Sheet(league, self.planted))
        fault = next(structure.faults(Sheet(league, self.planted)), None)
        assert not fault, f"the planted schedule is no season: {fault}"
        assert not planted.violations, "the planted schedule breaks its own league"
        self.binary.check(league, self.planted)
        results = [self.solve(league, name) for name in ["portfolio", "annealing"]]
        results += [self.solve(league, name) for name in rng.sample(PROVERS, 2)]
        # From a dearer schedule, a wrong proof has something to be wrong about.
        start = ["--start", self.binary.save_schedule(self.planted)]
        results.append(self.solve(self.shuffled(), rng.choice(["portfolio", *PROVERS]), *start))
        self.hold_bounds(results, [planted])
        found = [(result.score.cost, result.sheet.matches) for result in results if result.score]
        if not found:
            raise Wrong(f"{results[-1].command} loses the valid schedule that it starts from")
        _, best = min(found, key=lambda pair: pair[0])
        self.go_on(best, results)

    def go_on(self, best: list[Match], results: list[Result]) -> None:
        sequel = self.rng.choice(["split", "relax", "repair", "tighten"])
        self.seen[sequel] += 1
        match sequel:
            case "split":
                self.hold_bounds([self.split(), *results], [])
            case "relax":
                self.relax(best)
            case "repair":
                self.repair(best)
            case "tighten":
                self.tighten(best)

    def solve(self, league: Json, strategy: str, *more: str) -> Result:
        words = ["solve", self.binary.save("league", league), "--json", "--strategy", strategy]
        words += [*more, "--work-limit", f"{self.work_limit:.0f}"]
        words += ["--seed", str(self.rng.randrange(100)), *self.rng.choice(THREADS)]
        return self.binary.read_result(league, self.binary.run(*words), words)

    def solve_three_ways(self, league: Json, *more: str) -> list[Result]:
        names = ["portfolio", *self.rng.sample(PROVERS, 2)]
        return [self.solve(league, name, *more) for name in names]

    def hold_bounds(self, results: list[Result], known: list[Score]) -> None:
        """No bound may lie above a valid schedule's cost."""
        scores = known + [result.score for result in results if result.score]
        least = min((own.cost for own in scores if own.is_whole), default=None)
        if least is None:
            return
        for result in results:
            status, bound = result.claims["status"], result.claims["bound"] or 0
            self.seen["bound above 0"] += bound > 0
            is_settled = result.claims.get("closest") or "--relax" not in result.command
            if result.claims.get("excused") and is_settled and not result.claims.get("repair"):
                raise Wrong(f"{result.command} has excuses, but a schedule needs none")
            if status == "infeasible" or bound > least:
                raise Wrong(
                    f"{result.command} says {status}, bound {decimal(bound)},"
                    f" but a schedule costs {decimal(least)}"
                )

    def hold_closest(
        self,
        results: list[Result],
        rank: Callable[[Sheet], Rank],
        known: list[Sheet],
        outranks: Callable[..., bool] = operator.lt,
    ) -> None:
        """No schedule may rank before one that is called `closest`."""
        sheets = known + [result.sheet for result in results if result.score]
        ranks = [(rank(sheet), score(sheet).open > 0) for sheet in sheets]
        for result in results:
            if result.claims.get("closest"):
                self.seen["closest"] += 1
                own = rank(result.sheet)
                # Matches move if that fills every place.
                is_full = not (result.score and result.score.open)
                rivals = [other for other, is_open in ranks if not (is_full and is_open)]
                if better := [other for other in rivals if outranks(other, own)]:
                    raise Wrong(f"{result.command} calls {own} closest, but one has {better[0]}")

    def shuffled(self) -> Json:
        league = copy.deepcopy(self.league)
        # The order of teams settles which division's legs, or crew, a tie goes to.
        for key in ["referees", "rules", "fixture"] + ([] if "divisions" in league else ["teams"]):
            self.rng.shuffle(league.get(key, []))
        return league

    def split(self) -> Result:
        rng, binary = self.rng, self.binary
        parts, strategy = rng.choice([2, 3, 5, 8]), rng.choice(["portfolio", *PROVERS])
        words = ["split", binary.save("league", self.league), "--parts", str(parts), "-o", "proof"]
        words += ["--work-limit", f"{self.work_limit / 2:.0f}", "--strategy", strategy]
        words += rng.choice([[], ["--start", binary.save_schedule(self.planted)]])
        binary.run(*words)
        for part in rng.sample(range(1, parts + 1), parts):
            binary.run("part", "proof", str(part))
        binary.run("merge", "proof", "-o", "merged.json")
        return binary.read_result(self.league, (binary.folder / "merged.json").read_text(), words)

    def tighten(self, best: list[Match]) -> None:
        """Decides most of the best schedule known, so that the proof ends near the optimum."""
        rng, league = self.rng, copy.deepcopy(self.league)
        share = rng.choice([0.4, 0.6, 0.8])
        if league["season"].get("round-robin", True):
            kept = [match for match in best if rng.random() < share]
            kept = [match._replace(crew=match.crew[: rng.randrange(2)]) for match in kept]
            league["fixture"] = self.fixture_with(kept)
        sheet = Sheet(league, best)
        # Rounds of one day follow each other only until `fixture` gives them one start.
        known = [] if any(structure.faults(sheet)) else [score(sheet)]
        self.hold_bounds(self.solve_three_ways(league), known)

    def fixture_with(self, kept: list[Match]) -> list[Json]:
        return [write_match(match._replace(place=Place())) for match in kept]

    def harder(self) -> Json:
        """The league with some soft rules made hard, some limits moved in, and more absences."""
        rng, league = self.rng, copy.deepcopy(self.league)
        for entry in league["rules"] + league["unavailable"]:
            if rng.random() < 0.6:
                entry.pop("penalty", None)
            least = 1 if entry.get("kind") == "daily-duties" else entry.get("min", 0)
            if rng.random() < 0.3 and entry.get("max", 0) > least:
                entry["max"] -= 1
        for key, members in [("ground", "teams"), ("referee", "referees")]:
            if league.get(members):
                rounds = [rng.choice(self.planted).round]
                name = rng.choice(league[members])["name"]
                league["unavailable"].append({key: name, "rounds": rounds})
        return league

    def relax(self, best: list[Match]) -> None:
        league = self.harder()
        sheets = [Sheet(league, matches) for matches in (self.planted, best)]
        names = ["portfolio", self.rng.choice(PROVERS)]
        relaxed = [self.solve(league, name, "--relax") for name in names]
        absences = [d for d in demands(sheets[0]) if d.price is None and "referee" in d.entry]
        rivals = [sheet for sheet in sheets if not any(own.units(sheet) for own in absences)]
        self.hold_closest(relaxed, score, rivals, Score.outranks)
        plain = self.solve(league, "portfolio")
        self.hold_bounds([plain, *relaxed], [score(sheet) for sheet in sheets])
        if plain.claims["status"] == "infeasible":
            self.hold_conflict(league, plain, [r.sheet.matches for r in relaxed if r.score])

    def hold_conflict(self, league: Json, result: Result, schedules: list[list[Match]]) -> None:
        """The rules named must be infeasible alone, and, if minimal, not with one fewer."""
        self.seen["conflict"] += 1
        conflict = [league["rules"][position - 1] for position in result.claims["conflict"]]
        alone = {**league, "objective": {}, "rules": conflict}
        known = [score(Sheet(alone, matches)) for matches in schedules]
        self.hold_bounds([replace(result, score=None), self.solve(alone, "portfolio")], known)
        if result.claims["explanation"]["minimal"] and conflict:
            self.seen["minimal"] += 1
            fewer = {**alone, "rules": self.rng.sample(conflict, len(conflict) - 1)}
            less = self.solve(fewer, self.rng.choice(PROVERS))
            if less.claims["status"] == "infeasible":
                raise Wrong(f"{result.command} calls a conflict minimal; {less.command} has less")

    def absences_against(self, match: Match) -> list[Json]:
        owners = [{"ground": match.home}, *({"referee": r} for r in match.crew)]
        return [{**who, "rounds": [match.round]} for who in owners]

    def upset(self, matches: list[Match]) -> Json:
        """The league with absences against some of the matches. The planted ones keep them."""
        league = copy.deepcopy(self.league)
        planted = Sheet(league, self.planted)
        for match in self.rng.sample(matches, min(len(matches), 6)):
            absences = self.absences_against(match)
            league["unavailable"] += [a for a in absences if not is_broken(planted, a)]
        return league

    def repair(self, best: list[Match]) -> None:
        league = self.upset(best)
        planted = Sheet(league, self.planted)
        results = self.solve_three_ways(league, "--from", self.binary.save_schedule(best))
        self.hold_bounds(results, [score(planted)])
        self.hold_closest(results, lambda sheet: changes(best, sheet), [planted])
