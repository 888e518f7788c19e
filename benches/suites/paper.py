"""The paper's cases: both colonies beside its figures, and the race with HiGHS."""

from collections.abc import Iterator
from statistics import fmean, geometric_mean, stdev

from benches import instance, records
from benches.bench import Bench, Results
from benches.cases import Case
from benches.jobs import Run
from benches.peers.highs import Highs
from benches.tables import (
    hits,
    mean_seconds,
    mean_served,
    number,
    percent,
    proofs,
    seconds,
    shortfall,
    table,
)

HIGHS_LIMIT = 30.0
# Times to the reference vary little beside their ratio to HiGHS's, so a few seeds are enough.
RACE_SEEDS = 5
# Below this many points, starting a process takes longer than solving.
RACE_POINTS = 100


def run(bench: Bench) -> Iterator[str]:
    cases, seeds, solvers = bench.cases(["paper", "wait"]), bench.seeds(30), bench.options.solvers
    if "tuned" in solvers:
        results = bench.solve(cases, seeds)
        yield f"`tuned` at default settings, {bench.conditions(seeds)}:"
        yield from tuned(results)
        yield from records.passed(results, "default settings")
    if "classic" in solvers:
        results = bench.solve(cases, seeds, "--algorithm", "classic")
        yield f"`classic`, {bench.conditions(seeds)}:"
        yield from classic(results)
    if "highs" in solvers:
        yield from race(bench, cases, seeds[:RACE_SEEDS])


def spread(case: Case, runs: list[Run]) -> dict[str, str]:
    served = [run.served for run in runs]
    return {
        "case": case.name,
        "reference": number(case.reference) + ("" if case.proven else "†"),
        "best": number(max(served)),
        "mean": number(fmean(served), 1),
        "sd": number(stdev(served) if len(served) > 1 else None, 1),
        "at reference": hits(runs, case.reference),
        "seconds": seconds(mean_seconds(runs)),
    }


def tuned(results: Results) -> Iterator[str]:
    yield table(
        [
            spread(case, runs)
            | {
                "slowest": seconds(max(run.seconds for run in runs)),
                "`optimal`": proofs(runs),
                "paper's best": number(case.published.best if case.published else None),
            }
            for case, runs in results.items()
        ]
    )
    always = sum(min(x.served for x in runs) >= case.target() for case, runs in results.items())
    yield f"† best known. Every seed reaches the reference on {always} of {len(results)} rows."
    full = [case for case in results if case.is_full_at_reference() and is_large(case)]
    if runs := [run for case in full for run in results[case]]:
        yield (
            f"On the {len(full)} larger rows whose reference is p × capacity, {proofs(runs)} runs "
            f"end as `optimal`, the slowest in {seconds(max(run.seconds for run in runs))} s."
        )


def classic(results: Results) -> Iterator[str]:
    rows, behind = [], {}
    for case, runs in results.items():
        paper = case.published
        if paper:
            behind[case.name] = shortfall(mean_served(runs), paper.mean)
        beside = {
            "paper's best": number(paper.best if paper else None),
            "paper's mean": number(paper.mean if paper else None, 1),
            "paper's seconds": seconds(paper.seconds if paper else None),
            "below paper's mean": percent(behind.get(case.name), 2),
        }
        rows.append(spread(case, runs) | beside)
    yield table(rows)
    if behind:
        worst = max(behind, key=behind.__getitem__)
        yield f"The mean is furthest below the paper's on {worst}: {percent(behind[worst], 2)}."


def race(bench: Bench, cases: list[Case], seeds: range) -> Iterator[str]:
    limit = bench.options.peer_limit or HIGHS_LIMIT
    peers = [Highs(case, limit, bench.threads) for case in cases]
    rows, ratios = [], []
    for case, highs in zip(cases, bench.ledger.run(peers, bench.options.jobs), strict=True):
        runs = bench.to_reference(case, seeds)
        ours = fmean(
            x.seconds if x.served >= case.target() else max(x.seconds, limit) for x in runs
        )
        if is_large(case):
            ratios.append(highs.seconds / ours)
        rows.append(
            {
                "case": case.name,
                "reference": number(case.reference),
                "HiGHS serves": number(highs.served),
                "HiGHS seconds": seconds(highs.seconds) + "*" * (highs.status == "capped"),
                "`tuned` at reference": hits(runs, case.reference),
                "`tuned` seconds": seconds(ours),
                "ratio": number(highs.seconds / ours, 1),
            }
        )
    yield (
        f"Time to the reference, {bench.conditions(seeds)}. `tuned` is timed as a whole process "
        f"with `--stop-at`, HiGHS ({peers[0].build()}) once, from the start of its solve. "
        f"A run that falls short (*) counts as {limit:g} s:"
    )
    yield table(rows)
    if ratios:
        ratio = number(geometric_mean(ratios))
        yield f"Geometric mean of the ratio over the {len(ratios)} larger rows: {ratio}."


def is_large(case: Case) -> bool:
    return len(instance.load(case).demand) >= RACE_POINTS
