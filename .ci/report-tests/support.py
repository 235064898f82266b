"""Runs the program under test, and describes a small league with hostile names."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

TITLE = "</title><img src=x onerror=alert(1)>; Cup, 2026"
TEAMS = ["<script>alert(1)</script>", "=1+1", 'O\'Higgins, "B"', "Ñublense"]
REFEREES = ["@SUM(A1)", "Lee; Kim \\ {{ 7*7 }}", "../../up"]
PAIRS = [(0, 1), (2, 3), (2, 0), (3, 1), (0, 3), (1, 2)]

# The clocks go forward between the first round and the second.
LEAGUE: dict[str, Any] = {
    "name": TITLE,
    "cities": [
        {"name": "York", "lat": 53.96, "lon": -1.08},
        {"name": "Bath", "lat": 51.38, "lon": -2.36},
    ],
    "teams": [{"name": name, "city": ["York", "Bath"][at % 2]} for at, name in enumerate(TEAMS)],
    "referees": [{"name": name, "city": "York"} for name in REFEREES],
    "season": {"legs": 1},
    "dates": {"start": "2026-03-28", "kick-off": "15:00", "time-zone": "Europe/London"},
    "objective": {"referee-travel": 1},
    "rules": [{"name": "<b>Even</b> loads", "kind": "even-duties", "max": 1}],
}


def matches(referees: list[str]) -> list[dict[str, Any]]:
    """A round robin in which `referees` take turns."""
    return [
        {
            "round": at // 2 + 1,
            "home": TEAMS[home],
            "away": TEAMS[away],
            "referees": [referees[at % len(referees)]],
        }
        for at, (home, away) in enumerate(PAIRS)
    ]


def write_json(path: Path, value: object) -> None:
    path.write_text(json.dumps(value), encoding="utf-8")


def matchday(folder: Path, *arguments: str | Path, status: int = 0) -> str:
    """What the program prints to both streams, once it has ended with `status`."""
    done = subprocess.run(
        [os.environ["MATCHDAY"], *arguments],
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr
