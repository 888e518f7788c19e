"""Entries that cannot work, caught before the run.

Only what the form alone knows belongs here, or what a user should not wait for an export to hear.
The engine judges the rest, in the form's words.
"""

from __future__ import annotations

from typing import Iterator

from qgis.core import QgsProcessingException

from . import compat, options
from .form import Field, Number, Quantity, Range, Share
from .request import Request
from .words import listed, tr

_SIZES = ("FACILITIES", "NEW", "TARGET")
_STANDARD = ("MAX_WAIT", "MAX_QUEUE", "PROBABILITY", "SERVICE_RATE", "REQUEST_RATE")
_STAFF = ("SERVERS", "SERVERS_FIELD")


def faults(request: Request) -> Iterator[str]:
    """Each fault with its remedy."""
    missing = list(_missing(request))
    yield from missing
    if not missing:
        for check in (_size, _ranges, _standard, _layers, _fields):
            yield from check(request)


def _missing(request: Request) -> Iterator[str]:
    alternatives = {entry.option: entry.title for entry in (options.RASTER, options.EXTRACT)}
    for name in options.needed(request.tool):
        if name not in request and name in alternatives:
            yield tr("Choose {entry} or {other}.").format(
                entry=request.title(name), other=alternatives[name]
            )
        elif name not in request:
            yield tr("Set {entry}.").format(entry=request.title(name))
    for name, other in alternatives.items():
        if len(request[name] or ()) > 1:
            yield tr("Choose {entry} or {other}, not both.").format(
                entry=request.title(name), other=other
            )


def _size(request: Request) -> Iterator[str]:
    if request.tool.command == "sweep":
        yield from _sweep_size(request)
        return
    offered = [name for name in _SIZES if name in request.entries]
    given = [request.title(name) for name in offered if name in request]
    if len(given) > 1:
        yield tr("Set only one of {entries}.").format(entries=listed(given))
    elif offered and not given and "BUDGET" not in request:
        yield tr("Set {entry}.").format(entry=request.title(offered[0]))


def _sweep_size(request: Request) -> Iterator[str]:
    ranges = [entry.title for entry in request.given(Range) if ".." in request[entry.name]]
    counts = request.entries["FACILITIES"]
    if len(ranges) > 1:
        yield tr("Give a range for only one of {entries}.").format(entries=listed(ranges))
    elif not ranges and isinstance(counts, Range) and counts.name in request:
        yield counts.fault(request[counts.name])
    elif not ranges:
        fault = tr("Give a range for {entry}, such as 5..30, or for {other}.")
        yield fault.format(entry=counts.title, other=request.title("BUDGET"))


def _ranges(request: Request) -> Iterator[str]:
    for entry in request.given(Number):
        number = request[entry.name].number
        if entry.decimals and number <= 0:
            fault = tr("Set {entry} to more than 0.")
            if entry.optional:
                fault = tr("Set {entry} to more than 0, or clear it.")
        elif entry.name == "PROBABILITY" and (number == 1 or number >= 100):
            fault = tr(
                "Set {entry} below 100%, for example to 90. Customers come at random, so no "
                "standard holds always."
            )
        elif isinstance(entry, Share) and number > 100:
            fault = tr("Set {entry} to 100% or less.")
        else:
            continue
        yield fault.format(entry=entry.title)
    yield from _radius_field(request)
    for length in request.lengths():
        try:
            request.length(length)
        except QgsProcessingException as error:
            yield str(error)


def _radius_field(request: Request) -> Iterator[str]:
    """Its bare numbers are in the radius's unit, which must therefore reach the engine as it is."""
    radius = request.entries["RADIUS"]
    if "RADIUS_FIELD" not in request or not isinstance(radius, Quantity):
        return
    unit, words = radius.unit_choice, {"field": request.title("RADIUS_FIELD")}
    own = "m" if request.crs.mapUnits() == compat.METRES else ""
    is_converted = request.crs.isValid() and unit.read(request.filled) not in (own, "")
    if "RADIUS" not in request and unit.read(request.filled) not in ("m", ""):
        fault = tr("Set {entry} too: the bare numbers in {field} take its unit.")
        yield fault.format(entry=radius.title, **words)
    elif request.planar and is_converted:
        fault = tr("With {field} on a flat map, set {unit} to {own}.")
        yield fault.format(unit=unit.title, own=unit.title_of(""), **words)


def _standard(request: Request) -> Iterator[str]:
    # Servers that are paid for count without a standard too.
    staff = () if "SERVER_COST" in request else _STAFF
    names = (*_STANDARD, "SERVICE_RATE_FIELD", "TOTAL_SERVERS", *staff)
    given = [request.title(name) for name in names if name in request]
    if not given:
        return
    needed = ["PROBABILITY", "REQUEST_RATE"]
    if "SERVICE_RATE_FIELD" not in request:
        needed.insert(1, "SERVICE_RATE")
    missing = [request.title(name) for name in needed if name not in request]
    if "MAX_WAIT" not in request and "MAX_QUEUE" not in request:
        either = tr("{entry} or {other}")
        missing.append(
            either.format(entry=request.title("MAX_WAIT"), other=request.title("MAX_QUEUE"))
        )
    if missing:
        yield tr(
            "The service standard is incomplete. Also set: {missing}. To plan without a standard, "
            "reset {given}."
        ).format(missing="; ".join(missing), given=listed(given))


def _layers(request: Request) -> Iterator[str]:
    for holds in ("demand", "sites", "roads", "table"):
        for source in request.sources(holds):
            is_placed = holds != "table" and (source.has_shapes or source.raster is not None)
            if source.features is not None and source.features.featureCount() == 0:
                fault = tr(
                    "Layer “{layer}” has no features to use. Check its filter, and “Selected "
                    "features only”."
                )
            elif source.raster is not None and request.planar:
                fault = tr("Raster “{layer}” is measured on the ground, and not on a flat map.")
            elif is_placed and not (request.planar or source.crs.isValid()):
                fault = tr(
                    "Layer “{layer}” has no CRS. Assign one in its properties, or measure on a "
                    "flat map (under Advanced)."
                )
            else:
                continue
            yield fault.format(layer=source.name)
    band, raster = request[options.BAND.name], request.demand.raster
    if band and raster is None:
        yield _choose_or_clear(options.RASTER.title, options.BAND.title)
    elif band and raster is not None and not 1 <= band.number <= raster.bandCount():
        yield tr("Raster “{layer}” has no band {band}.").format(layer=raster.name(), band=band)


def _fields(request: Request) -> Iterator[str]:
    for entry in request.given(Field):
        sources = request.sources_of(entry)
        names = request[entry.name] if entry.several else [request[entry.name]]
        if not sources:
            yield _choose_or_clear(request.title(entry.layer), entry.title)
        elif entry.name == "MATRIX_FIELDS" and len(names) != 3:
            yield tr("{entry} needs three: demand id, site id and cost.").format(entry=entry.title)
        else:
            fault = tr("{entry}: layer “{layer}” has no field “{name}”. It has: {fields}.")
            layer, fields = sources[0].name, ", ".join(sources[0].fields.names())
            for name in names:
                if not any(source.may_have(name) for source in sources):
                    yield fault.format(entry=entry.title, layer=layer, name=name, fields=fields)


def _choose_or_clear(layer: str, entry: str) -> str:
    return tr("Choose {layer}, or clear {entry}.").format(layer=layer, entry=entry)
