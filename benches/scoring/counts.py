"""Each kind of rule's counts, and by how much they break its limits."""

from collections.abc import Iterator
from typing import NamedTuple

from . import fixture_rules, referee_rules, waiting
from .schedule import Json
from .sheet import Number, Sheet, Unsettled
from .spans import Count

FIXTURE_COUNTERS = {
    "games": fixture_rules.games,
    "matches": fixture_rules.matches,
    "max-run": fixture_rules.runs,
    "breaks": fixture_rules.breaks,
    "opposite-venues": fixture_rules.paired_venues,
    "same-venues": fixture_rules.paired_venues,
    "venue-blocks": fixture_rules.mixed_blocks,
    "no-trip": fixture_rules.barred_trips,
    "separation": fixture_rules.separations,
    "home-balance": fixture_rules.home_differences,
    "apart": fixture_rules.shared_hours,
}
REFEREE_COUNTERS = {
    "duties": referee_rules.duties,
    "no-return-match": referee_rules.return_matches,
    "qualified": referee_rules.unqualified_duties,
    "even-duties": referee_rules.spread,
    "even-travel": referee_rules.spread,
    "fair-duties": referee_rules.unfair_duties,
    "daily-duties": referee_rules.daily_duties,
    "partners": referee_rules.partners,
    "together": referee_rules.lone_journeys,
    "on-site": referee_rules.duties_off_site,
    "rounds-off": referee_rules.missed_rests,
}
PERSONAL_COUNTERS = {
    "rest": waiting.short_rests,
    "waits": waiting.long_waits,
    "one-ground": waiting.changes_of_ground,
    "travel-time": waiting.hurried_changes,
}
COUNTERS = FIXTURE_COUNTERS | REFEREE_COUNTERS | PERSONAL_COUNTERS


class Breach(NamedTuple):
    who: tuple[str, ...]
    units: Number
    is_short: bool = False
    """Whether a count is below its `min`."""


def counts(sheet: Sheet, rule: Json) -> Iterator[Count]:
    """Every count that a rule limits; for a rule without limits, its units of violation."""
    return COUNTERS[rule["kind"]](sheet, rule)


def is_about_crews(rule: Json) -> bool:
    personal = rule["kind"] in PERSONAL_COUNTERS and waiting.is_about_referees(rule)
    return personal or rule["kind"] in REFEREE_COUNTERS


def limits(rule: Json) -> tuple[int, int | None]:
    if rule["kind"] == "separation":
        return rule.get("days") or rule.get("min", 0), None
    if rule["kind"] == "rounds-off" or not {"min", "max"} & rule.keys():
        return 0, 0
    return rule.get("min", 0), rule.get("max")


def breaches(sheet: Sheet, rule: Json) -> Iterator[Breach]:
    least, most = limits(rule)
    is_hard, kind = "penalty" not in rule, rule["kind"]
    for who, value, missed, has_min in counts(sheet, rule):
        if most is not None and value > most:
            yield Breach(who, value - most)
        if value >= least or not (has_min or (missed and not is_hard)):
            continue
        is_part_time = is_hard and not sheet.tenure.part_timers.isdisjoint(who)
        if is_part_time and kind not in ("games", "duties", "separation"):
            raise Unsettled(f"the min of {kind} for one who joins or leaves")
        if (lacking := least - value - missed * is_hard) > 0:
            yield Breach(who, lacking, kind != "separation")


def violated_units(sheet: Sheet, rule: Json) -> Number:
    return sum(breach.units for breach in breaches(sheet, rule))
