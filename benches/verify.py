#!/usr/bin/env python3
"""Run a matchday binary over leagues and hold each answer against check.py and reference.csv.

    verify.py target/release/matchday instances 'small/*' --time-limit 15

A league in the folder that has no row in reference.csv is held against the scorer alone.
Exits 1 on any wrong claim. Not proving something is reported, and is not wrong.
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path

from check import faults
from league import League
from scoring import league_file, verdict

EXIT_STATUS = {"optimal": 0, "feasible": 0, "infeasible": 1, "unknown": 3}
EPSILON = 1e-6
NO_REFERENCE = {"status": "none", "objective": "", "bound": "0", "seconds": "-"}


def solve(binary: str, league: Path, limit: float, options: list[str]) -> dict:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "schedule.json"
        command = [binary, "solve", str(league), "-o", str(output), "--time-limit", f"{limit:g}"]
        start = time.perf_counter()
        try:
            run = subprocess.run(command + options, capture_output=True, timeout=limit + 10)
        except subprocess.TimeoutExpired:
            return {"status": "overran its time limit", "seconds": limit + 10}
        seconds = time.perf_counter() - start
        result = json.loads(output.read_bytes()) if output.exists() else {"status": "no output"}
    return result | {"seconds": seconds, "exit": run.returncode}


def wrong_claims(league: Path, result: dict, reference: dict) -> Iterator[str]:
    status, bound = result["status"], result.get("bound")
    if status not in EXIT_STATUS or EXIT_STATUS[status] != result["exit"]:
        yield f"{status}, exit status {result.get('exit')}"
        return
    if status in ("optimal", "feasible"):
        if result.get("objective") is None:
            yield f"{status}, with no objective"
            return
        if reference["status"] == "none":
            yield from verdict.faults(league_file.read(league), result)
        else:
            yield from faults(League(league), result)
        if reference["status"] == "infeasible":
            yield "a schedule for a league proved infeasible"
        elif result["objective"] < float(reference["bound"]) - EPSILON:
            yield f"objective below the proved bound {reference['bound']}"
        if status == "optimal" and (bound is None or abs(bound - result["objective"]) > EPSILON):
            yield "optimal, with a bound that is not the objective"
    known = reference["objective"]
    if known and (status == "infeasible" or (bound or 0) > float(known) + EPSILON):
        yield f"rules out a known schedule of cost {known}"


def references_in(folder: Path, pattern: str) -> Iterator[dict]:
    with open(folder / "reference.csv", encoding="utf-8") as file:
        rows = {row["league"]: row for row in csv.DictReader(file)}
    yield from (row for name, row in rows.items() if fnmatch(name, pattern))
    for league in sorted(folder.glob("*.toml")):
        if league.name not in rows and fnmatch(league.name, pattern):
            try:
                league_file.read(league)
            except league_file.Unsupported as keys:
                print(f"{league.name:32} SKIPPED: the scorer does not know {keys}")
            else:
                yield NO_REFERENCE | {"league": league.name}


def verify(binary: str, folder: Path, pattern: str, limit: float, options: list[str]) -> list[dict]:
    results = []
    for reference in references_in(folder, pattern):
        league = folder / reference["league"]
        result = solve(binary, league, limit, options)
        result |= {"wrong": list(wrong_claims(league, result, reference)), "reference": reference}
        results.append(result)
        print(
            f"{reference['league']:32} {result['status']:10} {result.get('objective')!s:>9}"
            f" >= {result.get('bound')!s:9} {result['seconds']:7.2f} s"
            f" | peer {reference['status']:10}"
            f" {reference['objective']:>9} {reference['seconds']:>7} s",
            *(f"WRONG: {claim}" for claim in result["wrong"][:2]),
            flush=True,
        )
    return results


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("folder", type=Path)
    parser.add_argument("pattern", nargs="?", default="*")
    parser.add_argument("--time-limit", type=float, default=15)
    arguments, rest = parser.parse_known_args()
    rows = verify(arguments.binary, arguments.folder, arguments.pattern, arguments.time_limit, rest)
    wrong = sum(bool(row["wrong"]) for row in rows)
    proved = sum(row["status"] in ("optimal", "infeasible") for row in rows)
    print(f"{len(rows)} leagues, {proved} proved, {wrong} wrong")
    sys.exit(bool(wrong) or not rows)
