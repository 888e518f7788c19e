"""A few rows of each regime, in about a minute."""

from collections.abc import Iterator
from dataclasses import replace

from benches.bench import Bench
from benches.suites import cities, paper

PAPER_ROWS = ["30_5_0_0_95", "30_4_1_42_85", "324_10_0_0_85", "818_10_0_0_95"]
CITY_ROWS = ["manhattan_70", "bronx_80", "mixed"]
SEEDS = 3
SECONDS = 2.0


def run(bench: Bench) -> Iterator[str]:
    options = replace(
        bench.options,
        seeds=bench.options.seeds or SEEDS,
        untimed_seeds=0,
        time_limit=min(bench.options.time_limit, SECONDS),
        peer_limit=bench.options.peer_limit or SECONDS,
    )
    yield from paper.run(Bench(replace(options, cases=PAPER_ROWS), bench.ledger))
    yield from cities.run(Bench(replace(options, cases=CITY_ROWS), bench.ledger))
