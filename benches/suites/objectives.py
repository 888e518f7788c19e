"""Least travel and shortest worst trip against the published values."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean

from benches.bench import Bench, time_limit
from benches.objectives import cases, engine
from benches.tables import number, percent, table


def run(bench: Bench) -> Iterator[str]:
    seeds, limit = bench.seeds(1), time_limit(bench.options.time_limit)
    rows, kinds = [], defaultdict(list)
    for case in cases.chosen(bench.options, ["*"]):
        runs = [
            engine.solve(case, *limit, "--seed", str(seed), with_matrix=case.has_matrix)
            for seed in seeds
        ]
        value, gap = fmean(run.value for run in runs), fmean(run.gap for run in runs)
        above = value / (case.reference or value) - 1
        kinds[case.kind].append((above, gap))
        rows.append(
            {
                "case": case.name,
                "published": number(case.reference, 2),
                "found": number(value, 2),
                "above": percent(above),
                "reported gap": percent(gap, 2),
            }
        )
    yield f"With `{' '.join(limit)}`, {bench.conditions(seeds)}:"
    yield table(rows)
    for kind, figures in kinds.items():
        above_all, gaps = zip(*figures, strict=True)
        yield (
            f"{kind}: {percent(fmean(above_all))} above the published values in the mean, and "
            f"{percent(max(above_all))} at worst; reported gap {percent(fmean(gaps), 2)} in the "
            f"mean, and {percent(max(gaps), 2)} at worst."
        )
