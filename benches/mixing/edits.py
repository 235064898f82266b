"""Changes that somebody makes by hand to a schedule that Matchday wrote."""

from typing import NamedTuple

from drawing.calendars import STARTS
from drawing.dice import Dice
from scoring.clock import days_after
from scoring.schedule import PLACE_KEYS, Json, Match, Place
from scoring.sheet import Sheet


class Edit(NamedTuple):
    match: Match
    """As it is meant."""
    place: Place
    """The parts that were typed."""
    keys: Json
    """What was typed."""

    def is_kept(self, match: Match) -> bool:
        same_crew = "referees" not in self.keys or set(match.crew) == set(self.match.crew)
        same_round = not {"round", "home"} & self.keys.keys() or match[:3] == self.match[:3]
        return same_crew and same_round and self.place.agrees_with(match.place)


def edit(dice: Dice, sheet: Sheet, match: Match) -> Edit | None:
    if match.to_be_arranged or match.pair & sheet.tenure.successors.keys():
        return None
    return dice.choice([new_place, new_place, new_crew, new_round])(dice, sheet, match)


def new_place(dice: Dice, sheet: Sheet, match: Match) -> Edit | None:
    other = dice.choice(sheet.matches).place
    if sheet.timetable.selecting(match.home, match.away):
        options = sheet.postponements.options(match[:3]).items()
        slot = dice.choice([*(place for place, own in options if own.is_certain), match.place])
        typed = Place(*(new * (new != old) for new, old in zip(slot, match.place, strict=True)))
        if typed.over(match.place) != slot:
            return None
    elif match.place.date:
        days = [other.date, days_after(match.day, dice.choice([-1, 1, 2, 9]))]
        start = dice.choice(STARTS)
        parts = [Place(dice.choice(days)), Place(dice.choice(days), start), Place(start=start)]
        typed = dice.choice([*parts, Place(ground=other.ground)])
        typed = Place(*(new * (new != old) for new, old in zip(typed, match.place, strict=True)))
    else:
        return None
    meant = match._replace(place=typed.over(match.place))
    is_lost = any(entry.get("date") == meant.day for entry in sheet.postponements.entries)
    if not any(typed) or is_lost or meant.day < sheet.timetable.day_of(1):
        return None
    return Edit(meant, typed, {k: v for k, v in zip(PLACE_KEYS, typed, strict=True) if v})


def new_crew(dice: Dice, sheet: Sheet, match: Match) -> Edit | None:
    spare = sorted(sheet.referees.keys() - set(match.crew) - sheet.tenure.successors.keys())
    if not (spare and match.crew) or len(match.crew) > 1:
        return None
    meant = match._replace(crew=(dice.choice(spare),))
    return Edit(meant, Place(), {"referees": list(meant.crew)})


def new_round(dice: Dice, sheet: Sheet, match: Match) -> Edit | None:
    """The round or the host alone, where that leaves the match one place."""
    ways: list[Json] = [
        {"round": dice.choice(sheet.rounds)},
        {"home": match.away, "away": match.home},
    ]
    keys = dice.choice(ways)
    meant = match._replace(**keys)
    options = sheet.postponements.options(meant[:3])
    is_plain = not any(map(sheet.postponements.may_wait, (match[:3], meant[:3])))
    is_plain = is_plain and match.place in sheet.postponements.options(match[:3])
    if meant == match or len(options) != 1 or not is_plain or match[:3] in sheet.timetable.entries:
        return None
    return Edit(meant._replace(place=min(options)), Place(), keys)


def typed_in(result: Json, edits: dict[str, Edit]) -> Json:
    own = [m | (edits[m["id"]].keys if m["id"] in edits else {}) for m in result["matches"]]
    return {key: result[key] for key in ("format", "played", "repair") if key in result} | {
        "matches": own
    }
