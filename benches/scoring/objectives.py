"""What each key of `[objective]` adds up."""

from collections import Counter, defaultdict

from .referee_rules import spread
from .sheet import Number, Sheet, Unsettled
from .waiting import minutes_waited

ABOUT_THE_FIXTURE = {"team-travel", "breaks", "carry-over", "team-waiting"}


def objective(sheet: Sheet, name: str) -> Number:
    duties = ((referee, match) for referee, own in sheet.duties.items() for match in own)
    match name:
        case "quality-gap":
            gaps = (sheet.quality(r) - sheet.level(m) for r, m in duties if sheet.real([m]))
            return sum(max(gap, -gap) for gap in gaps)
        case "referee-travel":
            return sum(sheet.return_trip(r, m) for r, m in duties)
        case "referee-journeys":
            return journeys(sheet)
        case "referee-tour":
            return sum(sheet.route([*map(sheet.city, own)]) for own in sheet.duties.values())
        case "team-travel":
            return sum(
                sheet.route([team["city"], *map(sheet.city, sheet.outings[t]), team["city"]])
                for t, team in sheet.teams.items()
            )
        case "breaks":
            return sum(len(sheet.breaks(team)) for team in sheet.teams)
        case "team-waiting" | "referee-waiting":
            return minutes_waited(sheet, sheet.outings if name == "team-waiting" else sheet.duties)
        case "carry-over":
            return carry_over(sheet)
        case "duty-spread" | "travel-spread":
            kind = "even-duties" if name == "duty-spread" else "even-travel"
            return next(spread(sheet, {"kind": kind, "penalty": 1})).value
    raise ValueError(f"unknown objective {name}")


def journeys(sheet: Sheet) -> Number:
    trips = defaultdict(set)
    for referee, own in sheet.duties.items():
        for match in own:
            trips[referee, match.day, match.ground].add(sheet.return_trip(referee, match))
    if any(len(lengths) > 1 for lengths in trips.values()):
        raise Unsettled("one journey to a ground that is in each host's city")
    return sum(map(max, trips.values()))


def carry_over(sheet: Sheet) -> int:
    effects: Counter[tuple[str, str]] = Counter()
    for team, games in sheet.games.items():
        met = [match.opponent(team) for match in games]
        effects.update(zip(met, met[1:] + met[:1], strict=True))
    return sum(count * count for count in effects.values())
