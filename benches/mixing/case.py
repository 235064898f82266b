"""One league under audit."""

from drawing.dice import Dice
from drawing.spelling import with_aliases
from scoring.enumeration import Enumeration
from scoring.league_file import written_out
from scoring.schedule import Json, write_match
from scoring.score import demands
from scoring.sheet import Sheet

from .optimum import STEPS
from .program import Program


class Case:
    def __init__(self, program: Program, dice: Dice, league: Json) -> None:
        self.program, self.dice, self.league, self.seen = program, dice, league, program.seen
        self.written = with_aliases(Dice(len(str(league))), league)
        self.file = program.save("league", self.written)
        self.empty = Sheet(written_out(self.written), [])
        self.demands = demands(self.empty)
        self.hard = [demand for demand in self.demands if demand.price is None]

    def enumeration(self, steps: int = STEPS) -> Enumeration:
        return Enumeration(self.empty, self.dice, steps)

    def save(self, stem: str, sheet: Sheet) -> str:
        named = (sheet.tenure.named(match, sheet.when(match)) for match in sheet.matches)
        return self.program.save(stem, {"matches": [write_match(match) for match in named]})
