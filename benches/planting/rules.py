"""Random rules, absences and costs, of which the planted schedule just keeps the hard ones."""

from collections.abc import Sequence
from random import Random
from typing import Protocol, TypeVar

from scoring.availability import is_broken
from scoring.counts import counts, violated_units
from scoring.schedule import Json, Match
from scoring.sheet import Sheet, Unsettled

T = TypeVar("T")

# A kind is repeated to draw it more often.
FIXTURE_KINDS = 3 * ["games"] + 2 * ["matches"] + ["max-run"] + 2 * ["breaks"]
FIXTURE_KINDS += ["opposite-venues", "same-venues", "venue-blocks", "no-trip", "separation"]
FIXTURE_KINDS += ["home-balance"]
REFEREE_KINDS = 5 * ["duties"] + ["no-return-match", "qualified", "even-duties", "even-travel"]
REFEREE_KINDS += ["fair-duties"]
KINDS_WITH_SPANS = ("games", "matches", "breaks", "duties")
KINDS_WITH_ROUNDS = (*KINDS_WITH_SPANS, "home-balance", "opposite-venues", "same-venues")


class Planted(Protocol):
    """A schedule, and the league that it belongs to."""

    rng: Random
    league: Json
    matches: list[Match]
    teams: list[str]
    referees: list[str]
    style: str
    symmetric: bool
    costly: bool


MOST_DAYS = 366


