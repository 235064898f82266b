"""Teams, referees, places and the shape of the season."""

from itertools import combinations

from scoring.meetings import MIRRORS
from scoring.schedule import Json
from scoring.shape import Shape

from .dice import Dice

TEAMS = ["Ash", "Birch", "Cedar", "Elm", "Fir", "Gorse"]
REFEREES = ["Kim", "Lee", "Max", "Noa"]
CITIES = ["Avon", "Brent", "Calder"]
SIZES = [[3], [3], [4], [4], [4], [4], [5], [2, 2], [2, 3], [3, 2], [3, 3], [4, 2]]


def bare_league(dice: Dice) -> Json:
    sizes = dice.choice(SIZES)
    labels = [
        label for label, size in zip(["Upper", "Lower"], sizes, strict=False) for _ in range(size)
    ]
    league: Json = {"season": {}, "rules": [], "unavailable": [], "fixture": [], "objective": {}}
    league["teams"] = [
        {"name": name, "level": dice.randint(1, 3), "city": dice.choice(CITIES)}
        | ({"division": label} if len(sizes) > 1 else {})
        | dice.keys({"ground": (0.8, f"{name} Park")})
        for name, label in zip(TEAMS, labels, strict=False)
    ]
    league["divisions"] = [{"name": label} for label in dict.fromkeys(labels) if len(sizes) > 1]
    add_shape(dice, league, max(sizes))
    add_places(dice, league)
    return league


def names(league: Json) -> list[str]:
    return [team["name"] for team in league["teams"]]


def round_robins(dice: Dice, size: int) -> Json:
    legs = dice.choice({2: [1, 2, 3], 3: [1, 2, 2, 3], 4: [1, 1, 2]}.get(size, [1]))
    order = dice.choice(["free", "phased", "phased", dice.choice(list(MIRRORS))])
    spare = dice.choice([0, 0, 1, 2]) if order not in MIRRORS else legs * dice.chance(0.3)
    return {"legs": legs, "order": order, "spare-rounds": spare}


def add_shape(dice: Dice, league: Json, size: int) -> None:
    season, teams = league["season"], names(league)
    if dice.chance(0.12):
        season |= {"round-robin": False, "spare-rounds": dice.choice([0, 1, 2])}
        pairs = [dice.sample(teams, 2) for _ in range(dice.randint(len(teams), 7))]
        league["fixture"] = [{"home": home, "away": away} for home, away in pairs]
        return
    if dice.chance(0.2):
        season |= {"games": dice.randint(1, 3), "spare-rounds": dice.choice([0, 1, 2])}
    else:
        season |= round_robins(dice, size)
        for division in league["divisions"]:
            division |= round_robins(dice, size) if dice.chance(0.25) else {}
    if league["divisions"] and dice.chance(0.3):
        season["crossover"] = dice.randint(1, 2)
        for division in league["divisions"]:
            for key in ("legs", "order", "spare-rounds"):
                division.pop(key, None)
    elif size > 3 and dice.chance(0.12):
        season["never-meet"] = [dice.sample(teams[:size], 2)]
    elif size > 2 and dice.chance(0.12):
        add_late_team(dice, league)


def add_late_team(dice: Dice, league: Json) -> None:
    shape = Shape(league)
    team = dice.choice([t for t in league["teams"] if len(shape.rivals(t["name"])) > 1])
    without = Shape(league | {"teams": [t for t in league["teams"] if t is not team]})
    leg = dice.choice(without.legs[shape.rivals(team["name"])[0]])
    team["joins"] = leg[0] if leg[0] > 1 and dice.chance(0.7) else max(dice.choice(leg), 2)
    if team["joins"] > leg[-1]:
        del team["joins"]


def add_places(dice: Dice, league: Json) -> None:
    teams = league["teams"]
    league["cities"] = [
        {"name": city, "lat": dice.randint(50, 52), "lon": dice.randint(0, 2)}
        | {"zone": dice.choice(["North", "South"])}
        for city in CITIES
    ]
    league["distances"] = [
        {"between": list(two), "km": dice.randint(1, 40) / dice.choice([1, 1, 4])}
        for two in combinations(CITIES, 2)
        if dice.chance(0.8)
    ]
    league["grounds"] = []
    if dice.chance(0.3):
        owner, tenant = dice.sample(teams, 2)
        owner["ground"] = tenant["ground"] = "The Common"
        tenant["city"] = owner["city"]
        own = dice.keys({"matches-per-round": (0.3, 2), "city": (0.3, dice.choice(CITIES))})
        league["grounds"] += [{"name": "The Common"} | own] if own else []
    league["season"] |= dice.keys({"match-level": (0.2, "mean")})
    if dice.chance(0.15):
        league["match-levels"] = [{"between": dice.sample(names(league), 2), "level": 3}]


def add_knockout(dice: Dice, league: Json) -> None:
    last = Shape(league).rounds[-1]
    sides = ["Winner A", "Winner B"]
    league["placeholders"] = sides[: dice.choice([1, 2, 2])]
    if len(league["placeholders"]) == 1:
        sides = dice.sample([sides[0], dice.choice(names(league))], 2)
    round_ = last + dice.choice([0, 1, 1])
    league["fixture"].append({"round": round_, "home": sides[0], "away": sides[1]})


def add_referees(dice: Dice, league: Json) -> None:
    season, count = league["season"], dice.randint(2, 4)
    if dice.chance(0.1):
        season["duty-teams"], count = True, dice.randint(1, 2)
    league["referees"] = [
        {"name": name, "quality": dice.randint(1, 3), "city": dice.choice(CITIES)}
        | dice.keys({"plays-for": (0.15, [dice.choice(names(league))])})
        for name in REFEREES[:count]
    ]
    league["referees"][0]["quality"] = 3
    table = dice.choice([season, *league["divisions"]])
    if count > 2 and dice.chance(0.45):
        needs = {"min-quality": (0.5, 2), "referees": (0.3, dice.some(REFEREES[:count], 2))}
        table["roles"] = [{"name": "Plate"} | dice.keys(needs), {"name": "Base", "count": 1}]
        if dice.chance(0.3):
            season["fill-first"] = ["Base"]
    elif dice.chance(0.2):
        table["referees-per-match"] = dice.choice([2, 2 * (table is season)])
    season |= dice.keys({"duties-per-round": (0.3, dice.randint(1, 2))})
