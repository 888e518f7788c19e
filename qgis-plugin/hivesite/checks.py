"""Entries that cannot work or are likely slips, caught before the run in the form's own words."""

from __future__ import annotations

from typing import Iterable, Iterator

from qgis.core import QgsProcessingException

from . import options, schema
from .form import Entry, Field, Layer
from .request import Request


def faults(request: Request) -> Iterator[str]:
    """Each fault with its remedy. The engine still judges the values in the layers."""
    yield from _ranges(request)
    yield from _standard(request)
    yield from _layers(request)
    yield from _fields(request)


def doubts(request: Request) -> Iterator[str]:
    """QGIS fills in the active layer as the demand, and after a run that is often a result."""
    source = request[options.INPUT]
    names = set(source.fields().names())
    if schema.earlier_results(source.fields()) or names.issuperset(schema.ALLOCATION):
        yield (
            f"{options.INPUT.title} is “{source.sourceName()}”, a result of an earlier plan. "
            "If you did not mean that, choose the layer of where people live."
        )


def _listed(entries: Iterable[Entry]) -> str:
    *first, last = (entry.title for entry in entries)
    return f"{', '.join(first)} and {last}" if first else last


def _ranges(request: Request) -> Iterator[str]:
    positive = (
        options.RADIUS,
        options.MAX_WAIT,
        options.PROBABILITY,
        options.SERVICE_RATE,
        options.REQUEST_RATE,
        options.CAPACITY,
        options.TARGET,
        options.TIME_LIMIT,
    )
    for entry in positive:
        if entry in request and request[entry].number <= 0:
            unset = ", or clear it" if entry.optional else ""
            yield f"Set {entry.title} to more than 0{unset}."
    try:
        request.radius()
    except QgsProcessingException as error:
        yield str(error)
    probability = request[options.PROBABILITY]
    if probability and (probability.number == 1 or probability.number >= 100):
        yield (
            f"Set {options.PROBABILITY.title} below 100%, for example to 90. "
            "Customers come at random, so no standard holds always."
        )
    if options.TARGET in request and request[options.TARGET].number > 100:
        yield f"Set {options.TARGET.title} to 100% or less."


def _standard(request: Request) -> Iterator[str]:
    site_fields = (options.SERVICE_RATE_FIELD, options.SERVERS_FIELD)
    given = [entry for entry in (*options.STANDARD, *site_fields) if entry in request]
    if not given:
        return
    needed: list[Entry] = [options.PROBABILITY, options.REQUEST_RATE]
    if options.SERVICE_RATE_FIELD not in request:
        needed.insert(1, options.SERVICE_RATE)
    missing = [entry.title for entry in needed if entry not in request]
    if options.MAX_WAIT not in request and options.MAX_QUEUE not in request:
        missing.append(f"{options.MAX_WAIT.title} or {options.MAX_QUEUE.title}")
    if missing:
        yield (
            f"The service standard is incomplete. Also set: {'; '.join(missing)}. "
            f"To plan without a standard, reset {_listed(given)}."
        )


def _layers(request: Request) -> Iterator[str]:
    for entry in request.entries:
        if not isinstance(entry, Layer) or entry not in request:
            continue
        source = request[entry]
        if source.featureCount() == 0:
            yield (
                f"Layer “{source.sourceName()}” has no features to use. "
                "Check its filter, and “Selected features only”."
            )
        elif not (entry.table or request.planar or source.sourceCrs().isValid()):
            yield (
                f"Layer “{source.sourceName()}” has no CRS. Assign one in its properties, or set "
                f"{options.DISTANCE.title} to “on a flat map” under Advanced."
            )


def _fields(request: Request) -> Iterator[str]:
    if options.MATRIX_FIELDS in request:
        if options.MATRIX not in request:
            yield f"Choose {options.MATRIX.title}, or clear {options.MATRIX_FIELDS.title}."
            return
        if len(request[options.MATRIX_FIELDS]) != 3:
            yield f"{options.MATRIX_FIELDS.title} needs three: demand id, site id and cost."
    if options.CANDIDATE_ID_FIELD in request and request.site_layer == options.INPUT:
        yield f"Choose {options.CANDIDATES.title}, or clear {options.CANDIDATE_ID_FIELD.title}."
    for entry in request.entries:
        if not isinstance(entry, Field) or entry not in request:
            continue
        source = request[request.layer_of(entry)]
        for name in request[entry] if entry.several else [request[entry]]:
            if source.fields().lookupField(name) < 0:
                yield (
                    f"{entry.title}: layer “{source.sourceName()}” has no field “{name}”. "
                    f"It has: {', '.join(source.fields().names())}."
                )
