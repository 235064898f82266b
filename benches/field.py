#!/usr/bin/env python3
"""Run Matchday on RobinX and umpire benchmarks, and print its results beside the best known.

    field.py --robinx DIR 'ITC2021_Test*' NL6 --time-limit 60
    field.py --umpires DIR 'umps12 *' 'umps14 7/3' --time-limit 600
    field.py --robinx DIR --umpires DIR --table

Each folder holds a best.csv. That of RobinX has the columns instance (a path), best_known and
lower_bound; that of the umpires has instance (a file name without .txt), q1, q2, best_known and
proven. Every schedule is checked from its written file. Each result is added to --results at once,
and a run that is there already, by the same binary and settings, is not repeated. The exit status
is 1 if a claim is wrong: a bound above a known schedule, or a cost below a published bound.
"""

import argparse
import csv
import hashlib
import json
import math
import re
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


@dataclass
class Case:
    name: str
    path: Path
    best: float | None
    """The cost of the best schedule known; infinite when it is proved that there is none."""
    lower_bound: float | None
    windows: tuple[int, int] | None = None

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
        yield Case(path.stem, path, number(row["best_known"]), number(row["lower_bound"]))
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


def schedule_faults(binary: Path, case: Case, schedule: Path, claimed: float) -> Iterator[str]:
    command = [str(binary), "check", *case.arguments(), str(schedule), "--json"]
    checked = subprocess.run(command, capture_output=True, text=True, check=False)
    score = json.loads(checked.stdout or "{}")
    if (score.get("violations"), score.get("objective")) != (0, claimed):
        yield f"`check` gives {score.get('violations')} violations, cost {score.get('objective')}"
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


def solve(binary: Path, case: Case, flags: list[str], result: Result) -> None:
    with tempfile.TemporaryDirectory() as folder:
        outcome = Path(folder, "outcome.json")
        schedule = Path(folder, "schedule.sol" if case.windows else "schedule.xml")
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


def cell(value: float | None) -> str:
    return "-" if value is None else "infeasible" if value == math.inf else f"{value:.10g}"


def table_row(case: Case, result: Result, faults: list[str]) -> str:
    proved = result.status in ("optimal", "infeasible")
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
    parser.add_argument("--time-limit", type=float, default=60, metavar="SECONDS")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--table", action="store_true", help="run nothing; show the latest results")
    return parser.parse_args()


def main() -> int:
    args = options()
    known = list(cases(args.robinx, args.umpires))
    for pattern in args.patterns:
        if not any(fnmatchcase(case.name, pattern) for case in known):
            sys.exit(f"no instance in --robinx or --umpires matches {pattern}")
    flags = [
        f"--time-limit={args.time_limit:g}",
        f"--threads={args.threads}",
        f"--seed={args.seed}",
    ]
    results = load(args.results)
    settings = ""
    if not args.table:
        settings = " ".join([hashlib.sha256(args.binary.read_bytes()).hexdigest()[:12], *flags])
        results = [result for result in results if result.settings == settings]
        args.results.parent.mkdir(parents=True, exist_ok=True)
    latest = {result.name: result for result in results}
    print("| instance | best known | Matchday | its bound | proved in, s | limit, s |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    wrong = 0
    for case in known:
        result = latest.get(case.name)
        chosen = any(fnmatchcase(case.name, pattern) for pattern in args.patterns)
        if not chosen or (args.table and result is None):
            continue
        if result is None:
            result = Result(case.name, settings, args.time_limit)
            solve(args.binary, case, flags, result)
            with args.results.open("a") as file:
                print(json.dumps(asdict(result)), file=file)
        faults = [*result.faults, *claim_faults(case, result)]
        print(table_row(case, result, faults), flush=True)
        for fault in faults:
            print(f"WRONG {case.name}: {fault}", file=sys.stderr)
        wrong += bool(faults)
    print("\n\\* proved optimal, or proved infeasible")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
