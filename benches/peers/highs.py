"""HiGHS on the integer program, until its incumbent reaches the reference or time runs out.

    maximise    Σ dᵢ xᵢⱼ                over the pairs in range, x and y binary
    subject to  Σⱼ xᵢⱼ ≤ 1              each point is served at most once
                Σᵢ dᵢ xᵢⱼ ≤ C yⱼ        by an open site, within its capacity
                Σⱼ yⱼ = p

Only the solver's own time counts, not reading the file or building the program.
"""

import math
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

import numpy as np
from scipy import sparse

from benches import instance, plans
from benches.cases import Case
from benches.instance import Indices, Instance
from benches.jobs import Run
from benches.peers.program import incidence, minimise, run_noting_plans, set_limits


@dataclass(frozen=True)
class Highs:
    case: Case
    limit: float
    threads: int

    def label(self) -> str:
        return f"HiGHS, limit {self.limit:g} s, threads {self.threads}"

    def build(self) -> str:
        return f"highspy {version('highspy')}"

    def run(self) -> Run:
        points = instance.load(self.case)
        everyone = np.arange(len(points.demand))
        point, site = points.pairs(everyone, everyone, self.case.radius)
        solver = self.program(points, point, site)
        set_limits(solver, self.limit, self.threads)
        solver.setOptionValue("objective_target", 0.5 - self.case.target())
        _, incumbents = run_noting_plans(solver, self.limit)
        if not incumbents:
            return Run(0, self.limit, "capped")
        seconds, chosen = incumbents[-1]
        pairs, sites = chosen[: len(point)], chosen[len(point) :]
        plan = plans.Plan(np.flatnonzero(sites), point[pairs], site[pairs])
        plans.check(plan, self.case, points)
        served = plan.served(points)
        if served < self.case.target():
            return Run(served, self.limit, "capped")
        return Run(served, seconds, "reached")

    def program(self, points: Instance, point: Indices, site: Indices) -> Any:
        count, demand = len(points.demand), points.demand[point]
        # A point without demand would otherwise be free to go to a closed site.
        weight = np.maximum(demand, 1e-3)
        capacity = self.case.capacity or float(weight.sum())
        once = sparse.hstack([incidence(point, count), sparse.coo_array((count, count))])
        room = incidence(np.arange(count), count, -capacity)
        load = sparse.hstack([incidence(site, count, weight), room])
        opened = sparse.coo_array(np.concatenate([np.zeros(len(point)), np.ones(count)])[None, :])
        facilities = self.case.facilities
        constraints = [(once, 0, 1), (load, -math.inf, 0), (opened, facilities, facilities)]
        return minimise(np.concatenate([-demand, np.zeros(count)]), constraints, whole=True)
