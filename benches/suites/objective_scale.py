"""Time and peak memory with no radius, on a generated city and on a tenth of it."""

import json
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benches import ENGINE, OUTPUT, generators, process
from benches.bench import Bench
from benches.tables import number, percent, seconds, table

POINTS = 100_000
FACILITIES = 100


def run(bench: Bench) -> Iterator[str]:
    rows, most = [], round(POINTS * bench.options.size)
    for objective in ("travel", "farthest"):
        times = []
        for points in (most // 10, most):
            file = generators.layer(f"city-{points}", partial(generators.city, points=points))
            command = [str(ENGINE), "solve", str(file), "--demand-field", "population"]
            command += ["--objective", objective, "-p", str(FACILITIES)]
            with tempfile.TemporaryDirectory(prefix="plan-", dir=OUTPUT) as folder:
                finished = process.measure([*command, "--out", folder], with_memory=True)
                summary = json.loads(Path(folder, "summary.json").read_text(encoding="utf-8"))
            times.append(finished.seconds)
            rows.append(
                {
                    "objective": objective,
                    "points": number(points),
                    "reported gap": percent(summary["objective_gap"], 2),
                    "seconds": seconds(finished.seconds),
                    "times the tenth's": number(times[-1] / times[0], 1),
                    "peak MB": number(finished.peak_mb),
                }
            )
    yield f"Default settings, p = {FACILITIES}, no radius:"
    yield table(rows)
