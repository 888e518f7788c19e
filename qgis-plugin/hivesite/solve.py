"""hivesite:solve"""

from __future__ import annotations

from typing import Iterator

from . import options
from .algorithm import Algorithm
from .request import Request


class Solve(Algorithm):
    command = "solve"
    title = "Choose facility sites"
    purpose = "Places facilities so that the most people live near one and nobody waits too long."
    guide = """
        A layer, a number of facilities and a radius are enough for a plan. Add a service
        standard or a capacity if a facility can be full. Rest the pointer on any entry for help.

        <b>Example: 25 clinics.</b> Choose census tracts and their population field,
        25 facilities and a radius of 4 kilometres.

        Nine patients in ten should be out within 50 minutes: longest wait 50 minutes,
        reliability 90.

        A clinic's doctor sees 4 patients an hour: service rate 4 per hour. Every 10,000 people
        make 5 visits a day: request rate 0.0005 per day.

        <b>You get</b> the clinics, a line from each tract to its clinic, the tracts marked as
        served or not and why, and a report. The log says how many people are served, and how
        many any plan could serve at most.

        <b>Only some plots?</b> Choose them as candidate sites.

        <b>Some exist already?</b> Mark them in a must-stay-open field.

        <b>How many are needed?</b> Give a share to serve in place of the number.

        <b>People drive?</b> Choose a travel table.
    """
    entries = (
        options.INPUT,
        options.DEMAND_FIELD,
        options.FACILITIES,
        options.RADIUS,
        *options.LIMITS,
        options.TARGET,
        *options.CANDIDATE_ENTRIES,
        *options.TRAVEL,
        *options.SEARCH,
    )

    def faults(self, request: Request) -> Iterator[str]:
        number, share = options.FACILITIES, options.TARGET
        if number in request and share in request:
            yield f"Set {number.title} or {share.title}, not both."
        elif number not in request and share not in request:
            yield f"Set {number.title}. To find how many are needed, set {share.title} instead."
        yield from super().faults(request)
