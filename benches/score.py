#!/usr/bin/env python3
"""Score a schedule of a league with divisions, dates or times: score.py LEAGUE SCHEDULE.json

Exits 0 when every hard rule holds and the stated objective and bound are right.
"""

import json
import sys
from pathlib import Path

from scoring import league_file
from scoring.verdict import faults

if __name__ == "__main__":
    league, schedule = map(Path, sys.argv[1:])
    try:
        found = faults(league_file.read(league), json.loads(schedule.read_bytes()))
    except league_file.Unsupported as keys:
        sys.exit(f"the scorer does not know {keys}")
    print("\n".join(found[:20]) or "valid")
    sys.exit(bool(found))
