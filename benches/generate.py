#!/usr/bin/env python3
"""Print a league with the Chilean soccer rules and invented data, to try a change on other data.

generate.py 24 --seed 7 --objective referee-travel > league.toml
"""

import argparse
import json
import random


def inline(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {inline(item)}" for key, item in value.items()) + " }"
    return json.dumps(value)


def as_toml(data: dict) -> str:
    def entry(value: object) -> str:
        if isinstance(value, list):
            return "[\n" + "".join(f"  {inline(item)},\n" for item in value) + "]"
        return inline(value)

    return "\n".join(f"{key} = {entry(value)}" for key, value in data.items())


def rules(teams: list[str]) -> list[dict]:
    leg = len(teams) - 1
    once = {"venue": "home", "min": 1, "max": 1}
    first, last = leg // 2, leg - 2
    no_classics = [f"1-{first - 1}", f"{last + 1}-{leg + first - 1}", f"{leg + last + 1}-{2 * leg}"]
    long_trip = {"kind": "games", "venue": "away", "window": 2, "max": 1}
    return [
        {"kind": "max-run", "max": 2},
        {"kind": "games", "venue": "home", "per": "leg", "window": 5, "max": 3},
        *({"kind": "games", "rounds": [r, r + 1]} | once for r in (1, leg - 3, leg - 1)),
        {"kind": "games", "teams": ["strong", "small"], "against": ["popular"], "per": "leg"}
        | once,
        {"kind": "opposite-venues", "teams": teams[:2]},
        {"kind": "opposite-venues", "teams": teams[-2:]},
        {"kind": "matches", "between": ["large"], "rounds": no_classics, "max": 0},
        {"kind": "games", "teams": ["large"], "against": ["large"], "per": "leg"} | once,
        {"kind": "games", "against": ["popular"], "per": "leg", "window": 2, "max": 1},
        {"kind": "games", "against": ["popular", "strong"], "per": "leg", "window": 3, "max": 2},
        {"kind": "no-return-match"},
        {"kind": "duties", "min": leg - 2, "max": leg + 2},
        {"kind": "duties", "each-team": True, "max": 8},
        {"kind": "duties", "window": 4, "min": 1},
        {"kind": "duties", "each-team": True, "window": 2, "max": 1},
        {"kind": "no-trip", "teams": ["centre"], "from": ["north"], "to": ["south"]},
        long_trip | {"teams": ["north"], "against": ["south"]},
        long_trip | {"teams": ["south"], "against": ["north"]},
    ]


def league(size: int, seed: int, objective: str, decimals: int) -> dict:
    draw = random.Random(seed)
    numbers = [f"{number:02}" for number in range(1, size + 1)]
    remote = max(2, size // 7)
    zones = ["centre"] * (size - 5 - 2 * remote) + ["north", "south"] * remote
    zones = ["centre"] * 5 + draw.sample(zones, len(zones))
    latitude = {"north": -23, "centre": -33, "south": -40}
    groups = [["large", "popular"]] * 2 + [["large", "strong"]] + [["strong"]] * 2
    groups += [["small"]] * (size - len(groups))

    def grade() -> float:
        return round(draw.uniform(3.5, 9.49), decimals or None)

    cities = [
        {
            "name": f"City {number}",
            "lat": round(latitude[zone] + draw.uniform(-2, 2), 2),
            "lon": round(draw.uniform(-73, -70), 2),
            "zone": zone,
        }
        for number, zone in zip(numbers, zones, strict=True)
    ]
    levels = sorted((grade() for _ in numbers), reverse=True)
    return {
        "format": 1,
        "name": f"Generated league of {size}, seed {seed}",
        "season": {"legs": 2, "order": "mirrored", "match-level": "mean"},
        "objective": {objective: 1},
        "cities": cities,
        "teams": [
            {"name": f"Club {number}", "city": f"City {number}", "level": level, "groups": group}
            for number, level, group in zip(numbers, levels, groups, strict=True)
        ],
        "referees": [
            {"name": f"Referee {n}", "city": f"City {draw.choice(numbers)}", "quality": grade()}
            for n in numbers
        ],
        "rules": rules([f"Club {number}" for number in numbers]),
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("teams", type=int, choices=range(12, 65, 2), metavar="TEAMS")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--objective", choices=["quality-gap", "referee-travel"], default="quality-gap"
    )
    parser.add_argument("--decimals", type=int, choices=[0, 1, 2], default=0, help="in grades")
    options = parser.parse_args()
    print(as_toml(league(options.teams, options.seed, options.objective, options.decimals)))
