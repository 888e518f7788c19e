"""Two threads against one. The same seed and the default stop make it the same work."""

from collections.abc import Iterator
from statistics import geometric_mean

from benches import BenchError
from benches.bench import Bench, plural
from benches.cases import HARD_ROWS
from benches.engine import Solve
from benches.ledger import Ledger
from benches.plans import Plan
from benches.suites.scale import peak_mb
from benches.tables import mean_seconds, number, seconds, table


def run(bench: Bench) -> Iterator[str]:
    seeds = bench.seeds(1)
    rows, speedups = [], []
    for case in bench.cases(HARD_ROWS):
        # In turns and never from earlier runs: the machine's speed drifts.
        jobs = [Solve(case, seed, n, with_memory=True) for seed in seeds for n in (1, 2)]
        runs = Ledger(reuse=False).run(jobs)
        one, two = runs[::2], runs[1::2]
        for first, second in zip(one, two, strict=True):
            if not Plan.load(first.plan_file).is_same(Plan.load(second.plan_file)):
                raise BenchError(f"{case.name}, seed {first.seed}: the threads changed the plan")
        speedups.append(mean_seconds(one) / mean_seconds(two))
        rows.append(
            {
                "case": case.name,
                "one thread, s": seconds(mean_seconds(one)),
                "two threads, s": seconds(mean_seconds(two)),
                "times as fast": number(speedups[-1], 2),
                "one thread, MB": number(peak_mb(one)),
                "two threads, MB": number(peak_mb(two)),
            }
        )
    yield f"The whole process at default settings, {plural(len(seeds), 'seed')}:"
    yield table(rows)
    yield f"The plans are identical. Geometric mean: {number(geometric_mean(speedups), 2)}."
