"""What each part of the colony is worth, at equal time."""

from collections.abc import Iterator
from dataclasses import replace

from benches.bench import Bench
from benches.cases import Case, sacramento
from benches.tables import mean_served, percent, shortfall, table

# The parts that run only without a capacity, only with one, and in any case.
UNLIMITED = {"no weighting": ("--without", "weighting")}
LIMITED = {
    "no regional enhancement": ("--without", "enhancement"),
    "no balancing": ("--without", "balancing"),
}
ALWAYS = {
    "no exchange": ("--without", "exchange"),
    "no scouts": ("--without", "scouts"),
    "one food source": ("--colony-size", "1"),
}
COLUMNS = ["whole colony", *UNLIMITED, *LIMITED, *ALWAYS]


def run(bench: Bench) -> Iterator[str]:
    seeds, cases = bench.seeds(3), bench.cases(["bronx_90", "bronx_50_cap"])
    if not bench.options.cases:
        cases.append(replace(sacramento("sacramento_25_cap", 25, 4000), capacity=59_371))
    yield (
        f"Mean gap to the reference (where there is none, to the best run) after "
        f"{bench.options.time_limit:g} s, {bench.conditions(seeds)}:"
    )
    yield table([row(bench, case, seeds) for case in cases])


def row(bench: Bench, case: Case, seeds: range) -> dict[str, str]:
    """Leaves out only the parts that the case uses."""
    own = UNLIMITED if case.capacity is None else LIMITED
    variants: dict[str, tuple[str, ...]] = {"whole colony": (), **own, **ALWAYS}
    runs = {name: bench.timed([case], seeds, *without)[case] for name, without in variants.items()}
    best = case.reference or max(run.served for some in runs.values() for run in some)
    gaps = {name: shortfall(mean_served(some), best) for name, some in runs.items()}
    return {"case": case.name} | {name: percent(gaps.get(name), 4) for name in COLUMNS}
