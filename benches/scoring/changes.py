"""How far a repaired schedule is from the old one, from the words of the manual."""

from collections import Counter, defaultdict
from collections.abc import Callable

from .schedule import OPEN, Match
from .score import score
from .sheet import Sheet

# A new match is taken for the old one that it is most like.
LIKENESSES: list[Callable[[Match, Match], bool]] = [
    lambda old, new: (old.round, old.home) == (new.round, new.home),
    lambda old, new: old.round == new.round,
    lambda old, new: old.home == new.home,
    lambda old, new: True,
]


def changes(old: list[Match], new: Sheet) -> tuple[int, ...]:
    """Lost meetings, moves, new slots, what is open or excused, new hosts and new referees.

    The manual does not settle which match became which if a pair meets more than twice, or twice
    with one host. Then the referees are not counted.
    """
    moved, _ = new.lost(old)
    places = {match[:3]: match.place for match in new.matches}
    shifted = sum(places.get(match[:3], match.place) != match.place for match in old)
    own = score(new)
    hosts = Counter(match[1:3] for match in old) - Counter(match[1:3] for match in new.matches)
    meetings = Counter(match.pair for match in old) - Counter(match.pair for match in new.matches)
    first = meetings.total(), moved, shifted, own.open, int(own.violations), hosts.total()
    before, after = by_pair(old), by_pair(new.matches)
    if any(len({match.home for match in met}) < len(met) for met in before.values()):
        return first
    return *first, sum(replaced(before[pair], after[pair]) for pair in before)


def by_pair(matches: list[Match]) -> dict[frozenset[str], list[Match]]:
    meetings = defaultdict(list)
    for match in matches:
        meetings[match.pair].append(match)
    return meetings


def replaced(before: list[Match], after: list[Match]) -> int:
    before, after, count = list(before), list(after), 0
    for is_like in LIKENESSES:
        for old in list(before):
            if new := next((match for match in after if is_like(old, match)), None):
                before.remove(old)
                after.remove(new)
                count += len(set(old.crew) - set(new.crew) - {OPEN})
    return count
