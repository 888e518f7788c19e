"""spopt's maximal covering model with HiGHS at its default settings, in a process of its own.

The time is that of building and solving the model. Starting Python and importing spopt are left
out, in spopt's favour.
"""

import json
import sys
import time
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import numpy as np

from benches import BenchError, instance, plans, process
from benches.cases import Case
from benches.jobs import Run


@dataclass(frozen=True)
class Spopt:
    case: Case
    limit: float

    def label(self) -> str:
        return f"spopt, limit {self.limit:g} s"

    def build(self) -> str:
        return ", ".join(f"{package} {version(package)}" for package in ("spopt", "highspy"))

    def run(self) -> Run:
        case = self.case
        if case.capacity is not None:
            raise BenchError(f"{case.name} has a capacity, which spopt's MCLP cannot model")
        task = [str(case.file), case.planar, case.facilities, case.radius, self.limit]
        command = [sys.executable, "-m", __name__, json.dumps(task)]
        finished = process.measure(command, with_memory=True)
        opened, seconds, status = json.loads(finished.stdout)

        points, sites = instance.load(case), np.array(opened, dtype=np.int64)
        point, site = points.pairs(np.arange(len(points.demand)), sites, case.radius)
        covered, first = np.unique(point, return_index=True)
        plan = plans.Plan(sites, covered, sites[site[first]])
        plans.check(plan, case, points)
        return Run(plan.served(points), seconds, status, peak_mb=finished.peak_mb)


def solve(file: str, planar: bool, facilities: int, radius: float, limit: float) -> None:
    # These take seconds to import, and only the child process needs them.
    import pulp
    from scipy.spatial.distance import cdist
    from spopt.locate import MCLP

    points = instance.read(Path(file), planar)
    start = time.perf_counter()
    distances = cdist(points.positions, points.positions)
    model = MCLP.from_cost_matrix(distances, points.demand, radius, facilities)
    model.solve(pulp.HiGHS(msg=False, timeLimit=limit), results=False)
    seconds = time.perf_counter() - start
    sites = [site for site, opened in enumerate(model.fac_vars) if opened.value() > 0.5]
    status = "optimal" if model.problem.sol_status == pulp.LpSolutionOptimal else "capped"
    print(json.dumps([sites, seconds, status]))


if __name__ == "__main__":
    solve(*json.loads(sys.argv[1]))
