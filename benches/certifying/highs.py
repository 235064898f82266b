"""HiGHS on the LP file that `matchday convert` writes."""

import re
from fractions import Fraction
from pathlib import Path
from typing import Any

from planting.binary import Wrong

from .checker import Bounds

COST = re.compile(r"cost is (\S+) x the objective \+ (\S+)")


def hold_against_highs(program: Path, ours: Bounds, seconds: float) -> bool:
    """Returns whether HiGHS finished. What it finds must lie within our bounds."""
    import highspy

    solver: Any = highspy.Highs()
    for name, value in {"output_flag": False, "time_limit": seconds, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(name, value)
    if solver.readModel(str(program)) == highspy.HighsStatus.kError:
        raise Wrong(f"HiGHS cannot read {program}")
    solver.run()
    status, info = solver.modelStatusToString(solver.getModelStatus()), solver.getInfo()
    if status == "Infeasible" and ours.upper is not None:
        raise Wrong(f"HiGHS finds {program} infeasible")
    if info.primal_solution_status == 2:
        formula = COST.search(program.read_text())
        assert formula
        unit, offset = map(Fraction, formula.groups())
        cost = unit * round(info.objective_function_value) + offset
        is_dearer = status == "Optimal" and ours.upper is not None and cost > ours.upper
        if ours.lower is None or cost < ours.lower or is_dearer:
            raise Wrong(f"HiGHS finds {cost} in {program} ({status}), and we {ours}")
    return status in ("Optimal", "Infeasible")
