"""Reading a million points from each format, beside GeoJSON and beside an earlier build."""

import json
import math
import shlex
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import numpy as np

from benches import ENGINE, OUTPUT, BenchError, generators
from benches.bench import Bench, plural
from benches.tables import number, seconds, table

POINTS = 1_000_000
# The points are the populated half of a grid of 3 arc seconds, as WorldPop's are.
CELL = 1 / 1200
WEST, SOUTH = 30.0, -2.0
# Only adjacent cells are in range, so that little time passes between reading and searching.
QUESTION = ("-p", "1", "-r", "100m", "--threads", "1", "--progress", "json")


def run(bench: Bench) -> Iterator[str]:
    points = max(1, round(POINTS * bench.options.size))
    files = generate(points)
    runs = {name: (ENGINE, file) for name, file in files.items()}
    if bench.baseline is not None:
        runs["GeoJSON, baseline build"] = (bench.baseline, files["GeoJSON"])
    rounds = len(bench.seeds(5))
    # In turns, because the machine's speed drifts.
    times = np.array([[seconds_to_search(*run) for run in runs.values()] for _ in range(rounds)])
    medians = [median(column) for column in times.T]
    yield (
        f"From the start of the process to the start of the search on {points:,} points, the "
        f"median of {plural(rounds, 'run')} on one thread:"
    )
    yield table(
        [
            {
                "format": name,
                "MB": number(sum(part.stat().st_size for part in parts(file)) / 1e6),
                "seconds": seconds(time),
                "of GeoJSON's": number(time / medians[0], 2),
            }
            for (name, (_, file)), time in zip(runs.items(), medians, strict=True)
        ]
    )


def parts(file: Path) -> list[Path]:
    return list(file.parent.iterdir())


def seconds_to_search(engine: Path, file: Path) -> float:
    field = "band_1" if file.suffix == ".tif" else "population"
    command = [str(engine), "solve", str(file), "--demand-field", field, *QUESTION]
    said = []
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, encoding="utf-8"
    ) as process:
        for line in process.stderr or ():
            said.append(line)
            event = json.loads(line)
            if event.get("stage") in ("searching", "writing"):
                process.kill()
                return float(event["seconds"])
    raise BenchError(f"no search began in {shlex.join(command)}\n{''.join(said)}")


def generate(points: int) -> dict[str, Path]:
    """The same points in each format, written by GDAL, each in a folder of its own."""
    folder = OUTPUT / f"load-{points}"
    suffixes = {
        "GeoJSON": "geojson",
        "GeoPackage": "gpkg",
        "Shapefile": "shp",
        "FlatGeobuf": "fgb",
        "GeoTIFF": "tif",
    }
    files = {name: folder / suffix / f"people.{suffix}" for name, suffix in suffixes.items()}
    done = folder / "done"
    if done.exists():
        return files
    shutil.rmtree(folder, ignore_errors=True)
    for file in files.values():
        file.parent.mkdir(parents=True)

    side = math.ceil(math.sqrt(2 * points))
    random = np.random.default_rng(1)
    grid = np.zeros((side, side))
    grid.flat[random.choice(grid.size, points, replace=False)] = random.integers(1, 500, points)
    rows, columns = grid.nonzero()
    degrees = np.column_stack([WEST + (columns + 0.5) * CELL, SOUTH + (side - rows - 0.5) * CELL])
    generators.write_points(files["GeoJSON"], degrees, grid[rows, columns])
    for name in ("GeoPackage", "Shapefile", "FlatGeobuf"):
        gdal("ogr2ogr", "-lco", "SPATIAL_INDEX=NO", files[name], files["GeoJSON"])

    text = folder / "people.asc"
    header = f"ncols {side}\nnrows {side}\nxllcorner {WEST}\nyllcorner {SOUTH}\ncellsize {CELL}"
    np.savetxt(text, grid, fmt="%d", header=header, comments="")
    options = "-a_srs EPSG:4326 -a_nodata 0 -ot Float32 -co COMPRESS=LZW -co TILED=YES"
    gdal("gdal_translate", *options.split(), text, files["GeoTIFF"])
    text.unlink()
    done.touch()
    return files


def gdal(program: str, *arguments: str | Path) -> None:
    if shutil.which(program) is None:
        raise BenchError(f"{program} is missing; install GDAL, which writes this suite's files")
    done = subprocess.run([program, *arguments], capture_output=True, encoding="utf-8")
    if done.returncode != 0:
        raise BenchError(f"{program} failed: {done.stderr}")
