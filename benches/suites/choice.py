"""Plans for people who go to the nearest facility, beside plans that send them."""

from collections.abc import Iterator
from dataclasses import replace

from benches import BenchError, generators, instance, nearest
from benches.bench import Bench
from benches.cases import Case, sacramento
from benches.jobs import Run
from benches.plans import Plan
from benches.queues import Town
from benches.tables import mean_seconds, mean_served, number, percent, seconds, table

CITIES = ["manhattan_50_cap", "bronx_50_cap"]
LARGE = ["towns_tenth", "wide_cap"]

CLINICS = replace(
    sacramento("sacramento", facilities=25, radius=4000),
    capacity=59_371,
    standard=(
        *("--service-rate", "4/h", "--request-rate", "0.0005/day"),
        *("--max-wait", "50min", "--probability", "90%"),
    ),
)
TOWN = Town(request_rate=0.0005 / 24, service_rate=4, max_wait=50 / 60)
PROBABILITY = 0.9
REQUESTS = 5_000_000
# A clinic that just meets the standard falls this many errors short once in several thousand.
ERRORS = 4


def run(bench: Bench) -> Iterator[str]:
    wants_clinics = CLINICS.name in (bench.options.cases or [CLINICS.name])
    only_clinics = bench.options.cases == [CLINICS.name]
    cases = [] if only_clinics else bench.cases([*CITIES, *LARGE])
    if listed := [case for case in cases if case.group != generators.GROUP]:
        yield from cities(bench, listed)
    if wants_clinics:
        yield from simulation(bench)
    if generated := [case for case in cases if case.group == generators.GROUP]:
        yield from large(bench, generated)


def choosing(case: Case) -> Case:
    """The reference is that of assigned demand, which choice may put out of reach."""
    return replace(case, nearest=True, reference=None)


def trips_of(run: Run, case: Case) -> Plan:
    return nearest.chosen(Plan.load(run.plan_file).sites, case, instance.load(case))


def served_by_choice(run: Run, case: Case) -> float:
    points = instance.load(case)
    return nearest.within_capacity(trips_of(run, case), case, points).served(points)


def cities(bench: Bench, cases: list[Case]) -> Iterator[str]:
    seeds, rows = bench.seeds(3), []
    for case in cases:
        [assigned] = bench.timed([case], range(1, 2))[case]
        [runs] = bench.timed([choosing(case)], seeds).values()
        rows.append(
            {
                "case": case.name,
                "assigned plan": number(assigned.served),
                "the same, if people choose": number(served_by_choice(assigned, case)),
                "`nearest`, worst": number(min(run.served for run in runs)),
                "mean": number(mean_served(runs)),
                "best": number(max(run.served for run in runs)),
                "reported gap": percent(max(run.gap for run in runs), 2),
            }
        )
    yield (
        f"Demand served within capacity, with `--time-limit {bench.options.time_limit:g}s`, "
        f"{bench.conditions(seeds)}:"
    )
    yield table(rows)


def simulation(bench: Bench) -> Iterator[str]:
    points, rows = instance.load(CLINICS), []
    for name, case in [("assigned", CLINICS), ("`nearest`", choosing(CLINICS))]:
        [run] = bench.solve([case], range(1, 2))[case]
        trips = trips_of(run, case)
        overloaded = set(nearest.overloaded(trips, case, points).tolist())
        observed = TOWN.play(trips, points, REQUESTS, seed=1)
        short = {
            site for site, it in observed.items() if PROBABILITY - it.in_time > ERRORS * it.error
        }
        others = [it for site, it in observed.items() if site not in overloaded]
        worst = min(others, key=lambda it: it.in_time)
        if short - overloaded:
            raise BenchError(f"a clinic within capacity ends {worst.in_time:.2%} of visits in time")
        rows.append(
            {
                "plan": name,
                "served within capacity": number(served_by_choice(run, case)),
                "clinics overloaded": number(len(overloaded)),
                "that miss the standard": number(len(short)),
                "visits in time, worst clinic": percent(
                    min(it.in_time for it in observed.values()), 2
                ),
                "worst not overloaded": f"{percent(worst.in_time, 2)} ± {percent(worst.error, 2)}",
            }
        )
    yield (
        f"The README's 25 clinics, where {PROBABILITY:.0%} of visits should end in time: "
        f"{number(REQUESTS)} simulated requests, each at the nearest clinic in range. A clinic "
        f"misses the standard if it falls {ERRORS} standard errors short:"
    )
    yield table(rows)


def large(bench: Bench, cases: list[Case]) -> Iterator[str]:
    seeds, rows = range(1, 2), []
    for case in cases:
        sent, free = bench.solve([case, choosing(case)], seeds, with_memory=True).values()
        sent_mb, free_mb = (runs[0].peak_mb or 0 for runs in (sent, free))
        rows.append(
            {
                "case": case.name,
                "points": number(len(instance.load(case).demand)),
                "assigned: served": number(mean_served(sent)),
                "if people choose": number(served_by_choice(sent[0], case)),
                "seconds": seconds(mean_seconds(sent)),
                "peak MB": number(sent_mb),
                "`nearest`: served": number(mean_served(free)),
                "times the time": number(mean_seconds(free) / mean_seconds(sent), 2),
                "times the memory": number(free_mb / sent_mb, 2),
            }
        )
    yield f"From file to files at default settings, {bench.conditions(seeds)}:"
    yield table(rows)
