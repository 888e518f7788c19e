"""Fails unless default settings give the known values of the paper and wait rows."""

import math
from collections.abc import Iterator

from benches import BenchError
from benches.bench import Bench
from benches.cases import Case
from benches.jobs import Run

# A best-known value may be missed by one seed in ten, so those rows get a few tries.
TRIES_AT_BEST_KNOWN = 3


def run(bench: Bench) -> Iterator[str]:
    cases = bench.cases(["paper", "wait"])
    failures = 0
    for case, runs in bench.solve(cases, bench.seeds(1)).items():
        if not case.proven:
            while len(runs) < TRIES_AT_BEST_KNOWN and runs[-1].served < case.target():
                seed = len(runs) + 1
                runs += bench.solve([case], range(seed, seed + 1))[case]
            runs = [max(runs, key=lambda run: run.served)]
        faults = [fault for run in runs for fault in faults_of(run, case)]
        failures += bool(faults)
        yield from (f"{case.name}: {fault}" for fault in faults)
    yield f"cases: {len(cases) - failures} passed, {failures} failed"
    if failures:
        raise BenchError("not every case gave its known values")


def faults_of(run: Run, case: Case) -> Iterator[str]:
    if run.served < case.target():
        yield f"seed {run.seed} serves {run.served:.0f}, not {case.target():.0f}"
    elif case.is_full_at_reference() and run.status != "optimal":
        yield f"seed {run.seed} fills every facility but is not called optimal"
    if case.capacity is not None and math.floor(run.capacity or 0) != case.capacity:
        yield f"the standard gives a capacity of {run.capacity}, not {case.capacity:.0f}"
