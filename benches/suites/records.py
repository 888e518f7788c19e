"""How often, and how soon, the published coverage records are reached."""

from collections.abc import Iterator

from benches.bench import Bench, time_limit
from benches.tables import hits, mean_seconds, number, seconds, table


def run(bench: Bench) -> Iterator[str]:
    seeds, limit, rows = bench.seeds(5), bench.options.time_limit, []
    for case in bench.cases(["coverage"]):
        if case.reference is None:
            continue
        stop = ("--stop-at", f"{case.reference:.0f}", *time_limit(limit))
        runs = bench.solve([case], seeds, *stop)[case]
        reached = [run for run in runs if run.served >= case.reference]
        rows.append(
            {
                "case": case.name,
                "record": number(case.reference),
                "reached": hits(runs, case.reference),
                "in seconds": seconds(mean_seconds(reached) if reached else None),
                "worst is short by": number(case.reference - min(run.served for run in runs)),
            }
        )
    yield f"With `--stop-at` the record and `--time-limit {limit:g}s`, {bench.conditions(seeds)}:"
    yield table(rows)
