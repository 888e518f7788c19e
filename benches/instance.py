"""A case's points and distances, worked out with nothing from the program under test."""

import json
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from benches.cases import Case

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

SEMI_MAJOR_AXIS = 6_378_137.0
ECCENTRICITY_SQUARED = 0.00669437999014
MEAN_RADIUS = 6_371_008.8

# Relative slack on the radius: rounding alone in the plane, the promised accuracy on the ground.
PLANAR_TOLERANCE = 1e-9
GROUND_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Instance:
    """Demand points, each also a candidate; with a matrix, only as many as it has columns."""

    ids: list[object]
    positions: Floats  # plane coordinates, or geocentric metres
    demand: Floats
    planar: bool
    matrix: NDArray[np.uint32] | None = None

    @property
    def tolerance(self) -> float:
        return PLANAR_TOLERANCE if self.planar else GROUND_TOLERANCE

    def distances(self, points: Indices, sites: Indices) -> Floats:
        """From each point to the site beside it; the two arrays broadcast."""
        if self.matrix is not None:
            return self.matrix[points, sites].astype(np.float64)
        chord: Floats = np.linalg.norm(self.positions[points] - self.positions[sites], axis=-1)
        # Bending the chord onto a sphere is good to one part in a million up to 200 km.
        return chord if self.planar else 2 * MEAN_RADIUS * np.arcsin(chord / (2 * MEAN_RADIUS))

    def in_range(self, points: Indices, sites: Indices, radius: float) -> NDArray[np.bool_]:
        return self.distances(points, sites) <= radius * (1 + self.tolerance)

    def pairs(self, points: Indices, sites: Indices, radius: float) -> tuple[Indices, Indices]:
        """Every pair in range, as places in `points` and in `sites`."""
        near = [np.flatnonzero(self.in_range(points, site, radius)) for site in sites]
        return np.concatenate(near), np.repeat(np.arange(len(sites)), [len(x) for x in near])


def geocentric(degrees: Floats) -> Floats:
    lon, lat = np.radians(degrees).T
    normal = SEMI_MAJOR_AXIS / np.sqrt(1 - ECCENTRICITY_SQUARED * np.sin(lat) ** 2)
    ring = normal * np.cos(lat)
    height = normal * (1 - ECCENTRICITY_SQUARED) * np.sin(lat)
    return np.column_stack([ring * np.cos(lon), ring * np.sin(lon), height])


def load(case: Case) -> Instance:
    return read(case.file, case.planar, case.id_field, case.demand_field)


@lru_cache(maxsize=4)
def read(
    file: Path, planar: bool, id_field: str = "id", demand_field: str = "population"
) -> Instance:
    # The generators leave their arrays beside the file, which spares parsing a million features.
    if file.with_suffix(".npz").is_file():
        with np.load(file.with_suffix(".npz")) as saved:
            coordinates, demand, matrix = saved["degrees"], saved["demand"], saved.get("matrix")
        ids: list[object] = list(range(1, len(demand) + 1))
    else:
        features = json.loads(file.read_text(encoding="utf-8"))["features"]
        ids = [feature["properties"][id_field] for feature in features]
        coordinates = np.array([feature["geometry"]["coordinates"] for feature in features], float)
        demand = np.array([feature["properties"][demand_field] for feature in features], float)
        matrix = None
    return Instance(ids, coordinates if planar else geocentric(coordinates), demand, planar, matrix)
