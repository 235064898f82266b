"""Whether the right teams meet, often enough and in the right legs."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import combinations, pairwise
from math import ceil

from .shape import Range, Shape
from .sheet import Sheet, Unsettled
from .timetable import Drawn

# Where a round of one leg comes in the next, for the orders that fix it.
MIRRORS: dict[str, Callable[[int, int], int]] = {
    "mirrored": lambda place, length: place,
    "english": lambda place, length: (place + 1) % length,
    "french": lambda place, length: (place - 1) % length,
    "inverted": lambda place, length: length - 1 - place,
}


def faults(sheet: Sheet) -> Iterator[str]:
    shape, drawn = sheet.shape, [match[:3] for match in sheet.matches]
    hosted = Counter(own[1:] for own in drawn)
    listed = sheet.league["fixture"] if shape.listed else shape.knockouts
    hosted.subtract((entry["home"], entry["away"]) for entry in listed)
    for pair, extra in hosted.items():
        may_lack = extra < 0 and sheet.tenure.leavers & set(pair)
        if extra and not may_lack and (shape.listed or pair not in shape.pairings):
            yield f"{pair} is played {extra:+} times"
    for r, home, away in drawn:
        if {home, away} <= sheet.teams.keys() and r > min(map(shape.last_round, (home, away))):
            yield f"{home} v {away} is after their last round"
    if shape.listed:
        return
    by_pair: dict[frozenset[str], list[Drawn]] = {}
    for own in sorted(drawn):
        by_pair.setdefault(frozenset(own[1:]), []).append(own)
    for a, b in combinations(sheet.teams, 2):
        own_meetings = by_pair.get(frozenset((a, b)), [])
        if sheet.tenure.leavers & {a, b}:
            if not can_be_what_is_left(sheet, a, b, own_meetings):
                yield f"{a} and {b} meet in {own_meetings}, which no withdrawal explains"
        elif fault := fault_of_pair(shape, a, b, own_meetings):
            yield fault
    yield from faults_of_totals(shape, drawn, sheet.tenure.leavers)


def fault_of_pair(shape: Shape, a: str, b: str, own: list[Drawn]) -> str | None:
    """`own` are the meetings of a whole season, in order."""
    least, most = shape.meetings(a, b)
    hosted = [sum(home == team for _, home, _ in own) for team in (a, b)]
    if not (
        least <= len(own) <= most and least // 2 <= min(hosted) <= max(hosted) <= ceil(most / 2)
    ):
        return f"{a} hosts {b} {hosted[0]} times, and visits {hosted[1]}"
    order = shape.settings[shape.division[a]]["order"]
    if not own or order == "free" or shape.division[a] != shape.division[b]:
        return None
    legs = shape.shared_legs(a, b)
    if any(r not in leg for (r, _, _), leg in zip(own, legs, strict=True)):
        return f"{a} and {b} do not meet once in each leg"
    for ((r, home, away), leg), (second, following) in pairwise(zip(own, legs, strict=True)):
        if order in MIRRORS and shape.mirrors(a, leg, following):
            image = following[MIRRORS[order](leg.index(r), len(leg))]
            if second != (image, away, home):
                return f"{home} v {away} of round {r} has no return in round {image}"
    return None


def can_be_what_is_left(sheet: Sheet, a: str, b: str, own: list[Drawn]) -> bool:
    """Whether cancelled matches can make the meetings of two teams whole."""
    shape = sheet.shape
    rounds = range(1, min(map(shape.last_round, (a, b))) + 1)
    void = [d for r in rounds for d in ((r, a, b), (r, b, a)) if sheet.may_be_void(d)]
    lacking = range(max(shape.meetings(a, b)[1] - len(own), 0) + 1)
    seasons = (sorted([*own, *more]) for count in lacking for more in combinations(void, count))
    return any(not fault_of_pair(shape, a, b, season) for season in seasons)


def faults_of_totals(shape: Shape, drawn: list[Drawn], leavers: set[str]) -> Iterator[str]:
    real = [own for own in drawn if not shape.placeholders.intersection(own[1:])]
    inside = [own for own in real if shape.division[own[1]] == shape.division[own[2]]]
    for label, teams in shape.members.items():
        if shape.late_teams(teams[0]):
            yield from totals_with_a_late_team(shape, teams, inside, leavers)
        elif "games" in shape.settings[label]:
            yield from totals(shape, {t: (shape.games(t),) * 2 for t in teams}, inside, leavers)
    if shape.crossover:
        wanted = {team: shape.crossover_games(team) for team in shape.division}
        yield from totals(shape, wanted, [own for own in real if own not in inside], leavers)


def totals_with_a_late_team(
    shape: Shape, teams: list[str], drawn: list[Drawn], leavers: set[str]
) -> Iterator[str]:
    if leavers.intersection(teams):
        raise Unsettled("the games of a division that one team joins and another leaves")
    games, founders = shape.games(teams[0]), shape.founders(teams[0])
    half, odd = divmod(games * len(founders), 2)
    if (matches := sum(own[1] in teams for own in drawn)) != half + games:
        yield f"the division has {matches} matches, and should have {half + games}"
    for team in teams:
        least, most = shape.games_in_all(team)
        least -= odd if team in founders else 0
        count, home = sum(team in own for own in drawn), sum(team == own[1] for own in drawn)
        if not (least <= count <= most and least // 2 <= home <= ceil(most / 2)):
            yield f"{team} has {count} games, {home} at home, and should have {least} to {most}"


def totals(
    shape: Shape, wanted: dict[str, Range], drawn: list[Drawn], leavers: set[str]
) -> Iterator[str]:
    """Each team's games and home games, inside its division or outside it."""
    odd = all(a == b for a, b in wanted.values()) and sum(a for a, _ in wanted.values()) % 2
    games = Counter(team for own in drawn for team in own[1:])
    unplayed = {team: wanted[team][1] - games[team] for team in leavers & wanted.keys()}
    to_cancel = sum(unplayed.values())
    for team, (least, most) in wanted.items():
        met = Counter(other for own in drawn if team in own for other in own[1:])
        room = sum(shape.meetings(team, gone)[1] - met[gone] for gone in unplayed if gone != team)
        void = least if team in leavers else min(room, to_cancel, max(most - games[team], 0))
        if odd and team not in leavers and games[team] + void == least - 1:
            odd, least = False, least - 1
        to_cancel -= 0 if team in leavers or odd else min(void, max(least - games[team], 0))
        home = sum(own[1] == team for own in drawn)
        enough = least <= games[team] + void and least // 2 <= home + void
        if not (enough and games[team] <= most and home <= ceil(most / 2)):
            yield f"{team} has {games[team]} games, {home} at home, and should have {wanted[team]}"
