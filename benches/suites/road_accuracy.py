"""Trips along roads against those of OSRM, Valhalla and QGIS, and a plan scored on OSRM's walks."""

import csv
import json
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benches import ENGINE, OUTPUT, plans, process
from benches.bench import Bench
from benches.tables import number, percent, table

OFF_ROAD_METRES_A_MINUTE = 5_000 / 60
PLAN_SITES, PLAN_METRES = 15, 1_200
# The most that any 15 sites are known to reach on OSRM's walks.
BEST_KNOWN = 498_283

Pair = tuple[str, str]


@dataclass(frozen=True)
class Comparison:
    name: str
    city: str
    roads: str
    options: str
    # Columns of trips.csv; their names end in the unit, _m or _s.
    references: tuple[str, ...]


def by_routers(name: str, mode: str, radius: str, unit: str) -> Comparison:
    references = (f"osrm_{mode}_{unit}", f"valhalla_{mode}_{unit}")
    options = f"--mode {mode} -r {radius}"
    return Comparison(name, "porto-alegre", "roads.osm.pbf", options, references)


def by_qgis(name: str, options: str, reference: str) -> Comparison:
    return Comparison(name, "cambridge", "roads.geojson", f"-r 100km {options}", (reference,))


COMPARISONS = [
    by_routers("Porto Alegre, walking length", "walk", "100km", "m"),
    by_routers("Porto Alegre, cycling time", "bike", "10h", "s"),
    by_routers("Porto Alegre, driving time", "drive", "10h", "s"),
    by_qgis("Cambridge, both ways", "", "qgis_both_ways_m"),
    by_qgis("Cambridge, one-ways", "--oneway-field Direction", "qgis_oneway_m"),
]


def run(bench: Bench) -> Iterator[str]:
    data = bench.options.data / "roads"
    with tempfile.TemporaryDirectory(dir=OUTPUT) as folder:
        yield (
            "A trip's error is its distance to the span between the references, as a share of "
            "the nearer one. The stretches off the road are left out, as in the references:"
        )
        yield table([compare(each, data / each.city, Path(folder)) for each in COMPARISONS])
        yield (
            f"{PLAN_SITES} sites within {PLAN_METRES:,} m in Porto Alegre, scored on OSRM's walks. "
            f"The best known on those reach {BEST_KNOWN:,}:"
        )
        city = data / "porto-alegre"
        on_foot = ["--roads", str(city / "roads.osm.pbf"), "--mode", "walk"]
        kinds = {"straight lines": [], "--mode walk": on_foot}
        yield table([score(name, kinds[name], city, Path(folder)) for name in kinds])


def rows(path: Path) -> Iterator[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        yield from csv.DictReader(file)


def compare(comparison: Comparison, city: Path, folder: Path) -> dict[str, str]:
    spans: dict[Pair, list[float]] = {}
    for row in rows(city / "trips.csv"):
        if known := [float(row[name]) for name in comparison.references if row[name]]:
            spans[row["origin"], row["destination"]] = known
    ours = trips_on_road(comparison, city, folder, set(spans))
    errors = []
    for pair, cost in ours.items():
        nearest = min(max(cost, min(spans[pair])), max(spans[pair]))
        errors.append((cost - nearest) / max(nearest, 1.0))
    median, ninetieth = np.percentile(np.abs(errors), [50, 90])
    return {
        "trips": comparison.name,
        "compared": number(len(ours)),
        "no route here": number(len(spans) - len(ours)),
        "median error": percent(median, 2),
        "90th percentile": percent(ninetieth, 2),
        "mean signed error": percent(float(np.mean(errors)), 2),
    }


def trips_on_road(
    comparison: Comparison, city: Path, folder: Path, wanted: set[Pair]
) -> dict[Pair, float]:
    """In the references' unit."""
    out = folder / "matrix.csv"
    command = [str(ENGINE), "matrix", str(city / "demand.csv"), "--out", str(out)]
    command += ["--roads", str(city / comparison.roads), *comparison.options.split()]
    process.measure(command, with_memory=False)
    trips = {}
    for row in rows(out):
        if (pair := (row["demand_id"], row["facility_id"])) in wanted:
            off_road = float(row["off_road_metres"])
            if comparison.references[0].endswith("_m"):
                trips[pair] = float(row["metres"]) - off_road
            else:
                trips[pair] = 60 * (float(row["minutes"]) - off_road / OFF_ROAD_METRES_A_MINUTE)
    return trips


def score(name: str, options: list[str], city: Path, folder: Path) -> dict[str, str]:
    out = folder / "plan"
    command = [str(ENGINE), "solve", str(city / "demand.csv"), "--demand-field", "population"]
    command += ["-p", str(PLAN_SITES), "-r", f"{PLAN_METRES}m", "--out", str(out), *options]
    process.measure(command, with_memory=False)
    claimed = json.loads((out / "summary.json").read_text(encoding="utf-8"))["served_demand"]
    sites = {facility["facility_id"] for facility in plans.properties(out / "facilities.geojson")}
    covered = {
        walk["origin"]
        for walk in rows(city / "osrm-walk-2km.csv")
        if walk["destination"] in sites and float(walk["metres"]) <= PLAN_METRES
    }
    points = rows(city / "demand.csv")
    reached = sum(float(point["population"]) for point in points if point["id"] in covered)
    return {
        "planned on": name,
        "claims": number(claimed),
        "reaches": number(reached),
        "of the best known": percent(reached / BEST_KNOWN, 1),
        "claim against reach": f"{claimed / reached - 1:+.1%}",
    }
