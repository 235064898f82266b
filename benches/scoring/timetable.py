"""The times and places that a league offers to each match, from the words of docs/times.md."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import count, groupby, islice, pairwise

from .clock import MINUTES_A_DAY, among, day_number, days_after, minute, on_or_after
from .schedule import Json, Match, Place, decided_matches
from .shape import Shape


def round_days(dates: Json) -> Iterator[tuple[str, str]]:
    """Each round's day and its own time."""
    steps = (days_after(dates["start"], step * dates.get("interval", 7)) for step in count())
    for entry in dates.get("list") or (d for d in steps if not among(d, dates.get("holidays", []))):
        day, _, own = entry.partition(" ")
        yield from ((day, time) for time in ([own] if own else dates.get("times", [""])))


class Timetable:
    def __init__(self, league: Json, shape: Shape) -> None:
        self.shape, self.dates = shape, league.get("dates", {})
        self.hosts = {team["name"]: team for team in league["teams"]}
        self.slots: list[Json] = league.get("slots", [])
        self.written = {m[:3]: m.place for m in decided_matches(league) if any(m.place)}
        self.selections: dict[tuple[str, str], tuple[int, ...]] = {}
        self.openings: dict[tuple[int, tuple[int, ...]], frozenset[Place]] = {}

    @cached_property
    def minutes(self) -> int:
        lists = [sorted(map(minute, entry.get("times", []))) for entry in [self.dates, *self.slots]]
        lists += self.written_starts()
        for _, own in groupby(self.dates.get("list", []), key=lambda entry: entry.split()[0]):
            lists.append([minute(entry.split()[1]) for entry in own if " " in entry])
        steps = [later - first for times in lists for first, later in pairwise(times)]
        return self.dates.get("minutes", min([120, *steps]))

    def written_starts(self) -> list[list[int]]:
        """For each day: the starts in `fixture` at each ground, or of each team without one."""
        starts = defaultdict(list)
        for (r, home, away), place in self.written.items():
            if place.start and not (place.ground and place.court):
                day = place.date or self.day_of(r)
                for name in [place.ground] if place.ground else [home, away]:
                    starts[name, day].append(minute(place.start))
        crowded = {name for (name, _), own in starts.items() if len(set(own)) < len(own)}
        return [sorted(own) for (name, _), own in starts.items() if name not in crowded]

    @cached_property
    def rounds(self) -> dict[int, Place]:
        """Each round's day and start."""
        rounds, usual = self.shape.rounds, self.dates.get("kick-off", "")
        if not {"start", "list"} & set(self.dates):
            return dict.fromkeys(rounds, Place("", usual))
        days = list(islice(round_days(self.dates), len(rounds)))
        return {r: Place(day, own or usual) for r, (day, own) in zip(rounds, days, strict=True)}

    @cached_property
    def untimed_rounds(self) -> set[int]:
        """Those that have a day, and no start but the league's `kick-off`."""
        if not {"start", "list"} & set(self.dates):
            return set()
        return {
            r for r, (_, own) in zip(self.rounds, round_days(self.dates), strict=False) if not own
        }

    @cached_property
    def rounds_on(self) -> dict[str, set[int]]:
        rounds = defaultdict(set)
        for r, place in self.rounds.items():
            rounds[place.date].add(r)
        return rounds

    def day_of(self, round_: int) -> str:
        return self.rounds[round_].date or f"round {round_}"

    def selecting(self, home: str, away: str) -> tuple[int, ...]:
        """The positions of the entries of `slots` that select a match."""
        if (home, away) not in self.selections:
            self.selections[home, away] = tuple(
                at
                for at, entry in enumerate(self.slots)
                if {home, away} & set(entry.get("teams", [home]))
                and home in entry.get("home", [home])
            )
        return self.selections[home, away]

    def open_slots(self, round_: int, home: str, away: str) -> frozenset[Place]:
        key, usual = (round_, self.selecting(home, away)), self.rounds[round_]
        if key not in self.openings:
            self.openings[key] = frozenset(
                Place(on_or_after(usual.date, entry.get("day")), time, entry["ground"], court)
                for entry in map(self.slots.__getitem__, key[1])
                if round_ in entry.get("rounds", [round_])
                for time in entry.get("times", [usual.start])
                for court in entry.get("courts", [""])
            )
        return self.openings[key]

    def at_host(self, round_: int, home: str) -> Place:
        host, usual = self.hosts.get(home, {}), self.rounds[round_]
        day = on_or_after(usual.date, host.get("day"))
        return Place(day, host.get("kick-off", usual.start), host.get("ground", ""))

    def offers(self, round_: int, home: str, away: str) -> frozenset[Place]:
        slots, written = self.open_slots(round_, home, away), self.written.get((round_, home, away))
        if written:
            agreeing = frozenset(slot for slot in slots if written.agrees_with(slot))
            return agreeing or frozenset([written.over(self.at_host(round_, home))])
        return slots if self.selecting(home, away) else frozenset([self.at_host(round_, home)])

    def completed(self, match: Match) -> Match:
        """With what the schedule leaves out, where the league has only one answer."""
        if match.round not in self.rounds:
            return match
        offers, place = self.offers(*match[:3]), match.place
        if place in offers:
            return match
        agreeing = [offer for offer in offers if place.agrees_with(offer)]
        if len(agreeing) == 1 or len(offers) == 1:
            return match._replace(place=place.over(min(agreeing or offers)))
        return match

    def in_slot(self, match: Match) -> bool:
        return match.place in self.open_slots(*match[:3])

    def on_a_court(self, match: Match) -> bool:
        return bool(match.place.court) or self.in_slot(match)

    def start_is_known(self, match: Match) -> bool:
        """The league's `kick-off` is not, on a day that has matches of two rounds."""
        r, (date, start, _, _) = match.round, match.place
        if start != self.dates.get("kick-off") or r not in self.untimed_rounds:
            return bool(start)
        written = self.written.get(match[:3], Place())
        if self.in_slot(match):
            own = (self.slots[at] for at in self.selecting(match.home, match.away))
            there = (e for e in own if e["ground"] == match.ground and r in e.get("rounds", [r]))
            given = any(
                start in e.get("times", [])
                and on_or_after(self.rounds[r].date, e.get("day")) == date
                for e in there
            )
            usual_day = date
        else:
            given = bool(written.start or self.hosts.get(match.home, {}).get("kick-off"))
            usual_day = self.at_host(r, match.home).date
        if date == usual_day:
            return given or len(self.rounds_on[self.rounds[r].date]) == 1
        visitors = {key[0] for key, place in self.written.items() if place.date == date}
        return given or len(self.rounds_on[date] | visitors) < 2

    def begins(self, match: Match) -> int:
        """On a scale of minutes that runs through the season. The start must be known."""
        day = day_number(match.place.date) if match.place.date else 7 * match.round
        return day * MINUTES_A_DAY + minute(match.place.start)

    def clash_on_court(self, a: Match, b: Match) -> bool:
        if (a.ground, a.place.court) != (b.ground, b.place.court):
            return False
        together = (a.round, a.place) == (b.round, b.place)
        return self.on_a_court(a) and self.on_a_court(b) and (together or self.overlap(a, b))

    def overlap(self, a: Match, b: Match) -> bool:
        if a.place.start and b.place.start and abs(self.begins(a) - self.begins(b)) >= self.minutes:
            return False
        if (a.round, a.day, a.place.start) == (b.round, b.day, b.place.start):
            return bool(a.place.start) or (self.in_slot(a) and self.in_slot(b))
        return self.start_is_known(a) and self.start_is_known(b)
