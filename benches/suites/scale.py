"""Time and peak memory from file to files on large generated cases, at default settings.

With --baseline, that build runs each case just before this one.
"""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from benches import generators, instance
from benches.bench import Bench
from benches.cases import Case
from benches.engine import Solve
from benches.instance import Instance
from benches.jobs import Run
from benches.plans import Plan
from benches.tables import NONE, mean_seconds, mean_served, number, percent, seconds, table

# Enough points for two digits of the mean neighbourhood.
SAMPLE = 2_000
FULL_FROM = 0.99


def run(bench: Bench) -> Iterator[str]:
    seeds = bench.seeds(1)
    results, rows, comparisons = {}, [], []
    for case in bench.cases([generators.GROUP]):
        before = []
        if bench.baseline:
            jobs = [Solve(case, seed, bench.threads, (), True, bench.baseline) for seed in seeds]
            before = bench.ledger.run(jobs, bench.options.jobs)
        results[case.name] = runs = bench.solve([case], seeds, with_memory=True)[case]
        rows.append(row(case, runs))
        if before:
            comparisons.append(comparison(case, before, runs))
    yield (
        f"Default settings, {bench.conditions(seeds)}. A facility counts as full from "
        f"{FULL_FROM:.0%} of its capacity:"
    )
    yield table(rows)
    if comparisons:
        yield "The baseline, and this build beside it:"
        yield table(comparisons)
    if "towns" in results and "towns_tenth" in results:
        whole, tenth = results["towns"], results["towns_tenth"]
        yield (
            f"Ten times the job takes {mean_seconds(whole) / mean_seconds(tenth):.1f} times the "
            f"time and {peak_mb(whole) / peak_mb(tenth):.1f} times the memory."
        )


def row(case: Case, runs: list[Run]) -> dict[str, str]:
    points = instance.load(case)
    loads = Plan.load(runs[0].plan_file).loads(points)
    rows = "" if points.matrix is None else f" ({points.matrix.size:,} rows)"
    return {
        "case": case.name + rows,
        "points": number(len(points.demand)),
        "sites in range": number(sites_in_range(points, case.radius)),
        "facilities": number(case.facilities),
        "full": number(int((loads >= FULL_FROM * case.capacity).sum())) if case.capacity else NONE,
        "served": percent(mean_served(runs) / points.demand.sum(), 1),
        "reported gap": percent(max(run.gap for run in runs), 2),
        "seconds": seconds(mean_seconds(runs)),
        "peak MB": number(peak_mb(runs)),
    }


def comparison(case: Case, before: list[Run], now: list[Run]) -> dict[str, str]:
    return {
        "case": case.name,
        "its reported gap": percent(max(run.gap for run in before), 2),
        "its seconds": seconds(mean_seconds(before)),
        "its peak MB": number(peak_mb(before)),
        "share of its time": percent(mean_seconds(now) / mean_seconds(before), 0),
        "share of its memory": percent(peak_mb(now) / peak_mb(before), 0),
        "serves more by": percent(mean_served(now) / mean_served(before) - 1, 2),
    }


def peak_mb(runs: list[Run]) -> float:
    return max(run.peak_mb or 0 for run in runs)


def sites_in_range(points: Instance, radius: float) -> float:
    """The mean over the demand points, or over a sample of them."""
    if points.matrix is not None:
        return float((points.matrix <= radius).sum(axis=1).mean())
    sample = points.positions[:: max(1, len(points.demand) // SAMPLE)]
    tree = KDTree(points.positions, balanced_tree=False)
    return float(np.mean(tree.query_ball_point(sample, radius, return_length=True)))
