"""The command line that the peers share, and that compare.py relies on."""

import argparse
import json
from pathlib import Path


def command_line(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("league", type=Path)
    parser.add_argument("-o", "--output", type=Path)
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=1)
    return parser


def report(outcome: dict, output: Path | None) -> None:
    """Writes the schedule, and prints all but its matches."""
    if output:
        output.write_text(json.dumps(outcome, ensure_ascii=False), encoding="utf-8")
    print(json.dumps({key: value for key, value in outcome.items() if key != "matches"}))
