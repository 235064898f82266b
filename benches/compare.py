#!/usr/bin/env python3
"""Run Matchday and its peers side by side, and print the Markdown table.

    compare.py instances/chile-soccer.toml instances/chile-basketball.toml --seeds 5
    compare.py instances/appointments/*.toml --appointments --seeds 1

The peer is CP-SAT; for --appointments, both HiGHS and CP-SAT on the program of appoint.py.
Installs the peers in target/venv and builds Matchday, unless --python and --binary name them.
Matchday's time is its whole process; a peer's is the solver's own, without Python. Each side shows
its median run, and the peer its best setting. A run of the peer is cut short once it cannot
change that. Every schedule is checked, and each side's claims are held against the other's.
For leagues of generate_halls.py the peer is cpsat_halls.py, and a second table gives the time to a
valid season: for Matchday, until its output file holds one.
Memory is the peak resident size, which never reads below this script's own, about 17 MB.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from check import faults
from league import League, read

HERE = Path(__file__).resolve().parent
TARGET = HERE.parent / "target"
SETTINGS = ["staged:2", "staged:8", "joint:2", "joint:8"]
APPOINTMENT_SETTINGS = ["highs:1", "highs:2", "cpsat:2", "cpsat:8"]
SOLVERS = {"highs": "HiGHS", "cpsat": "CP-SAT"}
HALL_SETTINGS = ["staged:2:lean", "staged:2", "staged:8:lean", "joint:2:lean", "joint:2"]


@dataclass
class Result:
    status: str = "cut short"
    objective: float | None = None
    bound: float | None = None
    seconds: float = math.inf
    wall: float = math.inf
    megabytes: float = 0
    first_seconds: float = math.inf

    def proved(self) -> bool:
        return self.status in ("optimal", "infeasible")

    def gap(self) -> float:
        if self.objective is None:
            return math.inf
        return (self.objective - (self.bound or 0)) / (abs(self.objective) or 1)

    def rank(self) -> tuple[float, ...]:
        """Proofs by time, then schedules by gap and by cost, then the rest."""
        if self.proved():
            return 0, self.seconds
        return 1, self.gap(), self.objective or 0, self.seconds

    def cells(self) -> list[str]:
        answer = self.status if self.objective is None else f"{self.status} {self.objective:.10g}"
        if self.status == "feasible":
            answer = f"{self.objective:.10g}, gap {self.gap():.2%}"
        return [answer, f"{self.seconds:.3g} s", f"{self.megabytes:.0f} MB"]


def at_halls(league: Path) -> bool:
    return "slots" in read(league)


def faults_of(league: Path, output: Path, answer: dict) -> list[str]:
    if not at_halls(league):
        return faults(League(league), answer)
    # In a process of its own, since this one's peak memory is the floor of every later reading.
    command = [sys.executable, str(HERE / "score.py"), str(league), str(output)]
    scored = subprocess.run(command, capture_output=True, text=True)
    return [scored.stdout + scored.stderr] if scored.returncode else []


def watch(output: Path, ended: threading.Event, sightings: list[float]) -> None:
    """Notes when a file is first written. Matchday replaces it in one step."""
    while not ended.wait(0.002):
        with suppress(FileNotFoundError):
            if output.stat().st_size:
                sightings.append(time.perf_counter())
                return


def run(command: list[str], league: Path, patience: float) -> Result:
    """Runs one side, for at most `patience` seconds on the clock."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "schedule.json"
        command = [*command, str(league), "-o", str(output)]
        ended, sightings = threading.Event(), list[float]()
        if command[1] == "solve" and at_halls(league):
            threading.Thread(target=watch, args=(output, ended, sightings), daemon=True).start()
        with open(Path(folder) / "log", "w+") as log:
            start = time.perf_counter()
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=log)
            timer = threading.Timer(patience, process.kill)
            timer.start()
            _, status, usage = os.wait4(process.pid, 0)
            wall = time.perf_counter() - start
            timer.cancel()
            ended.set()
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode < 0:
                return Result()
            if not output.exists():
                log.seek(0)
                sys.exit(f"{' '.join(command)} failed:\n{log.read()}")
        answer = json.loads(output.read_bytes())
        if answer["matches"] and (wrong := faults_of(league, output, answer)):
            sys.exit(f"{' '.join(command)} is WRONG: {wrong[0]}")
    seconds = wall if command[1] == "solve" else answer["seconds"]
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    result = Result(
        answer["status"], answer["objective"], answer["bound"], seconds, wall, megabytes
    )
    if answer["matches"]:
        seen = [sighting - start for sighting in sightings]
        result.first_seconds = answer.get("first-seconds", min([seconds, *seen]))
    return result


