"""Decides more and more of a season, until its league can be enumerated."""

from contextlib import suppress
from math import prod

from scoring.enumeration import Enumeration, Spent
from scoring.league_file import written_out
from scoring.schedule import PLACE_KEYS, Json, Match
from scoring.sheet import Sheet

from .calendars import entry_for
from .dice import Dice

MOST_SEASONS = 4000


def sizes(league: Json, matches: list[Match], dice: Dice) -> dict[str, int]:
    """Roughly, how many draws there are, and how many places and crews this one can have."""
    sheet = Sheet(written_out(league), matches)
    enumeration, draws = Enumeration(sheet, dice, 12 * MOST_SEASONS), 0
    places = prod(len(enumeration.places(match[:3])) for match in sheet.matches)
    crews = prod(len(enumeration.crews(sheet, m._replace(crew=()))) for m in sheet.matches)
    with suppress(Spent):
        for _ in enumeration.draws():
            draws += 1
            if draws * max(places * crews, 1) > MOST_SEASONS and draws > 8:
                break
    draws = draws if enumeration.steps >= 0 else MOST_SEASONS + 1
    return {"draws": draws, "places": places, "crews": crews}


def pin(dice: Dice, league: Json, sheet: Sheet) -> None:
    """Each league spares one of the three for as long as it can."""
    spared = dice.choice(["draws", "draws", "places", "crews"])
    to_pin = {
        part: dice.sample(sheet.matches, len(sheet.matches))
        for part in ("draws", "places", "crews")
    }
    if "minutes" not in league.get("dates", {}):
        to_pin["places"] = []
    if sheet.shape.listed:
        # The last round listed sets the season's length.
        for match in sheet.matches:
            if match.round > sheet.rounds[-1] - league["season"].get("spare-rounds", 0):
                to_pin = {part: [m for m in own if m != match] for part, own in to_pin.items()}
    while prod((size := sizes(league, sheet.matches, dice)).values()) > MOST_SEASONS:
        parts = [part for part, own in to_pin.items() if own and size[part] > 1]
        if not parts:
            return
        part = max(parts, key=lambda part: size[part] ** (0.3 if part == spared else 1))
        for match in [to_pin[part].pop() for _ in to_pin[part][: 1 + (size[part] > 300)]]:
            entry = entry_for(league, *match[:3])
            if part == "crews" and match.crew:
                entry["referees"] = list(match.crew)
            if part == "places" and sheet.when(match).slot and not sheet.when(match).is_postponed:
                own = zip(PLACE_KEYS, match.place, strict=True)
                entry.update({key: value for key, value in own if value})
