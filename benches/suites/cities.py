"""Census blocks of real cities, with a time limit and at default settings."""

from collections.abc import Iterator
from statistics import fmean

from benches import records
from benches.bench import Bench, Results
from benches.cases import Case
from benches.jobs import Run
from benches.tables import (
    hits,
    mean_seconds,
    mean_served,
    number,
    percent,
    seconds,
    shortfall,
    table,
)


def run(bench: Bench) -> Iterator[str]:
    cases, seeds = bench.cases(["coverage", "mixed", "extra"]), bench.seeds(5)
    limit = f"`--time-limit {bench.options.time_limit:g}s`"
    timed = bench.timed(cases, seeds)
    yield f"With {limit}, {bench.conditions(seeds)}. A negative gap is above the reference:"
    yield table([row(case, runs) for case, runs in timed.items()])
    yield from by_group(timed)
    yield from records.passed(timed, limit)

    if bench.options.untimed_seeds is not None:
        seeds = range(1, bench.options.untimed_seeds + 1)
    if not seeds:
        return
    untimed = bench.solve(cases, seeds)
    rows = []
    for case, runs in untimed.items():
        behind = shortfall(mean_served(runs), mean_served(timed[case]))
        slowest = max(run.seconds for run in runs)
        rows.append(row(case, runs) | {"slowest": seconds(slowest), "below timed": percent(behind)})
    yield f"At default settings, {bench.conditions(seeds)}:"
    yield table(rows)
    yield from by_group(untimed)
    yield from records.passed(untimed, "default settings")


def gaps(case: Case, runs: list[Run]) -> list[float]:
    return [shortfall(run.served, case.reference) for run in runs] if case.reference else []


def row(case: Case, runs: list[Run]) -> dict[str, str]:
    below = gaps(case, runs)
    return {
        "case": case.name,
        "reference": number(case.reference),
        "best": number(max(run.served for run in runs)),
        "mean": number(mean_served(runs)),
        "mean gap": percent(fmean(below) if below else None),
        "worst gap": percent(max(below, default=None)),
        "at reference": hits(runs, case.reference),
        "reported gap": percent(fmean(run.gap for run in runs), 2),
        "seconds": seconds(mean_seconds(runs)),
    }


def by_group(results: Results) -> Iterator[str]:
    for group in dict.fromkeys(case.group for case in results):
        members = {case: runs for case, runs in results.items() if case.group == group}
        if below := [gap for case, runs in members.items() for gap in gaps(case, runs)]:
            reported = max(run.gap for runs in members.values() for run in runs)
            yield (
                f"`{group}`: mean gap to the reference {percent(fmean(below))}, worst run "
                f"{percent(max(below))}; largest reported gap {percent(reported, 2)}."
            )
