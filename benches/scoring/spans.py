"""Where a rule takes its counts: in which rounds, and on which days, starts, courts and grounds."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property, partial
from typing import NamedTuple

from .clock import day_number
from .round_days import given_round_count
from .schedule import Json, Match
from .selection import chosen_rounds, has_sides, has_time_and_place, is_in_period
from .sheet import Sheet, Unsettled
from .timing import NEVER

# Which of a rule's counts a match adds to: the position of a span, and whatever else splits it.
Cell = tuple[object, ...]
SPLITS = ("each-time", "each-court", "each-ground", "days")


class Count(NamedTuple):
    who: tuple[str, ...]
    value: int
    missed: int = 0
    """The rounds of the count that lie outside their time in the league."""
    has_min: bool = True


def spans(sheet: Sheet, rule: Json, teams: list[str]) -> tuple[list[list[int]], int]:
    """In the longest season of `teams`, with its last round.

    Placeholders lengthen its last leg, and so does an `end`.
    """
    shape = sheet.shape
    own = [shape.legs[team] for team in sheet.teams if team in teams] or [*shape.legs.values()]
    legs = max(own, key=lambda other: other[-1][-1])
    if rule.get("per") == "leg" and any(o != legs and o[-1][-1] == legs[-1][-1] for o in own):
        raise Unsettled("the legs of two divisions that are equally long")
    if shape.placeholders & set(teams) or given_round_count(shape.league):
        legs = [*legs[:-1], [r for r in sheet.rounds if r >= legs[-1][0]]]
    chosen = chosen_rounds(sheet, rule, by_weekday=rule["kind"] == "breaks")
    parts: dict[object, list[int]] = defaultdict(list)
    for r in (r for r in chosen if r <= legs[-1][-1]):
        leg = next(leg[0] for leg in legs if r in leg)
        day = None if by_own_day(rule) else sheet.timetable.day_of(r)
        parts[{"leg": leg, "round": r, "day": day, "": None}[rule.get("per", "")]].append(r)
    if "window" not in rule:
        return list(parts.values()), legs[-1][-1]
    runs = [(part, range(r, r + rule["window"])) for part in parts.values() for r in part]
    return [list(run) for part, run in runs if set(run) <= set(part)], legs[-1][-1]


def by_own_day(rule: Json) -> bool:
    return rule.get("per") == "day" and "window" not in rule and rule["kind"] != "breaks"


class Tally:
    """The counts of one rule, over the matches of `teams` or of all."""

    def __init__(self, sheet: Sheet, rule: Json, teams: tuple[str, ...] | None) -> None:
        self.sheet, self.rule = sheet, rule
        self.counted = partial(has_sides, sheet, rule, teams)
        self.own_teams = teams or () if rule.get("each-team") else ()
        self.is_split = by_own_day(rule) or any(rule.get(key) for key in SPLITS)
        self.is_whole = "window" not in rule and ("per" not in rule or by_own_day(rule))
        if teams and rule["kind"] in ("games", "breaks"):
            playing = list(teams)
        else:
            pairs = [
                *sheet.shape.pairings,
                *((e["home"], e["away"]) for e in sheet.shape.knockouts),
            ]
            named = rule.get("teams", list(sheet.teams) if rule.get("each-team") else None)
            chosen = (pair for pair in pairs if has_sides(sheet, rule, named, *pair))
            playing = [team for pair in chosen for team in pair]
        self.spans, self.end = spans(sheet, rule, playing)
        self.known: dict[tuple[object, ...], list[Cell]] = {}

    @staticmethod
    def of(sheet: Sheet, rule: Json, teams: list[str] | None) -> "Tally":
        key = (id(rule), None if teams is None else tuple(teams))
        if key not in sheet.memo:
            sheet.memo[key] = Tally(sheet, rule, key[1])
        return sheet.memo[key]

    def cells(self, match: Match) -> list[Cell]:
        key = (match[:3], match[4:])
        if key not in self.known:
            self.known[key] = [
                (at, *rest) for at in self.spans_of(match) for rest in self.rest(match)
            ]
        return self.known[key]

    def spans_of(self, match: Match) -> list[int]:
        rule, timing = self.rule, self.sheet.when(match)
        if rule["kind"] == "breaks":
            if self.is_whole and not {"rounds", "dates", "weekdays"} & rule.keys():
                return [0]
            if self.is_whole and timing.last > self.end and timing.first != NEVER:
                raise Unsettled("a break after its division's last round, in chosen rounds")
        elif not (self.counted(*match[1:3]) and has_time_and_place(self.sheet, rule, match)):
            return []
        elif self.is_whole:
            return [0]
        if timing.first == NEVER:
            return []
        if rule.get("per") == "round" and timing.round < 0:
            return [timing.round] * is_in_period(self.sheet, rule, match)
        # The last leg has no end.
        has_end = rule.get("per") != "leg" or "window" in rule
        if has_end:
            return [
                at for at, span in enumerate(self.spans) if {timing.first, timing.last} <= {*span}
            ]
        if (
            timing.last > self.end
            and "rounds" in rule
            and rule["rounds"][-1] <= self.sheet.rounds[-1]
        ):
            raise Unsettled("a match after its division's last leg, in `rounds` that have an end")
        first, last = min(timing.first, self.end), min(timing.last, self.end)
        is_inside = any(last in span for span in self.spans)
        return [at for at, span in enumerate(self.spans) if first in span and is_inside]

    def rest(self, match: Match) -> list[Cell]:
        rule, place = self.rule, match.place
        lacking = [
            self.is_split and match.to_be_arranged,
            rule.get("each-time") and not place.start,
            rule.get("each-court") and not self.sheet.timings.on_a_court(match),
        ]
        if any(lacking):
            return []
        splits = [
            (by_own_day(rule), match.day),
            (rule.get("each-time"), place.start),
            (rule.get("each-court"), (match.ground, place.court)),
            (rule.get("each-ground"), self.ground(match)),
        ]
        cell = tuple(value for split, value in splits if split)
        if "days" not in rule:
            return [cell]
        day = day_number(place.date)
        return [(*cell, first) for first in range(day - rule["days"] + 1, day + 1)]

    def ground(self, match: Match) -> str:
        """A successor's ground stands for that of the team that it replaces."""
        successor = self.sheet.tenure.successors.get(match.home, {}).get("successor", {})
        is_own = match.ground == successor.get("ground")
        return self.sheet.ground(match.home) if is_own else match.ground

    @cached_property
    def runs(self) -> range:
        """The first day of each run of `days` that lies in the season."""
        dates = {day for r in self.sheet.rounds for day in self.sheet.days_of(r)}
        first, last = day_number(min(dates)), day_number(max(dates))
        return range(first, last - self.rule["days"] + 2)

    @cached_property
    def asked(self) -> dict[Cell, set[int]]:
        """The cells for which a `min` holds, with their rounds."""
        if not self.is_split:
            return {(at,): set(span) for at, span in enumerate(self.spans)}
        asked = defaultdict(set)
        for match in self.sheet.offered(self.counted):
            for cell in self.cells(match):
                is_in_a_span = cell[0] in range(len(self.spans)) or self.is_whole
                if is_in_a_span and ("days" not in self.rule or cell[-1] in self.runs):
                    asked[cell].add(match.round)
        return asked

    def counts(self, name: str | None, matches: list[Match]) -> Iterator[Count]:
        tenure, who = self.sheet.tenure, (name,) if name else ()
        found = Counter(cell for match in matches for cell in self.cells(match))
        part_timers = tenure.part_timers.intersection([*who, *self.own_teams])
        if "max" not in self.rule or self.rule.get("min") or not self.is_split:
            is_by_place = any(self.rule.get(key) for key in SPLITS[:3])
            is_handed_over = any("successor" in entry for entry in tenure.successors.values())
            if self.rule.get("min") and is_by_place and (part_timers or is_handed_over):
                raise Unsettled("the places that a `min` holds for, once somebody comes or goes")
            for cell, rounds in self.asked.items():
                missed = sum(not all(tenure.has(one, r) for one in part_timers) for r in rounds)
                yield Count(who, found.pop(cell, 0), missed, missed < len(rounds))
        yield from (Count(who, value, has_min=False) for value in found.values())
