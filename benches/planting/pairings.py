"""Random seasons that are not whole round robins: `games`, `crossover` and `never-meet`."""

from collections import Counter
from itertools import combinations
from random import Random

from scoring.meetings import MIRRORS
from scoring.schedule import Json, Match
from scoring.shape import Shape

Pair = tuple[str, str]
# The ways to play a match, each with the returns that the order of the legs ties to it.
Options = list[list[Match]]


class Stuck(Exception):
    """No schedule was found for what was drawn, so the league is drawn again."""


def partial_season(rng: Random, league: Json, tables: dict[str, Json]) -> list[Match]:
    """Draws the keys into the league, and into `tables`, which hold each division's shape."""
    season, teams = league["season"], [team["name"] for team in league["teams"]]
    if len(tables) > 1 and rng.random() < 0.7:
        season["crossover"] = rng.randint(1, 5)
    if rng.random() < 0.4:
        season["never-meet"] = [rng.sample(teams, rng.choice([2, 2, 3])) for _ in range(2)]
    for table in tables.values() if rng.random() < 0.5 else [season]:
        if rng.random() < 0.6:
            table["games"] = rng.randint(2, 7)
        else:
            table.update(legs=rng.choice([1, 2]), order=rng.choice(["free", "phased", *MIRRORS]))
    shape = Shape(league)
    if not all(shape.rivals(t) and (shape.outsiders(t) or not shape.crossover) for t in teams):
        raise Stuck
    free = chosen_meetings(rng, shape)
    for spare in range(rng.choice([0, 0, 1]), 4):
        season["spare-rounds"] = spare
        if options := ways_to_play(rng, Shape(league), free):
            for _ in range(10):
                if matches := one_of_each(rng, options):
                    return matches
    raise Stuck


def chosen_meetings(rng: Random, shape: Shape) -> list[Pair]:
    """The hosts and visitors of the matches that belong to no round robin."""
    pairs: list[Pair] = []
    for label, teams in shape.members.items():
        if "games" in shape.settings[label]:
            wanted = {team: shape.games(team) for team in teams}
            pairs += hosted(rng, meetings(rng, shape, list(combinations(teams, 2)), wanted))
    if shape.crossover:
        division = shape.division
        wanted = {team: shape.crossover_games(team)[0] for team in division}
        if large := shape.members.get(shape.majority or ""):
            shared = shape.crossover * (len(division) - len(large))
            wanted.update(
                {team: wanted[team] + 1 for team in rng.sample(large, shared % len(large))}
            )
        across = [(a, b) for a, b in combinations(division, 2) if division[a] != division[b]]
        pairs += hosted(rng, meetings(rng, shape, across, wanted))
    return pairs


def meetings(rng: Random, shape: Shape, pairs: list[Pair], wanted: dict[str, int]) -> Counter[Pair]:
    """How often each pair meets. The teams with most games left to find go first."""
    limits = {pair: shape.meetings(*pair) for pair in pairs}
    for _ in range(30):
        met = Counter({pair: least for pair, (least, _) in limits.items()})
        left = {t: games - sum(met[p] for p in pairs if t in p) for t, games in wanted.items()}
        while room := [
            p for p in pairs if met[p] < limits[p][1] and min(map(left.__getitem__, p)) > 0
        ]:
            pair = max(room, key=lambda p: left[p[0]] + left[p[1]] + 2 * rng.random())
            met[pair] += 1
            left.update({team: left[team] - 1 for team in pair})
        if min(left.values()) >= 0 and sum(left.values()) <= 1:
            return met
    raise Stuck


def hosted(rng: Random, met: Counter[Pair]) -> list[Pair]:
    """Two meetings go one each way. The odd ones follow trails, which keeps every team even."""
    pairs = [way for (a, b), count in met.items() for way in [(a, b), (b, a)] * (count // 2)]
    odd = [pair for pair, count in met.items() if count % 2]
    rng.shuffle(odd)
    while odd:
        degrees = Counter(team for pair in odd for team in pair)
        at = max(degrees, key=lambda team: degrees[team] % 2)
        while step := next((pair for pair in odd if at in pair), None):
            odd.remove(step)
            pairs.append(step if step[0] == at else (step[1], step[0]))
            at = pairs[-1][1]
    return pairs


def ways_to_play(rng: Random, shape: Shape, free: list[Pair]) -> list[Options] | None:
    """None if the legs cannot mirror each other in so many rounds."""
    options = [[[Match(r, a, b)] for r in range(1, shape.last_round(a) + 1)] for a, b in free]
    for label, teams in shape.members.items():
        settings, legs = shape.settings[label], shape.legs[teams[0]]
        if "games" in settings:
            continue
        image = MIRRORS.get(settings["order"]) if len(legs) > 1 else None
        if image and (len(legs[0]) != len(legs[1]) or settings["spare-rounds"] % 2):
            return None
        for pair in combinations(teams, 2):
            a, b = rng.sample(pair, 2)
            if pair in shape.barred:
                continue
            if image:
                returns = [legs[1][image(at, len(legs[0]))] for at in range(len(legs[0]))]
                both = zip(legs[0], returns, strict=True)
                options.append([[Match(r, a, b), Match(s, b, a)] for r, s in both])
            else:
                ways = zip(legs, [(a, b), (b, a)], strict=False)
                options += [[[Match(r, *way)] for r in leg] for leg, way in ways]
    return options


def one_of_each(rng: Random, options: list[Options]) -> list[Match] | None:
    """Greedily, from the match with the fewest ways left."""
    matches: list[Match] = []
    options = rng.sample(options, len(options))
    while options:
        options.sort(key=len, reverse=True)
        if not options[-1]:
            return None
        way = rng.choice(options.pop())
        matches += way
        busy = {(match.round, team) for match in way for team in match.pair}
        options = [
            [w for w in own if not any((m.round, t) in busy for m in w for t in m[1:3])]
            for own in options
        ]
    return matches
