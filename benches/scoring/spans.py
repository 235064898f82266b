"""Where a rule takes its counts: in which rounds, and on which days, starts, courts and grounds."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection

from .clock import among
from .schedule import Json, Match
from .sheet import Sheet

# Whether a rule counts the matches of a host and a visitor.
Counted = Callable[[str, str], bool]


def chosen_rounds(sheet: Sheet, rule: Json) -> list[int]:
    if "rounds" not in rule and "dates" not in rule:
        return list(sheet.rounds)
    rounds, dates = rule.get("rounds", []), rule.get("dates")

    def has_a_date(round_: int) -> bool:
        return bool(dates) and any(among(day, rule["dates"]) for day in sheet.days_of(round_))

    return [r for r in sheet.rounds if r in rounds or has_a_date(r)]


def spans(sheet: Sheet, rule: Json, teams: Collection[str]) -> list[list[int]]:
    """In the longest season of `teams`. Placeholders lengthen its last leg."""
    shape = sheet.shape
    legs = shape.legs[max((t for t in sheet.teams if t in teams), key=shape.last_round)]
    if shape.placeholders & set(teams):
        legs = [*legs[:-1], [r for r in sheet.rounds if r >= legs[-1][0]]]
    chosen = [r for r in chosen_rounds(sheet, rule) if r <= legs[-1][-1]]
    parts: dict[object, list[int]] = defaultdict(list)
    for r in chosen:
        leg = next(leg[0] for leg in legs if r in leg)
        day = None if by_own_day(rule) else sheet.timetable.day_of(r)
        parts[{"leg": leg, "round": r, "day": day, "": None}[rule.get("per", "")]].append(r)
    if "window" not in rule:
        return list(parts.values())
    runs = [(part, range(r, r + rule["window"])) for part in parts.values() for r in part]
    return [list(run) for part, run in runs if set(run) <= set(part)]


def by_own_day(rule: Json) -> bool:
    return rule.get("per") == "day" and "window" not in rule and rule["kind"] != "breaks"


def cell(sheet: Sheet, rule: Json, match: Match) -> tuple[object, ...] | None:
    """Which of a span's counts a match adds to, if any."""
    place = match.place
    wanted = [
        "times" not in rule or among(place.start, rule["times"]),
        place.court in rule.get("courts", [place.court]),
        match.ground in rule.get("grounds", [match.ground]),
        place.start or not rule.get("each-time"),
        not rule.get("each-court") or sheet.timetable.on_a_court(match),
    ]
    splits = [
        (by_own_day(rule), match.day),
        (rule.get("each-time"), place.start),
        (rule.get("each-court"), (match.ground, place.court)),
        (rule.get("each-ground"), match.ground),
    ]
    return tuple(value for split, value in splits if split) if all(wanted) else None


def tally(
    sheet: Sheet, rule: Json, own: list[Match], counted: Counted, teams: Collection[str]
) -> list[int]:
    """The counts of the matches of `own` that are `counted`, in each span and cell."""
    cells = [(m.round, cell(sheet, rule, m)) for m in own if counted(m.home, m.away)]
    split = by_own_day(rule) or any(rule.get(f"each-{key}") for key in ("time", "court", "ground"))
    counts = []
    for span in spans(sheet, rule, teams):
        found = Counter(key for r, key in cells if r in span and key is not None)
        offered: set[tuple[object, ...] | None] = set() if split else {()}
        if split and ("max" not in rule or rule.get("min")):
            offered = {cell(sheet, rule, match) for match in sheet.offered(span, counted)}
        counts += [found.pop(key, 0) for key in offered if key is not None]
        # What the league does not offer has no `min`.
        counts += [max(count, rule.get("min", 0)) for count in found.values()]
    return counts
