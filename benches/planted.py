#!/usr/bin/env python3
"""Hold Matchday's claims against planted schedules.

    planted.py target/release/matchday --count 2000 --jobs 2

Each seed makes a schedule first, and then a league whose hard rules that schedule just keeps. A
claim is wrong if any schedule, planted or found by another run, refutes it. By seed, a league is
also split into parts, made infeasible, repaired or mostly decided. Exits 1 on any wrong claim, and
keeps that league's files. With --timed the leagues have times, courts and crews by the clock, and
schedules are also edited and checked.
"""

import argparse
import shutil
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from planting.audit import Audit
from planting.binary import Refused, Wrong
from planting.keys import keys_used
from planting.timed_audit import TimedAudit


class Report(NamedTuple):
    keys: set[str]
    claims: Counter[str]
    first_wrong: str | None


def audit_seed(options: argparse.Namespace, seed: int) -> Report:
    folder = Path(tempfile.mkdtemp(prefix=f"planted-{seed}-"))
    audit = (TimedAudit if options.timed else Audit)(
        options.binary, folder, seed, options.work_limit
    )
    keys = keys_used(audit.league)
    try:
        if options.extreme_costs:
            audit.raise_costs_to_the_limit()
        audit.run()
    except Refused:
        audit.seen["refused"] += 1
    except Wrong as fault:
        return Report(keys, audit.seen, f"WRONG: seed {seed}, in {folder}: {fault}")
    shutil.rmtree(folder)
    return Report(keys, audit.seen, None)


def print_counts(title: str, counts: Counter[str]) -> None:
    print(f"{title}:", ", ".join(f"{count} {name}" for name, count in sorted(counts.items())))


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
    parser.add_argument("--timed", action="store_true", help="draw the keys of docs/times.md")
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
    if options.timed:
        print_counts("leagues with each key", keys)
    print_counts("claims seen", claims)
    print(f"{wrong} wrong of {options.count}")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
