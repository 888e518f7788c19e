"""HiGHS on one core, on the plain integer program with a budget or a number of servers.

    maximise    Σ dᵢ xᵢⱼ                  over the pairs in range, x and z binary
    subject to  Σⱼ xᵢⱼ ≤ 1                each point is served at most once
                Σᵢ dᵢ xᵢⱼ ≤ Σₖ Cₖ zⱼₖ     within the capacity of site j with k servers
                Σₖ zⱼₖ ≤ 1
                Σ cⱼ zⱼₖ ≤ B              with a budget
                Σ zⱼₖ = p, Σ k zⱼₖ ≤ N    with a number of servers

With no capacity it gets the far smaller covering model: one xᵢ ≤ Σⱼ zⱼ a point. Only the solver's
own time counts, not reading the file or building the program.
"""

import math
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from benches import instance, nearest
from benches.instance import Floats, Indices, Instance
from benches.jobs import Run
from benches.money import engine
from benches.money.cases import MoneyCase, site_costs
from benches.peers.program import incidence, minimise, run_noting_plans, set_limits
from benches.plans import Plan

# Rows over x, rows over z, and their lower and upper limits. None stands for zeros.
Rows = tuple[Any, Any, float, float]


class Program:
    """Its variables are the x, and then the z by site and within that by number of servers."""

    def __init__(self, case: MoneyCase, points: Instance) -> None:
        self.case, self.points, self.count = case, points, len(points.demand)
        people = np.flatnonzero(points.demand > 0)
        place, self.site = points.pairs(people, np.arange(self.count), case.radius)
        self.point = people[place]
        levels = len(case.capacities())
        self.site_of_z, self.level_of_z = np.divmod(np.arange(self.count * levels), levels)
        self.is_covering = case.capacities() == [math.inf]

    def solver(self) -> Any:
        worth, rows = self.covering() if self.is_covering else self.allocating()
        constraints = []
        for over_x, over_z, lower, upper in [*rows, *self.limits()]:
            height = (over_z if over_x is None else over_x).shape[0]
            parts = zip((over_x, over_z), (len(worth), len(self.site_of_z)), strict=True)
            blocks = [sparse.coo_array((height, n) if it is None else it) for it, n in parts]
            constraints.append((sparse.hstack(blocks), lower, upper))
        costs = np.concatenate([-worth, np.zeros(len(self.site_of_z))])
        return minimise(costs, constraints, whole=True)

    def covering(self) -> tuple[Floats, list[Rows]]:
        covers = incidence(self.point, self.count) @ incidence(self.site, self.count).T
        return self.points.demand, [(sparse.eye_array(self.count), -covers, -math.inf, 0)]

    def allocating(self) -> tuple[Floats, list[Rows]]:
        demand, capacity = self.points.demand[self.point], np.array(self.case.capacities())
        room = incidence(self.site_of_z, self.count, -capacity[self.level_of_z])
        return demand, [
            (incidence(self.point, self.count), None, 0, 1),
            (incidence(self.site, self.count, demand), room, -math.inf, 0),
            (None, incidence(self.site_of_z, self.count), 0, 1),
        ]

    def limits(self) -> list[Rows]:
        case = self.case
        if case.staff is None:
            return [(None, site_costs(self.count)[None, self.site_of_z], 0, case.budget or 0)]
        return [
            (None, np.ones((1, len(self.site_of_z))), case.facilities, case.facilities),
            (None, self.level_of_z[None, :] + 1.0, 0, case.staff.total),
        ]

    def plan(self, chosen: NDArray[np.bool_]) -> tuple[Plan, Indices]:
        """With the servers of each of its sites."""
        x, z = np.split(chosen, [len(chosen) - len(self.site_of_z)])
        sites, servers = self.site_of_z[z], self.level_of_z[z] + 1
        if self.is_covering:
            return nearest.chosen(sites, self.case, self.points), servers
        return Plan(sites, self.point[x], self.site[x]), servers


@dataclass(frozen=True)
class HighsMoney:
    case: MoneyCase
    limit: float

    def label(self) -> str:
        return f"HiGHS, limit {self.limit:g} s"

    def build(self) -> str:
        return f"highspy {version('highspy')}"

    def run(self) -> Run:
        points = instance.load(self.case)
        program = Program(self.case, points)
        solver = program.solver()
        set_limits(solver, self.limit)
        taken, incumbents = run_noting_plans(solver, self.limit)
        is_optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        bound, trace = min(-solver.getInfo().mip_dual_bound, float(points.demand.sum())), []
        for seconds, chosen in incumbents:
            plan, servers = program.plan(chosen)
            engine.check(plan, servers, self.case, points)
            trace.append([seconds, plan.served(points), bound])
        served = max((value for _, value, _ in trace), default=0.0)
        status = "optimal" if is_optimal and taken <= self.limit else "capped"
        return Run(served, min(taken, self.limit), status, bound, trace=trace)
