#!/usr/bin/env python3
"""Compare two matchday binaries side by side, on deterministic runs.

    regression.py OLD NEW instances/*.toml --seeds 3 --work-limit 1e8

Both do the same counted work, so their results should be the same and their times comparable. It
prints each league's ratio of new time to old, and exits 1 if any result differs.
"""

import argparse
import json
import statistics
import subprocess
import sys
import time

COMPARED = ("status", "objective", "bound", "work")
# An older binary writes no more of a match than this.
OF_A_MATCH = ("round", "home", "away", "referees")


def solve(binary: str, league: str, options: list[str]) -> tuple[float, list[object]]:
    command = [binary, "solve", league, "--deterministic", "--json", "--quiet", *options]
    start = time.perf_counter()
    run = subprocess.run(command, capture_output=True)
    seconds = time.perf_counter() - start
    if not run.stdout:
        sys.exit(f"{' '.join(command)}: {run.stderr.decode()}")
    result = json.loads(run.stdout)
    matches = [[match[key] for key in OF_A_MATCH] for match in result["matches"]]
    return seconds, [matches, *(result[key] for key in COMPARED)]


def compare(args: argparse.Namespace, league: str, options: list[str]) -> tuple[list[float], bool]:
    """Each binary's time over all seeds, and whether all results agree."""
    totals, same = [0.0, 0.0], True
    for seed in range(1, args.seeds + 1):
        times: list[list[float]] = [[], []]
        results = []
        for repeat in range(args.repeats):
            # Neither always goes first, and the best of the repeats is the least disturbed.
            for side in (0, 1) if (seed + repeat) % 2 else (1, 0):
                seconds, result = solve(args.binaries[side], league, [*options, f"--seed={seed}"])
                times[side].append(seconds)
                results.append(result)
        totals = [total + min(runs) for total, runs in zip(totals, times, strict=True)]
        same &= all(result == results[0] for result in results)
    return totals, same


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter, allow_abbrev=False
    )
    parser.add_argument("binaries", nargs=2, metavar="BINARY", help="the old one, then the new")
    parser.add_argument("leagues", nargs="+", metavar="LEAGUE")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--repeats", type=int, default=2)
    args, options = parser.parse_known_args()
    rows = []
    for league in args.leagues:
        (old, new), same = compare(args, league, options)
        rows.append((old, new, same))
        verdict = "" if same else "  DIFFERENT"
        print(f"{league:<45} {old:8.3f} s {new:8.3f} s {new / old:6.3f}{verdict}", flush=True)
    mean = statistics.geometric_mean(new / old for old, new, _ in rows)
    total = sum(row[1] for row in rows) / sum(row[0] for row in rows)
    different = sum(not row[2] for row in rows)
    print(f"{len(rows)} leagues, {different} different")
    print(f"new / old: {mean:.3f} as a geometric mean, {total:.3f} in all")
    return 1 if different else 0


if __name__ == "__main__":
    sys.exit(main())
