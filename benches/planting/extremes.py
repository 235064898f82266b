"""A league again, with its numbers raised to the limits of docs/limits.md."""

import copy
from collections.abc import Iterator
from random import Random

from scoring.schedule import Json

MOST_WEIGHT = MOST_PENALTY = MOST_COUNT = 10**9
MOST_KM = 10**6


def dearest_first(league: Json, seed: int) -> Iterator[Json]:
    """The league with ever lower costs. The first that is accepted is close to the limit on cost.

    Only soft rules and costs change, so a valid schedule stays valid.
    """
    for halvings in range(MOST_COUNT.bit_length() + 1):
        yield inflated(league, Random(seed), halvings)


def inflated(league: Json, rng: Random, halvings: int) -> Json:
    """Prices stay at the limit. What is halved is the number of units that they are paid for."""
    league = copy.deepcopy(league)

    def up_to(most: int) -> int:
        # Small and odd numbers among the large keep the common unit of cost small.
        return rng.choice([1, most, most - 1, rng.randint(1, most)])

    def halved(number: int) -> int:
        return max(number >> halvings, 1)

    league["objective"] = {name: up_to(MOST_WEIGHT) for name in league["objective"]}
    if all(rule["kind"] != "even-travel" for rule in league["rules"]):
        for entry in league["distances"]:
            entry["km"] = halved(up_to(MOST_KM))
    if rng.random() < 0.6:
        league["rules"].append(unreachable_rule(league, rng))
    parts = 100 if rng.random() < 0.2 else 1
    for entry in league["rules"] + league["unavailable"]:
        if "penalty" in entry:
            entry["penalty"] = up_to(MOST_PENALTY * parts) / parts
            if "min" in entry and "max" not in entry:
                entry["min"] = halved(up_to(MOST_COUNT))
    return league


def unreachable_rule(league: Json, rng: Random) -> Json:
    """A soft rule over several teams, whose `min` is to be raised far beyond any schedule."""
    teams = [team["name"] for team in league["teams"]]
    hosts = rng.sample(teams, rng.randint(1, len(teams)))
    return {"kind": "matches", "home": hosts, "rounds": [1], "min": 1, "penalty": 1}
