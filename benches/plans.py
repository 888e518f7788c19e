"""Reads a written plan and checks it against the case, trusting none of its own figures."""

import json
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from benches import BenchError
from benches.cases import Case
from benches.instance import Floats, Indices, Instance


@dataclass(frozen=True)
class Plan:
    """The open `sites`, and for each of the served `points` the site in `served_by`."""

    sites: Indices
    points: Indices
    served_by: Indices

    def served(self, instance: Instance) -> float:
        return float(instance.demand[self.points].sum())

    def travel(self, instance: Instance) -> float:
        """The sum of demand × distance."""
        trips = instance.distances(self.points, self.served_by)
        return float((instance.demand[self.points] * trips).sum())

    def loads(self, instance: Instance) -> Floats:
        loads = np.bincount(self.served_by, instance.demand[self.points], len(instance.demand))
        return loads[self.sites].astype(np.float64)

    def is_same(self, other: "Plan") -> bool:
        return all(map(np.array_equal, astuple(self), astuple(other)))

    def save(self, file: Path) -> None:
        file.parent.mkdir(exist_ok=True)
        np.savez(file, sites=self.sites, points=self.points, served_by=self.served_by)

    @staticmethod
    def load(file: Path) -> "Plan":
        with np.load(file) as saved:
            return Plan(**saved)


def properties(layer: Path) -> list[dict[str, Any]]:
    """Each feature's properties. Geometry is dropped while parsing, to keep large layers small."""
    with layer.open(encoding="utf-8") as text:
        collection = json.load(text, object_hook=lambda member: member.get("properties", member))
    return list(collection["features"])


def read(folder: Path, instance: Instance) -> Plan:
    index = {point_id: place for place, point_id in enumerate(instance.ids)}

    def column(rows: list[dict[str, Any]], field: str) -> Indices:
        try:
            return np.array([index[row[field]] for row in rows], dtype=np.int64)
        except KeyError as unknown:
            raise BenchError(f"{field} {unknown} is not in the input") from None

    lines = properties(folder / "allocations.geojson")
    sites = column(properties(folder / "facilities.geojson"), "facility_id")
    return Plan(sites, column(lines, "demand_id"), column(lines, "facility_id"))


def check(plan: Plan, case: Case, instance: Instance) -> None:
    """Raises BenchError unless the plan keeps every rule of the model."""
    if not len(plan.sites) == len(np.unique(plan.sites)) == case.facilities:
        raise BenchError(f"the plan does not open {case.facilities} distinct sites")
    check_trips(plan, case, instance)
    if case.capacity is not None and plan.loads(instance).max() > case.capacity:
        raise BenchError("a facility is over its capacity")
    if case.known_bound is not None and plan.served(instance) > case.known_bound:
        raise BenchError(f"the plan serves more than the known bound, {case.known_bound}")


def check_trips(plan: Plan, case: Case, instance: Instance) -> None:
    if len(np.unique(plan.points)) != len(plan.points):
        raise BenchError("a point is served twice")
    if not np.isin(plan.served_by, plan.sites).all():
        raise BenchError("a point is served by a site that is not open")
    if not instance.in_range(plan.points, plan.served_by, case.radius).all():
        raise BenchError("a point is served from beyond the radius")
