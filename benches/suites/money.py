"""Plans for a budget or a number of servers, against HiGHS on the plain integer program."""

import math
from collections.abc import Iterator
from dataclasses import replace

from benches.bench import Bench, time_limit
from benches.jobs import Run
from benches.money import cases
from benches.money.cases import MoneyCase
from benches.money.engine import SolveMoney
from benches.peers.highs_money import HighsMoney
from benches.tables import NONE, hits, mean_seconds, mean_served, number, percent, seconds, table

HIGHS_LIMIT = 60.0
NEAR_ENOUGH = 0.001


def run(bench: Bench) -> Iterator[str]:
    seeds, limit = bench.seeds(3), bench.options.peer_limit or HIGHS_LIMIT
    peers = [HighsMoney(case, limit) for case in cases.chosen(bench.options)]
    values, times = [], []
    for peer, theirs in zip(peers, bench.ledger.run(peers, bench.options.jobs), strict=True):
        # With HiGHS's plan as the reference, a bound below it fails the run.
        case = replace(peer.case, reference=theirs.served)
        values.append(value_row(case, theirs, solve(bench, case, seeds)))
        goal = max(1, math.ceil(theirs.served * (1 - NEAR_ENOUGH)))
        stop = ("--stop-at", str(goal), *time_limit(bench.options.time_limit))
        times.append(time_row(case, goal, theirs, solve(bench, case, seeds, *stop)))
    yield (
        f"Demand served at default settings, {bench.conditions(seeds)}, against "
        f"{peers[0].build()} on one core for at most {limit:g} s:"
    )
    yield table(values)
    yield (
        f"Seconds until within {NEAR_ENOUGH:.1%} of HiGHS's value: hivesite's whole process with "
        "`--stop-at`, against HiGHS's whole run, and against the moment when it first came so near:"
    )
    yield table(times)


def solve(bench: Bench, case: MoneyCase, seeds: range, *settings: str) -> list[Run]:
    jobs = [SolveMoney(case, seed, bench.threads, settings) for seed in seeds]
    return bench.ledger.run(jobs, bench.options.jobs)


def value_row(case: MoneyCase, theirs: Run, ours: list[Run]) -> dict[str, str]:
    worst = min(run.served for run in ours)
    return {
        "case": case.name,
        "HiGHS": f"{number(theirs.served)} ({theirs.status})",
        "its bound": number(theirs.bound),
        "hivesite, mean": number(mean_served(ours)),
        "worst": number(worst),
        "worst above HiGHS": percent(worst / theirs.served - 1 if theirs.served else None),
        "reported gap": percent(max(run.gap for run in ours), 2),
        "seconds": seconds(mean_seconds(ours)),
    }


def time_row(case: MoneyCase, goal: int, theirs: Run, ours: list[Run]) -> dict[str, str]:
    first = next((at for at, served, _ in theirs.trace if served >= goal), None)
    taken = mean_seconds(ours) if all(run.served >= goal for run in ours) else None
    return {
        "case": case.name,
        "seeds that get there": hits(ours, goal),
        "hivesite": seconds(taken),
        "HiGHS's run": seconds(theirs.seconds),
        "times sooner": number(theirs.seconds / taken, 1) if taken else NONE,
        "HiGHS first so near": seconds(first),
        "times sooner than that": number(first / taken, 1) if taken and first else NONE,
    }
