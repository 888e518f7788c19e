"""HiGHS alone on plain coverage, at its default settings and on one core, until it has a proof.

    maximise    Σ dᵢ zᵢ             with z and y binary
    subject to  zᵢ ≤ Σⱼ yⱼ          over the sites in range of each point
                Σⱼ yⱼ = p

Only the solver's own time counts, not reading the file or building the program.
"""

import math
import time
from dataclasses import dataclass
from importlib.metadata import version

import highspy
import numpy as np
from scipy import sparse

from benches import instance, plans
from benches.cases import Case
from benches.jobs import Run
from benches.peers.program import minimise, set_limits


@dataclass(frozen=True)
class HighsCover:
    case: Case
    limit: float

    def label(self) -> str:
        return f"HiGHS on the covering model, limit {self.limit:g} s"

    def build(self) -> str:
        return f"highspy {version('highspy')}"

    def run(self) -> Run:
        case, points = self.case, instance.load(self.case)
        count = len(points.demand)
        everyone = np.arange(count)
        point, site = points.pairs(everyone, everyone, case.radius)
        reach = sparse.coo_array((np.ones(len(point)), (point, site)), shape=(count, count))
        covered = sparse.hstack([sparse.eye_array(count), -reach])
        opened = sparse.coo_array(np.repeat([0.0, 1.0], count)[None, :])
        constraints = [(covered, -math.inf, 0), (opened, case.facilities, case.facilities)]
        costs = np.concatenate([-points.demand, np.zeros(count)])
        solver = minimise(costs, constraints, whole=True)
        set_limits(solver, self.limit)
        start = time.perf_counter()
        solver.run()
        seconds = time.perf_counter() - start

        sites = np.flatnonzero(np.array(solver.getSolution().col_value[count:]) > 0.5)
        point, site = points.pairs(everyone, sites, case.radius)
        served, first = np.unique(point, return_index=True)
        plan = plans.Plan(sites, served, sites[site[first]])
        plans.check(plan, case, points)
        is_proven = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return Run(plan.served(points), seconds, "optimal" if is_proven else "capped")
