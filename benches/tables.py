"""Markdown tables, and the figures that several suites put in them."""

from collections.abc import Sequence
from statistics import fmean

from benches.jobs import Run

NONE = "–"


def table(rows: Sequence[dict[str, str]]) -> str:
    """The first row's keys are the headings. The first column is text, the others figures."""
    headings = list(rows[0])
    lines = [headings, ["---"] + ["---:"] * (len(headings) - 1)]
    lines += [[row.get(heading, "") for heading in headings] for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def number(value: float | None, decimals: int = 0) -> str:
    return NONE if value is None else f"{value:z,.{decimals}f}"


def percent(share: float | None, decimals: int = 3) -> str:
    return NONE if share is None else f"{share:z.{decimals}%}"


def seconds(value: float | None) -> str:
    return NONE if value is None else number(value, 3 if value < 1 else 2 if value < 10 else 1)


def mean_served(runs: Sequence[Run]) -> float:
    return fmean(run.served for run in runs)


def mean_seconds(runs: Sequence[Run]) -> float:
    return fmean(run.seconds for run in runs)


def shortfall(served: float, reference: float) -> float:
    """The share by which `served` is below `reference`; negative when it is above."""
    return 1 - served / reference


def hits(runs: Sequence[Run], reference: float | None) -> str:
    if reference is None:
        return NONE
    return f"{sum(run.served >= reference for run in runs)}/{len(runs)}"


def proofs(runs: Sequence[Run]) -> str:
    return f"{sum(run.status == 'optimal' for run in runs)}/{len(runs)}"