class RuleWriter:
    def __init__(self, season: Planted) -> None:
        self.season, self.rng, self.league = season, season.rng, season.league
        self.sheet = Sheet(season.league, season.matches)

    def add_rules_and_costs(self) -> None:
        for _ in range(0 if self.season.symmetric else self.rng.choice([0, 0, 2, 6])):
            self.add_absence()
        for _ in range(self.rng.choice([0, 1, 2, 3, 5, 8, 12])):
            self.add_rule()
        self.add_objective()

    def some(self, items: Sequence[T], least: int = 1) -> list[T]:
        most = self.rng.choice([least, least + 1, len(items)])
        return self.rng.sample(items, min(self.rng.randint(least, max(most, least)), len(items)))

    def penalty(self) -> float:
        costly, plain = [0.01, 1, 10**7, 10**9, 10**9], [0.5, 1, 1, 2, 3, 10, 75]
        return self.rng.choice(costly if self.season.costly else plain)

    def add_rounds(self, entry: Json) -> None:
        rounds = sorted(self.some(self.sheet.rounds))
        if self.rng.random() < 0.5:
            rounds = list(range(rounds[0], rounds[-1] + 1))
        if self.rng.random() < 0.7:
            entry["rounds"] = rounds
        else:
            entry["dates"] = [*map(self.sheet.timetable.day_of, rounds)]

    def add_selectors(self, rule: Json) -> None:
        rng, kind, teams = self.rng, rule["kind"], self.season.teams

        def select(key: str, names: list[str], least: int = 1) -> None:
            if rng.random() < (0.05 if self.season.symmetric else 0.5):
                rule[key] = self.some(names, least)

        if kind in REFEREE_KINDS:
            select("referees", self.season.referees, 2 if kind.startswith(("even", "fair")) else 1)
        if kind.endswith("-venues"):
            rule["teams"] = rng.sample(teams, 2)
        elif kind == "matches":
            for key in rng.choice([["between"], ["home"], ["away"], ["home", "away"]]):
                select(key, teams, 2 if key == "between" else 1)
        elif kind == "duties" or kind in FIXTURE_KINDS:
            select("teams", teams)
        if kind == "games":
            select("against", teams)
        if kind == "duties":
            rule.update(rng.choice([{}, {"each-team": True}, {"each-ground": True}]))
        if kind in ("games", "max-run", "duties") and "each-ground" not in rule:
            rule["venue"] = rng.choice(["home", "away", "any", "any"])

    def rule_without_limits(self) -> Json:
        rng, season = self.rng, self.season
        on_referees = season.referees and rng.random() < (0.9 if season.style == "tours" else 0.6)
        kind = rng.choice(REFEREE_KINDS if on_referees else FIXTURE_KINDS)
        rule: Json = {"kind": kind}
        self.add_selectors(rule)
        if kind in KINDS_WITH_SPANS:
            rule.update(rng.choice([{}, {}, {}, {"per": "leg"}, {"per": "round"}]))
            if rule.get("per") != "round" and rng.random() < 0.4:
                rule["window"] = rng.randint(2, 5)
        if kind in KINDS_WITH_ROUNDS and rng.random() < 0.4:
            self.add_rounds(rule)
        if kind == "venue-blocks":
            rule["blocks"] = [sorted(self.some(self.sheet.rounds, 2)[:3]) for _ in range(2)]
        if kind == "no-trip":
            rule["from"], rule["to"] = self.some(season.teams), self.some(season.teams)
        if kind == "qualified":
            rule["slack"] = rng.choice([0, 0.5, 1, 2])
        return rule

    def add_limits(self, rule: Json, planted: list[int], soft: bool) -> None:
        """A hard rule has no room to spare, and a soft one may ask for more than was planted."""
        rng, kind = self.rng, rule["kind"]
        squeeze = rng.choice([0, 1, 1, 2]) if soft else 0
        low, high = min(planted) + squeeze, max(max(planted) - squeeze, 0)
        low += rng.choice([0, 200, 3000, 30000]) * (soft and self.season.costly)
        if kind in KINDS_WITH_SPANS:
            both = {"min": min(low, high), "max": high}
            rule.update(rng.choice([{"min": low}, {"max": high}, both]))
        elif kind == "separation":
            rule.update(
                {"days": min(max(low, 0), MOST_DAYS)} if "days" in rule else {"min": max(low, 0)}
            )
        elif kind in ("max-run", "home-balance", "even-duties", "even-travel", "fair-duties"):
            rule["max"] = high

    def add_rule(self) -> None:
        soft = self.rng.random() < 0.4
        for _ in range(20):
            rule = self.rule_without_limits()
            if soft:
                rule["penalty"] = self.penalty()
            try:
                if not (planted := [int(count.value) for count in counts(self.sheet, rule)]):
                    continue
                self.add_limits(rule, planted, soft)
                is_kept = violated_units(self.sheet, rule) == 0
            except Unsettled:
                continue
            if soft or is_kept:
                self.league["rules"].append(rule)
                return

    def add_absence(self) -> None:
        rng, season, sheet = self.rng, self.season, self.sheet
        key = rng.choice(["team", "ground"] + ["referee"] * 2 * bool(season.referees))
        entry: Json = {key: rng.choice(season.referees if key == "referee" else season.teams)}
        if rng.random() < 0.3:
            self.add_rounds(entry)
            self.league["unavailable"].append({**entry, "penalty": self.penalty()})
            return
        free = [r for r in sheet.rounds if not is_broken(sheet, entry | {"rounds": [r]})]
        if free:
            self.league["unavailable"].append({**entry, "rounds": sorted(self.some(free))})

    def add_objective(self) -> None:
        rng, names = self.rng, ["breaks", "breaks", "team-travel", "carry-over"]
        if self.season.referees:
            names += 3 * ["quality-gap", "referee-travel"]
            names += [
                "referee-tour",
                "referee-journeys",
                "duty-spread",
                "duty-spread",
                "travel-spread",
            ]
        chosen = rng.sample(names, rng.choice([0, 1, 1, 1, 2, 2, 3]))
        if self.season.style == "tours":
            chosen = ["referee-tour", *chosen[: rng.choice([0, 0, 1])]]
        weights = [1, 10**4, 10**7] if self.season.costly else [1, 1, 2, 5, 100]
        self.league["objective"] = {name: rng.choice(weights) for name in chosen}
