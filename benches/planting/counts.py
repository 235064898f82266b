"""What each kind of rule counts, from the words of docs/league-file.md."""

from collections.abc import Collection, Iterator
from itertools import combinations, groupby, pairwise, product

from .schedule import Json, Match
from .sheet import Sheet, exact


def counts(sheet: Sheet, rule: Json) -> list[int]:
    """Every count that a rule limits; for a rule without limits, its units of violation."""
    return [int(count) for count in COUNTERS[rule["kind"]](sheet, rule)]


def teams_of(sheet: Sheet, rule: Json) -> list[str]:
    return list(rule.get("teams", sheet.teams))


def referees_of(sheet: Sheet, rule: Json) -> list[str]:
    return list(rule.get("referees", sheet.referees))


def plays(group: Collection[str], match: Match, venue: str) -> bool:
    hosts, visits = match.home in group, match.away in group
    return {"home": hosts, "away": visits, "any": hosts or visits}[venue]


def games(sheet: Sheet, rule: Json) -> Iterator[int]:
    against, venue = rule.get("against", sheet.teams), rule.get("venue", "any")
    for t in teams_of(sheet, rule):
        own = [m for m in sheet.games[t] if plays([t], m, venue) and m.opponent(t) in against]
        yield from sheet.count_by_span([m.round for m in own], rule, [t])


def matches(sheet: Sheet, rule: Json) -> Iterator[int]:
    home, away = (rule.get(key, rule.get("between", sheet.teams)) for key in ("home", "away"))
    rounds = [m.round for m in sheet.matches if m.home in home and m.away in away]
    yield from sheet.count_by_span(rounds, rule, min(home, away, key=len))


def runs(sheet: Sheet, rule: Json) -> Iterator[int]:
    for team in teams_of(sheet, rule):
        for at_home, run in groupby(sheet.at_home(team).values()):
            if rule.get("venue", "any") in ("any", "home" if at_home else "away"):
                yield len(list(run))


def breaks(sheet: Sheet, rule: Json) -> Iterator[int]:
    for team in teams_of(sheet, rule):
        yield from sheet.count_by_span(sheet.break_rounds(team), rule, [team])


def paired_venues(sheet: Sheet, rule: Json) -> Iterator[int]:
    a, b = map(sheet.at_home, rule["teams"])
    both = [r for r in sheet.chosen_rounds(rule) if r in a and r in b]
    yield sum((a[r] == b[r]) != (rule["kind"] == "same-venues") for r in both)


def mixed_blocks(sheet: Sheet, rule: Json) -> Iterator[int]:
    for venues, block in product(map(sheet.at_home, teams_of(sheet, rule)), rule["blocks"]):
        yield len({venues[r] for r in block if r in venues}) == 2


def barred_trips(sheet: Sheet, rule: Json) -> Iterator[int]:
    for team in teams_of(sheet, rule):
        for a, b in pairwise(sheet.games[team]):
            ends = [(a.home, b.home), (b.home, a.home)]
            barred = any(x in rule["from"] and y in rule["to"] for x, y in ends)
            yield barred and a.round + 1 == b.round and a.away == b.away == team


def gaps(sheet: Sheet, rule: Json) -> Iterator[int]:
    for a, b in combinations(teams_of(sheet, rule), 2):
        rounds = [m.round for m in sheet.games[a] if m.opponent(a) == b]
        yield from (later - first - 1 for first, later in pairwise(rounds))


def home_differences(sheet: Sheet, rule: Json) -> Iterator[int]:
    chosen = sheet.chosen_rounds(rule)
    hosted = {
        t: [sum(m.home == t and m.round <= r for m in sheet.games[t]) for r in chosen]
        for t in teams_of(sheet, rule)
    }
    for a, b in combinations(hosted, 2):
        if sheet.teams[a].get("division") == sheet.teams[b].get("division"):
            yield max(abs(x - y) for x, y in zip(hosted[a], hosted[b], strict=True))


def duties(sheet: Sheet, rule: Json) -> Iterator[int]:
    teams, venue = teams_of(sheet, rule), rule.get("venue", "any")
    groups = [[t] for t in teams] if rule.get("each-team") else [teams]
    if rule.get("each-ground"):
        grounds, venue = set(map(sheet.ground, teams)), "home"
        groups = [[t for t in teams if sheet.ground(t) == ground] for ground in grounds]
    for referee, group in product(referees_of(sheet, rule), groups):
        rounds = [m.round for m in sheet.duties[referee] if plays(group, m, venue)]
        yield from sheet.count_by_span(rounds, rule, teams)


def return_matches(sheet: Sheet, rule: Json) -> Iterator[int]:
    for referee in referees_of(sheet, rule):
        own = sheet.duties[referee]
        yield len(own) - len({frozenset((m.home, m.away)) for m in own})


def unqualified_duties(sheet: Sheet, rule: Json) -> Iterator[int]:
    for referee in referees_of(sheet, rule):
        reach = sheet.quality(referee) + exact(rule.get("slack", 0))
        yield sum(reach < sheet.level(match) for match in sheet.duties[referee])


def spread(sheet: Sheet, rule: Json) -> Iterator[int]:
    yield sheet.spread(referees_of(sheet, rule), of_travel=rule["kind"] == "even-travel")


COUNTERS = {
    "games": games,
    "matches": matches,
    "max-run": runs,
    "breaks": breaks,
    "opposite-venues": paired_venues,
    "same-venues": paired_venues,
    "venue-blocks": mixed_blocks,
    "no-trip": barred_trips,
    "separation": gaps,
    "home-balance": home_differences,
    "duties": duties,
    "no-return-match": return_matches,
    "qualified": unqualified_duties,
    "even-duties": spread,
    "even-travel": spread,
}
