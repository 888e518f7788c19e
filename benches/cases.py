"""The cases: rows of the case table, and further cities that have no published value."""

import csv
from dataclasses import dataclass
from pathlib import Path

from benches import ROOT, BenchError

# Column of the table, the option that it fills, and the unit that the column implies.
STANDARD_COLUMNS = [
    ("service_rate_per_day", "--service-rate", "/day"),
    ("request_rate_per_day", "--request-rate", "/day"),
    ("max_queue", "--max-queue", ""),
    ("max_wait_min", "--max-wait", "min"),
    ("probability", "--probability", ""),
]

# Name, facilities, radius in metres, and a capacity that binds downtown.
EXTRA_CITIES = [("san-francisco", 50, 600, 13_000), ("brooklyn", 50, 800, 42_000)]

# Two hard rows of each regime, for the suites that cannot afford them all.
HARD_ROWS = ["manhattan_90", "bronx_80", "mixed"]


@dataclass(frozen=True)
class Published:
    """The paper's figures for its own colony."""

    best: float
    mean: float
    seconds: float


@dataclass(frozen=True)
class Case:
    """One problem. Its file holds points, each with an id and a demand."""

    name: str
    group: str
    file: Path
    facilities: int
    radius: float
    capacity: float | None = None
    planar: bool = False
    # Given to the program in place of `capacity`, which it must then derive by itself.
    standard: tuple[str, ...] = ()
    other_options: tuple[str, ...] = ()
    reference: float | None = None
    proven: bool = False
    known_bound: float | None = None
    published: Published | None = None
    id_field: str = "id"
    demand_field: str = "population"
    # Whether people go to the nearest facility, and not where the plan sends them.
    nearest: bool = False

    def arguments(self) -> list[str]:
        """The `solve` command for this case, less the search settings."""
        arguments = ["solve", str(self.file), "--demand-field", self.demand_field]
        arguments += [*self.question(), "-r", str(self.radius)]
        if self.id_field != "id":
            arguments += ["--id-field", self.id_field]
        if self.nearest:
            arguments += ["--allocation", "nearest"]
        if self.planar:
            arguments += ["--distance", "planar"]
        if self.capacity is not None and not self.standard:
            arguments += ["--capacity", str(self.capacity)]
        return [*arguments, *self.standard, *self.other_options]

    def question(self) -> list[str]:
        return ["-p", str(self.facilities)]

    def target(self) -> float:
        """The reference, for suites that cannot do without one."""
        if self.reference is None:
            raise BenchError(f"{self.name} has no reference value; leave it out with --cases")
        return self.reference

    def is_full_at_reference(self) -> bool:
        return self.capacity is not None and self.reference == self.facilities * self.capacity


def sacramento(name: str, facilities: int, radius: float) -> Case:
    """A case on the sample's 403 tracts."""
    file = ROOT / "samples/sacramento-tracts.geojson"
    return Case(name, "sample", file, facilities, radius, id_field="FIPS", demand_field="TOT_POP")


def read_table(table: Path, data: Path) -> list[Case]:
    if not table.is_file():
        raise BenchError(f"there is no case table at {table}; give --data, or --table as well")
    with table.open(newline="", encoding="utf-8-sig") as rows:
        return [case_from(row, data) for row in csv.DictReader(rows)]


def case_from(row: dict[str, str], data: Path) -> Case:
    def number(column: str) -> float | None:
        return float(row[column]) if row.get(column) else None

    standard: list[str] = []
    for column, option, unit in STANDARD_COLUMNS:
        if row.get(column):
            standard += [option, row[column] + unit]
    published = None
    if row.get("paper_abc_best"):
        published = Published(*(float(row[f"paper_abc_{x}"]) for x in ("best", "mean", "seconds")))
    return Case(
        name=row["case"],
        group=row["group"],
        file=data.resolve() / row["file"],
        facilities=int(row["facilities"]),
        radius=float(row["radius"]),
        capacity=number("capacity"),
        planar=row["file"].startswith("planar/"),
        standard=tuple(standard),
        reference=number("reference"),
        proven=row.get("reference_is") == "optimum",
        known_bound=number("known_bound"),
        published=published,
    )


def extra_cities(data: Path) -> list[Case]:
    cases = []
    for city, facilities, radius, capacity in EXTRA_CITIES:
        file = data.resolve() / f"census/{city}.geojson"
        if file.is_file():
            name = f"{city}_{facilities}"
            cases.append(Case(name, "extra", file, facilities, radius))
            cases.append(Case(f"{name}_cap", "extra", file, facilities, radius, capacity))
    return cases
