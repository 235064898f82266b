"""The rounds for which each team and referee is in the league."""

from .schedule import Json, Match
from .timing import NEVER, Timing


def leaves(absence: Json, last_round: int) -> bool:
    """Rounds without an end are written out to one past the last."""
    plain = absence.keys() == {"referee", "rounds"}
    return plain and last_round + 1 in absence["rounds"]


class Tenure:
    def __init__(self, league: Json, last_round: int) -> None:
        people = league["teams"] + league.get("referees", [])
        self.first = {one["name"]: one["joins"] for one in people if one.get("joins", 1) > 1}
        withdrawn = league.get("withdrawn", [])
        self.last = {e["team"]: e["after"] for e in withdrawn if "replaced-by" not in e}
        self.leavers = set(self.last)
        self.successors = {e["team"]: e for e in withdrawn if "replaced-by" in e}
        for absence in league["unavailable"]:
            if leaves(absence, last_round):
                name = absence["referee"]
                last = max(set(range(last_round + 1)) - set(absence["rounds"]))
                self.last[name] = min(last, self.last.get(name, last))
        self.part_timers = self.first.keys() | self.last.keys()

    def has(self, name: str, round_: int) -> bool:
        return self.first.get(name, 0) <= round_ <= self.last.get(name, NEVER)

    def covers(self, name: str, timing: Timing) -> bool:
        return self.has(name, timing.first) and self.has(name, timing.last)

    def voids(self, round_: int, home: str, away: str) -> bool:
        return any(round_ > self.last[team] for team in self.leavers & {home, away})

    def seated(self, match: Match) -> Match:
        """Rules know a successor by the name of the team that it replaces."""
        seats = {entry["replaced-by"]: team for team, entry in self.successors.items()}
        home, away, *crew = (seats.get(n, n) for n in (match.home, match.away, *match.crew))
        return match._replace(home=home, away=away, crew=tuple(crew))

    def named(self, match: Match, timing: Timing) -> Match:
        """As a schedule writes it."""
        names = {
            t: e["replaced-by"] for t, e in self.successors.items() if timing.last > e["after"]
        }
        home, away, *crew = (names.get(n, n) for n in (match.home, match.away, *match.crew))
        return match._replace(home=home, away=away, crew=tuple(crew))
