"""Hands HiGHS a linear or integer program whose variables lie between 0 and 1."""

import time
from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from benches.instance import Floats, Indices


def incidence(rows: Indices, row_count: int, values: Floats | float = 1.0) -> Any:
    """A sparse matrix whose k-th column holds `values[k]` in row `rows[k]`."""
    entries = (np.broadcast_to(values, len(rows)), (rows, np.arange(len(rows))))
    return sparse.coo_array(entries, shape=(row_count, len(rows)))


def minimise(costs: Floats, constraints: Sequence[tuple[Any, float, float]], whole: bool) -> Any:
    """A solver that is ready to run. Each constraint is (matrix, lower limit, upper limit)."""
    blocks, lower, upper = zip(*constraints, strict=True)
    heights = [block.shape[0] for block in blocks]
    matrix = sparse.vstack(blocks, format="csc")
    program = highspy.HighsLp()
    program.num_row_, program.num_col_ = matrix.shape
    program.col_cost_ = costs
    program.col_lower_, program.col_upper_ = np.zeros(len(costs)), np.ones(len(costs))
    program.row_lower_, program.row_upper_ = np.repeat(lower, heights), np.repeat(upper, heights)
    program.a_matrix_.start_ = matrix.indptr
    program.a_matrix_.index_ = matrix.indices
    program.a_matrix_.value_ = matrix.data
    if whole:
        program.integrality_ = [highspy.HighsVarType.kInteger] * len(costs)
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.passModel(program)
    return solver


def set_limits(solver: highspy.Highs, seconds: float, threads: int = 1) -> None:
    """It then stops at a proof, and at no gap short of one."""
    # The pool of threads outlives a solver, and refuses another size until it is reset.
    highspy.Highs.resetGlobalScheduler(True)
    solver.setOptionValue("threads", threads)
    solver.setOptionValue("time_limit", seconds)
    solver.setOptionValue("mip_rel_gap", 0.0)


def run_noting_plans(
    solver: highspy.Highs, limit: float
) -> tuple[float, list[tuple[float, NDArray[np.bool_]]]]:
    """The seconds taken, and each better solution within `limit` with the time that it came.

    HiGHS can take a while to notice its target or its limit.
    """
    incumbents: list[tuple[float, NDArray[np.bool_]]] = []

    def note(event: Any) -> None:
        seconds = time.perf_counter() - start
        if seconds <= limit:
            incumbents.append((seconds, np.array(event.data_out.mip_solution) > 0.5))

    solver.cbMipImprovingSolution += note
    start = time.perf_counter()
    solver.run()
    return time.perf_counter() - start, incumbents
