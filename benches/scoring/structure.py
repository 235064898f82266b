"""What makes a schedule no season of its league, whatever the rules. `--relax` keeps all of it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations

from . import meetings
from .schedule import OPEN, Match
from .score import capacities
from .sheet import Sheet


def faults(sheet: Sheet) -> Iterator[str]:
    if sheet.strays:
        yield f"{sheet.strays[0]} is outside the season"
        return
    for check in (meetings.faults, slots, teams, courts, crews):
        yield from check(sheet)


def slots(sheet: Sheet) -> Iterator[str]:
    for match in sheet.matches:
        options = sheet.postponements.options(match[:3])
        takes_slots = sheet.timetable.selecting(match.home, match.away)
        as_written = options and not any(option.slot for option in options.values())
        is_free = as_written or match.to_be_arranged or sheet.when(match).is_postponed
        if takes_slots and not is_free and match.place not in options:
            yield f"{match} is in none of its slots"


def teams(sheet: Sheet) -> Iterator[str]:
    for team, own in sheet.outings.items():
        timings = [sheet.when(match) for match in own if not match.to_be_arranged]
        if len({match.round for match in own}) < len(own):
            yield f"{team} plays twice in a round"
        if not all(sheet.tenure.covers(team, timing) for timing in timings):
            yield f"{team} plays outside its time in the league"
        for a, b in sheet.timings.near_pairs(own):
            is_that_day = sheet.when(a).shares_a_day(sheet.when(b))
            takes_the_day = is_that_day and any(map(sheet.timings.takes_the_day, (a, b)))
            if takes_the_day or sheet.timings.overlap(a, b):
                yield f"{team} is in both {a} and {b}"


def courts(sheet: Sheet) -> Iterator[str]:
    """Also the slots without a ground, and the grounds that overlapping matches overfill."""
    timings, room = sheet.timings, capacities(sheet)
    places: dict[tuple[object, ...], list[Match]] = defaultdict(list)
    shown: dict[tuple[object, ...], int] = {}
    for match in (match for match in sheet.matches if not match.to_be_arranged):
        timing = sheet.when(match)
        if timings.on_a_court(match):
            places[match.ground, match.place.court, 1].append(match)
        elif match.ground in room:
            places[match.ground, None, room[match.ground]].append(match)
        if timing.slot and "ground" not in timing.slot:
            key = (timing.round, match.day, match.place.start, id(timing.slot))
            shown[key] = shown.get(key, 0) + 1
            if shown[key] > timing.slot.get("matches", 1):
                yield f"{match} is one too many for its slot"
    for (ground, court, most), own in places.items():
        assert isinstance(most, int)
        at_once = defaultdict(list)
        for a, b in timings.near_pairs(own) if len(own) > most else []:
            # A court's slot without a start is not taken to be at the time of one that has one.
            one, other = sheet.when(a), sheet.when(b)
            is_alike = (one.is_known and other.is_known) or one[:4] == other[:4]
            if (is_alike or court is None) and timings.overlap(a, b):
                at_once[b].append(a)
        for match, earlier in at_once.items():
            # The matches of one round and day are counted against the capacity, as a rule is.
            days = {(sheet.when(m).round, m.day) for m in (match, *earlier)}
            groups = combinations(earlier, most) if court is not None or len(days) > 1 else []
            if any(all(timings.overlap(*two) for two in combinations(g, 2)) for g in groups):
                yield f"{ground} has no room for {match}"


def can_work(sheet: Sheet, referee: str, match: Match) -> bool:
    """Whatever other duties they have."""
    games = (
        g for team in sheet.referees[referee].get("plays-for", []) for g in sheet.outings[team]
    )
    is_playing = any(sheet.timings.overlap(game, match) for game in games)
    return not is_playing and sheet.tenure.covers(referee, sheet.when(match))


def crews(sheet: Sheet) -> Iterator[str]:
    for match in sheet.matches:
        seats = [] if match.to_be_arranged else sheet.seats(match)
        named = [referee for referee in match.crew if referee != OPEN]
        if len(match.crew) != len(seats) or len(named) > len(set(named) & sheet.referees.keys()):
            yield f"{match} has not its crew"
            continue
        for referee, role in zip(match.crew, seats, strict=True):
            if referee != OPEN and not sheet.may_fill(referee, role):
                yield f"{referee} may not be {role['name']} in {match}"
            if referee != OPEN and not can_work(sheet, referee, match):
                yield f"{referee} plays during {match}, or is not in the league then"
    yield from diaries(sheet)


def diaries(sheet: Sheet) -> Iterator[str]:
    timings = sheet.timings
    for referee, own in sheet.duties.items():
        loads = list(Counter(sheet.when(match).round for match in own).values())
        vague = (match for match in own if not sheet.when(match).is_known)
        loads += [sum(timings.overlap(match, other) for other in own) for match in vague]
        if max(loads, default=0) > sheet.duties_per_round:
            yield f"{referee} has too many duties in a round, or on a day without starts"
        for a, b in timings.near_pairs(own):
            if timings.clash_for_a_referee(a, b):
                yield f"{referee} is in both {a} and {b}"
