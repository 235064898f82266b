#!/usr/bin/env python3
"""Run Matchday on RobinX and umpire benchmarks, and print its results beside the best known.

    field.py --robinx DIR --umpires DIR --csv benches/field.csv --keep benches/below-the-table
    field.py --robinx DIR 'ITC2021_Test*' NL6 --time-limit 60
    field.py --umpires DIR 'umps12 *' 'umps14 7/3' --time-limit 600
    field.py --robinx DIR --umpires DIR --table

Each folder holds a best.csv. That of RobinX has the columns instance (a path), best_known and
lower_bound; that of the umpires has instance (a file name without .txt), q1, q2, best_known and
proven. Every schedule is checked from its written file. Each result is added to --results at once,
and a run that is there already, by the same binary and settings, is not repeated. It prints a row
for each instance and then one for each family. The exit status is 1 if a claim is wrong: a bound
above a known schedule, or a cost below a published bound.
"""

import argparse
import csv
import hashlib
import json
import math
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from fnmatch import fnmatchcase
from itertools import pairwise
from pathlib import Path

TARGET = Path(__file__).resolve().parent.parent / "target"
GRACE_SECONDS = 30
# RobinX quotes these records without a schedule, so its table has a dearer one or none.
RECORDS = {
    "NL12": 110729,
    "NL16": 261687,
    "NL10_K1": 58825,
    "inst6linear": 114,
    "inst10randomA": 895,
    "inst20brazil2006": 5236,
}
# The published optimum of these keeps a rule that the file does not state, so it is no bound.
STRICTER = ("NL6_K1", "nm_n8_pl10_k1_Seed0")


@dataclass(frozen=True)
class Family:
    name: str
    limit: float
    names: str
    """A regular expression. An instance belongs to the first family that it matches."""


FAMILIES = (
    Family("ITC2021", 60, r"ITC2021_(Early|Middle|Late).*"),
    Family("travel, up to 8 teams", 30, r"(NL|CIRC|GAL|CON)[468](_.*)?|CIRC_Balanced_a_8"),
    Family("travel, 10 teams or more", 60, r"(NL|CIRC|GAL|CON|BRA)\d\d(_.*)?"),
    Family("carry-over", 10, r"(CO_BR_|CO|inst)\d.*"),
    Family("umpires, up to 14 teams", 30, r"umps(\d|1[0-4])[A-C]? .*"),
    Family("umpires, 5/5", 60, r"umps.* 5/5"),
    Family("umpires, the rest", 1, r"umps.*"),
    Family("RobinX, the rest", 5, r".*"),
)


@dataclass
class Case:
    name: str
    path: Path
    best: float | None
    """The cost of the best schedule known; infinite when it is proved that there is none."""
    lower_bound: float | None
    windows: tuple[int, int] | None = None

    @property
    def family(self) -> Family:
        return next(family for family in FAMILIES if re.fullmatch(family.names, self.name))

    @property
    def file_name(self) -> str:
        """That of a solution."""
        return re.sub("[ /]", "-", self.name) + (".sol" if self.windows else ".xml")

    def is_beaten_by(self, cost: float | None) -> bool:
        return cost is not None and self.best is not None and cost < self.best

    def arguments(self) -> list[str]:
        flags = [f"--q{number}={q}" for number, q in enumerate(self.windows or (), 1)]
        return [str(self.path), *flags]


@dataclass
class Result:
    name: str
    settings: str
    limit: float
    status: str = "failed"
    objective: float | None = None
    bound: float | None = None
    seconds: float = 0
    faults: list[str] = field(default_factory=list)

    @property
    def is_proved(self) -> bool:
        return self.status in ("optimal", "infeasible")


def number(text: str) -> float | None:
    return math.inf if text == "infeasible" else float(text) if text else None


