"""hivesite:evaluate"""

from __future__ import annotations

from . import options
from .algorithm import Algorithm


class Evaluate(Algorithm):
    command = "evaluate"
    title = "Evaluate existing sites"
    purpose = "Allocates demand to the sites you give, and shows who is served and who is not."
    guide = """
        Every site is open and none moves. Add a service standard or a capacity if a facility
        can be full. Rest the pointer on any entry for help.

        <b>Example: today's clinics.</b> Choose census tracts and their population field, the
        clinics as sites, and a radius of 5 kilometres. If a clinic can look after 80,000
        people, set that as the capacity.

        <b>You get</b> each clinic's load, a line from each tract to its clinic, the tracts
        marked as served or not and why, and a report.

        <b>What if this one moved?</b> Edit the Facilities layer of an earlier plan, move the
        point, and choose that layer as the sites, with the same radius and standard.
    """
    entries = (
        options.INPUT,
        options.DEMAND_FIELD,
        options.SITES,
        options.RADIUS,
        *options.LIMITS,
        *options.fields_of(options.SITES, (options.REQUIRED_FIELD, *options.SITE_FIELDS)),
        *options.TRAVEL,
        *options.SEARCH,
    )
