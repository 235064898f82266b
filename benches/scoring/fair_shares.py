"""Each referee's fair share of the duties, for `fair-duties`."""

from collections import defaultdict
from fractions import Fraction

from .availability import bars, entries, is_within
from .schedule import Json, Match, decided_matches
from .selection import selected
from .sheet import Sheet, Unsettled


def is_available(sheet: Sheet, referee: str, match: Match) -> bool:
    def own(key: str) -> list[Json]:
        return [
            e
            for e in entries(sheet, key)
            if e.get("referee") == referee and "penalty" not in e and "home" not in e
        ]

    if any(bars(sheet, entry, match) for entry in own("unavailable")):
        return False
    lists = ([e for e in own("available") if ("origin" in e) == kind] for kind in (False, True))
    is_covered = all(is_within(sheet, hours, match) for hours in lists if hours)
    return is_covered and sheet.tenure.covers(referee, sheet.when(match))


def most_at_one_time(sheet: Sheet, matches: list[Match]) -> int:
    """The most of a round's matches that one referee has the time for."""
    chosen: list[Match] = []
    teams = len(sheet.teams) + len(sheet.shape.placeholders)
    # The match that ends first is always a best one.
    for match in sorted(matches, key=lambda match: sheet.when(match).ends):
        if not any(sheet.timings.clash_for_a_referee(match, other) for other in chosen):
            chosen.append(match)
    return min(len(chosen), sheet.duties_per_round, teams // 2)


def capacity(sheet: Sheet, rule: Json, referee: str) -> int:
    """By the times on offer, or those of the fixture if it is whole."""
    decided = [match[:3] for match in decided_matches(sheet.league)]
    is_whole = len(set(decided)) >= len(sheet.matches)
    rounds: dict[int, dict[object, Match]] = defaultdict(dict)
    for drawn in decided if is_whole else sheet.chances():
        own = [Match(*drawn, (), place) for place in sheet.postponements.options(drawn)]
        for match in selected(sheet, rule, own):
            seats = (s for s in sheet.seats(match) if s["name"] == rule.get("role", s["name"]))
            if any(sheet.may_fill(referee, s) for s in seats) and is_available(
                sheet, referee, match
            ):
                timing = sheet.when(match)
                rounds[timing.round][
                    (*timing[:2], timing.minutes) if timing.is_known else (drawn, timing[:2])
                ] = match
    return sum(most_at_one_time(sheet, list(own.values())) for own in rounds.values())


def fair_shares(sheet: Sheet, rule: Json, names: list[str], duties: int) -> dict[str, Fraction]:
    """In proportion to their rounds; the others take up what one has no room for."""
    if sheet.postponements.entries or sheet.tenure.leavers:
        raise Unsettled("the matches that a referee has the time for")
    if (key := ("capacity", id(rule))) not in sheet.memo:
        sheet.memo[key] = rule, {name: capacity(sheet, rule, name) for name in names}
    room: dict[str, int] = sheet.memo[key][1]
    rounds = {name: sum(sheet.tenure.has(name, r) for r in sheet.rounds) for name in names}
    shares: dict[str, Fraction] = {}
    for name in sorted(names, key=lambda name: Fraction(room[name], rounds[name] or 1)):
        left = sum(count for other, count in rounds.items() if other not in shares)
        rest = duties - sum(shares.values(), Fraction(0))
        shares[name] = min(rest * rounds[name] / (left or 1), Fraction(room[name]))
    return shares
