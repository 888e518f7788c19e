"""One run of the program on a travel case, checked and scored afresh."""

import json
import math
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benches import ENGINE, OUTPUT, BenchError, plans, process
from benches.objectives.cases import TravelCase

# Published values have two decimals, and some were summed in single precision.
REFERENCE_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Scored:
    """`value` is measured as the published one is, and `gap` is the one that the run reports."""

    value: float
    gap: float
    status: str
    seconds: float


def solve(case: TravelCase, *settings: str, with_matrix: bool = False) -> Scored:
    with tempfile.TemporaryDirectory(prefix="plan-", dir=OUTPUT) as name:
        folder = Path(name)
        command = [str(ENGINE), *case.arguments(with_matrix), *settings, "--out", name]
        finished = process.measure(command, with_memory=False)
        summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        lines = plans.properties(folder / "allocations.geojson")

    place = {int(point): at for at, point in enumerate(case.table["id"])}
    points = np.array([place[int(line["demand_id"])] for line in lines])
    site_of_point = np.array([place[int(line["facility_id"])] for line in lines])[points.argsort()]
    if not len(lines) == len(set(points)) == len(place):
        raise BenchError(f"{case.name}: not every point is served once")
    if len(set(site_of_point)) > case.facilities:
        raise BenchError(f"{case.name}: too many facilities")
    if case.capacity and np.bincount(site_of_point, case.table["demand"]).max() > case.capacity:
        raise BenchError(f"{case.name}: a facility is over its capacity")
    if not math.isclose(case.value(site_of_point, with_matrix), summary["objective_value"]):
        raise BenchError(f"{case.name}: the lines do not give {summary['objective_value']}")
    # A run that is over before its bound has none.
    bound, published = summary["objective_bound"] or 0, case.reference or math.inf
    if with_matrix == case.rounds_down and bound > published * (1 + REFERENCE_TOLERANCE):
        raise BenchError(f"{case.name}: the bound is above a published plan")
    value = case.value(site_of_point)
    print(f"{case.name} {' '.join(settings)}: {value:,.2f}", file=sys.stderr)
    return Scored(
        value, summary["objective_gap"] if bound else 1, summary["status"], finished.seconds
    )
