"""Which keys of docs/times.md a league uses."""

from .schedule import Json

KEYS = {
    "teams": {"day", "kick-off"},
    "referees": {"plays-for"},
    "slots": {"ground", "courts", "times", "day", "teams", "home", "rounds"},
    "fixture": {"court"},
    "dates": {"times"},
    "season": {"duties-per-round", "duty-teams", "games", "crossover", "never-meet"},
    "divisions": {"games"},
    "unavailable": {"weekdays", "times", "before", "after"},
    "available": {"referee", "team", "ground", "weekdays", "times", "before", "after"},
    "objective": {"team-waiting", "referee-waiting"},
    "rules": {"times", "courts", "grounds", "each-time", "each-court", "role", "who", "always"},
}
KINDS = {"rest", "waits", "one-ground", "travel-time", "partners", "rounds-off"}


def keys_used(league: Json, keys: dict[str, set[str]]) -> set[str]:
    used: set[str] = set()
    for section, wanted in keys.items():
        entries = league.get(section, [])
        for entry in entries if isinstance(entries, list) else [entries]:
            used.update(f"{section}.{key}" for key in wanted & set(entry))
    return used


def timed_keys(league: Json) -> set[str]:
    used = keys_used(league, KEYS) | {"placeholders"} & set(league)
    for rule in league["rules"]:
        used |= {f"kind={kind}" for kind in KINDS & {rule["kind"]}}
        if rule.get("per") == "day":
            used.add("rules.per=day")
        if rule["kind"] == "games" and rule.get("each-ground"):
            used.add("rules.each-ground")
    if any(" " in day for day in league.get("dates", {}).get("list", [])):
        used.add("dates.list with times")
    return used


def is_plain(league: Json) -> bool:
    """Whether a league keeps the meanings that docs/times.md reserves for one without its keys."""
    timeless = {"season.games", "divisions.games", "season.crossover", "season.never-meet"}
    if league["season"].get("duties-per-round") == 1:
        timeless.add("season.duties-per-round")
    return timed_keys(league) <= timeless | {"placeholders"}
