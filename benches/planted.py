#!/usr/bin/env python3
"""Hold Matchday's claims against planted schedules.

    planted.py target/release/matchday --count 2000 --jobs 2

Each seed makes a schedule first, and then a league whose hard rules that schedule just keeps. A
claim is wrong if any schedule, planted or found by another run, refutes it. By seed, a league is
also split into parts, made infeasible, repaired or mostly decided. Exits 1 on any wrong claim, and
keeps that league's files.
"""

import argparse
import shutil
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from planting.audit import Audit
from planting.binary import Refused, Wrong


def audit_seed(options: argparse.Namespace, seed: int) -> tuple[Counter[str], str | None]:
    """The claims seen, and the first wrong one."""
    folder = Path(tempfile.mkdtemp(prefix=f"planted-{seed}-"))
    audit = Audit(options.binary, folder, seed, options.work_limit)
    seen = audit.binary.claims_seen
    try:
        if options.extreme_costs:
            audit.raise_costs_to_the_limit()
        audit.run()
    except Refused:
        seen["refused"] += 1
    except Wrong as fault:
        return seen, f"WRONG: seed {seed}, in {folder}: {fault}"
    shutil.rmtree(folder)
    return seen, None


def executable(name: str) -> str:
    if not (path := shutil.which(name)):
        raise argparse.ArgumentTypeError(f"{name} is not a program")
    return str(Path(path).absolute())


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("binary", type=executable)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--work-limit", type=float, default=8e6, help="for each solve")
    parser.add_argument("--jobs", type=int, default=1, help="leagues at a time")
    parser.add_argument(
        "--extreme-costs",
        action="store_true",
        help="raise penalties, weights and distances until each league is just inside the limits",
    )
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.count)
    totals: Counter[str] = Counter()
    wrong = 0
    with ProcessPoolExecutor(options.jobs) as pool:
        for seen, fault in pool.map(partial(audit_seed, options), seeds):
            totals += seen
            if fault:
                wrong += 1
                print(fault, flush=True)
    print("claims seen:", ", ".join(f"{count} {name}" for name, count in sorted(totals.items())))
    print(f"{wrong} wrong of {options.count}")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
