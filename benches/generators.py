"""Large made-up cases, cached under target/bench/data.

    python -m benches.generators [--size 0.1] [NAME ...]

writes their files and prints the command that solves each.
"""

import argparse
import hashlib
import math
import shlex
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from benches import OUTPUT, instance
from benches.cases import Case
from benches.instance import Floats, Instance

GROUP = "generated"
# Named for this file's contents, so that a changed generator never meets stale data.
FOLDER = OUTPUT / "data" / hashlib.sha256(Path(__file__).read_bytes()).hexdigest()[:8]

CENTRE = (10.0, 48.0)
METRES_PER_DEGREE = 111_200
MEAN_DEMAND = 100

TOWN_POINTS = 5_000
TOWN_RADIUS = 500
TOWN_NEIGHBOURS = 150
TOWN_SPACING = 15_000
# Towns repeat these relative widths, so that any ten of them have the same density.
TOWN_WIDTHS = np.geomspace(0.7, 1.5, 10)
POINTS_PER_FACILITY = 1_000
# Twice the mean demand in range: it binds in the centres of the densest four towns in ten.
TOWN_CAPACITY = 2 * TOWN_NEIGHBOURS * MEAN_DEMAND

CITY_DISTRICTS = 12
CITY_WIDTH = 5_000
# Each facility may take this much more than an even share: the centre fills, the outskirts don't.
CITY_SLACK = 1.1
LONGEST_DETOUR = 1.5