def rows(folder: Path | None) -> list[dict[str, str]]:
    if folder is None:
        return []
    with (folder / "best.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def cases(robinx: Path, umpires: Path) -> Iterator[Case]:
    for row in rows(robinx):
        path = robinx / row["instance"]
        best = RECORDS.get(path.stem, number(row["best_known"]))
        bound = None if path.stem in STRICTER else number(row["lower_bound"])
        yield Case(path.stem, path, best, bound)
    for row in rows(umpires):
        name, q1, q2 = row["instance"], int(row["q1"]), int(row["q2"])
        best = number(row["best_known"])
        bound = best if row["proven"] == "yes" else None
        yield Case(f"{name} {q1}/{q2}", umpires / f"{name}.txt", best, bound, (q1, q2))


def umpire_travel(instance: Path, solution: Path, q1: int, q2: int) -> int | None:
    """The cost of a one-line solution, or None if it is not valid, without any help of Matchday."""
    text = re.sub(r"/\*.*?\*/", "", instance.read_text(), flags=re.DOTALL)
    teams, *numbers = map(int, re.findall(r"-?\d+", text))
    table = [numbers[start : start + teams] for start in range(0, len(numbers), teams)]
    distances, rounds = table[:teams], table[teams:]
    umpires = iter(solution.read_text().split(","))
    tours: list[list[tuple[int, int]]] = [[] for _ in range(teams // 2)]
    for played, opponents in enumerate(rounds, 1):
        for host, guest in enumerate(opponents):
            if guest > 0:
                tours[int(next(umpires)) - 1].append((host, guest - 1))
        if any(len(tour) != played for tour in tours):
            return None
    for tour in tours:
        if len({host for host, _ in tour}) < teams:
            return None
        for at, game in enumerate(tour):
            if any(later[0] == game[0] for later in tour[at + 1 : at + q1]):
                return None
            if any(set(later) & set(game) for later in tour[at + 1 : at + q2]):
                return None
    return sum(distances[a[0]][b[0]] for tour in tours for a, b in pairwise(tour))


def scored(binary: Path, case: Case, schedule: Path) -> tuple[int | None, float | None]:
    """The violations and the cost that `matchday check` gives."""
    command = [str(binary), "check", *case.arguments(), str(schedule), "--json"]
    checked = subprocess.run(command, capture_output=True, text=True, check=False)
    score = json.loads(checked.stdout or "{}")
    return score.get("violations"), score.get("objective")


def schedule_faults(binary: Path, case: Case, schedule: Path, claimed: float) -> Iterator[str]:
    violations, cost = scored(binary, case, schedule)
    if (violations, cost) != (0, claimed):
        yield f"`check` gives {violations} violations, cost {cost}"
    if case.windows and umpire_travel(case.path, schedule, *case.windows) != claimed:
        yield "the script's own count rejects the schedule or its cost"


def claim_faults(case: Case, result: Result) -> Iterator[str]:
    bound = {"infeasible": math.inf, "optimal": result.objective}.get(result.status, result.bound)
    for known in (case.best, result.objective):
        if bound is not None and known is not None and bound > known:
            yield f"the bound {bound:.10g} is above a schedule of cost {known:.10g}"
    cost, least = result.objective, case.lower_bound
    if cost is not None and least is not None and cost < least:
        yield f"the cost {cost:.10g} is below the published bound {least:.10g}"


def keep(binary: Path, case: Case, schedule: Path, cost: float, folder: Path) -> None:
    """A schedule that is there already is only replaced by a cheaper one."""
    kept = folder / case.file_name
    violations, kept_cost = scored(binary, case, kept)
    if violations != 0 or kept_cost is None or cost < kept_cost:
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(schedule, kept)


def solve(binary: Path, case: Case, flags: list[str], result: Result, kept: Path | None) -> None:
    with tempfile.TemporaryDirectory() as folder:
        outcome = Path(folder, "outcome.json")
        schedule = Path(folder, case.file_name)
        command = [str(binary), "solve", *case.arguments(), *flags, f"-o{outcome}", f"-o{schedule}"]
        started = time.monotonic()
        try:
            patience = result.limit + GRACE_SECONDS
            run = subprocess.run(command, capture_output=True, timeout=patience, check=False)
        except subprocess.TimeoutExpired:
            result.faults.append("it ran on past its time limit")
            return
        finally:
            result.seconds = time.monotonic() - started
        if run.returncode not in (0, 1, 3) or not outcome.exists():
            cause = run.stderr.decode(errors="replace").strip()[-300:]
            result.faults.append(f"exit status {run.returncode}: {cause}")
            return
        claim = json.loads(outcome.read_text())
        result.status, result.objective = claim["status"], claim["objective"]
        result.bound = claim.get("bound")
        if result.objective is not None:
            result.faults += schedule_faults(binary, case, schedule, result.objective)
            if kept and not result.faults and case.is_beaten_by(result.objective):
                keep(binary, case, schedule, result.objective, kept)


def cell(value: float | None) -> str:
    return "-" if value is None else "infeasible" if value == math.inf else f"{value:.10g}"


def table_row(case: Case, result: Result, faults: list[str]) -> str:
    proved = result.is_proved
    ours = math.inf if result.status == "infeasible" else result.objective
    known_optimal = case.best is not None and case.best == case.lower_bound
    cells = [
        case.name,
        cell(case.best) + "*" * known_optimal,
        cell(ours) + "*" * proved + " WRONG" * bool(faults),
        "" if proved else cell(result.bound),
        f"{result.seconds:.2f}" if proved else "",
        f"{result.limit:g}",
    ]
    return f"| {' | '.join(cells)} |"


def median_ratio(pairs: list[tuple[float | None, float | None]], missing: float) -> str:
    """Of values to the best known, where that is positive and finite."""
    known = [(value, best) for value, best in pairs if best and 0 < best < math.inf]
    ratios = [missing if value is None else value / best for value, best in known]
    median = statistics.median(ratios) if ratios else math.inf
    return f"{median:.3f}" if median < math.inf else "-"


def print_summary(runs: list[tuple[Case, Result]]) -> None:
    print(
        "\n| family | limit, s | instances | answered | proved | below the table | cost | bound |"
    )
    print("| --- |" + " ---: |" * 7)
    for family in FAMILIES:
        own = [(case, result) for case, result in runs if case.family == family]
        cells = [
            family.name,
            ", ".join(f"{limit:g}" for limit in sorted({result.limit for _, result in own})),
            len(own),
            sum(result.is_proved or result.objective is not None for _, result in own),
            sum(result.is_proved for _, result in own),
            sum(case.is_beaten_by(result.objective) for case, result in own),
            median_ratio([(result.objective, case.best) for case, result in own], math.inf),
            median_ratio([(result.bound, case.best) for case, result in own], 0),
        ]
        if own:
            print(f"| {' | '.join(map(str, cells))} |")


def write_csv(path: Path, runs: list[tuple[Case, Result]]) -> None:
    with path.open("w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        header = "family instance best_known published_bound status cost bound seconds limit"
        table.writerow(header.split())
        for case, result in runs:
            known = [case.best, case.lower_bound]
            found = [result.objective, result.bound, round(result.seconds, 2), result.limit]
            cells = [["" if n is None else cell(n) for n in numbers] for numbers in (known, found)]
            table.writerow([case.family.name, case.name, *cells[0], result.status, *cells[1]])


def load(path: Path) -> list[Result]:
    """A last line that an interruption cut short is dropped from the file."""
    text = path.read_text() if path.exists() else ""
    whole = text[: text.rfind("\n") + 1]
    if whole != text:
        path.write_text(whole)
    return [Result(**json.loads(line)) for line in whole.splitlines()]


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("patterns", nargs="*", default=["*"], help="names, with * and ?")
    parser.add_argument("--robinx", type=Path, metavar="DIR")
    parser.add_argument("--umpires", type=Path, metavar="DIR")
    parser.add_argument("--binary", type=Path, default=TARGET / "release" / "matchday")
    parser.add_argument("--results", type=Path, default=TARGET / "field.jsonl")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="else each family's")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--table", action="store_true", help="run nothing; show the latest results")
    parser.add_argument("--csv", type=Path, metavar="FILE", help="write every row here")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="for schedules below the table")
    return parser.parse_args()


def result_of(case: Case, earlier: list[Result], args: argparse.Namespace) -> Result | None:
    """Runs the instance, unless that has been done; with --table, only looks it up."""
    own = [result for result in earlier if result.name == case.name]
    if args.table:
        return own[-1] if own else None
    limit = args.time_limit or case.family.limit
    flags = [f"--time-limit={limit:g}", f"--threads={args.threads}", f"--seed={args.seed}"]
    settings = " ".join([hashlib.sha256(args.binary.read_bytes()).hexdigest()[:12], *flags])
    if repeated := [result for result in own if result.settings == settings]:
        return repeated[-1]
    result = Result(case.name, settings, limit)
    solve(args.binary, case, flags, result, args.keep)
    args.results.parent.mkdir(parents=True, exist_ok=True)
    with args.results.open("a") as file:
        print(json.dumps(asdict(result)), file=file)
    return result


def main() -> int:
    args = options()
    known = list(cases(args.robinx, args.umpires))
    for pattern in args.patterns:
        if not any(fnmatchcase(case.name, pattern) for case in known):
            sys.exit(f"no instance in --robinx or --umpires matches {pattern}")
    earlier, runs, wrong = load(args.results), [], 0
    print("| instance | best known | Matchday | its bound | proved in, s | limit, s |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for case in known:
        chosen = any(fnmatchcase(case.name, pattern) for pattern in args.patterns)
        result = result_of(case, earlier, args) if chosen else None
        if result is None:
            continue
        runs.append((case, result))
        faults = [*result.faults, *claim_faults(case, result)]
        print(table_row(case, result, faults), flush=True)
        for fault in faults:
            print(f"WRONG {case.name}: {fault}", file=sys.stderr)
        wrong += bool(faults)
    print("\n\\* proved optimal, or proved infeasible")
    print_summary(runs)
    if args.csv:
        write_csv(args.csv, runs)
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
