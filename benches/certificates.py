#!/usr/bin/env python3
"""Have VeriPB check Matchday's certificates.

    certificates.py target/release/matchday instances/small/*.toml
    certificates.py target/release/matchday --count 500 --jobs 2

Given leagues, it prints the time and size of each certificate. Otherwise it draws leagues as
planted.py does, and also checks that each proof fails with its bound raised, and with a binding
rule removed. Exits 1 on any fault, and keeps that league's files.
"""

import argparse
import shutil
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from certifying.audit import CertificateAudit
from certifying.checker import Certificate
from certifying.highs import hold_against_highs
from planted import executable, print_counts
from planting.audit import Audit
from planting.binary import Binary, Refused, Wrong, decimal, parse
from planting.timed_audit import TimedAudit

COLUMNS = "league,claim,complete,cost,bound,seconds,check seconds,model MB,proof MB,HiGHS"


def audit_seed(options: argparse.Namespace, seed: int, folder: Path) -> Counter[str]:
    planted = (TimedAudit if seed % 3 == 0 else Audit)(
        options.binary, folder, seed, options.work_limit
    )
    if len(planted.planted) > options.most_matches:
        return Counter({"left out for their size": 1})
    # HiGHS counts in floating point.
    is_extreme = seed % 6 == 5
    if is_extreme:
        planted.raise_costs_to_the_limit()
    audit = CertificateAudit(planted, options.veripb, 0 if is_extreme else options.highs)
    audit.run()
    return audit.seen


def measure(options: argparse.Namespace, league: Path, folder: Path) -> Counter[str]:
    binary, league = Binary(options.binary, folder), league.absolute()
    words = ["solve", str(league), "--json", "--certificate", ".", "--seed", str(options.seed)]
    start = time.perf_counter()
    claims = parse(binary.run(*words, "--time-limit", f"{options.time_limit:g}"))
    certificate, solved = Certificate(options.veripb, folder), time.perf_counter()
    bounds, summary = certificate.hold(league, claims), certificate.summary
    row = [league.name, summary["claim"], str(summary["complete"]).lower()]
    row += ["" if cost is None else decimal(cost) for cost in (bounds.upper, bounds.lower)]
    row += [f"{solved - start:.2f}", f"{time.perf_counter() - solved:.2f}"]
    row += [f"{file.stat().st_size / 1e6:.1f}" for file in (certificate.model, certificate.proof)]
    seen, finished = Counter({summary["claim"]: 1}), ""
    if options.highs:
        binary.run("convert", str(league), "-o", "model.lp")
        has_finished = hold_against_highs(folder / "model.lp", bounds, options.highs)
        seen["finished by HiGHS"] += has_finished
        finished = "finished" if has_finished else "open"
    print(*row, finished, sep=",", flush=True)
    return seen


def run_case(options: argparse.Namespace, case: int | Path) -> Counter[str]:
    folder = Path(tempfile.mkdtemp(prefix="certificate-"))
    try:
        if isinstance(case, Path):
            seen = measure(options, case, folder)
        else:
            seen = audit_seed(options, case, folder)
    except Refused:
        seen = Counter(refused=1)
    except Wrong as fault:
        print(f"WRONG: {case}, in {folder}: {fault}", flush=True)
        return Counter(wrong=1)
    shutil.rmtree(folder)
    return seen


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("binary", type=executable)
    parser.add_argument("leagues", type=Path, nargs="*")
    parser.add_argument("--veripb", type=executable, default="veripb")
    parser.add_argument("--highs", type=float, default=0, help="its seconds for each LP file")
    parser.add_argument("--jobs", type=int, default=1, help="leagues at a time")
    given = parser.add_argument_group("given leagues")
    given.add_argument("--time-limit", type=float, default=15, help="to solve, and to certify")
    given.add_argument("--seed", type=int, default=1)
    drawn = parser.add_argument_group("random leagues")
    drawn.add_argument("--first", type=int, default=0, help="the first seed")
    drawn.add_argument("--count", type=int, default=100)
    drawn.add_argument("--work-limit", type=float, default=3e7, help="to solve, and to certify")
    drawn.add_argument("--most-matches", type=int, default=140)
    options = parser.parse_intermixed_args()
    cases = options.leagues or range(options.first, options.first + options.count)
    if options.leagues:
        print(COLUMNS, flush=True)
    seen = Counter(wrong=0)
    with ProcessPoolExecutor(options.jobs) as pool:
        for counts in pool.map(partial(run_case, options), cases):
            seen.update(counts)
    print_counts(f"{len(cases)} leagues", seen)
    tampered = seen["raised bounds rejected"] and seen["binding rules removed"]
    if not options.leagues and not tampered:
        print("Too few leagues to try both kinds of false certificate")
        return 1
    return int(seen["wrong"] > 0)


if __name__ == "__main__":
    sys.exit(main())
