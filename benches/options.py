"""The benchmark's command line."""

import argparse
from dataclasses import dataclass
from pathlib import Path

from benches import ROOT

SOLVERS = ("tuned", "classic", "highs")

MEASUREMENTS = {
    "paper": "paper and wait rows beside the paper's figures and HiGHS; 30 seeds",
    "cities": "coverage, mixed and extra rows, timed and at default settings; 5 seeds",
    "records": "how often the published coverage records are reached; 5 seeds",
    "curve": "a plot of gap against time; 4 rows, 5 seeds",
    "travel": "travel against the transport LP's optimum; rows with a capacity, 1 seed",
    "ablation": "the colony less one of its parts; 4 rows, 3 seeds",
    "threads": "two threads against one at default settings; 4 rows, 1 seed",
    "time-limit": "how closely --time-limit holds; 3 rows, 1 seed",
    "proofs": "time to a proof against HiGHS alone and spopt; 5 cases, 3 seeds",
    "spopt": "time to the optimum against spopt's MCLP; manhattan_50, 5 seeds",
    "scale": "time and peak memory on the generated cases; 1 seed",
    "objectives": "least travel and worst trip against the published values; 1 seed",
    "objective-peers": "time to the values of FasterPAM and spopt; 3 seeds",
    "objective-scale": "time and peak memory with no radius, on 100,000 points",
    "choice": "people go to the nearest: two cities, simulated queues, 100,000 points; 3 seeds",
    "money": "budgets and servers against HiGHS; 5 cases, 3 seeds",
    "load": "reading a million points from each format; needs GDAL; 5 runs",
    "road-accuracy": "trips along roads against OSRM, Valhalla and QGIS",
    "road-peers": "time from roads to trips, against pyrosm and QGIS; 5 runs",
    "road-scale": "time and peak memory on a generated network of 5 million edges",
}
SUITES = {
    "quick": "a few rows of paper and cities, for daily use",
    "check": "fails unless the paper and wait rows reach their references",
    **MEASUREMENTS,
    "wine": "the README's case under Wine beside Linux; run it with `make bench-windows`",
    "baseline": "coverage beside the build that --baseline names; 1 seed",
    "all": "paper to road-scale, in this order; takes hours",
}

NOTES = """
Within one command, a run that several suites need is made once. Every run is appended to
target/bench/rows.jsonl when it ends, and each suite's tables go to target/bench/SUITE.md.
"""


@dataclass(frozen=True)
class Options:
    """What the user chose. None leaves the choice to each suite."""

    data: Path
    table: Path | None
    cases: list[str] | None
    seeds: int | None
    untimed_seeds: int | None
    time_limit: float
    peer_limit: float | None
    solvers: list[str]
    jobs: int
    size: float
    reuse: bool
    baseline: Path | None


def parse_arguments() -> tuple[list[str], Options]:
    listing = "\n".join(f"  {name:<17}{text}" for name, text in SUITES.items())
    parser = argparse.ArgumentParser(
        prog="python -m benches",
        epilog=f"suites:\n{listing}\n{NOTES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("suites", nargs="+", choices=SUITES, metavar="SUITE")
    add("--data", type=Path, default=ROOT.parent / "shared/data", help="default: ../shared/data")
    add("--table", type=Path, help="the case table; default: cases.csv in the data folder")
    add("--cases", type=words, help="names or groups, with commas and wildcards: mixed,324_*")
    add("--seeds", type=count, help="run seeds 1 to this")
    add("--untimed-seeds", type=int, help="cities: seeds at default settings, if not --seeds")
    add("--time-limit", type=float, default=10.0, help="seconds for a timed run; default: 10")
    add("--peer-limit", type=float, help="a peer's seconds; HiGHS 30 (money 60), spopt 300")
    add("--solvers", type=words, default=list(SOLVERS), help="paper: any of " + ",".join(SOLVERS))
    add("--jobs", type=count, default=1, help="runs at once; above 1, each gets one thread")
    add("--size", type=float, default=1.0, help="shrinks the generated cases by this factor")
    add("--baseline", type=Path, help="an earlier build of the program, for baseline and load")
    add("--reuse", action="store_true", help="take saved runs of the same build, and of peers")
    chosen = vars(parser.parse_args())
    if not set(chosen["solvers"]) <= set(SOLVERS):
        parser.error("--solvers takes any of " + ",".join(SOLVERS))
    suites = chosen.pop("suites")
    return list(MEASUREMENTS) if "all" in suites else suites, Options(**chosen)


def words(text: str) -> list[str]:
    return text.split(",")


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)
