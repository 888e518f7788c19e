"""The README's case with the Linux program, and with the Windows program under Wine.

`make bench-windows` builds both and starts Wine.
"""

import json
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benches import ENGINE, OUTPUT, ROOT, BenchError, process
from benches.bench import Bench, plural
from benches.tables import number, seconds, table

CASE = [
    *("solve", "samples/sacramento-tracts.geojson", "--demand-field", "TOT_POP"),
    *("-p", "25", "-r", "4km", "--service-rate", "4/h", "--request-rate", "0.0005/day"),
    *("--max-wait", "50min", "--probability", "90%"),
]
REPEATS = 5
MOST_TIMES_AS_LONG = 1.3


def solve(program: list[str], seed: int) -> tuple[float, float]:
    """The demand served, and the seconds from the start of the process to its exit."""
    with tempfile.TemporaryDirectory(dir=OUTPUT) as folder:
        command = [*program, *CASE, "--seed", str(seed), "--out", os.path.relpath(folder, ROOT)]
        finished = process.measure(command, with_memory=False)
        summary = json.loads(Path(folder, "summary.json").read_bytes())
    return summary["served_demand"], finished.seconds


def run(bench: Bench) -> Iterator[str]:
    if "HIVESITE_UNDER_WINE" not in os.environ:
        raise BenchError("run this suite with `make bench-windows`")
    programs = [str(ENGINE)], ["wine", os.environ["HIVESITE_UNDER_WINE"]]
    seeds = bench.seeds(3)
    rows, ratios, differing = [], [], []
    for seed in seeds:
        # In turns: the machine's speed drifts.
        runs = [solve(program, seed) for _ in range(REPEATS) for program in programs]
        linux, wine = (median(time for _, time in runs[side::2]) for side in (0, 1))
        ratios.append(wine / linux)
        if len({served for served, _ in runs}) > 1:
            differing.append(str(seed))
        rows.append(
            {
                "seed": str(seed),
                "Linux, served": number(runs[0][0]),
                "Wine, served": number(runs[1][0]),
                "Linux, s": seconds(linux),
                "Wine, s": seconds(wine),
                "times as long": number(ratios[-1], 2),
            }
        )
    yield f"The whole process, median of {REPEATS} runs in turns, {plural(len(seeds), 'seed')}:"
    yield table(rows)
    if differing:
        raise BenchError(f"the served demand differs with seed {', '.join(differing)}")
    if median(ratios) > MOST_TIMES_AS_LONG:
        raise BenchError(f"Wine takes more than {MOST_TIMES_AS_LONG} times as long")
