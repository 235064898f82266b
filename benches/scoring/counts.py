"""What each kind of rule counts, from the words of the manual."""

from collections import Counter
from collections.abc import Collection, Iterator
from functools import partial
from itertools import combinations, groupby, pairwise, product

from . import waiting
from .schedule import Json, Match, Place
from .sheet import Sheet, exact
from .spans import chosen_rounds, spans, tally


def counts(sheet: Sheet, rule: Json) -> list[int]:
    """Every count that a rule limits; for a rule without limits, its units of violation."""
    return [int(count) for count in COUNTERS[rule["kind"]](sheet, rule)]


def teams_of(sheet: Sheet, rule: Json) -> list[str]:
    return list(rule.get("teams", sheet.teams))


def referees_of(sheet: Sheet, rule: Json) -> list[str]:
    if "role" not in rule or "referees" in rule:
        return list(rule.get("referees", sheet.referees))
    roles = [role for table in sheet.shape.settings.values() for role in table.get("roles", [])]
    named = [role for role in roles if role["name"] == rule["role"]]
    return [r for r in sheet.referees if any(sheet.may_fill(r, role) for role in named)]


def everyone(sheet: Sheet) -> set[str]:
    return sheet.teams.keys() | sheet.shape.placeholders


def plays(
    group: Collection[str], against: Collection[str], venue: str, home: str, away: str
) -> bool:
    hosts, visits = home in group and away in against, away in group and home in against
    return {"home": hosts, "away": visits, "any": hosts or visits}[venue]


def games(sheet: Sheet, rule: Json) -> Iterator[int]:
    against, venue = rule.get("against", sheet.teams), rule.get("venue", "any")
    for t in teams_of(sheet, rule):
        yield from tally(sheet, rule, sheet.games[t], partial(plays, [t], against, venue), [t])


def matches(sheet: Sheet, rule: Json) -> Iterator[int]:
    selects = {"home", "away", "between"} & set(rule)
    usual = rule.get("between", sheet.teams if selects else everyone(sheet))
    home, away = rule.get("home", usual), rule.get("away", usual)
    counted = partial(plays, home, away, "home")
    yield from tally(sheet, rule, sheet.matches, counted, min(home, away, key=len))


def runs(sheet: Sheet, rule: Json) -> Iterator[int]:
    for team in teams_of(sheet, rule):
        for at_home, run in groupby(sheet.at_home(team).values()):
            if rule.get("venue", "any") in ("any", "home" if at_home else "away"):
                yield len(list(run))


def breaks(sheet: Sheet, rule: Json) -> Iterator[int]:
    for team in teams_of(sheet, rule):
        rounds = sheet.break_rounds(team)
        yield from (sum(r in span for r in rounds) for span in spans(sheet, rule, [team]))


def paired_venues(sheet: Sheet, rule: Json) -> Iterator[int]:
    a, b = map(sheet.at_home, rule["teams"])
    both = [r for r in chosen_rounds(sheet, rule) if r in a and r in b]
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
    chosen = chosen_rounds(sheet, rule)
    hosted = {
        t: [sum(m.home == t and m.round <= r for m in sheet.games[t]) for r in chosen]
        for t in teams_of(sheet, rule)
    }
    for a, b in combinations(hosted, 2):
        if sheet.teams[a].get("division") == sheet.teams[b].get("division"):
            yield max(abs(x - y) for x, y in zip(hosted[a], hosted[b], strict=True))


def duties(sheet: Sheet, rule: Json) -> Iterator[int]:
    teams = rule.get("teams", sheet.teams if rule.get("each-team") else everyone(sheet))
    venue = "home" if rule.get("each-ground") else rule.get("venue", "any")
    groups = [[t] for t in teams] if rule.get("each-team") else [teams]
    if rule.get("each-ground") and sheet.plain:
        grounds, rule = set(map(sheet.ground, teams)), rule | {"each-ground": False}
        groups = [[t for t in teams if sheet.ground(t) == ground] for ground in grounds]
    for referee, group in product(referees_of(sheet, rule), groups):
        counted = partial(plays, group, everyone(sheet), venue)
        yield from tally(sheet, rule, sheet.duties_as(referee, rule.get("role")), counted, teams)


def daily_duties(sheet: Sheet, rule: Json) -> Iterator[int]:
    timetable = sheet.timetable

    def has_own_date(match: Match) -> bool:
        edited = match.place.date != timetable.rounds[match.round].date
        return edited or bool(timetable.written.get(match[:3], Place()).date)

    for referee in referees_of(sheet, rule):
        own = [match for match in sheet.duties[referee] if not sheet.plain or has_own_date(match)]
        yield from Counter(match.day for match in own).values()


def partners(sheet: Sheet, rule: Json) -> Iterator[int]:
    first = referees_of(sheet, rule)
    pairs = {frozenset(pair) for pair in product(first, rule.get("with", first))}
    for a, b in (pair for pair in pairs if len(pair) == 2):
        own, other = set(sheet.duties[a]), set(sheet.duties[b])
        yield len(own ^ other if rule.get("always") else own & other)


def missed_rests(sheet: Sheet, rule: Json) -> Iterator[int]:
    for referee in referees_of(sheet, rule):
        worked = {match.round for match in sheet.duties[referee]}
        tiring = {match.round for match in sheet.duties_as(referee, rule.get("role"))}
        yield sum(r + step in worked for r in tiring for step in sheet.rounds[: rule["min"]])


def return_matches(sheet: Sheet, rule: Json) -> Iterator[int]:
    for referee in referees_of(sheet, rule):
        own = sheet.duties[referee]
        yield len(own) - len({match.pair for match in own})


def unqualified_duties(sheet: Sheet, rule: Json) -> Iterator[int]:
    for referee in referees_of(sheet, rule):
        reach = sheet.quality(referee) + exact(rule.get("slack", 0))
        yield sum(reach < sheet.level(match) for match in sheet.real(sheet.duties[referee]))


def spread(sheet: Sheet, rule: Json) -> Iterator[int]:
    yield sheet.spread(referees_of(sheet, rule), rule["kind"] == "even-travel", rule.get("role"))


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
    "daily-duties": daily_duties,
    "partners": partners,
    "rounds-off": missed_rests,
    "rest": waiting.short_rests,
    "waits": waiting.long_waits,
    "one-ground": waiting.changes_of_ground,
    "travel-time": waiting.hurried_changes,
}
