"""What each part of the colony is worth, at equal time."""

from collections.abc import Iterator
from statistics import fmean

from benches.bench import Bench
from benches.cases import HARD_ROWS
from benches.tables import mean_served, percent, shortfall, table

VARIANTS = {
    "whole colony": (),
    "no regional enhancement": ("--without", "enhancement"),
    "no exchange": ("--without", "exchange"),
    "one food source": ("--colony-size", "1"),
}


def run(bench: Bench) -> Iterator[str]:
    cases, seeds = bench.cases(HARD_ROWS), bench.seeds(3)
    results = {name: bench.timed(cases, seeds, *settings) for name, settings in VARIANTS.items()}
    gaps: dict[str, dict[str, float]] = {}
    for case in cases:
        best = max(run.served for result in results.values() for run in result[case])
        gaps[case.name] = {
            name: shortfall(mean_served(result[case]), case.reference or best)
            for name, result in results.items()
        }
    gaps["mean"] = {name: fmean(row[name] for row in gaps.values()) for name in VARIANTS}
    yield (
        f"Mean gap to the reference (where there is none, to the best run) after "
        f"{bench.options.time_limit:g} s, {bench.conditions(seeds)}:"
    )
    yield table(
        [
            {"case": case} | {name: percent(gap) for name, gap in row.items()}
            for case, row in gaps.items()
        ]
    )
