"""spopt's p-median and p-centre models with HiGHS, timed from building to the proof."""

import time

import numpy as np
import pulp
from spopt.locate import PCenter, PMedian

from benches.objectives.cases import TravelCase


def optimum(case: TravelCase, limit: float) -> tuple[float, float] | None:
    """The optimal value and the seconds taken, or None if the limit ends it first."""
    distances, start = case.distances(), time.perf_counter()
    if case.objective == "travel":
        model = PMedian.from_cost_matrix(distances, case.weights, case.facilities)
    else:
        model = PCenter.from_cost_matrix(distances, case.facilities)
    try:
        model.solve(pulp.HiGHS(msg=False, timeLimit=limit), results=False)
    except RuntimeError:
        return None
    seconds = time.perf_counter() - start
    if model.problem.sol_status != pulp.LpSolutionOptimal:
        return None
    sites = np.flatnonzero([opened.value() > 0.5 for opened in model.fac_vars])
    return case.value(case.nearest(sites)), seconds
