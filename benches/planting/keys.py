"""Which keys a league uses, so that a run can show what it has covered."""

from scoring.schedule import Json


def keys_used(league: Json) -> set[str]:
    used = {f"kind={rule['kind']}" for rule in league["rules"]}
    for section, value in league.items():
        for entry in value if isinstance(value, list) else [value]:
            used |= {f"{section}.{key}" for key in entry} if isinstance(entry, dict) else {section}
    return used
