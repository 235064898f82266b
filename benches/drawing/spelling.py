"""Other ways to write the same league."""

import copy

from scoring.league_file import all_roles, renamed, written_out
from scoring.schedule import Json
from scoring.sheet import Sheet

from .dice import Dice

GRADES: list[list[object]] = [["Level 7", "Level 6", "Regional"], [7, 6, 5]]


def respell(dice: Dice, league: Json) -> None:
    """With labels for lists of names, ranges of rounds, grades, and days for rounds."""
    for rule in league["rules"]:
        for key in sorted(rule.keys() & {"teams", "against", "home", "away", "between"}):
            if dice.chance(0.3) and not rule["kind"].endswith("-venues"):
                rule[key] = labelled(league, "teams", rule[key])
        if "referees" in rule and dice.chance(0.3):
            rule["referees"] = labelled(league, "referees", rule["referees"])
        rounds = rule.get("rounds", [])
        if len(rounds) > 1 and rounds[-1] - rounds[0] + 1 == len(rounds):
            rule["rounds"] = [f"{rounds[0]}-{rounds[-1]}"]
    if dice.chance(0.2):
        grades = league["grades"] = dice.choice(GRADES)
        graded = league["teams"] + league.get("referees", []) + league.get("match-levels", [])
        for entry in graded + all_roles(league):
            for key in entry.keys() & {"level", "quality", "min-quality"}:
                entry[key] = grades[entry[key] - 1]
    for entry in league["unavailable"]:
        others = [team["name"] for team in league["teams"] if team["name"] != entry.get("team")]
        if "team" in entry and "penalty" in entry and dice.chance(0.3):
            entry["team"] += f", {others[0]}"
    if dice.chance(0.4):
        give_days_for_rounds(dice, league)


def labelled(league: Json, section: str, names: list[str]) -> list[str]:
    """A division, city or ground that has just these members, or else a new group."""
    members = [one for one in league[section] if one["name"] != "Hazel"]
    for key in ("division", "city", "ground") if section == "teams" else ():
        for label in sorted({one[key] for one in members if key in one}):
            if {one["name"] for one in members if one.get(key) == label} == set(names):
                return [label]
    group = f"Group {sum(len(one.get('groups', [])) for one in members)} of {section}"
    own = [one for one in members if one["name"] in names]
    for one in own:
        one["groups"] = [*one.get("groups", []), group]
    return [group] * bool(own) + sorted(set(names) - {one["name"] for one in own})


def give_days_for_rounds(dice: Dice, league: Json) -> None:
    """Only where the day is that of the match's own round, and of no other."""
    sheet = Sheet(written_out(league), [])
    if sheet.shape.listed:
        return
    for entry in league["fixture"]:
        offers = sheet.timetable.offers(entry["round"], entry["home"], entry["away"])
        days = {place.date for place in offers}
        is_own = len(days) == 1 and sheet.timetable.rounds_on.get(min(days)) == [entry["round"]]
        if is_own and entry not in sheet.shape.knockouts and dice.chance(0.5):
            entry["date"] = min(days)
            del entry["round"]


def with_aliases(dice: Dice, league: Json) -> Json:
    """Some names have another spelling wherever they are used, and there may be a time zone."""
    lists = [key for key in ("teams", "referees", "cities", "grounds") if key in league]
    names = [entry["name"] for key in lists for entry in league[key] if dice.chance(0.1)]
    other = {name: f"{name} (old)" for name in names}
    league = renamed(league, other) | {key: league[key] for key in lists}
    if "dates" in league and dice.chance(0.2):
        league["dates"] |= {"time-zone": dice.choice(["Europe/London", "Pacific/Auckland"])}
    return league | {"aliases": {alias: name for name, alias in other.items()}}


def shuffled(dice: Dice, league: Json) -> Json:
    """The order of teams says which division's crew a crossover match has."""
    league = copy.deepcopy(league)
    keys = ["referees", "rules", "slots", "unavailable", "available", "fixture", "cities"]
    for key in keys + ([] if league.get("divisions") else ["teams"]):
        dice.shuffle(league.get(key, []))
    return league
