"""FasterPAM from random starts, on one core. Making its matrix is not timed, in its favour."""

import itertools
import time

import kmedoids
import numpy as np

from benches.objectives.cases import TravelCase


def best_value(case: TravelCase, seconds: float) -> float:
    distances, best = case.distances(), float("inf")
    end = time.perf_counter() + seconds
    for seed in itertools.takewhile(lambda _: time.perf_counter() < end, itertools.count()):
        found = kmedoids.fasterpam(distances, case.facilities, random_state=seed, n_cpu=1)
        best = min(best, case.value(np.array(found.medoids[found.labels], dtype=np.int64)))
    return best
