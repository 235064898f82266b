"""Changes to a schedule's times, places and crews, as somebody might make them in a sheet."""

from random import Random

from scoring.clock import MINUTES_A_DAY, days_after, minute, time_at
from scoring.schedule import Match, Place
from scoring.sheet import Sheet


def edited(rng: Random, sheet: Sheet) -> list[Match]:
    """The schedule with a few matches changed, none of them to another round."""
    matches, wanted = list(sheet.matches), rng.choice([1, 1, 2, 3])
    for _ in range(20):
        if len(set(matches) - set(sheet.matches)) >= wanted:
            break
        at = rng.randrange(len(matches))
        near = [n for n, match in enumerate(matches) if abs(match.round - matches[at].round) <= 1]
        beside = rng.choice(near)
        match, other = matches[at], matches[beside]
        changes = {at: match._replace(place=new_place(rng, sheet, match, other.place))}
        if match.round == other.round and rng.random() < 0.4:
            changes = {
                at: match._replace(place=other.place),
                beside: other._replace(place=match.place),
            }
        elif (spare := sorted(sheet.referees.keys() - set(match.crew))) and rng.random() < 0.2:
            changes = {
                at: match._replace(crew=(*match.crew[:-1], rng.choice(spare))[: len(match.crew)])
            }
        if all(reads_as_written(sheet, changed) for changed in changes.values()):
            matches = [changes.get(n, match) for n, match in enumerate(matches)]
    return matches


def new_place(rng: Random, sheet: Sheet, match: Match, other: Place) -> Place:
    own, length = match.place, sheet.when(match).minutes
    slots = sorted(sheet.timetable.open_slots(*match[:3]))
    if slots and rng.random() < 0.7:
        return rng.choice(slots)
    shift = rng.choice([0, 0, length, length - 1, -length, 1 - length])
    start = time_at((minute(other.start or "12:00") + shift) % MINUTES_A_DAY)
    date = own.date and days_after(own.date, rng.choice([-1, 1, 2]))
    change = [
        Place(start=start),
        Place(date=date),
        Place(other.date, start),
        Place(ground=other.ground),
        other,
    ]
    return rng.choice(change).over(own)


def reads_as_written(sheet: Sheet, match: Match) -> bool:
    """A place that the match has in another round, or at the other team's, reads as a move.

    The manual does not say in which round a day before the season counts.
    """
    timetable = sheet.timetable
    if match.place in timetable.offers(*match[:3]):
        return True
    if match.place.date and match.day < timetable.day_of(1):
        return False
    ways = [(match.home, match.away), (match.away, match.home)]
    others = (place for r in sheet.rounds for way in ways for place in timetable.offers(r, *way))
    moved = any(match.place.agrees_with(place) for place in others)
    return not moved and sheet.completed(match) == match
