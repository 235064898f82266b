#!/usr/bin/env python3
"""Hold every claim against enumeration, on tiny leagues that mix all keys.

    mixed.py target/release/matchday --count 2000 --jobs 2

Each league is solved twice, checked with other and edited schedules, relaxed if it is infeasible,
and taken through a chain of mishaps and repairs. Exits 1 on any wrong claim, and keeps that
league's files with a list of the commands.
"""

import argparse
import shutil
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from drawing.dice import Dice
from drawing.league import draw_league
from mixing.case import Case
from mixing.chains import audit_chain
from mixing.checking import audit_check
from mixing.conflicts import audit_conflict
from mixing.program import Program
from mixing.relaxing import audit_relax
from mixing.solving import audit_solve
from planted import Report, executable, print_counts
from planting.binary import Wrong
from planting.keys import keys_used
from scoring.sheet import Unsettled

CERTIFIED_EVERY = 10
SERIES_EVERY = 13


def audit(case: Case, veripb: str | None) -> None:
    result = audit_solve(case, veripb)
    audit_check(case, result)
    if result["status"] == "infeasible":
        audit_conflict(case, result)
        audit_relax(case)
    elif result["matches"]:
        audit_chain(case, result)


def audit_seed(options: argparse.Namespace, seed: int) -> Report:
    folder = Path(tempfile.mkdtemp(prefix=f"mixed-{seed}-"))
    series = 1 if seed % SERIES_EVERY else 2 + seed % 2
    program, league = Program(options.binary, folder), draw_league(Dice(seed), series)
    try:
        audit(Case(program, Dice(seed), league), None if seed % CERTIFIED_EVERY else options.veripb)
    except Unsettled as doubt:
        program.seen[f"leagues left unsettled ({doubt})"] += 1
    except Wrong as fault:
        return Report(keys_used(league), program.seen, f"WRONG: seed {seed}, in {folder}: {fault}")
    shutil.rmtree(folder)
    return Report(keys_used(league), program.seen, None)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("binary", type=executable)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--jobs", type=int, default=1, help="leagues at a time")
    parser.add_argument("--veripb", type=executable, help="to verify every tenth certificate")
    parser.add_argument("--keys", action="store_true", help="print how many leagues had each key")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.count)
    keys: Counter[str] = Counter()
    claims: Counter[str] = Counter()
    wrong = 0
    with ProcessPoolExecutor(options.jobs) as pool:
        for report in pool.map(partial(audit_seed, options), seeds):
            keys.update(report.keys)
            claims += report.claims
            if report.first_wrong:
                wrong += 1
                print(report.first_wrong, flush=True)
    if options.keys:
        print_counts("leagues with each key", keys)
    print_counts("claims seen", claims)
    print(f"{wrong} wrong of {options.count}")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
