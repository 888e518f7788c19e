"""The rows of travel-cases.csv, and what a choice of sites is worth on them."""

import csv
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path

import numpy as np
from scipy.spatial.distance import cdist

from benches import OUTPUT, BenchError
from benches.instance import Floats, Indices
from benches.options import Options

# Up to this many points, rounded distances go to the program as a matrix.
MATRIX_POINTS = 5_000


@dataclass(frozen=True)
class TravelCase:
    """Points in a plane, each a candidate, with the columns id, x, y, demand and perhaps weight."""

    name: str
    file: Path
    objective: str
    facilities: int
    capacity: float | None = None
    rounds_down: bool = False
    reference: float | None = None

    @cached_property
    def table(self) -> dict[str, Floats]:
        rows = np.genfromtxt(self.file, delimiter=",", names=True)
        return {name: rows[name] for name in rows.dtype.names or ()}

    @property
    def positions(self) -> Floats:
        return np.column_stack([self.table["x"], self.table["y"]])

    @property
    def weights(self) -> Floats:
        return self.table.get("weight", self.table["demand"])

    @property
    def kind(self) -> str:
        return self.objective + (" with capacities" if self.capacity else "")

    @property
    def has_matrix(self) -> bool:
        return self.rounds_down and len(self.weights) <= MATRIX_POINTS

    def distances(self) -> Floats:
        """Between all pairs, as the published value measures them."""
        distances: Floats = cdist(self.positions, self.positions)
        return np.floor(distances) if self.rounds_down else distances

    def value(self, site_of_point: Indices, as_published: bool = True) -> float:
        trips = np.linalg.norm(self.positions - self.positions[site_of_point], axis=1)
        if self.rounds_down and as_published:
            trips = np.floor(trips)
        return float(trips.max() if self.objective == "farthest" else self.weights @ trips)

    def nearest(self, sites: Indices) -> Indices:
        """Each point's nearest of `sites`."""
        ranks: Indices = cdist(self.positions, self.positions[sites]).argmin(axis=1)
        return sites[ranks]

    def arguments(self, with_matrix: bool) -> list[str]:
        arguments = ["solve", str(self.file), "--demand-field", "demand", "--distance", "planar"]
        arguments += ["--objective", self.objective, "-p", str(self.facilities)]
        if "weight" in self.table:
            arguments += ["--weight-field", "weight"]
        if self.capacity:
            arguments += ["--capacity", str(self.capacity)]
        return arguments + (["--matrix", str(self.matrix_file())] if with_matrix else [])

    def matrix_file(self) -> Path:
        file = OUTPUT / "data" / f"{self.file.stem}-rounded.csv"
        if not file.is_file():
            file.parent.mkdir(parents=True, exist_ok=True)
            ids = self.table["id"].astype(int).tolist()
            one_point = "".join(f"POINT,{site},%d\n" for site in ids)
            with file.with_suffix(".part").open("w") as rows:
                rows.write("demand_id,facility_id,cost\n")
                for point, row in zip(ids, self.distances(), strict=True):
                    rows.write(one_point.replace("POINT", str(point)) % tuple(row.tolist()))
            file.with_suffix(".part").replace(file)
        return file


def chosen(options: Options, default: list[str]) -> list[TravelCase]:
    table = options.data / "travel-cases.csv"
    if not table.is_file():
        raise BenchError(f"there is no case table at {table}; give --data")
    with table.open(newline="", encoding="utf-8-sig") as rows:
        return [
            TravelCase(
                name=row["case"],
                file=options.data.resolve() / row["file"],
                objective=row["objective"],
                facilities=int(row["facilities"]),
                capacity=float(row["capacity"]) if row["capacity"] else None,
                rounds_down=row["distances"] == "floor",
                reference=float(row["reference"]),
            )
            for row in csv.DictReader(rows)
            if any(fnmatchcase(row["case"], pattern) for pattern in options.cases or default)
        ]
