"""Certifies a league with a planted schedule, and then tries to pass off false certificates."""

import re
from collections import Counter
from pathlib import Path

from planting.audit import Audit
from planting.binary import Result, Wrong
from scoring.schedule import Json
from scoring.score import score
from scoring.sheet import Sheet

from .checker import Bounds, Certificate
from .highs import hold_against_highs

MATCH_VARIABLE = re.compile(r"t\d+_hosts_t\d+_r\d+")
RULES_TRIED = 4


class CertificateAudit:
    def __init__(self, audit: Audit, veripb: str, highs_seconds: float) -> None:
        self.audit, self.veripb, self.highs_seconds = audit, veripb, highs_seconds
        self.binary, self.folder = audit.binary, audit.binary.folder
        self.seen: Counter[str] = Counter()

    def run(self) -> None:
        audit = self.audit
        league = audit.harder() if audit.rng.random() < 0.4 else audit.league
        planted = score(Sheet(league, audit.planted))
        start = ["--start", self.binary.save_schedule(audit.planted)] if planted.is_whole else []
        if start:
            # With no work the schedule stays as it is, so the model must give it the script's cost.
            self.certify(league, 1, *start)
        certificate, bounds = self.certify(league, audit.work_limit, *start)
        summary = certificate.summary
        self.seen[summary["claim"] if summary["complete"] else "weaker"] += 1
        if start and (bounds.lower is None or bounds.lower > planted.cost):
            raise Wrong(f"{certificate.folder} rules out the planted schedule")
        if summary["claim"] == "optimal":
            self.seen["raised bounds rejected"] += 1
            if not certificate.passes_with_the_bound_raised(0):
                raise Wrong(f"{certificate.folder} fails for the edit alone, which tests nothing")
            if certificate.passes_with_the_bound_raised(1):
                raise Wrong(f"{certificate.folder} passes with a higher bound")
        self.remove_a_binding_rule(league, certificate, bounds)
        if self.highs_seconds and summary["claim"] != "bound":
            finished = hold_against_highs(self.convert(league, "lp"), bounds, self.highs_seconds)
            self.seen["finished by HiGHS"] += finished

    def solve(self, league: Json, work: float, *more: str) -> tuple[Path, Result]:
        name = self.binary.save("league", league)
        words = ["solve", name, "--json", "--deterministic", "--threads", "1"]
        words += ["--work-limit", f"{work:.0f}", *more]
        return self.folder / name, self.binary.read_result(league, self.binary.run(*words), words)

    def certify(self, league: Json, work: float, *more: str) -> tuple[Certificate, Bounds]:
        folder = self.folder / f"certificate{next(self.binary.file_numbers)}"
        path, result = self.solve(league, work, "--certificate", folder.name, *more)
        certificate = Certificate(self.veripb, folder)
        return certificate, certificate.hold(path, result.claims)

    def convert(self, league: Json, extension: str) -> Path:
        path = self.folder / self.binary.save("league", league)
        self.binary.run("convert", path.name, "-o", f"{path.stem}.{extension}")
        return path.with_suffix(f".{extension}")

    def remove_a_binding_rule(self, league: Json, certificate: Certificate, bounds: Bounds) -> None:
        """A rule binds if, without it, some schedule costs less than the certified bound."""
        rules = league["rules"]
        hard = [at for at, rule in enumerate(rules) if "penalty" not in rule]
        for at in self.audit.rng.sample(hard, min(len(hard), RULES_TRIED) * (bounds.lower != 0)):
            looser = league | {"rules": rules[:at] + rules[at + 1 :]}
            found = self.solve(looser, self.audit.work_limit / 4)[1].score
            if found and found.is_whole and (not bounds.lower or found.cost < bounds.lower):
                self.seen["binding rules removed"] += 1
                model = self.convert(looser, "opb")
                if certificate.verified(model, certificate.proof):
                    raise Wrong(f"{certificate.proof} passes for {model}")
                # A rule that decides matches has also taken variables out of the model.
                is_only_rows = matches_in(model) == matches_in(certificate.model)
                if is_only_rows and certificate.passes_without_the_rows(f"rule{at + 1}"):
                    raise Wrong(f"{certificate.proof} passes without rule {at + 1}")
                return


def matches_in(model: Path) -> set[str]:
    return set(MATCH_VARIABLE.findall(model.read_text()))
