"""Seeded tiny leagues that use every rule kind and objective of format 1, hard and soft."""

import random
from itertools import combinations, islice

from exhaustive import schedules
from league import League

FIXTURE_RULES = [
    "games", "games", "matches", "max-run", "breaks", "opposite-venues", "same-venues",
    "venue-blocks", "no-trip", "separation",
]  # fmt: skip
REFEREE_RULES = ["duties", "duties", "duties", "no-return-match", "qualified"]
# (teams, legs). The peer takes an even number of teams and up to two legs.
PEER_SHAPES = [(4, 1), (4, 2), (4, 2), (4, 2), (6, 1), (6, 1), (6, 2)]
OTHER_SHAPES = [(3, 1), (3, 2), (3, 3), (4, 1), (4, 2), (4, 3), (5, 1)]
GRADES: list[list[float]] = [[2], [1, 2], [1, 2, 3, 4], [1, 1.25, 2.5, 3.33]]
MAX_ENUMERATED = 400


class Draw:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.for_peer = self.chance(0.75)
        size, self.legs = self.random.choice(PEER_SHAPES if self.for_peer else OTHER_SHAPES)
        self.teams = [f"T{number}" for number in range(1, size + 1)]
        self.leg_length = size - 1 + size % 2
        self.rounds = self.legs * self.leg_length
        self.crew = self.random.choice([0, 1, 1, 2] if size < 5 else [0, 1])
        staff = self.crew * (size // 2) + self.random.randint(0, 2) if self.crew else 0
        self.referees = [f"R{number}" for number in range(1, staff + 1)]

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def some(self, items: list, least: int = 1) -> list:
        return sorted(self.random.sample(items, self.random.randint(least, len(items))))

    def maybe(self, **keys: object) -> dict:
        return {key.replace("_", "-"): value for key, value in keys.items() if self.chance(0.5)}

    def some_rounds(self, least: int = 1) -> list[int]:
        return self.some(list(range(1, self.rounds + 1)), least)

    def counted(self, rate: float) -> dict:
        """Spans, and limits near what a span holds when each round adds `rate`."""
        window = self.random.randint(2, 3)
        rounds = self.some_rounds()
        spans: list[tuple[dict, int]] = [
            ({}, self.rounds),
            ({"rounds": rounds}, len(rounds)),
            ({"per": "leg"}, self.leg_length),
            ({"per": "round", "rounds": rounds}, 1),
            ({"window": window}, window),
            ({"window": window, "per": "leg"}, window),
        ]
        keys, length = self.random.choice(spans)
        low = max(0, int(rate * length) - self.random.randint(0, 1))
        high = low + self.random.randint(0, 2)
        limits = [{"max": high}, {"max": high + 1}, {"min": low, "max": high}, {"min": max(low, 1)}]
        return keys | self.random.choice(limits)

    def rule(self, kind: str) -> dict:
        pick, teams = self.random.choice, self.maybe(teams=self.some(self.teams, 2))
        venue = self.maybe(venue=pick(["home", "away"]))
        match kind:
            case "games":
                against = self.maybe(against=self.some(self.teams, 2))
                share = len(against.get("against", self.teams)) / len(self.teams)
                keys = teams | venue | against | self.counted(share * (0.5 if venue else 1))
            case "matches":
                sides = {"home": self.some(self.teams), "away": self.some(self.teams, 2)}
                keys = pick([sides, {"between": self.some(self.teams, 2)}]) | self.counted(0.7)
            case "max-run":
                keys = teams | venue | {"max": pick([1, 2, 2])}
            case "breaks":
                keys = teams | self.counted(0.3)
            case "opposite-venues" | "same-venues":
                keys = {"teams": self.random.sample(self.teams, 2)}
                keys |= self.maybe(rounds=self.some_rounds())
            case "venue-blocks":
                blocks = [self.random.sample(range(1, self.rounds + 1), 2) for _ in range(2)]
                keys = {"teams": self.some(self.teams)[:2], "blocks": blocks[: pick([1, 2])]}
            case "no-trip":
                keys = teams | {"from": self.some(self.teams)[:2], "to": self.some(self.teams)[-2:]}
            case "separation":
                keys = teams | {"min": self.random.randint(1, self.leg_length)}
            case "duties":
                keys = teams | self.maybe(each_team=True)
                load = self.crew * (len(self.teams) // 2) / len(self.referees)
                keys |= self.counted(load * (2 / len(self.teams) if "each-team" in keys else 1))
            case "qualified":
                keys = self.maybe(slack=pick([0.5, 1, 2]))
            case _:
                keys = {}
        if kind in REFEREE_RULES:
            keys |= self.maybe(referees=self.some(self.referees))
        return {"kind": kind} | keys | self.maybe(penalty=pick([1, 3, 20, 500]))

    def league(self) -> dict:
        pick, whole = self.random.choice, self.random.randint
        cities = [f"C{number}" for number in range(1, whole(2, 5) + 1)]
        grades = pick(GRADES)
        costs = ["breaks", "team-travel"]
        if self.crew:
            costs += ["quality-gap", "referee-travel"] + ([] if self.for_peer else ["referee-tour"])
        kinds = FIXTURE_RULES + (REFEREE_RULES * 2 if self.crew else [])
        data = {
            "format": 1,
            "cities": [{"name": c, "lat": whole(40, 44), "lon": whole(0, 4)} for c in cities],
            "distances": [
                {"between": pair, "km": whole(1, 900)}
                for pair in combinations(cities, 2)
                if self.chance(0.2)
            ],
            "teams": [{"name": t, "city": pick(cities), "level": pick(grades)} for t in self.teams],
            "referees": [
                {"name": r, "city": pick(cities), "quality": pick(grades)} for r in self.referees
            ],
            "match-levels": [{"between": self.teams[:2], "level": 4}] * self.chance(0.2),
            "season": {
                "legs": self.legs,
                "order": pick(["free", "phased", "mirrored"]),
                "referees-per-match": self.crew,
                "match-level": pick(["max", "mean"]),
            },
            "objective": {name: whole(1, 3) for name in costs if self.chance(0.4)},
            "rules": [self.rule(pick(kinds)) for _ in range(whole(0, 5))],
        }
        return data | {"fixture": self.decided_matches(data)}

    def decided_matches(self, data: dict) -> list[dict]:
        """Part of a random schedule: enough of it that the oracle is quick."""
        matches = next(schedules(League(data), self.random))
        self.random.shuffle(matches)
        if self.for_peer:
            shares = [0.2, 0.3, 0.5, 1] if len(self.teams) > 4 else [0, 0, 0, 0.2, 0.5, 1]
            decided = matches[: int(len(matches) * self.random.choice(shares))]
            return [m | ({} if self.chance(0.3) else {"referees": []}) for m in decided]
        count = len(matches)
        while count > 0:
            freer = schedules(League(data | {"fixture": matches[: count - 1]}))
            if next(islice(freer, MAX_ENUMERATED, None), None):
                break
            count -= 1
        return matches[:count]
