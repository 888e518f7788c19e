"""The least travel for a plan's sites and served points, if points could be split."""

import math

import highspy

from benches import BenchError
from benches.cases import Case
from benches.instance import Instance
from benches.peers.program import incidence, minimise
from benches.plans import Plan


def least_travel(plan: Plan, case: Case, instance: Instance) -> float:
    """The transport LP's optimum, as a sum of demand × distance."""
    point, site = instance.pairs(plan.points, plan.sites, case.radius)
    demand = instance.demand[plan.points[point]]
    travel = demand * instance.distances(plan.points[point], plan.sites[site])
    served_in_full = (incidence(point, len(plan.points)), 1.0, 1.0)
    within_capacity = (incidence(site, len(plan.sites), demand), 0.0, case.capacity or math.inf)
    solver = minimise(travel, [served_in_full, within_capacity], whole=False)
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise BenchError(f"the transport LP of {case.name} ended as {solver.getModelStatus()}")
    return float(solver.getObjectiveValue())
