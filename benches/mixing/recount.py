"""Reads a schedule that Matchday wrote, and holds it to what no flag or mishap may change."""

from collections.abc import Collection

from planting import binary
from planting.binary import Wrong
from scoring import structure
from scoring.schedule import Json, Match, read_matches
from scoring.score import Score
from scoring.sheet import Sheet, Unsettled


def read_season(base: Sheet, result: Json) -> dict[str, Match]:
    """By id."""
    written = read_matches(result["matches"])
    ids = [entry.get("id") for entry in result["matches"]]
    if None in ids or len(set(ids)) < len(ids):
        raise Wrong(f"ids: {result['command']} does not give each match its own id")
    if strays := [match for match in written if match.round not in base.rounds]:
        raise Wrong(f"no season: {result['command']} has {strays[0]}, outside the season")
    season = dict(zip(ids, map(base.tenure.seated, written), strict=True))
    for (id_, match), own in zip(season.items(), written, strict=True):
        if not match.to_be_arranged and base.tenure.named(match, base.when(match)) != own:
            raise Wrong(f"successor: {result['command']} has the wrong team in {own}")
        if id_ != base.timetable.entries.get(match[:3], {}).get("id", id_):
            raise Wrong(f"ids: {result['command']} does not use the fixture's id for {own}")
    return season


def hold_season(sheet: Sheet, command: str, past: Sheet, edited: Collection[Match] = ()) -> None:
    facts = set(structure.faults(past)) if past.matches else set()
    if fault := next((f for f in structure.faults(sheet) if f not in facts), None):
        raise Wrong(f"no season: {command}: {fault}")
    for match in set(sheet.matches) - set(past.matches) - set(edited):
        if match.to_be_arranged:
            if match.place.date or not (past.matches or sheet.postponements.entries):
                raise Wrong(f"open: {command} leaves {match} to be arranged")
        elif match.place not in sheet.postponements.options(match[:3]):
            if sheet.postponements.is_vague(match):
                raise Unsettled("where a match goes that is postponed from a place it never had")
            raise Wrong(f"place: {command} has {match}, which the league does not offer")


def hold_score(claims: Json, own: Score) -> None:
    binary.hold_score(claims, own, claims["command"])
