#!/usr/bin/env python3
"""Hunt for wrong answers: solve seeded tiny leagues, and hold each answer against an oracle.

    crosscheck.py target/release/matchday --count 5000

The oracle is the peer, or exhaustive search where the peer does not apply. Its answers are cached;
without a binary, the cache is filled and nothing else is done. Strategies and thread counts take
turns. Exits 1 on any wrong claim, and saves that league. Needs the packages in requirements.txt.
"""

import argparse
import hashlib
import json
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import exhaustive
from cpsat import Run
from league import League
from random_league import Draw
from verify import solve, wrong_claims

FOLDER = Path(__file__).resolve().parent.parent / "target" / "crosscheck"
PEER_OPTIONS = argparse.Namespace(mode="joint", time_limit=0.5, threads=1, seed=1)
THREADS = [1, 2, 8]


class Cache:
    """Values by key, one JSON line each, so that an interrupted run loses nothing."""

    def __init__(self, path: Path) -> None:
        self.path = path
        lines = path.read_text().split("\n")[:-1] if path.exists() else []
        self.values = dict(map(json.loads, lines))

    def case(self, seed: int) -> dict:
        """The league of a seed, with the oracle's answer."""
        if seed not in self.values:
            draw = Draw(seed)
            data = draw.league()
            self.values[seed] = {"league": data, "answer": ask_oracle(data, draw.for_peer)}
            with self.path.open("a") as file:
                file.write(json.dumps([seed, self.values[seed]]) + "\n")
        return self.values[seed]


def open_cache(folder: Path) -> Cache:
    """The cache for these scripts as they are now: a change to one starts it afresh."""
    scripts = ["random_league", "exhaustive", "cpsat", "check", "league"]
    sources = b"".join(Path(__file__).with_name(f"{name}.py").read_bytes() for name in scripts)
    folder.mkdir(parents=True, exist_ok=True)
    return Cache(folder / f"oracle-{hashlib.sha256(sources).hexdigest()[:12]}.jsonl")


def ask_oracle(data: dict, use_peer: bool) -> dict:
    """A row as in reference.csv, and the oracle that gave it."""
    if use_peer:
        result = Run(League(data), PEER_OPTIONS).finish()
        status, cost, bound = result["status"], result["objective"], result["bound"]
    else:
        cost = bound = exhaustive.optimum(League(data))
        status = "infeasible" if cost is None else "optimal"
    known = "" if cost is None else str(cost)
    return {"status": status, "objective": known, "bound": str(bound), "peer": use_peer}


def conflict_faults(data: dict, conflict: list[int], use_peer: bool) -> Iterator[str]:
    """The rules named must be infeasible alone, and feasible with any one of them dropped."""

    def status(positions: list[int]) -> str:
        rules = [data["rules"][position - 1] for position in positions]
        return ask_oracle(data | {"rules": rules, "objective": {}}, use_peer)["status"]

    if status(conflict) == "optimal":
        yield f"the rules {conflict} do not conflict"
    for dropped in conflict:
        if status([position for position in conflict if position != dropped]) == "infeasible":
            yield f"the rules {conflict} conflict without rule {dropped} too"


def strategies(binary: str) -> list[str]:
    listed = subprocess.run([binary, "strategies", "--json"], capture_output=True, check=True)
    return [strategy["name"] for strategy in json.loads(listed.stdout)]


def crosscheck(options: argparse.Namespace, cache: Cache, scratch: Path) -> Counter[str]:
    tally: Counter[str] = Counter()
    names = options.strategies or strategies(options.binary)
    for seed in range(options.first, options.first + options.count):
        data, answer = cache.case(seed)["league"], cache.case(seed)["answer"]
        path = scratch / f"league-{seed}.json"
        path.write_text(json.dumps(data, indent=1))
        turn, strategy = divmod(seed, len(names))
        flags = ["--strategy", names[strategy], "--threads", str(THREADS[turn % len(THREADS)])]
        flags += ["--seed", str(seed), "--work-limit", str(options.work_limit)]
        flags += ["--deterministic"] * (turn % 5 == 0)
        result = solve(options.binary, path, 10, flags)
        wrong = list(wrong_claims(path, result, answer))
        if options.conflicts and result["status"] == "infeasible":
            wrong += conflict_faults(data, result["conflict"], answer["peer"])
        tally["against the peer" if answer["peer"] else "against exhaustive search"] += 1
        tally["proved by the oracle"] += answer["status"] in ("optimal", "infeasible")
        tally["proved by matchday"] += result["status"] in ("optimal", "infeasible")
        tally["infeasible"] += answer["status"] == "infeasible"
        tally["wrong"] += bool(wrong)
        if wrong:
            options.failures.mkdir(parents=True, exist_ok=True)
            saved = options.failures / path.name
            saved.write_bytes(path.read_bytes())
            print(f"WRONG: {wrong[0]}\n  matchday solve {saved}", *flags, flush=True)
        path.unlink()
    return tally


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("binary", nargs="?")
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--strategies", nargs="+", help="by default, all")
    parser.add_argument("--work-limit", type=int, default=10_000_000)
    parser.add_argument("--conflicts", action="store_true", help="check each conflict as well")
    parser.add_argument("--cache", type=Path, default=FOLDER)
    parser.add_argument("--failures", type=Path, default=FOLDER / "failures")
    options = parser.parse_args()
    cache = open_cache(options.cache)
    if not options.binary:
        seeds = range(options.first, options.first + options.count)
        print(dict(Counter(cache.case(seed)["answer"]["status"] for seed in seeds)))
        return 0
    with tempfile.TemporaryDirectory() as scratch:
        tally = crosscheck(options, cache, Path(scratch))
    print(f"{options.count} leagues:", ", ".join(f"{n} {what}" for what, n in tally.items()))
    return int(tally["wrong"] > 0)


if __name__ == "__main__":
    sys.exit(main())
