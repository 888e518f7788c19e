"""A plot of gap against time, from the program's own progress lines."""

from collections.abc import Iterator

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter

from benches import OUTPUT, ROOT, BenchError
from benches.bench import Bench
from benches.cases import HARD_ROWS
from benches.instance import Floats
from benches.jobs import Run

PLOT = OUTPUT / "gap-against-time.svg"
# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"]
# The gap axes are logarithmic above this many per cent and linear below, so that zero shows.
LINEAR_BELOW = 0.1


def run(bench: Bench) -> Iterator[str]:
    seeds = bench.seeds(5)
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    to_reference, to_bound = figure.subplots(1, 2, sharex=True)
    for place, (case, runs) in enumerate(bench.timed(bench.cases(HARD_ROWS), seeds).items()):
        if not all(run.trace for run in runs):
            raise BenchError(f"a run of {case.name} reported no progress")
        first = max(run.trace[0][0] for run in runs)
        times = np.geomspace(first, max(run.seconds for run in runs), 80)
        served, bound = np.mean([state_at(times, run) for run in runs], axis=0)
        style = {"color": COLOURS[place % len(COLOURS)], "drawstyle": "steps-post"}
        if case.reference:
            to_reference.plot(times, 100 * (1 - served / case.reference), **style)
        to_bound.plot(times, 100 * (1 - served / bound), label=case.name, **style)

    for axes, title in [(to_reference, "Below the reference"), (to_bound, "Below the run's bound")]:
        axes.set(title=title, xlabel="seconds since the process started", xscale="log")
        axes.set_yscale("symlog", linthresh=LINEAR_BELOW, subs=[2, 5])
        axes.axhline(0, color="0.4", linewidth=0.8)
        axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
        axes.xaxis.set_minor_formatter("")
        axes.yaxis.set_major_formatter(FormatStrFormatter("%g%%"))
        axes.yaxis.set_minor_formatter(FormatStrFormatter("%g%%"))
        axes.grid(which="both", color="0.92")
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right center", frameon=False)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "hivesite"}):
        figure.savefig(PLOT, metadata=dict.fromkeys(["Creator", "Date", "Format", "Type"]))
    yield f"Gap against time, mean of {bench.conditions(seeds)}: {PLOT.relative_to(ROOT)}"


def state_at(times: Floats, run: Run) -> Floats:
    """Two rows: the demand served and the bound, as last reported before each time."""
    trace = np.array([*run.trace, [run.seconds, run.served, run.bound]], dtype=np.float64)
    latest = np.maximum(np.searchsorted(trace[:, 0], times, side="right") - 1, 0)
    return trace[latest, 1:].T
