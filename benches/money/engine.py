"""One run of the program with a budget or a number of servers, checked afresh."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benches import BenchError, plans
from benches.engine import Solve
from benches.instance import Indices, Instance
from benches.money.cases import MoneyCase, site_costs
from benches.plans import Plan


@dataclass(frozen=True)
class SolveMoney(Solve):
    case: MoneyCase

    def checked_plan(self, folder: Path, points: Instance) -> Plan:
        plan, facilities = plans.read(folder, points), folder / "facilities.geojson"
        servers = [it["servers"] if self.case.staff else 1 for it in plans.properties(facilities)]
        check(plan, np.array(servers), self.case, points)
        return plan


def check(plan: Plan, servers: Indices, case: MoneyCase, points: Instance) -> None:
    """Raises BenchError unless the plan keeps every rule. `servers` are those of its sites."""
    plans.check_trips(plan, case, points)
    capacities = np.array(case.capacities())
    if len(np.unique(plan.sites)) != len(plan.sites):
        raise BenchError("a site is open twice")
    if not ((servers >= 1) & (servers <= len(capacities))).all():
        raise BenchError("a facility has no server, or more than it has room for")
    if (plan.loads(points) > capacities[servers - 1]).any():
        raise BenchError("a facility is over the capacity of its staff")
    if case.budget and site_costs(len(points.demand))[plan.sites].sum() > case.budget:
        raise BenchError("the plan costs more than the budget")
    if case.staff and (len(plan.sites) != case.facilities or servers.sum() > case.staff.total):
        raise BenchError("the plan has another number of facilities, or too many servers")
