"""What makes a schedule no season of its league, whatever the rules. `--relax` keeps all of it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import combinations, product
from math import ceil

from .schedule import Match
from .shape import Range
from .sheet import Sheet

# Where a round of one leg comes in the next, for the orders that fix it.
MIRRORS: dict[str, Callable[[int, int], int]] = {
    "mirrored": lambda place, length: place,
    "english": lambda place, length: (place + 1) % length,
    "french": lambda place, length: (place - 1) % length,
    "inverted": lambda place, length: length - 1 - place,
}


def faults(sheet: Sheet) -> Iterator[str]:
    if strays := [match for match in sheet.matches if match.round not in sheet.rounds]:
        yield f"{strays[0]} is outside the season"
        return
    for check in (meetings, rounds, crews, places, clashes):
        yield from check(sheet)


def meetings(sheet: Sheet) -> Iterator[str]:
    shape = sheet.shape
    hosted = Counter((match.home, match.away) for match in sheet.matches)
    listed = sheet.league["fixture"] if shape.listed else shape.knockouts
    hosted.subtract((entry["home"], entry["away"]) for entry in listed)
    for pair, extra in hosted.items():
        if extra and (shape.listed or pair not in shape.pairings):
            yield f"{pair} is played {extra:+} times"
    if shape.listed:
        return
    for a, b in shape.pairings:
        least, most = shape.meetings(a, b)
        often = least <= hosted[a, b] + hosted[b, a] <= most
        if not often or not least // 2 <= hosted[a, b] <= ceil(most / 2):
            yield f"{a} hosts {b} {hosted[a, b]} times, and visits {hosted[b, a]}"
    for label, teams in shape.members.items():
        if "games" in shape.settings[label]:
            yield from totals(sheet, {team: (shape.games(team),) * 2 for team in teams}, True)
    if shape.crossover:
        yield from totals(sheet, {t: shape.crossover_games(t) for t in sheet.teams}, False)


def totals(sheet: Sheet, wanted: dict[str, Range], inside: bool) -> Iterator[str]:
    """Each team's games and home games, inside its division or outside it."""
    division = sheet.shape.division
    odd = all(a == b for a, b in wanted.values()) and sum(a for a, _ in wanted.values()) % 2
    for team, (least, most) in wanted.items():
        real = sheet.games[team]
        own = [match for match in real if (division[match.home] == division[match.away]) == inside]
        if odd and len(own) == least - 1:
            odd, least = False, least - 1
        home = sum(match.home == team for match in own)
        if not (least <= len(own) <= most and least // 2 <= home <= ceil(most / 2)):
            yield f"{team} has {len(own)} games, {home} at home, and should have {wanted[team]}"


def rounds(sheet: Sheet) -> Iterator[str]:
    shape, played = sheet.shape, {match[:3] for match in sheet.matches}
    for team, games in sheet.games.items():
        if len({match.round for match in sheet.outings[team]}) < len(sheet.outings[team]):
            yield f"{team} plays twice in a round"
        label, legs = shape.division[team], shape.legs[team]
        if any(match.round > shape.last_round(team) for match in games):
            yield f"{team} plays after its last round"
        if (order := shape.settings[label]["order"]) == "free":
            continue
        inside = [match for match in games if shape.division[match.opponent(team)] == label]
        for leg, following in zip(legs, [*legs[1:], None], strict=True):
            own = [match for match in inside if match.round in leg]
            if len({match.pair for match in own}) < len(own):
                yield f"{team} meets a team twice in a leg"
            if following and order in MIRRORS:
                for match in own:
                    image = following[0] + MIRRORS[order](leg.index(match.round), len(leg))
                    if (image, match.away, match.home) not in played:
                        yield f"{match} has no return in round {image}"


def crews(sheet: Sheet) -> Iterator[str]:
    for match in sheet.matches:
        seats = sheet.shape.seats(match.home, match.away)
        if not len(match.crew) == len(set(match.crew) & sheet.referees.keys()) == len(seats):
            yield f"{match} has not its crew"
            continue
        for referee, role in zip(match.crew, seats, strict=True):
            if not sheet.may_fill(referee, role):
                yield f"{referee} may not be {role['name']} in {match}"
    usual = len(sheet.matches) if sheet.timetable.slots else 1
    most = sheet.league["season"].get("duties-per-round", usual)
    for referee, own in sheet.duties.items():
        if any(count > most for count in Counter(match.round for match in own).values()):
            yield f"{referee} has too many duties in a round"


def places(sheet: Sheet) -> Iterator[str]:
    timetable = sheet.timetable
    for match in sheet.matches:
        offers = timetable.offers(*match[:3])
        as_written = offers and not offers & timetable.open_slots(*match[:3])
        if (
            timetable.selecting(match.home, match.away)
            and not as_written
            and match.place not in offers
        ):
            yield f"{match} is in none of its slots"


def clashes(sheet: Sheet) -> Iterator[str]:
    timetable = sheet.timetable
    courts = defaultdict(list)
    for match in sheet.matches:
        if timetable.on_a_court(match):
            courts[f"court {match.place.court} of {match.ground}"].append(match)
    for name, own in courts.items():
        for a, b in combinations(own, 2):
            if timetable.clash_on_court(a, b):
                yield f"{name} has both {a} and {b}"
    for name, own in [*sheet.outings.items(), *sheet.duties.items()]:
        for a, b in combinations(own, 2):
            if timetable.overlap(a, b):
                yield f"{name} is in both {a} and {b}"
    for name, referee in sheet.referees.items():
        for a, b in combinations(sheet.duties[name], 2) if referee.get("plays-for") else []:
            if keeps_from(sheet, a, b):
                yield f"{name}, who also plays, works both {a} and {b}"
        for team in referee.get("plays-for", []):
            for duty, game in product(sheet.duties[name], sheet.outings[team]):
                if keeps_from(sheet, game, duty):
                    yield f"{name} works {duty} and plays in {game}"


def keeps_from(sheet: Sheet, game: Match, duty: Match) -> bool:
    """Whether a referee who also plays cannot be at both."""
    if sheet.timetable.start_is_known(game) and sheet.timetable.start_is_known(duty):
        return sheet.timetable.overlap(game, duty)
    return (game.round, game.day) == (duty.round, duty.day)
