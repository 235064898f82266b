"""The audit of a league with times and courts, which also edits schedules and plays rounds."""

from scoring.changes import changes
from scoring.schedule import PLACE_KEYS, Json, Match, Place, write_match
from scoring.score import score
from scoring.sheet import Sheet

from .audit import Audit
from .binary import Result, Wrong
from .edits import edited
from .season import Season
from .timed_rules import TimedRuleWriter
from .timed_season import timed_season

EDITED_SCHEDULES = 6


class TimedAudit(Audit):
    def draw(self) -> Season:
        season = timed_season(self.rng)
        while score(Sheet(season.league, season.matches)).violations:
            # A match that is given a day of its own may have left its host's home dates.
            season = timed_season(self.rng)
        TimedRuleWriter(season).add_rules_and_costs()
        return season

    def go_on(self, best: list[Match], results: list[Result]) -> None:
        self.check_edits([Sheet(self.league, matches) for matches in (self.planted, best)])
        if self.rng.random() < 0.15:
            self.seen["repair after played rounds"] += 1
            self.repair_the_rest(best)
        else:
            super().go_on(best, results)

    def check_edits(self, sheets: list[Sheet]) -> None:
        rng = self.rng
        for _ in range(EDITED_SCHEDULES):
            verdict = self.binary.check(self.league, edited(rng, rng.choice(sheets)))
            self.seen[f"edit ({verdict})"] += 1

    def fixture_with(self, kept: list[Match]) -> list[Json]:
        """Entries that give a place, or a match to placeholders, belong to the league itself."""
        knockouts = Sheet(self.league, []).shape.knockouts
        own = [
            e
            for e in self.league["fixture"]
            if e in knockouts or e.keys() & {*PLACE_KEYS, "minutes"}
        ]
        taken = {(entry["round"], entry["home"], entry["away"]) for entry in own}
        # Written starts could change the default length of a match.
        may_place = "minutes" in self.league.get("dates", {})
        placed = self.rng.choice([0, 0.5]) * may_place
        return own + [
            write_match(match if self.rng.random() < placed else match._replace(place=Place()))
            for match in kept
            if match[:3] not in taken
        ]

    def absences_against(self, match: Match) -> list[Json]:
        real = match.home not in self.league.get("placeholders", [])
        if self.rng.random() < 0.3:
            return super().absences_against(match) if real else []
        owners = [{"referee": referee} for referee in match.crew]
        owners += [{"team": match.home}] if real else []
        owners += [{"ground": match.place.ground}] if match.place.ground else []
        hour = {"times": [match.place.start]} if match.place.start else {}
        return [who | {"rounds": [match.round]} | hour for who in owners]

    def repair_the_rest(self, best: list[Match]) -> None:
        """The played rounds stay as they are, in their slots and with their crews."""
        played = self.rng.randrange(max(match.round for match in best))
        league = self.upset([match for match in best if match.round > played])
        old = ["--from", self.binary.save_schedule(best), "--played", str(played)]
        results = self.solve_three_ways(league, *old)

        def past(matches: list[Match]) -> list[tuple]:
            return sorted((*m[:3], sorted(m.crew), m.place) for m in matches if m.round <= played)

        for result in results:
            if result.score and past(result.sheet.matches) != past(best):
                raise Wrong(f"{result.command} changes a played round")
        rivals = [Sheet(league, matches) for matches in (best, self.planted)]
        rivals = [s for s in rivals if past(s.matches) == past(best) and score(s).is_whole]
        self.hold_bounds(results, [score(sheet) for sheet in rivals])
        if rivals or any(result.score for result in results):
            self.hold_closest(results, lambda sheet: changes(best, sheet), rivals)