class Comparison:
    def __init__(self, league: Path, options: argparse.Namespace) -> None:
        self.league, self.options = league, options
        self.seeds = range(1, options.seeds + 1)
        self.middle = options.seeds // 2
        self.at_halls = at_halls(league)
        # Matchday's runs, and those of each setting of the peer.
        self.runs: dict[str, list[Result]] = defaultdict(list)

    def side(self, command: list[str], seed: int, limit: float, rival: Result) -> Result:
        """A run, stopped once it has clearly taken longer than the `rival` took to prove."""
        patience = rival.wall * 1.2 + 1 if rival.proved() else 2 * limit + 120
        flags = ["--seed", str(seed), "--time-limit", str(limit)]
        result = run([*command, *flags], self.league, patience)
        print(self.league.stem, *command[2:], f"seed {seed}:", *result.cells(), file=sys.stderr)
        return result

    def ours(self) -> Result:
        command = [self.options.binary, "solve", "--threads", str(self.options.threads)]
        runs = [self.side(command, s, self.options.time_limit, Result()) for s in self.seeds]
        self.runs["ours"] = runs
        return sorted(runs, key=Result.rank)[self.middle]

    def peer_run(self, setting: str, seed: int, rival: Result) -> Result:
        mode, threads, *flags = setting.split(":")
        script = "cpsat_halls.py" if self.at_halls else "cpsat.py"
        script, key = ("appoint.py", "--solver") if mode in SOLVERS else (script, "--mode")
        command = [self.options.python, str(HERE / script), key, mode, "--threads", threads]
        limit = self.options.peer_time_limit or self.options.time_limit
        result = self.side(command + [f"--{flag}" for flag in flags], seed, limit, rival)
        self.runs[setting].append(result)
        return result

    def peer_median(self, setting: str, first: Result, rival: Result) -> Result:
        runs = [] if first == Result() else [first]
        for seed in self.seeds[len(runs) :]:
            if runs.count(Result()) >= len(self.seeds) - self.middle:
                return Result()
            # The median can only fall from here, so a slower run need not finish.
            so_far = sorted(runs, key=Result.rank)[self.middle : self.middle + 1]
            runs.append(self.peer_run(setting, seed, min([rival, *so_far], key=Result.rank)))
        return sorted(runs, key=Result.rank)[self.middle]

    def peer(self, settings: list[str]) -> tuple[str, Result]:
        """The best setting. One seed of each comes first, to learn which to measure first."""
        probes: dict[str, Result] = {}
        for setting in settings:
            fastest = min(probes.values(), key=Result.rank, default=Result())
            probes[setting] = self.peer_run(setting, 1, fastest)
        medians: dict[str, Result] = {}
        for setting in sorted(probes, key=lambda setting: probes[setting].rank()):
            best = min(medians.values(), key=Result.rank, default=Result())
            if len(self.seeds) > 1:
                medians[setting] = self.peer_median(setting, probes[setting], best)
        return min((medians or probes).items(), key=lambda item: item[1].rank())

    def first_season(self, side: str) -> Result:
        """The run with the median time to a valid season. One that was not made has none."""
        runs = self.runs[side][-len(self.seeds) :] + [Result()] * len(self.seeds)
        return sorted(runs, key=lambda result: result.first_seconds)[self.middle]

    def first_season_cells(self) -> list[str]:
        settings = [side for side in self.runs if side != "ours"]
        setting = min(settings, key=lambda side: self.first_season(side).first_seconds)
        ours, peer = self.first_season("ours"), self.first_season(setting)
        ratio = peer.first_seconds / ours.first_seconds
        cells = [self.league.stem]
        for result in (ours, peer):
            found = math.isfinite(result.first_seconds)
            cells += (
                [f"{result.first_seconds:.3g} s", f"{result.megabytes:.0f} MB"]
                if found
                else ["none", ""]
            )
        return [*cells, setting, f"{ratio:.1f}" if 0 < ratio < math.inf else ""]


def contradicts(claim: Result, other: Result) -> bool:
    bound = math.inf if claim.status == "infeasible" else claim.bound
    return bound is not None and other.objective is not None and bound > other.objective + 1e-6


