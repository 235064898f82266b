"""Where a postponed match may go, from the words of docs/under-way.md."""

from itertools import product, takewhile
from typing import NamedTuple

from .clock import weekday
from .schedule import Json, Match, Place
from .timetable import Drawn, Timetable


class Option(NamedTuple):
    is_postponed: bool = False
    round: int | None = None
    """The later round whose place a postponed match takes."""
    slot: Json | None = None
    is_certain: bool = True
    """False where the manual can be read either way."""


def is_of_a_round(entry: Json) -> bool:
    """Such an entry does not take a match that has left its round already."""
    return not entry.keys() & {"id", "date", "away"}


class Postponements:
    def __init__(self, league: Json, timetable: Timetable) -> None:
        self.entries: list[Json] = league.get("postponed", [])
        self.timetable = timetable
        self.known: dict[Drawn, dict[Place, Option]] = {}

    def selects(self, entry: Json, drawn: Drawn) -> bool:
        """Whatever the match's day."""
        round_, home, away = drawn
        own = {"round": round_, "home": home, "away": away}
        own["id"] = self.timetable.entries.get(drawn, {}).get("id", "")
        agrees = all(entry.get(key, value) == value for key, value in own.items())
        return agrees and not {home, away}.isdisjoint(entry.get("teams", [home]))

    def is_lost(self, entry: Json, date: str) -> bool:
        """A series is lost with any of its days."""
        return entry.get("date", date) in self.timetable.games(date)

    def calls_off(self, drawn: Drawn, date: str) -> list[Json]:
        """The entries that take a match from a day."""
        return [e for e in self.entries if self.selects(e, drawn) and self.is_lost(e, date)]

    def may_wait(self, drawn: Drawn) -> bool:
        return any(self.calls_off(drawn, place.date) for place in self.timetable.offers(*drawn))

    def is_vague(self, match: Match) -> bool:
        """Whether it is postponed from no place, a day that it lacks, or outside its slots."""
        drawn, timetable = match[:3], self.timetable
        days = {place.date for place in timetable.offers(*drawn)}
        own = [entry for entry in self.entries if self.selects(entry, drawn)]
        is_named = any("away" in entry and entry.get("date") not in {None, *days} for entry in own)
        is_outside = timetable.selecting(*drawn[1:]) and not any(
            place in timetable.open_slots(*drawn) for place in timetable.offers(*drawn)
        )
        return bool(own) and bool(not days or is_named or is_outside)

    def options(self, drawn: Drawn) -> dict[Place, Option]:
        if drawn not in self.known:
            slots = self.timetable.open_slots(*drawn)
            places = {p: Option(slot=slots.get(p)) for p in self.timetable.offers(*drawn)}
            has_left_its_round = False
            for entry in (entry for entry in self.entries if self.selects(entry, drawn)):
                if not (has_left_its_round and is_of_a_round(entry) and "to" not in entry):
                    places = self.after(entry, drawn, places)
                has_left_its_round |= "date" not in entry
            self.known[drawn] = places
        return self.known[drawn]

    def after(self, entry: Json, drawn: Drawn, places: dict[Place, Option]) -> dict[Place, Option]:
        lost = [place for place in places if self.is_lost(entry, place.date)]
        if {"away", "date"} <= entry.keys():
            # Such an entry says that its match had that day, whatever other days were on offer.
            last = "never" if "to" in entry or not lost else entry["date"]
            places = places | {
                place: option._replace(is_certain=False)
                for place, option in places.items()
                if option.is_postponed and place.date < last
            }
        if not lost and (places or "date" in entry or "to" not in entry):
            return places
        kept = {place: option for place, option in places.items() if place not in lost}
        if not entry.keys() & {"date", "to"}:
            # Which day a replay has lost depends on the schedule that had it.
            replays = (place for place in lost if places[place].is_postponed)
            kept |= {place: places[place]._replace(is_certain=False) for place in replays}
        first = min((place.date for place in lost), default="")
        written = self.timetable.written.get(drawn, Place())
        later = self.new_places(entry, drawn, first, written)
        if any(written) and self.timetable.selecting(*drawn[1:]):
            # Its entry in `fixture` may or may not still say which slots it can take.
            freed = self.new_places(entry, drawn, first, Place())
            doubtful = {p: o._replace(is_certain=False) for p, o in (later | freed).items()}
            later = doubtful | {place: option for place, option in later.items() if place in freed}
        if "to" in entry:
            return later | kept
        earlier = takewhile(lambda other: other is not entry, self.entries)
        closed = [e for e in (*earlier, entry) if "date" in e and self.selects(e, drawn)]
        later = {p: o for p, o in later.items() if not any(self.is_lost(e, p.date) for e in closed)}
        return later | {p: o for p, o in kept.items() if o.is_certain or p not in later}

    def new_places(
        self, entry: Json, drawn: Drawn, lost: str, written: Place
    ) -> dict[Place, Option]:
        if "to" not in entry:
            return self.later(drawn, lost, written)
        day, _, start = entry["to"].partition(" ")
        return self.on_a_day(drawn, Place(day, start), written)

    def later(self, drawn: Drawn, lost: str, given: Place) -> dict[Place, Option]:
        timetable, (round_, home, away) = self.timetable, drawn
        written = given._replace(date="")
        sides = {home, away} - timetable.shape.placeholders
        last = min(map(timetable.shape.last_round, sides), default=0)
        places: dict[Place, Option] = {}
        shared: set[Place] = set()
        for day in timetable.dates.get("reserve", []):
            places |= self.on_a_day(drawn, Place(day), given)
        for other in timetable.rounds:
            is_lost = any(
                "round" in e and self.selects(e, (other, home, away)) for e in self.entries
            )
            is_certain = round_ < other <= last and not is_lost and not any(written)
            slots = timetable.open_slots(other, home, away)
            for place in timetable.narrowed(other, home, away, written):
                own = other if other != round_ else None
                if place in places and places[place].round:
                    # Several rounds of a day offer it, and the manual does not say whose it is.
                    own = None if place.date in timetable.rounds_on else places[place].round
                    places[place] = Option(True, own, slots.get(place), False)
                    shared.add(place)
                elif place not in shared:
                    places[place] = Option(True, own, slots.get(place), is_certain)
            for place in timetable.usual(other, home, away) if any(written) else []:
                # Where its entry fits no slot, it may be played on a slot's day all the same.
                start = timetable.rounds[other].start
                places.setdefault(
                    written.over(Place(place.date, start)), Option(True, other, None, False)
                )
        return {p: option for p, option in places.items() if p.date > lost or not p.date}

    def on_a_day(self, drawn: Drawn, to: Place, written: Place) -> dict[Place, Option]:
        """It keeps its start and ground, or takes its slots: those of that weekday, if any."""
        timetable, (round_, home, away) = self.timetable, drawn
        places: dict[Place, Option] = {}
        # The day of another round has that round's slots.
        has_its_own = any(
            place.date == to.date and not to.start
            for other in timetable.rounds_on.get(to.date, [])
            for place in timetable.open_slots(other, home, away)
        )
        for other in timetable.rounds_on[timetable.day_of(round_)]:
            slots = timetable.open_slots(other, home, away)
            own = timetable.narrowed(other, home, away, written)
            fitting = [place for place in own if weekday(place.date) == weekday(to.date)] or own
            for place in own:
                new = to.over(place)
                if new not in places or place in fitting:
                    slot = slots.get(place)
                    is_held = slot and ("ground" in slot or not to.start)
                    places[new] = Option(
                        True, None, slot if is_held else None, place in fitting and not has_its_own
                    )
        if len(timetable.rounds_on) < len(timetable.rounds) and not to.start:
            for (place, option), time in product(
                list(places.items()), timetable.dates.get("times", [])
            ):
                places.setdefault(place._replace(start=time), option._replace(is_certain=False))
        if successor := timetable.successors.get(home, {}).get("successor"):
            # Whose ground and start it has goes by its new day.
            has_left = to.date > timetable.day_of(timetable.successors[home]["after"] or 1)
            for place, option in list(places.items()):
                for start in (place.start, to.start or successor.get("kick-off", place.start)):
                    own_ground = "" if option.slot else successor.get("ground", "")
                    moved = place._replace(start=start, ground=own_ground or place.ground)
                    places.setdefault(moved, option._replace(is_certain=False))
                    if has_left and moved != place:
                        places[place] = option._replace(is_certain=False)
        return places
