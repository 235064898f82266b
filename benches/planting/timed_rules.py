"""Random rules, availability and costs that go by the clock."""

from scoring.availability import barred_with, is_broken, is_within, owner
from scoring.clock import MINUTES_A_DAY, WEEKDAYS, minute, time_at, weekday
from scoring.counts import COUNTERS, REFEREE_COUNTERS
from scoring.schedule import Json, Match

from .rules import KINDS_WITH_SPANS, Planted, RuleWriter

PERSONAL_KINDS = ["rest", "waits", "one-ground", "travel-time"]
CREW_KINDS = ["partners", "partners", "rounds-off", "even-duties", "daily-duties"]
CREW_KINDS += ["together", "on-site"]
# Those that select matches as the counts do, and take no splits.
SELECTING_KINDS = ["daily-duties", "even-duties", "qualified", "no-return-match"]


class TimedRuleWriter(RuleWriter):
    def __init__(self, season: Planted) -> None:
        super().__init__(season)
        sheet = self.sheet
        offered = [m.place for m in sheet.offered(lambda home, away: True)]
        self.days, self.starts, self.grounds, self.courts = (
            sorted(set(values) - {""}) for values in zip(*offered, strict=True)
        )
        tables = [self.league["season"], *self.league.get("divisions", [])]
        self.roles = sorted({role["name"] for table in tables for role in table.get("roles", [])})

    def add_rounds(self, entry: Json) -> None:
        if self.days and self.rng.random() < 0.4:
            entry["dates"] = self.listed_or_range(self.days)
        else:
            first, last = sorted(self.rng.choices(self.sheet.rounds, k=2))
            entry["rounds"] = self.rng.choice([[*range(first, last + 1)], sorted({first, last})])

    def listed_or_range(self, values: list[str]) -> list[str]:
        chosen = sorted(self.some(values))
        return chosen if self.rng.random() < 0.7 else [f"{chosen[0]}..{chosen[-1]}"]

    def some_times(self) -> list[str]:
        if self.rng.random() < 0.2:
            return [f"{self.rng.choice(self.starts)}.."]
        return self.listed_or_range(self.starts)

    def rule_without_limits(self) -> Json:
        barred = ["qualified"] if self.league["season"].get("duty-teams") else []
        barred += [] if self.days else ["daily-duties"]
        barred += [] if self.starts else ["waits", "travel-time"]
        barred += [] if self.starts or self.days else ["rest", "apart"]
        barred += [] if any("plays-for" in r for r in self.sheet.referees.values()) else ["on-site"]
        barred += [] if len(self.season.referees) > 1 else ["together", "partners"]
        barred += [] if self.season.referees else list(REFEREE_COUNTERS)
        # Half of the time, every kind is as likely as another.
        kinds = [kind for kind in COUNTERS if kind not in barred]
        kinds = kinds if self.rng.random() < 0.5 else [self.rng.choice(kinds)]
        while (rule := self.any_rule())["kind"] not in kinds:
            pass
        if rule["kind"] in SELECTING_KINDS and self.rng.random() < 0.4:
            self.add_sides(rule)
            self.add_time_and_place(rule)
        if rule["kind"] == "fair-duties" and self.rng.random() < 0.3:
            self.add_sides(rule, "stages")
        if rule["kind"] == "separation" and self.days and self.rng.random() < 0.5:
            rule["days"] = 0
        return rule

    def any_rule(self) -> Json:
        rng, staffed = self.rng, bool(self.season.referees)
        if rng.random() < 0.06:
            teams = self.some(self.season.teams, 2)[:3]
            return {"kind": "apart", "teams": teams, "minutes": self.pause()}
        match rng.choice(["old", "old", "counted", "counted", "personal"] + ["crew"] * staffed):
            case "personal":
                return self.personal_rule(rng.choice(PERSONAL_KINDS))
            case "crew":
                return self.crew_rule(rng.choice(CREW_KINDS))
            case "counted":
                while (rule := super().rule_without_limits())["kind"] not in KINDS_WITH_SPANS:
                    pass
                return self.by_the_clock(rule)
        return super().rule_without_limits()

    def add_sides(self, rule: Json, key: str = "") -> None:
        rng, shape, teams = self.rng, self.sheet.shape, self.season.teams
        key = key or rng.choice(["teams", "against", "home", "away", "stages", "stages"])
        if key == "stages":
            stages = {shape.stage(match.home, match.away) for match in self.sheet.matches} - {""}
            rule |= {key: self.some(sorted(stages))} if stages else {}
        elif "between" not in rule:
            rule[key] = self.some(teams, 2)

    def add_time_and_place(self, rule: Json) -> None:
        rng = self.rng
        if rng.random() < 0.2 and not {"rounds", "dates"} & rule.keys():
            self.add_rounds(rule)
        if self.days and rng.random() < 0.2:
            rule["weekdays"] = self.some(sorted({weekday(day) for day in self.days}))
        if self.starts and rng.random() < 0.3:
            rule["times"] = self.some_times()
        for key, names in [("courts", self.courts), ("grounds", self.grounds)]:
            if names and rng.random() < 0.2:
                rule[key] = self.some(names)

    def by_the_clock(self, rule: Json) -> Json:
        rng, kind = self.rng, rule["kind"]
        if self.days and rng.random() < 0.3:
            rule["per"] = "day"
        if kind == "breaks":
            return rule
        if self.days and not {"per", "window"} & rule.keys() and rng.random() < 0.25:
            rule["days"] = rng.choice([2, 3, 7, 8, 10])
        if rng.random() < 0.3:
            self.add_sides(rule)
        self.add_time_and_place(rule)
        for key, names in [("time", self.starts), ("court", self.courts), ("ground", self.grounds)]:
            if names and rng.random() < (0.4 if key == "court" else 0.2):
                rule[f"each-{key}"] = True
        if kind == "duties" and rule.get("each-ground"):
            rule = {key: value for key, value in rule.items() if key not in ("venue", "each-team")}
        if kind == "duties" and self.roles and rng.random() < 0.4:
            rule["role"] = rng.choice(self.roles)
        return rule

    def personal_rule(self, kind: str) -> Json:
        rng, season = self.rng, self.season
        people = {"teams": season.teams} | (
            {"referees": season.referees} if season.referees else {}
        )
        rule: Json = {"kind": kind}
        if rng.random() < 0.4:
            rule |= {key: self.some(people[key]) for key in self.some(list(people))}
        elif rng.random() < 0.6 or not season.referees:
            rule["who"] = rng.choice(list(people))
        if kind == "rest" and self.days and (not self.starts or rng.random() < 0.4):
            rule["days"] = rng.choice([1, 1, 2, 3, 6, 7])
        elif kind != "one-ground":
            days = rng.choice([0, 0, 1, 2, 7]) * (kind == "rest" and bool(self.days))
            rule["minutes"] = self.pause(days)
        return rule

    def length(self) -> int:
        return self.sheet.when(self.rng.choice(self.sheet.matches)).minutes

    def pause(self, days: int = 0) -> int:
        """Both sides of a gap that the league can have, to catch a `<` for a `<=`."""
        ends = [minute(start) for start in self.rng.choices(self.starts or ["00:00"], k=2)]
        pause = days * MINUTES_A_DAY + abs(ends[0] - ends[1]) - self.length()
        return max(pause + self.rng.choice([0, 0, 1, 30]), 1)

    def crew_rule(self, kind: str) -> Json:
        rng, referees = self.rng, self.season.referees
        rule: Json = {"kind": kind}
        if rng.random() < 0.6:
            rule["referees"] = self.some(referees, 2 if kind in ("even-duties", "partners") else 1)
        if kind == "partners" and rng.random() < 0.6:
            rule["with"] = self.some(referees)
        if kind == "partners" and rng.random() < 0.3:
            rule["always"] = True
        if kind == "together":
            rule["referees"] = self.some(referees, 2)[:3]
        if kind in ("rounds-off", "even-duties") and self.roles:
            rule["role"] = rng.choice(self.roles)
        if kind == "rounds-off":
            rule["min"] = rng.choice([1, 1, 2, 3])
        return rule

    def add_limits(self, rule: Json, planted: list[int], soft: bool) -> None:
        kind = rule["kind"]
        if kind in ("waits", "partners", "daily-duties") and "always" not in rule:
            limits = {"kind": "games"}
            super().add_limits(limits, planted, soft)
            rule |= limits | {"kind": kind}
        else:
            super().add_limits(rule, planted, soft)
        if kind == "daily-duties":
            rule.pop("min", None)
            rule["max"] = max(max(planted) - soft, 1)

    def add_absence(self) -> None:
        rng, season = self.rng, self.season
        if rng.random() < 0.2:
            super().add_absence()
            return
        names = {"team": season.teams, "ground": self.grounds, "referee": season.referees}
        key = rng.choice([key for key in names if names[key]])
        who = {key: rng.choice(names[key])}
        price = {"penalty": self.penalty()} if rng.random() < 0.35 else {}
        if rng.random() < 0.35:
            self.add_available(who, price)
            return
        for _ in range(20):
            entry = who | self.period() | price
            if price or not is_broken(self.sheet, entry):
                self.league["unavailable"].append(entry)
                return

    def hour(self) -> str:
        """A start or an end, or a minute off one."""
        rng, length = self.rng, self.length()
        at = minute(rng.choice(self.starts or ["12:00"])) + rng.choice([0, length])
        return time_at(max(min(at + rng.choice([0, 0, 0, -1, 1]), MINUTES_A_DAY - 1), 1))

    def period(self) -> Json:
        rng = self.rng
        entry: Json = {}
        if self.days and rng.random() < 0.3:
            entry["weekdays"] = sorted({weekday(rng.choice(self.days)), rng.choice(WEEKDAYS)})
        if self.starts and rng.random() < 0.25:
            entry["times"] = self.some_times()
        for key in ("before", "after"):
            if rng.random() < 0.35 and (hour := self.hour()) != entry.get("before"):
                entry[key] = hour
        if not entry or rng.random() < 0.5:
            self.add_rounds(entry)
        return entry

    def add_available(self, who: Json, price: Json) -> None:
        """A hard list grows until it covers the planted matches."""
        sheet, available = self.sheet, self.league.setdefault("available", [])
        if any(owner(sheet, entry) == owner(sheet, who) for entry in available):
            return
        entries = [who | self.period() | price for _ in range(self.rng.choice([1, 1, 2]))]
        for match in [] if price else barred_with(sheet, who):
            if not is_within(sheet, entries, match):
                entries.append(who | self.just_covering(match))
        available += entries

    def just_covering(self, match: Match) -> Json:
        date, start = match.place.date, match.place.start
        days: list[Json] = [{"rounds": [match.round]}]
        days += [{"dates": [date]}, {"weekdays": [weekday(date)]}] if date else []
        hours: list[Json] = [{}, {"times": [start]}, {"after": start}] if start else [{}]
        if start and (end := minute(start) + self.sheet.when(match).minutes) < MINUTES_A_DAY:
            hours += [{"before": time_at(end)}, {"after": start, "before": time_at(end)}]
        return self.rng.choice(days) | self.rng.choice(hours)

    def add_objective(self) -> None:
        super().add_objective()
        rng, objective = self.rng, self.league["objective"]
        if self.league["season"].get("duty-teams"):
            objective.pop("quality-gap", None)
        owned = {team.get("ground") for team in self.league["teams"]}
        owned |= {entry["name"] for entry in self.league.get("grounds", []) if "city" in entry}
        if set(self.grounds) - owned or any("court" in entry for entry in self.league["fixture"]):
            objective.pop("referee-journeys", None)
        if "placeholders" in self.league:
            objective.pop("carry-over", None)
        if self.sheet.duties_per_round > 1:
            objective.pop("referee-tour", None)
        for name in ["team-waiting"] + ["referee-waiting"] * bool(self.season.referees):
            if self.starts and rng.random() < 0.25:
                objective[name] = rng.choice([1, 1, 3])
