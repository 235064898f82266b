"""What a conflict names cannot hold together, and can without any one of them."""

from planting.binary import Wrong
from scoring.availability import owner
from scoring.counts import REFEREE_COUNTERS
from scoring.enumeration import Enumeration
from scoring.schedule import Json, decided_matches
from scoring.score import CAPACITY, Demand

from .case import Case
from .optimum import STEPS, Optimum, cheapest
from .program import laid_out

# A key of the league file, and a position in it.
Entry = tuple[str, int]


def is_plain(league: Json) -> bool:
    """Whether the enumeration has every season, whichever causes it is given."""
    has_home_dates = any("home-dates" in team for team in league["teams"])
    return not (league.get("postponed") or league.get("withdrawn") or has_home_dates)


def is_named(case: Case, demand: Demand, entry: Entry, cause: Json) -> bool:
    key, at = entry
    if ("origin" in demand.entry) != cause["name"].endswith("for duties too"):
        return False
    demand = demand._replace(entry=demand.entry.get("origin", demand.entry))
    if key in ("teams", "grounds"):
        return demand.entry is CAPACITY or demand.entry.get("name") == case.league[key][at]["name"]
    written = case.empty.league
    if key == "available":
        is_hours = any(demand.entry is own for own in written[key])
        return is_hours and owner(case.empty, demand.entry) == owner(case.empty, written[key][at])
    # An absence with several names is written out as several.
    sizes = [1 + entry.get("team", "").count(",") for entry in case.league[key]]
    return any(demand.entry is own for own in written[key][sum(sizes[:at]) : sum(sizes[: at + 1])])


def narrowed(demand: Demand, cause: Json) -> Demand:
    is_of_referees = demand.entry.get("kind") in REFEREE_COUNTERS
    names = {*cause["referees"], *([] if is_of_referees else cause["teams"])}
    if "kind" not in demand.entry or not names:
        return demand
    return demand._replace(
        breaches=lambda sheet: [
            b for b in demand.breaches(sheet) if not b.who or names & set(b.who)
        ]
    )


def any_schedule(case: Case, causes: list[tuple[Entry, Json]]) -> Optimum:
    """An entry of `fixture` that is not named still gives a match its place, in its round."""
    enumeration = Enumeration(case.empty, case.dice, STEPS // 4)
    fixture = [case.empty.league["fixture"][at] for (key, at), _ in causes if key == "fixture"]
    enumeration.decided = decided_matches({"fixture": fixture})
    wanted = [
        narrowed(demand, cause)
        for demand in case.hard
        for entry, cause in causes
        if is_named(case, demand, entry, cause)
    ]
    return cheapest(enumeration, wanted)


def audit_conflict(case: Case, result: Json) -> None:
    explanation, lines = result.get("explanation") or {}, laid_out(case.league)[1]
    listed = explanation.get("causes", [])
    causes = [(lines[cause["line"]], cause) for cause in listed if cause["line"] in lines]
    if not causes:
        return
    case.seen["conflicts"] += 1
    if found := any_schedule(case, causes).sheet:
        if "roles" in str(case.league) and len(causes) < len(listed):
            return
        witness = case.save("witness", found)
        raise Wrong(f"conflict: {witness} keeps all that {result['command']} names")
    keys = ("rules", "unavailable", "available")
    spare = [cause for cause in causes if cause[0][0] in keys]
    if explanation["minimal"] and spare and len(causes) == len(listed) and is_plain(case.league):
        dropped = case.dice.choice(spare)
        rest = any_schedule(case, [cause for cause in causes if cause is not dropped])
        case.seen["conflicts without one cause"] += 1
        if rest.is_settled and not rest.sheet and "roles" not in str(case.league):
            name = dropped[1]["name"]
            raise Wrong(f"minimal: the conflict of {result['command']} stands without {name}")
