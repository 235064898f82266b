#!/usr/bin/env python3
"""Score a schedule independently of the product: check.py LEAGUE SCHEDULE.json

Exits 0 when every hard rule holds and the stated objective and bound are right.
"""

import json
import sys
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, pairwise

from league import League
from scoring.verdict import false_claims


class Score:
    def __init__(self, league: League, matches: list[dict]) -> None:
        self.league = league
        self.matches = sorted(({"referees": [], **m} for m in matches), key=lambda m: m["round"])
        self.faults = list(self.structure_faults())
        self.objective = Fraction(0)
        if self.faults:
            return
        for position, rule in enumerate(league.rules, 1):
            units = sum(self.violations(rule))
            if "penalty" in rule:
                self.objective += rule["penalty"] * units
            elif units:
                self.faults.append(f"rule {position} ({rule.get('name', rule['kind'])}): {units}")
        self.objective += sum(w * self.cost(name) for name, w in league.objective.items())

    def games(self, team: str) -> list[tuple[int, str, str]]:
        """(round, venue, opponent) in playing order."""
        return [
            (m["round"], venue, m[other])
            for m in self.matches
            for venue, other in (("home", "away"), ("away", "home"))
            if m[venue] == team
        ]

    def venues(self, team: str) -> dict[int, str]:
        return {round_: venue for round_, venue, _ in self.games(team)}

    def breaks(self, team: str) -> list[int]:
        return [b[0] for a, b in pairwise(self.games(team)) if a[1] == b[1]]

    def duties(self, referee: str) -> list[dict]:
        return [m for m in self.matches if referee in m["referees"]]

    def structure_faults(self) -> Iterator[str]:
        league = self.league
        played = {(m["round"], m["home"], m["away"]): m for m in self.matches}
        for m in self.matches:
            crew = set(m["referees"])
            if (
                m["round"] not in league.rounds
                or len({m["home"], m["away"]} & set(league.teams)) != 2
            ):
                yield f"not a match of this league: {m}"
            if not len(m["referees"]) == len(crew & set(league.referees)) == league.crew:
                yield f"wrong crew: {m}"
            later = m["round"] + league.leg_length
            mirrored = league.order == "mirrored" and later in league.rounds
            if mirrored and (later, m["away"], m["home"]) not in played:
                yield f"not mirrored: {m}"
        busy = Counter((m["round"], "team", m[s]) for m in self.matches for s in ("home", "away"))
        busy += Counter((m["round"], "referee", r) for m in self.matches for r in m["referees"])
        yield from (f"twice in a round: {key}" for key, count in busy.items() if count > 1)
        hosted = Counter((m["home"], m["away"]) for m in self.matches)
        for a, b in combinations(league.teams, 2):
            if hosted[a, b] + hosted[b, a] != league.legs or abs(hosted[a, b] - hosted[b, a]) > 1:
                yield f"wrong meetings: {a}, {b}"
        if league.order != "free":
            met = Counter((league.leg_of(r), *sorted((h, a))) for r, h, a in played)
            yield from (f"twice in a leg: {key}" for key, count in met.items() if count > 1)
        for pin in league.fixture:
            match = played.get((pin["round"], pin["home"], pin["away"]))
            if not match or not set(pin.get("referees", [])) <= set(match["referees"]):
                yield f"decided match changed: {pin}"

    def violations(self, rule: dict) -> Iterator[int]:
        league = self.league
        teams = league.select_teams(rule.get("teams"))
        referees = league.select_referees(rule.get("referees"))
        venue = rule.get("venue", "any")

        def excess(count: int) -> int:
            return max(0, rule.get("min", 0) - count) + max(0, count - rule.get("max", count))

        def counted(rounds: list[int]) -> Iterator[int]:
            return (excess(sum(r in span for r in rounds)) for span in league.spans(rule))

        match rule["kind"]:
            case "games":
                against = league.select_teams(rule.get("against"))
                for team in teams:
                    yield from counted(
                        [r for r, v, o in self.games(team) if o in against and venue in ("any", v)]
                    )
            case "matches":
                home, away = (
                    league.select_teams(rule.get("between", rule.get(side)))
                    for side in ("home", "away")
                )
                yield from counted(
                    [m["round"] for m in self.matches if m["home"] in home and m["away"] in away]
                )
            case "max-run":
                for team in teams:
                    pattern = list(self.venues(team).values())
                    for i in range(len(pattern) - rule["max"]):
                        run = set(pattern[i : i + rule["max"] + 1])
                        yield len(run) == 1 and venue in ("any", *run)
            case "breaks":
                for team in teams:
                    yield from counted(self.breaks(team))
            case "opposite-venues" | "same-venues" as kind:
                one, two = map(self.venues, teams)
                for r in league.expand(rule.get("rounds")):
                    if r in one and r in two:
                        yield (one[r] == two[r]) == (kind == "opposite-venues")
            case "venue-blocks":
                for at in map(self.venues, teams):
                    for block in rule["blocks"]:
                        yield len({at[r] for r in league.expand(block) if r in at}) > 1
            case "no-trip":
                start, end = league.select_teams(rule["from"]), league.select_teams(rule["to"])
                for team in teams:
                    for (r, v, a), (s, w, b) in pairwise(self.games(team)):
                        if s == r + 1 and v == w == "away":
                            yield (a in start and b in end) or (a in end and b in start)
            case "separation":
                for a, b in combinations(teams, 2):
                    rounds = [r for r, _, o in self.games(a) if o == b]
                    yield from (excess(s - r - 1) for r, s in pairwise(rounds))
            case "duties":
                groups = [{t} for t in teams] if rule.get("each-team") else [set(teams)]
                for duties in map(self.duties, referees):
                    for group in groups:
                        yield from counted(
                            [m["round"] for m in duties if group & {m["home"], m["away"]}]
                        )
            case "no-return-match":
                for duties in map(self.duties, referees):
                    yield len(duties) - len({frozenset((m["home"], m["away"])) for m in duties})
            case "qualified":
                slack = Fraction(str(rule.get("slack", 0)))
                for referee in referees:
                    for m in self.duties(referee):
                        yield league.quality(referee) < league.level(m["home"], m["away"]) - slack
            case kind:
                raise ValueError(f"unknown rule kind {kind}")

    def cost(self, name: str) -> Fraction | int:
        league = self.league
        duties = [(r, m) for m in self.matches for r in m["referees"]]

        def path(hosts: list[str]) -> int:
            return sum(league.distance(a, b) for a, b in pairwise(map(league.city, hosts)))

        match name:
            case "quality-gap":
                return sum(
                    abs(league.quality(r) - league.level(m["home"], m["away"])) for r, m in duties
                )
            case "referee-travel":
                return sum(
                    2 * league.distance(league.referees[r]["city"], league.city(m["home"]))
                    for r, m in duties
                )
            case "referee-tour":
                return sum(path([m["home"] for m in self.duties(r)]) for r in league.referees)
            case "team-travel":
                return sum(
                    path([t, *(t if v == "home" else o for _, v, o in self.games(t)), t])
                    for t in league.teams
                )
            case "breaks":
                return sum(len(self.breaks(t)) for t in league.teams)
        raise ValueError(f"unknown objective {name}")


def faults(league: League, schedule: dict) -> list[str]:
    """Everything wrong with a schedule, its own claims included."""
    score = Score(league, schedule["matches"])
    return score.faults or false_claims(schedule, float(score.objective))


if __name__ == "__main__":
    league_path, schedule_path = sys.argv[1:]
    with open(schedule_path, encoding="utf-8") as file:
        result = json.load(file)
    league_ = League(league_path)
    found = faults(league_, result)
    print(
        "\n".join(found)
        or f"valid, objective {float(Score(league_, result['matches']).objective):.10g}"
    )
    sys.exit(bool(found))
