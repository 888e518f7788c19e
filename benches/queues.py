"""People's visits, played out one by one at facilities with one server. It uses no formula."""

from dataclasses import dataclass

import numpy as np

from benches.instance import Floats, Instance
from benches.plans import Plan

# Neighbours in a queue fare alike, so the error comes from the means of this many long stretches.
BATCHES = 40


@dataclass(frozen=True)
class Observed:
    """The share of a facility's visits that ended in time, with its standard error."""

    in_time: float
    error: float


@dataclass(frozen=True)
class Town:
    """Rates are per hour, and `max_wait` is in hours."""

    request_rate: float
    service_rate: float
    max_wait: float

    def play(self, trips: Plan, points: Instance, requests: int, seed: int) -> dict[int, Observed]:
        """By site, for those that anyone comes to. Each request is that of a random person."""
        random = np.random.default_rng(seed)
        people = points.demand[trips.points]
        made_at = random.exponential(1 / (self.request_rate * people.sum()), requests).cumsum()
        goes_to = random.choice(trips.served_by, requests, p=people / people.sum())
        observed = {}
        for site in trips.sites:
            arrivals = made_at[goes_to == site]
            if len(arrivals) >= BATCHES:
                service = random.exponential(1 / self.service_rate, len(arrivals))
                in_time = departures(arrivals, service) - arrivals <= self.max_wait
                shares = [batch.mean() for batch in np.array_split(in_time, BATCHES)]
                error = np.std(shares, ddof=1) / np.sqrt(BATCHES)
                observed[int(site)] = Observed(float(in_time.mean()), float(error))
        return observed


def departures(arrivals: Floats, service: Floats) -> Floats:
    """Each service starts on arrival or when the one before ends, whichever is later."""
    work_done = service.cumsum()
    return np.asarray(work_done + np.maximum.accumulate(arrivals - (work_done - service)))
