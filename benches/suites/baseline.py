"""This build beside an earlier one, in turns: the same cases, seeds and settings."""

from collections.abc import Iterator
from statistics import fmean, geometric_mean

from benches import ENGINE, BenchError, generators
from benches.bench import Bench
from benches.engine import Solve
from benches.tables import mean_seconds, mean_served, number, percent, seconds, shortfall, table


def run(bench: Bench) -> Iterator[str]:
    if bench.baseline is None:
        raise BenchError("give --baseline, the path of an earlier build of the program")
    seeds, engines = bench.seeds(1), (bench.baseline, ENGINE)
    rows, gaps, times = [], [], []
    for case in bench.cases(["coverage", "mixed", generators.GROUP]):
        jobs = [
            Solve(case, seed, bench.threads, with_memory=True, engine=engine)
            for seed in seeds
            for engine in engines
        ]
        runs = bench.ledger.run(jobs, bench.options.jobs)
        old, new = runs[0::2], runs[1::2]
        times.append(mean_seconds(new) / mean_seconds(old))
        if case.reference:
            gaps.append([shortfall(mean_served(side), case.reference) for side in (old, new)])
        rows.append(
            {
                "case": case.name,
                "serves more by": percent(mean_served(new) / mean_served(old) - 1),
                "seconds before": seconds(mean_seconds(old)),
                "seconds now": seconds(mean_seconds(new)),
                "MB before": number(max(run.peak_mb or 0 for run in old)),
                "MB now": number(max(run.peak_mb or 0 for run in new)),
            }
        )
    yield f"Default settings, {bench.conditions(seeds)}:"
    yield table(rows)
    yield f"This build takes {geometric_mean(times):.2f} times as long (geometric mean)."
    if gaps:
        before, now = (percent(fmean(side)) for side in zip(*gaps, strict=True))
        yield f"The mean gap to the references was {before}, and is {now}."
