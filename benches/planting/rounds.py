"""Random fixtures: round robins in every order, and free lists of matches."""

from random import Random

from scoring.meetings import MIRRORS
from scoring.schedule import Json

# Each round's hosts and visitors.
Rounds = list[list[tuple[str, str]]]


def circle(teams: list[str]) -> Rounds:
    """De Werra's round robin, which has the fewest breaks. The team past the end is the bye."""
    last, rounds = len(teams) + len(teams) % 2 - 1, []
    for r in range(last):
        pairs = [(r, last) if r % 2 else (last, r)]
        for step in range(1, (last + 1) // 2):
            a, b = (r + step) % last, (r - step) % last
            pairs.append((a, b) if step % 2 else (b, a))
        rounds.append([(teams[a], teams[b]) for a, b in pairs if max(a, b) < len(teams)])
    return rounds


def swap_chains(rng: Random, rounds: Rounds, times: int) -> None:
    """Swaps Kempe chains of matches between two rounds."""
    for _ in range(times if len(rounds) > 1 else 0):
        a, b = rng.sample(rounds, 2)
        chain = set(rng.choice(a + b)) if a + b else set()
        for _ in a + b:
            chain.update(*(pair for pair in a + b if chain & set(pair)))
        a[:], b[:] = (
            [p for p in own if p[0] not in chain] + [p for p in far if p[0] in chain]
            for own, far in ((a, b), (b, a))
        )


def round_robins(rng: Random, teams: list[str], shape: Json) -> Rounds:
    count, order, tidy = shape["legs"], shape["order"], rng.random() < 0.5
    total = count * (len(teams) - 1 + len(teams) % 2) + shape["spare-rounds"]
    lengths = [total // count + (leg >= count - total % count) for leg in range(count)]
    leg = circle(rng.sample(teams, len(teams)))
    if not tidy:
        leg = [[rng.choice([(a, b), (b, a)]) for a, b in pairs] for pairs in leg]
    rounds: Rounds = []
    for length in lengths:
        while len(leg) < length:
            leg.insert(rng.randint(0, len(leg)), [])
        if not tidy and not (rounds and order in MIRRORS):
            swap_chains(rng, leg, 20)
        rounds += leg
        leg = mirror(leg, order)
    if order == "free" and not tidy:
        swap_chains(rng, rounds, 30)
    return rounds


def mirror(leg: Rounds, order: str) -> Rounds:
    image = MIRRORS.get(order, MIRRORS["mirrored"])
    places = sorted(range(len(leg)), key=lambda place: image(place, len(leg)))
    return [[(away, home) for home, away in leg[place]] for place in places]


def listed_rounds(rng: Random, teams: list[str]) -> Rounds:
    """Rounds of any matches, none of them empty."""
    if rng.random() < 0.4:
        rounds = circle(teams) + circle(teams[::-1])[: rng.randint(0, 3)]
        swap_chains(rng, rounds, rng.choice([0, 10]))
        return rounds
    share, rounds = rng.choice([0.7, 1]), []
    for _ in range(rng.randint(3, 9)):
        drawn = rng.sample(teams, len(teams))
        pairs = list(zip(drawn[::2], drawn[1::2], strict=False))
        rounds.append(pairs[:1] + [pair for pair in pairs[1:] if rng.random() < share])
    return rounds
