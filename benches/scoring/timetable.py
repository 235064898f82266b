"""The times and places that a league offers to each match, from the words of docs/times.md."""

from collections import defaultdict
from functools import cached_property
from itertools import groupby, islice, pairwise, permutations

from .clock import among, days_after, game_days, minute, on_or_after, weekday
from .round_days import round_days, with_days
from .schedule import Json, Place, decided_matches
from .shape import Shape

# A round, a host and a visitor.
Drawn = tuple[int, str, str]


class Timetable:
    def __init__(self, league: Json, shape: Shape) -> None:
        self.shape, self.dates = shape, with_days(league)
        self.hosts = {team["name"]: team for team in league["teams"]}
        self.successors = {e["team"]: e for e in league.get("withdrawn", []) if "replaced-by" in e}
        self.slots: list[Json] = league.get("slots", [])
        self.written = {m[:3]: m.place for m in decided_matches(league) if any(m.place)}
        self.entries = {
            (e["round"], e["home"], e["away"]): e for e in league["fixture"] if "round" in e
        }
        daily = "end" in self.dates and self.dates.get("interval") == 1
        self.nights_are_rounds = (
            daily or "weekdays" in self.dates or {"list", "end"} <= self.dates.keys()
        )
        self.holidays: list[str] = self.dates.get("holidays", [])
        self.series: int = self.dates.get("series", 1)
        self.selections: dict[tuple[str, str], tuple[int, ...]] = {}
        self.openings: dict[tuple[int, str, tuple[int, ...]], dict[Place, Json]] = {}

    @cached_property
    def minutes(self) -> int:
        """Of a match that has no length of its own, nor of its division."""
        entries = [self.dates, *(entry for entry in self.slots if "ground" in entry)]
        lists = [sorted(map(minute, entry.get("times", []))) for entry in entries]
        # A short season does not reach all the times of its day.
        lists[0] = lists[0][: len(self.shape.rounds)]
        lists += self.written_starts()
        for _, own in groupby(self.dates.get("list", []), key=lambda entry: entry.split()[0]):
            lists.append([minute(entry.split()[1]) for entry in own if " " in entry])
        steps = [later - first for times in lists for first, later in pairwise(times)]
        return self.dates.get("minutes", min([120, *steps]))

    def length(self, round_: int, home: str, away: str) -> int:
        division = self.shape.settings[self.shape.staffing_division(home, away)]
        entry = self.entries.get((round_, home, away), {})
        return entry.get("minutes", division.get("minutes", self.minutes))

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
        if not (days := list(islice(round_days(self.dates), len(rounds)))):
            return dict.fromkeys(rounds, Place("", usual))
        return {r: Place(day, own or usual) for r, (day, own) in zip(rounds, days, strict=True)}

    @cached_property
    def rounds_on(self) -> dict[str, list[int]]:
        rounds = defaultdict(list)
        for r, place in self.rounds.items():
            rounds[place.date or f"round {r}"].append(r)
        return dict(rounds)

    @cached_property
    def queued_rounds(self) -> set[int]:
        """Those that share a day, and have no start but the league's `kick-off`."""
        days = zip(self.rounds, round_days(self.dates), strict=False)
        return {r for r, (day, own) in days if not own and len(self.rounds_on[day]) > 1}

    @cached_property
    def ends(self) -> dict[int, tuple[str, str]]:
        """For each round, the last day and start on offer in it or before it."""
        ends, last = {}, ("", "")
        for r in self.rounds:
            following = min(
                (day for day in self.rounds_on if day > self.day_of(r)), default="never"
            )
            for pair in permutations(self.hosts, 2):
                decided = [place for place in self.offers(r, *pair) if place.date < following]
                last = max([last, *(place[:2] for place in self.usual(r, *pair) + decided)])
            ends[r] = last
        return ends

    def day_of(self, round_: int) -> str:
        return self.rounds[round_].date or f"round {round_}"

    def games(self, first: str) -> list[str]:
        """The days of a match that starts on this one."""
        return game_days(first, self.series)

    def host(self, round_: int, home: str) -> Json:
        own, leaving = self.hosts.get(home, {}), self.successors.get(home)
        return own | leaving.get("successor", {}) if leaving and round_ > leaving["after"] else own

    def night(self, round_: int, wanted: str | None) -> list[str]:
        """The day of a round that is on a weekday, if it has one."""
        day = self.rounds[round_].date
        if wanted and self.nights_are_rounds:
            return [day] * (weekday(day) == wanted)
        night = on_or_after(day, wanted)
        return [night] * (night == day or self.is_open(night))

    def is_open(self, first: str) -> bool:
        end = self.dates.get("end", "never")
        return not any(day > end or among(day, self.holidays) for day in self.games(first))

    def host_days(self, round_: int, host: Json) -> list[str]:
        """A home date belongs to the latest round by that day."""
        if "home-dates" not in host:
            return self.night(round_, host.get("day"))
        day = self.rounds[round_].date
        following = min((other for other in self.rounds_on if other > day), default=None)
        following = following or days_after(day, self.dates.get("interval", 7))
        days = [own for own in host["home-dates"] if day <= own < following]
        return [own for own in days if own == day or self.is_open(own)]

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

    def open_slots(self, round_: int, home: str, away: str) -> dict[Place, Json]:
        """Each with its entry."""
        key = (round_, home, self.selecting(home, away))
        if key not in self.openings:
            host = self.host(round_, home)
            ground: str = host.get("ground", "")
            self.openings[key] = {
                Place(day, time, entry.get("ground", ground), court): entry
                for entry in sorted(map(self.slots.__getitem__, key[2]), key=lambda e: "times" in e)
                if round_ in entry.get("rounds", [round_])
                for day in self.night(round_, entry.get("day"))
                if day in host.get("home-dates", [day])
                for time in entry.get("times", [self.rounds[round_].start])
                for court in entry.get("courts", [""])
            }
        return self.openings[key]

    def at_host(self, round_: int, home: str) -> list[Place]:
        host = self.host(round_, home)
        start = host.get("kick-off", self.rounds[round_].start)
        return [Place(day, start, host.get("ground", "")) for day in self.host_days(round_, host)]

    def usual(self, round_: int, home: str, away: str) -> list[Place]:
        """What a match has if no entry is about it."""
        if self.selecting(home, away):
            return list(self.open_slots(round_, home, away))
        return self.at_host(round_, home)

    def narrowed(self, round_: int, home: str, away: str, written: Place) -> list[Place]:
        """The usual places that agree with what is written, or else that as it stands."""
        usual = self.usual(round_, home, away)
        if not any(written):
            return usual
        host = self.host(round_, home)
        start = host.get("kick-off", self.rounds[round_].start)
        defaults = self.at_host(round_, home)
        defaults = defaults or [Place("", start, host.get("ground", ""))] * bool(written.date)
        agreeing = [place for place in usual if written.agrees_with(place)]
        return agreeing or sorted({written.over(place) for place in defaults})

    def offers(self, round_: int, home: str, away: str) -> list[Place]:
        """As if nothing had been postponed."""
        return self.narrowed(round_, home, away, self.written.get((round_, home, away), Place()))
