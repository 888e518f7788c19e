"""City cases in which money or staff decides, with made-up costs."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np

from benches import OUTPUT, BenchError
from benches.cases import Case, sacramento
from benches.instance import Floats
from benches.options import Options

CHEAPEST, DEAREST = 10, 30
COST_FIELD = "site_cost"
BISECTIONS = 60


@dataclass(frozen=True)
class Staff:
    """`total` servers, at most `most` a site, under a standard on the queue. Rates are per day."""

    total: int
    most: int
    service_rate: float
    request_rate: float
    max_queue: int
    probability: float

    def arguments(self) -> list[str]:
        return [
            *("--total-servers", str(self.total), "--max-servers", str(self.most)),
            *("--service-rate", f"{self.service_rate}/day"),
            *("--request-rate", f"{self.request_rate}/day"),
            *("--max-queue", str(self.max_queue), "--probability", str(self.probability)),
        ]

    def capacity(self, servers: int) -> int:
        low, high = 0.0, 1.0
        for _ in range(BISECTIONS):
            busy = (low + high) / 2
            too_long = erlang_c(servers, busy) * busy ** (self.max_queue + 1)
            low, high = (busy, high) if too_long <= 1 - self.probability else (low, busy)
        return math.floor(low * servers * self.service_rate / self.request_rate)


def erlang_c(servers: int, busy: float) -> float:
    """The probability that an arrival waits."""
    terms = [(servers * busy) ** count / math.factorial(count) for count in range(servers + 1)]
    all_busy = terms.pop() / (1 - busy)
    return all_busy / (all_busy + sum(terms))


@dataclass(frozen=True)
class MoneyCase(Case):
    """With a budget, any number of sites may open and `facilities` has no meaning."""

    budget: int | None = None
    staff: Staff | None = None

    def question(self) -> list[str]:
        if self.staff:
            return [*super().question(), *self.staff.arguments()]
        return ["--budget", str(self.budget), "--cost-field", COST_FIELD]

    def capacities(self) -> list[float]:
        """With one server, with two, and so on."""
        if self.staff:
            return [self.staff.capacity(servers + 1) for servers in range(self.staff.most)]
        return [self.capacity or math.inf]


def site_costs(sites: int) -> Floats:
    return np.random.default_rng(1).integers(CHEAPEST, DEAREST + 1, sites).astype(np.float64)


def with_costs(file: Path) -> Path:
    """A copy of the layer, in which each point has a cost."""
    layer = json.loads(file.read_text(encoding="utf-8"))
    for feature, cost in zip(layer["features"], site_costs(len(layer["features"])), strict=True):
        feature["properties"][COST_FIELD] = int(cost)
    copy = OUTPUT / "data" / f"{file.stem}-costs.geojson"
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.write_text(json.dumps(layer), encoding="utf-8")
    return copy


def listed(data: Path) -> Iterator[MoneyCase]:
    tracts = MoneyCase(**vars(sacramento("", facilities=15, radius=4000)))
    yield replace(tracts, name="sacramento_budget", budget=250)
    yield replace(tracts, name="sacramento_budget_cap", budget=300, capacity=59_000)
    yield replace(tracts, name="sacramento_servers", staff=Staff(22, 3, 96, 0.0005, 0, 0.9))
    blocks = MoneyCase("", "sjc", data.resolve() / "planar/sjc324.geojson", 15, 250, planar=True)
    yield replace(blocks, name="sjc324_budget_cap", budget=250, capacity=12_000)
    yield replace(blocks, name="sjc324_servers", staff=Staff(30, 4, 96, 0.01, 1, 0.85))


def chosen(options: Options) -> list[MoneyCase]:
    patterns = options.cases or ["*"]
    cases = [it for it in listed(options.data) if any(fnmatchcase(it.name, p) for p in patterns)]
    if not cases:
        raise BenchError(f"no case matches {','.join(patterns)}")
    for case in cases:
        if not case.file.is_file():
            raise BenchError(f"there is no {case.file}; give --data")
    return [replace(case, file=with_costs(case.file)) if case.budget else case for case in cases]
