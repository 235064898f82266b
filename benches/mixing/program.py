"""Runs Matchday in a folder that keeps every input, and a log of the commands."""

import json
import subprocess
from collections import Counter
from itertools import count
from pathlib import Path

from planting.binary import Wrong, parse
from scoring.schedule import Json

WORK_LIMIT = "2e7"


def laid_out(document: Json) -> tuple[str, dict[int, tuple[str, int]]]:
    """JSON with one entry to a line, and for each such line its key and position."""
    lines, entries = ["{"], {}
    for key, value in ((key, value) for key, value in document.items() if value not in ([], {})):
        if not isinstance(value, list):
            lines.append(f'"{key}": {json.dumps(value, default=float)},')
            continue
        lines.append(f'"{key}": [')
        for at, entry in enumerate(value):
            lines.append(f"  {json.dumps(entry)}{',' * (at + 1 < len(value))}")
            entries[len(lines)] = key, at
        lines.append("],")
    return "\n".join(lines).removesuffix(",") + "\n}\n", entries


class Program:
    def __init__(self, binary: str, folder: Path) -> None:
        self.binary, self.folder, self.numbers = binary, folder, count(1)
        self.seen: Counter[str] = Counter()

    def name(self, stem: str, extension: str) -> str:
        return f"{stem}{next(self.numbers)}.{extension}"

    def save(self, stem: str, document: Json) -> str:
        name = self.name(stem, "json")
        (self.folder / name).write_text(laid_out(document)[0])
        return name

    def run(self, *words: str) -> Json:
        """What it prints, with the `command` and its `exit` status."""
        command = " ".join(words)
        with (self.folder / "commands.txt").open("a") as log:
            print("matchday", command, file=log)
        done = subprocess.run(
            [self.binary, *words, "--json"], cwd=self.folder, capture_output=True, text=True
        )
        if done.returncode not in (0, 1, 3) or "panicked" in done.stderr:
            said = done.stderr[max(done.stderr.find("error"), 0) :][:500]
            raise Wrong(f"fails: `{command}` ends with {done.returncode}: {said}")
        return parse(done.stdout) | {"command": f"`{command}`", "exit": done.returncode}

    def solve(self, league: str, *more: str) -> Json:
        return self.run(
            "solve", league, *more, "--threads=1", f"--work-limit={WORK_LIMIT}", "--deterministic"
        )
