"""How closely the whole process keeps to --time-limit."""

from collections.abc import Iterator

from benches.bench import Bench, time_limit
from benches.tables import percent, seconds, table

# Short limits are the hard ones, because reading and writing weigh more in them.
SHARES_OF_LIMIT = (0.1, 0.3, 1.0)


def run(bench: Bench) -> Iterator[str]:
    seeds = bench.seeds(1)
    rows = []
    for case in bench.cases(["bronx_80", "brooklyn_50_cap", "towns_tenth"]):
        for limit in (share * bench.options.time_limit for share in SHARES_OF_LIMIT):
            runs = bench.solve([case], seeds, *time_limit(limit))[case]
            slowest = max(runs, key=lambda run: run.seconds)
            rows.append(
                {
                    "case": case.name,
                    "limit, s": f"{limit:g}",
                    "whole process, s": seconds(slowest.seconds),
                    "of which before the search": seconds(slowest.reading_seconds),
                    "over the limit": percent(slowest.seconds / limit - 1, 1),
                    "reported gap": percent(slowest.gap, 2),
                    "status": slowest.status,
                }
            )
    yield f"The slowest run under each time limit, {bench.conditions(seeds)}:"
    yield table(rows)