def install_peer() -> str:
    python = TARGET / "venv" / "bin" / "python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", TARGET / "venv"], check=True)
    pip = [str(python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "-r", HERE / "requirements.txt"], check=True)
    return str(python)


def build_matchday() -> str:
    command = ["cargo", "build", "--release", "-p", "matchday", "--target-dir", str(TARGET)]
    subprocess.run(command, cwd=HERE.parent, check=True)
    return str(TARGET / "release" / "matchday")


def speed_up(league: Path, ours: Result, peer: Result) -> str:
    if contradicts(ours, peer) or contradicts(peer, ours):
        sys.exit(f"{league}: one side is WRONG: {ours} against {peer}")
    ratio = f"{peer.seconds / ours.seconds:.1f}" if ours.proved() else ""
    return f"over {ratio}" if ratio and not peer.proved() else ratio


def print_appointments(options: argparse.Namespace) -> None:
    settings = defaultdict(list)
    for setting in options.peer or APPOINTMENT_SETTINGS:
        settings[SOLVERS[setting.split(":")[0]]].append(setting)
    peers = "".join(f" {name} | time | memory | setting | speed-up |" for name in settings)
    print("| league | Matchday | time | memory |" + peers)
    print("| --- | --- | ---: | ---: |" + " --- | ---: | ---: | --- | ---: |" * len(settings))
    for league in options.leagues:
        comparison = Comparison(league, options)
        ours = comparison.ours()
        cells = [league.stem, *ours.cells()]
        for setting, peer in map(comparison.peer, settings.values()):
            cells += [*peer.cells(), setting, speed_up(league, ours, peer)]
        print("|", " | ".join(cells), "|", flush=True)


def print_table(options: argparse.Namespace) -> None:
    print("| league | Matchday | time | memory | CP-SAT | time | memory | setting | speed-up |")
    print("| --- | --- | ---: | ---: | --- | ---: | ---: | --- | ---: |", flush=True)
    pairs, first_seasons = [], []
    for league in options.leagues:
        comparison = Comparison(league, options)
        settings = options.peer or (HALL_SETTINGS if comparison.at_halls else SETTINGS)
        ours, (setting, peer) = comparison.ours(), comparison.peer(settings)
        cells = [league.stem, *ours.cells(), *peer.cells(), setting, speed_up(league, ours, peer)]
        print("|", " | ".join(cells), "|", flush=True)
        pairs.append((ours, peer))
        if comparison.at_halls:
            first_seasons.append(comparison.first_season_cells())
    counts = [sum(map(Result.proved, side)) for side in zip(*pairs, strict=True)]
    print(f"\nOf {len(pairs)} leagues, Matchday proves {counts[0]} and CP-SAT {counts[1]}.")
    if both := [(a.seconds, b.seconds) for a, b in pairs if a.proved() and b.proved()]:
        mean = statistics.geometric_mean(max(b, 1e-6) / a for a, b in both)
        totals = [sum(side) for side in zip(*both, strict=True)]
        print(
            f"On the {len(both)} that both prove they take {totals[0]:.3g} s and {totals[1]:.3g} s"
            f" in all, and the geometric mean of the speed-ups is {mean:.1f}."
        )
    if first_seasons:
        print("\nTime to a valid season:\n")
        print("| league | Matchday | memory | CP-SAT | memory | setting | speed-up |")
        print("| --- | ---: | ---: | ---: | ---: | --- | ---: |")
        print("\n".join(f"| {' | '.join(cells)} |" for cells in first_seasons))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("leagues", nargs="+", type=Path)
    parser.add_argument("--seeds", type=int, default=5, help="how many")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--peer-time-limit", type=float, help="by default, the same")
    parser.add_argument("--threads", type=int, default=2, help="Matchday's")
    parser.add_argument("--appointments", action="store_true", help="the fixtures are decided")
    parser.add_argument(
        "--peer", nargs="+", metavar="MODE:THREADS[:lean]", help="or SOLVER:THREADS"
    )
    parser.add_argument("--binary", help="a matchday binary")
    parser.add_argument("--python", help="a Python that has the peers")
    options = parser.parse_args()
    options.python = options.python or install_peer()
    options.binary = options.binary or build_matchday()
    (print_appointments if options.appointments else print_table)(options)


if __name__ == "__main__":
    main()
