"""How far a plan's travel is from the least that its sites and served points allow."""

from collections.abc import Iterator
from statistics import fmean

from benches import instance
from benches.bench import Bench
from benches.peers.transport import least_travel
from benches.plans import Plan
from benches.tables import number, percent, table


def run(bench: Bench) -> Iterator[str]:
    # Without a capacity each point goes to its nearest site, which is the optimum.
    cases, seeds = bench.cases(["mixed", "san-francisco_*_cap", "brooklyn_*_cap"]), bench.seeds(1)
    rows = []
    for case, runs in bench.timed(cases, seeds).items():
        points = instance.load(case)
        plans = [Plan.load(run.plan_file) for run in runs]
        ours = fmean(plan.travel(points) / plan.served(points) for plan in plans)
        least = fmean(least_travel(plan, case, points) / plan.served(points) for plan in plans)
        rows.append(
            {
                "case": case.name,
                "mean distance": number(ours, 1),
                "transport LP": number(least, 1),
                "above the LP": percent(ours / least - 1, 2),
            }
        )
    yield (
        f"Demand-weighted travel after {bench.options.time_limit:g} s, {bench.conditions(seeds)}. "
        "The LP keeps the plan's sites and served points, but may split a point:"
    )
    yield table(rows)
