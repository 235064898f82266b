"""Looks for a better repair, by enumerating those that change no more."""

from scoring.enumeration import ANY_TOLL, Crew, Enumeration, Plan, Spent
from scoring.schedule import OPEN, Match
from scoring.sheet import Sheet
from scoring.timetable import Drawn

from .excuses import excuses, surely_touched
from .optimum import STEPS
from .repair import Rank, Repair, outranks

OPEN_TOLL = 100
UNLIMITED = Rank(0, 0, 0, ANY_TOLL, 0, 0, 0, (), 0, 0, 0, 0, 0, 0)


class Rivals(Enumeration):
    def __init__(self, repair: Repair, may_leave_open: bool) -> None:
        super().__init__(repair.case.empty, repair.case.dice, STEPS // 5)
        self.repair, self.may_leave_open = repair, may_leave_open
        self.kept = {match[:3]: match for match in (repair.past | repair.pinned).values()}
        self.edits = {own.match[:3]: own for own in repair.edits.values()}
        self.past = self.sheet.with_matches(repair.past.values())
        self.absences = [demand for demand in repair.case.hard if "referee" in demand.entry]

    def must_stay(self, match: Match) -> bool:
        """To move a match is no way out of its postponement, or of its being handed back."""
        declined = {
            (absence.entry.get("home"), absence.entry.get("away")) for absence in self.absences
        }
        is_named = match[1:3] in declined or self.sheet.postponements.may_wait(match[:3])
        return is_named or match[:3] in self.kept or match[:3] in self.edits

    def toll_of_plan(self, pair: frozenset[str], plan: Plan) -> int | None:
        repair = self.repair
        gone = [
            match for match in repair.old.values() if match.pair == pair and match[:3] not in plan
        ]
        if any(map(self.must_stay, gone)):
            return None
        return sum(not self.sheet.tenure.voids(*match[:3]) for match in gone)

    def ways(self, drawn: Drawn) -> list[Match]:
        repair = self.repair
        if drawn in self.kept:
            return [self.kept[drawn]._replace(crew=())]
        ways = super().ways(drawn)
        if drawn in self.edits and any(typed := self.edits[drawn].place):
            fitting = [match for match in ways if typed.agrees_with(match.place)]
            if self.sheet.timetable.selecting(*drawn[1:]):
                return fitting
            return fitting or [
                m._replace(place=typed.over(m.place)) for m in ways if len(ways) == 1
            ]
        if (id_ := repair.id_of.get(drawn)) in repair.called_off:
            ways = [match for match in ways if match.day > repair.old[id_].day]
        elif id_ is None or not self.sheet.when(repair.old[id_]).is_postponed:
            return [m for m in ways if not (self.sheet.when(m).is_postponed or repair.is_over(m))]
        entries = self.sheet.postponements.entries
        has_a_day = any("to" in e and self.sheet.postponements.selects(e, drawn) for e in entries)
        own = [e for e in entries if self.sheet.postponements.selects(e, drawn)]
        if lost := repair.lost.get(id_ or ""):
            is_lost = self.sheet.postponements.is_lost
            agreed = [e["to"][:10] for e in own if "to" in e and is_lost(e, lost)]
            days = {match.day for match in ways if match.day > lost}
            if any("away" in e and e.get("date") == lost for e in own):
                # A match that is named with a day that it was edited to is taken from its own too.
                offers = {place.date for place in self.sheet.timetable.offers(*drawn)}
                days -= offers if lost not in offers else set()
            ways = [match for match in ways if match.day in (agreed[-1:] or days)]
        if self.sheet.postponements.may_wait(drawn) and not has_a_day:
            ways.append(Match(*drawn, to_be_arranged=True))
        return [match for match in ways if not repair.is_over(match)]

    def toll_of_place(self, match: Match) -> int | None:
        return OPEN_TOLL * self.repair.is_retimed(match) + match.to_be_arranged

    def toll_of_crew(self, match: Match, crew: Crew) -> int | None:
        own = self.edits.get(match[:3])
        if own and not own.is_kept(match._replace(crew=crew)):
            return None
        return OPEN_TOLL * crew.count(OPEN) + self.repair.replaced(match, crew)

    def crews(self, sheet: Sheet, match: Match) -> list[tuple[int, Crew]]:
        if match[:3] not in self.kept:
            return list(super().crews(sheet, match))
        crew = self.kept[match[:3]].crew
        is_able = match[:3] in {m[:3] for m in self.past.matches} or all(
            self.is_free(sheet, referee, match) for referee in crew if referee != OPEN
        )
        return [(0, crew)] * is_able

    def better_than(self, claimed: Rank | None, limit: Rank) -> tuple[Sheet, Rank] | None:
        """Among those that change no more than `limit`. Without a claim, any repair is better."""
        repair = self.repair
        of_fixture = [demand for demand in repair.case.hard if not demand.is_about_crews]
        for moved, draw in self.draws(limit.moved):
            allowance = OPEN_TOLL * (limit.retimed + 1) - 1 if moved == limit.moved else ANY_TOLL
            for toll, fixture in self.fixtures(draw, allowance):
                touched = surely_touched(fixture)
                found = excuses(fixture, self.past, of_fixture, touched)
                if found.barred or found.forced:
                    continue
                is_level = (moved, *divmod(toll, OPEN_TOLL)) == limit[3:6]
                spare = limit.replaced if not limit.excused and not limit.moved else OPEN_TOLL - 1
                for sheet in self.staffed(
                    fixture, OPEN_TOLL * limit.open_places + spare if is_level else ANY_TOLL
                ):
                    self.spend(100)
                    found = excuses(sheet, self.past, repair.case.hard, touched)
                    if found.barred or found.forced or not found.is_exact:
                        continue
                    rank = repair.rank(sheet, found)
                    if rank.meetings_lost and sheet.tenure.leavers:
                        continue
                    if not claimed or outranks(rank, claimed, repair.was_open):
                        return sheet, rank
        return None


def better_repair(repair: Repair, claimed: Rank | None) -> tuple[Sheet, Rank] | None:
    try:
        is_bounded = claimed is not None and claimed[:3] == (0, 0, 0)
        limit = claimed if claimed and is_bounded else UNLIMITED
        is_full = is_bounded and not limit.open_places
        found = Rivals(repair, not is_full).better_than(claimed, limit)
        if not found and limit.open_places:
            found = Rivals(repair, False).better_than(claimed, UNLIMITED)
    except Spent:
        return None
    repair.case.seen["repairs settled by enumeration"] += 1
    return found
