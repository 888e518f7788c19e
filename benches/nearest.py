"""What a set of sites serves when everyone in range goes to the nearest."""

from pathlib import Path

import numpy as np

from benches import BenchError, plans
from benches.cases import Case
from benches.instance import Floats, Indices, Instance
from benches.plans import Plan


def of_each_point(sites: Indices, points: Instance) -> tuple[Indices, Floats]:
    """The nearest site, which on a tie is the earlier, and the distance to it."""
    everyone = np.arange(len(points.demand))
    nearest, least = np.zeros_like(everyone), np.full(len(everyone), np.inf)
    for site in np.sort(sites):
        trips = points.distances(everyone, site)
        nearest[trips < least] = site
        least = np.minimum(least, trips)
    return nearest, least


def chosen(sites: Indices, case: Case, points: Instance) -> Plan:
    """Every trip that people make, to overloaded sites too."""
    nearest, least = of_each_point(sites, points)
    in_range = np.flatnonzero(least <= case.radius * (1 + points.tolerance))
    return Plan(sites, in_range, nearest[in_range])


def check(trips: Plan, case: Case, points: Instance) -> None:
    """Raises BenchError unless these are the trips that people make.

    Two lengths that differ by less than the distances' accuracy may be taken in either order.
    """
    plans.check_trips(trips, case, points)
    nearest, least = of_each_point(trips.sites, points)
    must_go = (least <= case.radius * (1 - points.tolerance)) & (points.demand > 0)
    if not np.isin(np.flatnonzero(must_go), trips.points).all():
        raise BenchError("a point in range goes nowhere")
    lengths, shortest = points.distances(trips.points, trips.served_by), least[trips.points]
    if (lengths > shortest * (1 + points.tolerance)).any():
        raise BenchError("a point passes its nearest facility")
    if ((lengths == shortest) & (trips.served_by != nearest[trips.points])).any():
        raise BenchError("a tie does not go to the earlier candidate")


def overloaded(trips: Plan, case: Case, points: Instance) -> Indices:
    return trips.sites[trips.loads(points) > (case.capacity or np.inf)]


def within_capacity(trips: Plan, case: Case, points: Instance) -> Plan:
    """The trips to the facilities that are not overloaded."""
    kept = ~np.isin(trips.served_by, overloaded(trips, case, points))
    return Plan(trips.sites, trips.points[kept], trips.served_by[kept])


def check_marks(folder: Path, served: Plan, points: Instance) -> None:
    """Raises BenchError unless just those facilities are marked whose people are not served."""
    facilities = plans.properties(folder / "facilities.geojson")
    is_overloaded = plans.read(folder, points).loads(points) > served.loads(points)
    if [facility["overloaded"] for facility in facilities] != is_overloaded.tolist():
        raise BenchError("the facilities that are marked overloaded are not those that are")