def towns(name: str, points: int) -> Case:
    """Gaussian towns on a loose grid, with about 150 points in range of each point."""

    def scatter(random: np.random.Generator) -> Floats:
        count = max(1, points // TOWN_POINTS)
        grid = np.column_stack(np.divmod(np.arange(count), math.isqrt(count)))
        centres = (grid - grid.mean(axis=0) + random.uniform(-0.3, 0.3, grid.shape)) * TOWN_SPACING
        # In a town of n points and width σ, a point has about n r² / 4σ² others within r.
        widths = np.resize(TOWN_WIDTHS, count)
        crowding = points / count * np.mean(widths**-2) / (4 * TOWN_NEIGHBOURS)
        widths = widths * TOWN_RADIUS * np.sqrt(crowding)
        town = random.permutation(points) % count
        return np.asarray(random.normal(centres[town], widths[town, None]))

    facilities = max(1, points // POINTS_PER_FACILITY)
    file = layer(f"towns-{points}", scatter)
    return Case(name, GROUP, file, facilities, TOWN_RADIUS, TOWN_CAPACITY)


def city(random: np.random.Generator, points: int) -> Floats:
    """Overlapping districts, with outskirts too thin for a few facilities to cover them all."""
    centres = random.normal(0, CITY_WIDTH, (CITY_DISTRICTS, 2))
    widths = random.uniform(0.3, 1.0, CITY_DISTRICTS) * CITY_WIDTH
    district = random.integers(CITY_DISTRICTS, size=points)
    return np.asarray(random.normal(centres[district], widths[district, None]))


def wide(name: str, points: int, limited: bool) -> Case:
    """Ten facilities in one city, with a fifth of the points in range of each."""
    file = layer(f"city-{points}", lambda random: city(random, points))
    case = city_case(name, file, facilities=10, share_in_range=0.2)
    return case if limited else replace(case, capacity=None)


def matrix(name: str, points: int, sites: int) -> Case:
    """A full matrix of ground distances with random detours; the first points are the sites."""

    def costs(random: np.random.Generator, degrees: Floats) -> NDArray[np.uint32]:
        ground = Instance([], instance.geocentric(degrees), np.zeros(points), planar=False)
        direct = ground.distances(np.arange(points)[:, None], np.arange(sites)[None, :])
        return (direct * random.uniform(1, LONGEST_DETOUR, direct.shape)).astype(np.uint32)

    file = layer(f"matrix-{points}x{sites}", lambda random: city(random, points), costs)
    candidates, table = file.with_suffix(".sites.geojson"), file.with_suffix(".csv")
    case = city_case(name, file, facilities=max(1, sites // 10), share_in_range=0.05)
    return replace(case, other_options=("--candidates", str(candidates), "--matrix", str(table)))


def city_case(name: str, file: Path, facilities: int, share_in_range: float) -> Case:
    points = instance.read(file, False)
    radius = round(float(np.quantile(sample_distances(points), share_in_range)), -1)
    capacity = round(points.demand.sum() / facilities * CITY_SLACK)
    return Case(name, GROUP, file, facilities, radius, capacity)


def sample_distances(points: Instance, pairs: int = 2_000_000) -> Floats:
    """Between demand points and candidates drawn at random."""
    random = np.random.default_rng(0)
    sites = len(points.demand) if points.matrix is None else points.matrix.shape[1]
    return points.distances(
        random.integers(len(points.demand), size=pairs), random.integers(sites, size=pairs)
    )


def layer(
    stem: str,
    scatter: Callable[[np.random.Generator], Floats],
    costs: Callable[[np.random.Generator, Floats], NDArray[np.uint32]] | None = None,
) -> Path:
    """Writes the points that `scatter` gives in metres, unless they are already there."""
    file = FOLDER / f"{stem}.geojson"
    if file.with_suffix(".npz").is_file():
        return file
    FOLDER.mkdir(parents=True, exist_ok=True)
    random = np.random.default_rng(1)
    east, north = scatter(random).T / METRES_PER_DEGREE
    lat = CENTRE[1] + north
    degrees = np.column_stack([CENTRE[0] + east / np.cos(np.radians(lat)), lat]).round(6)
    demand = np.ceil(random.gamma(2, MEAN_DEMAND / 2, len(degrees)))
    write_points(file, degrees, demand)
    arrays: dict[str, Any] = {"degrees": degrees, "demand": demand}
    if costs:
        arrays["matrix"] = table = costs(random, degrees)
        sites = table.shape[1]
        write_points(file.with_suffix(".sites.geojson"), degrees[:sites], demand[:sites])
        write_matrix(file.with_suffix(".csv"), table)
    # Written last and renamed, because it is what marks the other files as whole.
    np.savez(file.with_suffix(".part.npz"), **arrays)
    file.with_suffix(".part.npz").replace(file.with_suffix(".npz"))
    return file


def write_points(file: Path, degrees: Floats, demand: Floats) -> None:
    feature = (
        '{"type":"Feature","properties":{"id":%d,"population":%d},'
        '"geometry":{"type":"Point","coordinates":[%.6f,%.6f]}}'
    )
    rows = zip(range(1, len(demand) + 1), demand.tolist(), *degrees.T.tolist(), strict=True)
    features = ",\n".join(feature % row for row in rows)
    file.write_text(f'{{"type":"FeatureCollection","features":[\n{features}\n]}}\n')


def write_matrix(file: Path, costs: NDArray[np.uint32]) -> None:
    one_point = "".join(f"POINT,{site},%d\n" for site in range(1, costs.shape[1] + 1))
    with file.open("w") as rows:
        rows.write("origin_id,destination_id,total_cost\n")
        for point, row in enumerate(costs, start=1):
            rows.write(one_point.replace("POINT", str(point)) % tuple(row.tolist()))


CASES: dict[str, Callable[[str, float], Case]] = {
    "towns_tenth": lambda name, size: towns(name, round(100_000 * size)),
    "towns": lambda name, size: towns(name, round(1_000_000 * size)),
    "wide": lambda name, size: wide(name, round(100_000 * size), limited=False),
    "wide_cap": lambda name, size: wide(name, round(100_000 * size), limited=True),
    "matrix": lambda name, size: matrix(name, round(20_000 * size**0.5), round(500 * size**0.5)),
}


def generate(name: str, size: float = 1.0) -> Case:
    return CASES[name](name, size)


def main() -> None:
    parser = argparse.ArgumentParser(description="Writes the generated cases' files.")
    parser.add_argument("names", nargs="*", metavar="NAME", help="any of " + ", ".join(CASES))
    parser.add_argument("--size", type=float, default=1.0, help="shrinks them by this factor")
    arguments = parser.parse_args()
    if not set(arguments.names) <= set(CASES):
        parser.error("the cases are " + ", ".join(CASES))
    for name in arguments.names or CASES:
        print(f"{name}: hivesite {shlex.join(generate(name, arguments.size).arguments())}")


if __name__ == "__main__":
    main()
