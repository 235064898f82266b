"""A certificate's folder, as somebody who trusts only VeriPB reads it."""

import hashlib
import re
import subprocess
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from planting.binary import Wrong, parse
from scoring.schedule import Json

VERDICT = re.compile(r"^s VERIFIED BOUNDS (\S+) <= obj <= (\S+)$", re.MULTILINE)
CONCLUSION = re.compile(r"^conclusion BOUNDS (\S+) :", re.MULTILINE)


class Bounds(NamedTuple):
    """In the league's costs. None stands for infinity."""

    lower: Fraction | None
    upper: Fraction | None


class Certificate:
    def __init__(self, veripb: str, folder: Path) -> None:
        self.veripb, self.folder = veripb, folder
        self.model, self.proof = folder / "model.opb", folder / "proof.pbp"
        self.summary = parse((folder / "certificate.json").read_text())

    def verified(self, model: Path, proof: Path) -> Bounds | None:
        """None if VeriPB rejects the proof."""
        elaborated = self.folder / "elaborated.pbp"
        command = [self.veripb, "--elaborate", str(elaborated), str(model), str(proof)]
        done = subprocess.run(command, capture_output=True, text=True)
        elaborated.unlink(missing_ok=True)
        if done.returncode < 0:
            raise Wrong(f"VeriPB was stopped by signal {-done.returncode}")
        verdict = VERDICT.search(done.stdout)
        return Bounds(*map(self.cost, verdict.groups())) if verdict else None

    def cost(self, objective: str) -> Fraction | None:
        if objective == "INF":
            return None
        return Fraction(self.summary["unit"] * int(objective) + self.summary["offset"])

    def hold(self, league: Path, claims: Json) -> Bounds:
        """VeriPB must verify what the summary says, and that must be what `solve` printed."""
        summary, bounds = self.summary, self.verified(self.model, self.proof)
        if bounds is None:
            raise Wrong(f"VeriPB rejects {self.folder}")
        if bounds != Bounds(summary["bound"], summary["objective"]):
            raise Wrong(f"VeriPB verifies {bounds}, which {self.folder} does not say")
        if summary["input_sha256"] != hashlib.sha256(league.read_bytes()).hexdigest():
            raise Wrong(f"{self.folder} has the hash of another file")
        is_valid = claims["status"] in ("optimal", "feasible") and not claims.get("excused")
        if bounds.upper != (claims["objective"] if is_valid else None):
            raise Wrong(f"{self.folder} is about a schedule of another cost")
        proved = "optimal" if bounds.lower == bounds.upper else "bound"
        if summary["claim"] != ("infeasible" if bounds.lower is None else proved):
            raise Wrong(f"{self.folder} claims {summary['claim']}, and proves {bounds}")
        is_weaker = bounds.lower is not None and (
            claims["status"] == "infeasible" or bounds.lower < (claims["bound"] or 0)
        )
        if summary["complete"] and is_weaker:
            raise Wrong(f"{self.folder} is called complete, and proves less than was printed")
        return bounds

    def passes_with_the_bound_raised(self, units: int) -> bool:
        """The conclusion leaves out the schedule, which alone would refute a higher bound."""
        text, raised = self.proof.read_text(), self.folder / "raised.pbp"
        conclusion = CONCLUSION.search(text)
        assert conclusion
        hint = text[conclusion.end() :].split()[0]
        higher = f"conclusion BOUNDS {int(conclusion[1]) + units} : {hint} INF;"
        raised.write_text(f"{text[: conclusion.start()]}{higher}\nend pseudo-Boolean proof;\n")
        return self.verified(self.model, raised) is not None

    def passes_without_the_rows(self, label: str) -> bool:
        """They become rows that always hold, so that all others keep their numbers."""
        looser = self.folder / "looser.opb"
        rows = re.compile(rf"^(@{label}_\d+ .*)>= \S+ ;$", re.MULTILINE)
        looser.write_text(rows.sub(rf"\1>= -{2**60} ;", self.model.read_text()))
        return self.verified(looser, self.proof) is not None
