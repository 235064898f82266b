"""What each kind of rule about the fixture counts, from the words of the manual."""

from collections.abc import Iterator
from itertools import combinations, groupby, pairwise, product

from .clock import among, day_number
from .schedule import Json, Match
from .selection import chosen_rounds, is_in_period
from .sheet import Sheet, Unsettled
from .spans import Count, Tally
from .timing import Timing


def teams_of(sheet: Sheet, rule: Json) -> list[str]:
    return list(rule.get("teams", sheet.teams))


def compared(sheet: Sheet, rule: Json, names: list[str]) -> list[str]:
    """A hard rule that compares one with another leaves out those who join or leave."""
    return [name for name in names if "penalty" in rule or name not in sheet.tenure.part_timers]


def games(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for team in teams_of(sheet, rule):
        yield from Tally.of(sheet, rule, [team]).counts(team, sheet.games[team])


def matches(sheet: Sheet, rule: Json) -> Iterator[Count]:
    return Tally.of(sheet, rule, rule.get("teams")).counts(None, sheet.matches)


def runs(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for team in teams_of(sheet, rule):
        for at_home, run in groupby(match.home == team for match in sheet.outings[team]):
            if rule.get("venue", "any") in ("any", "home" if at_home else "away"):
                yield Count((team,), len(list(run)))


def breaks(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for team in teams_of(sheet, rule):
        yield from Tally.of(sheet, rule, [team]).counts(team, sheet.breaks(team))


def paired_venues(sheet: Sheet, rule: Json) -> Iterator[Count]:
    chosen = chosen_rounds(sheet, rule)

    def counts(match: Match) -> bool:
        round_ = sheet.when(match).round
        is_usual = any(place.date == match.day for place in sheet.timetable.usual(*match[:3]))
        if not is_usual and among(match.day, rule.get("dates", [])):
            raise Unsettled("whether a day that only one match has chooses its round")
        return is_in_period(sheet, rule, match) if round_ < 0 else round_ in chosen

    a, b = (sheet.at_home(t, [*filter(counts, sheet.outings[t])]) for t in rule["teams"])
    both = a.keys() & b.keys()
    wrong = sum((a[r] == b[r]) != (rule["kind"] == "same-venues") for r in both)
    yield Count(tuple(rule["teams"]), wrong)


def mixed_blocks(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for team, block in product(teams_of(sheet, rule), rule["blocks"]):
        own = [m for m in sheet.outings[team] if set(sheet.when(m)[2:4]) <= set(block)]
        yield Count((team,), len({match.home == team for match in own}) == 2)


def arranged(own: list[Match]) -> list[Match]:
    return [match for match in own if not match.to_be_arranged]


def need_rounds_in_order(sheet: Sheet) -> None:
    rounds = [own[3] for own in sorted(sheet.when(match)[:4] for match in arranged(sheet.matches))]
    if rounds != sorted(rounds):
        raise Unsettled("a rule by rounds, where a round is played after the next")


def barred_trips(sheet: Sheet, rule: Json) -> Iterator[Count]:
    need_rounds_in_order(sheet)
    for team in teams_of(sheet, rule):
        for a, b in combinations(arranged(sheet.games[team]), 2):
            ends = [(a.home, b.home), (b.home, a.home)]
            barred = any(x in rule["from"] and y in rule["to"] for x, y in ends)
            is_trip = a.away == b.away == team and not sheet.when(a).rounds_before(sheet.when(b))
            yield Count((team,), barred and is_trip)


def separations(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for a, b in combinations(teams_of(sheet, rule) if rule.get("min") != 0 else [], 2):
        own = [sheet.when(m) for m in arranged(sheet.games[a]) if m.opponent(a) == b]
        for first, later in pairwise(own):
            clear_days = first.clear_days_before(later)
            yield Count(
                (a, b), clear_days if "days" in rule else rounds_between(sheet, first, later)
            )


def rounds_between(sheet: Sheet, first: Timing, later: Timing) -> int:
    """After the season, each week is one more round."""

    def weeks(timing: Timing) -> int:
        last = sheet.timetable.rounds[sheet.rounds[-1]].date
        is_after = timing.last > sheet.rounds[-1]
        return max(timing.day - day_number(last) - 1, 0) // 7 if is_after else 0

    return later.last + weeks(later) - first.first - weeks(first) - 1


def home_differences(sheet: Sheet, rule: Json) -> Iterator[Count]:
    need_rounds_in_order(sheet)
    chosen = chosen_rounds(sheet, rule)

    def is_played_by(match: Match, round_: int) -> bool:
        when, end = sheet.when(match), sheet.timetable.ends[round_]
        if when.last <= round_ or not match.place.date:
            return when.last <= round_
        if match.place.date == end[0] and (when.is_postponed or when.round != match.round):
            raise Unsettled("whether a match that is moved to the last day of a round is after it")
        return match.place[:2] < end

    hosted = {}
    for team in compared(sheet, rule, teams_of(sheet, rule)):
        own = [match for match in sheet.outings[team] if match.home == team]
        hosted[team] = [sum(is_played_by(match, r) for match in own) for r in chosen]
    for a, b in combinations(hosted, 2):
        if sheet.shape.division[a] == sheet.shape.division[b]:
            differences = (abs(x - y) for x, y in zip(hosted[a], hosted[b], strict=True))
            yield Count((a, b), max(differences, default=0))


def shared_hours(sheet: Sheet, rule: Json) -> Iterator[Count]:
    def is_close(a: Match, b: Match) -> bool:
        one, other = sheet.when(a), sheet.when(b)
        gap = one.minutes_from(other)
        is_known = one.is_known and other.is_known
        if one.is_known != other.is_known:
            return one.shares_a_day(other)
        return gap < rule.get("minutes", 0) if is_known else sheet.timings.overlap(a, b)

    for pair in combinations(teams_of(sheet, rule), 2):
        own = ([m for m in sheet.outings[team] if m.pair != set(pair)] for team in pair)
        yield Count(pair, sum(is_close(a, b) for a, b in product(*own)))
