"""Time and peak memory of a plan on a generated network of 5 million edges, and on a tenth."""

import json
import shutil
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benches import ENGINE, OUTPUT, process, street_grid
from benches.bench import Bench
from benches.tables import number, percent, seconds, table

EDGES, POINTS, CANDIDATES, FACILITIES = 5_000_000, 200_000, 20_000, 1_000
TRAVEL = ["--mode", "walk", "-r", "30min"]
ROAD_FILES = ["roads.osm.pbf", "roads.geojson"]


def run(bench: Bench) -> Iterator[str]:
    sizes = [bench.options.size / 10, bench.options.size]
    folders = [generate(size) for size in sizes]
    rows, ratios = [], []
    for roads in ROAD_FILES:
        times = []
        for size, folder in zip(sizes, folders, strict=True):
            time, row = plan(folder, roads, size)
            times.append(time)
            rows.append(row)
        ratios.append(f"{times[1] / times[0]:.1f} times as long from {roads}")
    yield f"`solve {' '.join(TRAVEL)}` on a generated grid of streets, from files to files:"
    yield table(rows)
    yield f"Ten times the job takes {', and '.join(ratios)}."


def generate(size: float) -> Path:
    """Made once, and kept."""
    folder = OUTPUT / f"streets-{size:g}"
    if not folder.is_dir():
        draft, rng = folder.with_name("streets-draft"), np.random.default_rng(1)
        draft.mkdir(exist_ok=True)
        streets = street_grid.grid(round(EDGES * size), rng)
        street_grid.write_pbf(draft / "roads.osm.pbf", streets)
        street_grid.write_geojson(draft / "roads.geojson", streets)
        street_grid.write_places(draft / "people.csv", round(POINTS * size), streets, rng)
        street_grid.write_places(draft / "candidates.csv", round(CANDIDATES * size), streets, rng)
        draft.rename(folder)
    return folder


def plan(folder: Path, roads: str, size: float) -> tuple[float, dict[str, str]]:
    out, facilities = folder / "plan", max(1, round(FACILITIES * size))
    command = [str(ENGINE), "solve", str(folder / "people.csv"), "--demand-field", "population"]
    command += ["--candidates", str(folder / "candidates.csv"), "--roads", str(folder / roads)]
    command += [*TRAVEL, "-p", str(facilities), "--progress", "json", "--out", str(out)]
    finished = process.measure(command, with_memory=True)
    summary = json.loads((out / "summary.json").read_text(encoding="utf-8"))
    shutil.rmtree(out)
    events = [json.loads(line) for line in finished.stderr.splitlines()]
    planning = [event["seconds"] for event in events if event.get("stage") == "searching"]
    return finished.seconds, {
        "roads": roads,
        "edges": number(round(EDGES * size)),
        "points": number(round(POINTS * size)),
        "candidates": number(round(CANDIDATES * size)),
        "facilities": number(facilities),
        "reported gap": percent(summary["gap"], 2),
        "seconds before the search": seconds(planning[0] if planning else None),
        "seconds": seconds(finished.seconds),
        "peak MB": number(finished.peak_mb),
    }
