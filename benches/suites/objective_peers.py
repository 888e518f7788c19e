"""How much sooner the values of FasterPAM and the optima of spopt are reached."""

from collections.abc import Iterator
from dataclasses import replace

from benches.bench import Bench, time_limit
from benches.objectives import cases, engine
from benches.objectives.cases import TravelCase
from benches.peers import fasterpam, spopt_trips
from benches.tables import NONE, number, seconds, table

FASTERPAM_CASES = ["fl1400-median-[15]00", "pcb3038-median-[15]00"]
# The points of these cases, with no capacity: spopt finishes no larger p-centre in minutes.
SPOPT_CASES = [("sjc2", "travel"), ("sjc4a", "travel"), ("sjc1", "farthest")]
SPOPT_LIMIT = 300.0
LIMITS = [0.02, 0.03, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10]


def run(bench: Bench) -> Iterator[str]:
    seeds, limit, rows = bench.seeds(3), bench.options.time_limit, []
    for case in cases.chosen(bench.options, FASTERPAM_CASES):
        rows.append(row(case, "FasterPAM", fasterpam.best_value(case, limit), limit, seeds))
    for name, objective in SPOPT_CASES:
        for listed in cases.chosen(replace(bench.options, cases=None), [name]):
            case = replace(listed, objective=objective, capacity=None, reference=None)
            found = spopt_trips.optimum(case, bench.options.peer_limit or SPOPT_LIMIT)
            unfinished = {"case": f"{name}, {objective}", "peer": "spopt: not finished"}
            rows.append(row(case, "spopt", *found, seeds) if found else unfinished)
    yield (
        "hivesite's time is that of its slowest whole process, at the shortest `--time-limit` with "
        f"which every seed reaches the peer's value; {bench.conditions(seeds)}:"
    )
    yield table(rows)


def row(case: TravelCase, peer: str, value: float, taken: float, seeds: range) -> dict[str, str]:
    ours = time_to_reach(case, value, seeds)
    return {
        "case": f"{case.file.stem}, {case.objective}, p = {case.facilities}",
        "peer": peer,
        "its value": number(value, 2),
        "its seconds": seconds(taken),
        "hivesite seconds": seconds(ours),
        "times sooner": number(taken / ours) if ours else NONE,
    }


def time_to_reach(case: TravelCase, value: float, seeds: range) -> float | None:
    for limit in LIMITS:
        times = []
        for seed in seeds:
            scored = engine.solve(case, *time_limit(limit), "--seed", str(seed))
            if scored.value > value * (1 + 1e-9):
                break
            times.append(scored.seconds)
        else:
            return max(times)
    return None
