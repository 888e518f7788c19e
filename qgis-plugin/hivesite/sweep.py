"""hivesite:sweep"""

from __future__ import annotations

from dataclasses import replace

from . import options, outputs
from .algorithm import Algorithm


class Sweep(Algorithm):
    command = "sweep"
    title = "Compare numbers of facilities"
    purpose = "Makes a plan for each number of facilities in a range, to show what each one adds."
    guide = """
        Add a service standard or a capacity if a facility can be full. Rest the pointer on any
        entry for help.

        <b>Example: the budget is not fixed.</b> Choose census tracts and their population field,
        5..30 facilities and a radius of 5 kilometres. If a clinic can look after 80,000 people,
        set that as the capacity.

        <b>You get</b> a table of demand served by number of facilities, and a report that draws
        it as a curve. Where the curve flattens, one more clinic adds little.

        The map layers hold every plan, told apart by the field <i>facilities</i>. They open
        filtered to the largest; click a layer's filter mark to show another.
    """
    entries = (
        options.INPUT,
        options.DEMAND_FIELD,
        options.FACILITY_RANGE,
        options.RADIUS,
        *options.LIMITS,
        *options.CANDIDATE_ENTRIES,
        *options.TRAVEL,
        *options.SEARCH,
    )
    # The demand and its lines are repeated for every plan, so they are made only on request.
    products = (
        outputs.SWEEP,
        outputs.FACILITIES,
        replace(outputs.ALLOCATIONS, by_default=False),
        replace(outputs.DEMAND, by_default=False),
        outputs.AREAS,
        outputs.REPORT,
        outputs.SUMMARY,
    )
