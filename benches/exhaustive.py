"""Every schedule of a tiny league, for the shapes and objectives that the peer does not cover."""

import random
from collections.abc import Iterator
from itertools import combinations

from check import Score
from league import League

Placed = tuple[int, str, str]


def fixtures(league: League, shuffler: random.Random | None) -> Iterator[list[Placed]]:
    """Every fixture with the season's structure and its decided matches, a pair at a time."""
    pins = [(m["round"], m["home"], m["away"]) for m in league.fixture]

    def ways_to_meet(a: str, b: str) -> Iterator[list[Placed]]:
        for rounds in combinations(league.rounds, league.legs):
            if league.order != "free" and len(set(map(league.leg_of, rounds))) < league.legs:
                continue
            for count in {league.legs // 2, (league.legs + 1) // 2}:
                for hosted in combinations(rounds, count):
                    way = [(r, a, b) if r in hosted else (r, b, a) for r in rounds]
                    returns = [(r + league.leg_length, away, home) for r, home, away in way[:-1]]
                    if league.order != "mirrored" or returns == way[1:]:
                        yield way

    def keeps_pins(way: list[Placed]) -> bool:
        pair, rounds = set(way[0][1:]), {r for r, _, _ in way}
        touching = (p for p in pins if set(p[1:]) == pair or (p[0] in rounds and pair & set(p[1:])))
        return all(pin in way for pin in touching)

    choices = [list(filter(keeps_pins, ways_to_meet(*p))) for p in combinations(league.teams, 2)]
    if shuffler:
        for ways in choices:
            shuffler.shuffle(ways)

    def extend(placed: list[Placed], left: list[list[list[Placed]]]) -> Iterator[list[Placed]]:
        if not left:
            yield placed
            return
        first, *rest = sorted(left, key=len)
        for way in first:
            busy = {(r, team) for r, *teams in way for team in teams}
            free = [
                [w for w in ways if not any((r, h) in busy or (r, a) in busy for r, h, a in w)]
                for ways in rest
            ]
            yield from extend(placed + way, free)

    return extend([], choices)


def schedules(league: League, shuffler: random.Random | None = None) -> Iterator[list[dict]]:
    """Every fixture with every choice of crews; in random order if there is a `shuffler`."""
    pinned = {(m["round"], m["home"]): set(m.get("referees", [])) for m in league.fixture}

    def staff(done: list[dict], left: list[Placed]) -> Iterator[list[dict]]:
        if not left:
            yield done
            return
        round_, home, away = left[0]
        busy = {r for m in done if m["round"] == round_ for r in m["referees"]}
        crews = list(combinations((r for r in league.referees if r not in busy), league.crew))
        if shuffler:
            shuffler.shuffle(crews)
        for crew in crews:
            if pinned.get((round_, home), set()) <= set(crew):
                match = {"round": round_, "home": home, "away": away, "referees": list(crew)}
                yield from staff([*done, match], left[1:])

    for fixture in fixtures(league, shuffler):
        yield from staff([], sorted(fixture, key=lambda placed: placed[:2] not in pinned))


def optimum(league: League) -> float | None:
    """The least cost of a valid schedule, or None if there is none."""
    scores = (Score(league, matches) for matches in schedules(league))
    return min((float(score.objective) for score in scores if not score.faults), default=None)
