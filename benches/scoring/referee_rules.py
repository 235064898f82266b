"""What each kind of rule about referees counts, from the words of the manual."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product
from math import ceil, floor

from .fair_shares import fair_shares
from .fixture_rules import compared, teams_of
from .schedule import Json, Match
from .selection import selected
from .sheet import Sheet, Unsettled, exact
from .spans import Count, Tally


def referees_of(sheet: Sheet, rule: Json) -> list[str]:
    if "role" not in rule or "referees" in rule:
        return list(rule.get("referees", sheet.referees))
    roles = [role for table in sheet.shape.settings.values() for role in table.get("roles", [])]
    named = [role for role in roles if role["name"] == rule["role"]]
    return [r for r in sheet.referees if any(sheet.may_fill(r, role) for role in named)]


def worked(sheet: Sheet, rule: Json, referee: str) -> list[Match]:
    return selected(sheet, rule, sheet.duties_as(referee, rule.get("role")))


def duties(sheet: Sheet, rule: Json) -> Iterator[Count]:
    groups = [[t] for t in teams_of(sheet, rule)] if rule.get("each-team") else [rule.get("teams")]
    for referee, group in product(referees_of(sheet, rule), groups):
        own = sheet.duties_as(referee, rule.get("role"))
        yield from Tally.of(sheet, rule, group).counts(referee, own)


def daily_duties(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for referee in referees_of(sheet, rule):
        days = Counter(match.day for match in worked(sheet, rule, referee))
        yield from (Count((referee,), count) for count in days.values())


def partners(sheet: Sheet, rule: Json) -> Iterator[Count]:
    first = referees_of(sheet, rule)
    pairs = {frozenset(pair) for pair in product(first, rule.get("with", first))}
    for a, b in (pair for pair in pairs if len(pair) == 2):
        own, other = set(sheet.duties[a]), set(sheet.duties[b])
        yield Count(
            (a, b),
            len(while_both(sheet, rule, own ^ other, a, b))
            if rule.get("always")
            else len(own & other),
        )


def while_both(sheet: Sheet, rule: Json, own: set[Match], a: str, b: str) -> set[Match]:
    """A hard rule asks nothing of a referee outside their time in the league."""
    covers = sheet.tenure.covers
    return {m for m in own if "penalty" in rule or all(covers(r, sheet.when(m)) for r in (a, b))}


def lone_journeys(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for a, b in combinations(referees_of(sheet, rule), 2):
        diaries = (while_both(sheet, rule, set(sheet.duties[r]), a, b) for r in (a, b))
        own, other = ({(match.day, match.ground) for match in diary} for diary in diaries)
        yield Count((a, b), len(own ^ other))


def duties_off_site(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for referee in referees_of(sheet, rule):
        if teams := sheet.referees[referee].get("plays-for"):
            there = {(m.day, m.ground) for team in teams for m in sheet.outings[team]}
            yield Count((referee,), len({(m.day, m.ground) for m in sheet.duties[referee]} - there))


def missed_rests(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for referee in referees_of(sheet, rule):
        busy = {sheet.when(match).round for match in sheet.duties[referee]}
        if min(busy, default=0) < 0:
            raise Unsettled("rounds off around a day between two rounds")
        tiring = {sheet.when(match).round for match in sheet.duties_as(referee, rule.get("role"))}
        steps = sheet.rounds[: rule["min"]]
        yield Count((referee,), sum(r + step in busy for r in tiring for step in steps))


def return_matches(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for referee in referees_of(sheet, rule):
        own = worked(sheet, rule, referee)
        yield Count((referee,), len(own) - len({match.pair for match in own}))


def unqualified_duties(sheet: Sheet, rule: Json) -> Iterator[Count]:
    for referee in referees_of(sheet, rule):
        reach = sheet.quality(referee) + exact(rule.get("slack", 0))
        own = sheet.real(worked(sheet, rule, referee))
        yield Count((referee,), sum(reach < sheet.level(match) for match in own))


def spread(sheet: Sheet, rule: Json) -> Iterator[Count]:
    def load(referee: str, match: Match) -> int:
        by_km = rule["kind"] == "even-travel"
        return int(sheet.return_trip(referee, match) + Fraction(1, 2)) if by_km else 1

    named = referees_of(sheet, rule)
    names = compared(sheet, rule, named)
    if rule["kind"] == "even-duties" and len(names) < len(named) == len(sheet.referees):
        raise Unsettled("the share of one who joins or leaves")
    loads = [sum(load(name, match) for match in worked(sheet, rule, name)) for name in names]
    yield Count(tuple(names), max(loads, default=0) - min(loads, default=0))


def unfair_duties(sheet: Sheet, rule: Json) -> Iterator[Count]:
    if any(match.to_be_arranged for match in sheet.matches):
        raise Unsettled("the share of a match that is to be arranged")
    loads = {name: len(worked(sheet, rule, name)) for name in referees_of(sheet, rule)}
    seats = (seat for match in selected(sheet, rule, sheet.matches) for seat in sheet.seats(match))
    places = sum(seat["name"] == rule.get("role", seat["name"]) for seat in seats)
    for name, share in fair_shares(sheet, rule, list(loads), places).items():
        yield Count((name,), max(floor(share) - loads[name], loads[name] - ceil(share), 0))
