"""How the result layers look."""

from __future__ import annotations

from itertools import cycle
from typing import Any, Iterator

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsExpression,
    QgsFillSymbol,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsProperty,
    QgsRendererCategory,
    QgsRendererRange,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsSymbolLayerUtils,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor

from . import compat, labels
from .look import ALARM, INK, WORST, FieldName, Look
from .words import later, tr

# Status: label, marker, marker colour, polygon fill. The hues stay apart for colour-blind
# readers, and the markers differ in shape too.
_STATUSES = {
    "served": (later("Served"), "circle", "#5c6b7a", "#dbe6ef"),
    "partly_served": (later("Partly served"), "pentagon", "#f0e442", "#f6f0a6"),
    "facilities_full": (later("Unserved: facilities full"), "triangle", "#e69f00", "#f5c863"),
    "facility_overloaded": (later("Unserved: facility overloaded"), "star", ALARM, "#fbe9ea"),
    "out_of_range": (later("Unserved: too far"), "diamond", "#c23b00", "#f5e1d9"),
    "off_network": (later("Unserved: far from any road"), "cross_fill", "#000000", "#b8b8b8"),
    "exceeds_capacity": (later("Unserved: larger than a facility"), "square", "#882255", "#cfa0bb"),
    "skipped": (later("Skipped: no demand value"), "circle", "#ffffff", "#ffffff"),
}

# Each differs well from the next few. Warm hues are left to the unserved.
_CATCHMENTS = (
    "#2166ac",
    "#1b8a5a",
    "#a6499a",
    "#3aa6c4",
    "#7f8f28",
    "#4b3a9c",
    "#0f6b6b",
    "#9a7fd1",
)

# From short trips to long ones.
_TRIP_COLOURS = ("#b5d0e8", "#6baed6", "#2171b5", "#08306b")
# Pale enough for the lines over them.
_TRIP_FILLS = ("#f1f5fa", "#dbe6ef", "#bcd0e4", "#98b4d4")

# Marker sizes in mm shrink past this many demand points, so that they do not hide the lines.
_CROWDED = 2000
_LOAD_SIZES = (2.6, 3.4, 4.2, 5.0)
_BURST_SIZE = 8.0
# Paler than the overloaded facility and its lines, which lie on it.
_HATCHING = "#d6747f"


def facilities(layer: QgsVectorLayer, field: FieldName, look: Look) -> None:
    """Sized by load, and labelled with what was asked; those that had to stay open are square."""
    load = field("served_demand")
    required = QgsExpression.quotedColumnRef(field("required"))
    loads = layer.uniqueValues(layer.fields().indexOf(load))
    most = max(loads, default=0) or 1
    ranges: list[QgsRendererRange] = []
    lower = 0.0
    for upper in _class_limits(most):
        symbol = _facility_marker(_LOAD_SIZES[len(ranges)], required)
        label = tr("Serves up to {demand:,.10g}").format(demand=upper)
        ranges.append(QgsRendererRange(lower, upper, symbol, label))
        lower = upper
    if look.any_overloaded:
        # They serve nobody, so they get a class of their own, below every load.
        overloaded, served = map(QgsExpression.quotedColumnRef, (field("overloaded"), load))
        load = f"if({overloaded}, -1, {served})"
        ranges.insert(0, QgsRendererRange(-1, -1, _overloaded_marker(required), tr("Overloaded")))
    layer.setRenderer(QgsGraduatedSymbolRenderer(load, ranges))
    labels.facilities(layer, field, look)


def _facility_marker(size: float, required: str) -> QgsSymbol:
    symbol = _marker("circle", INK, size, outline=0.4)
    shape = QgsProperty.fromExpression(f"if({required}, 'square', 'circle')")
    symbol.symbolLayer(0).setDataDefinedProperty(compat.MARKER_SHAPE, shape)
    return symbol


def _overloaded_marker(required: str) -> QgsSymbol:
    """The usual marker on a burst, which is two stars turned against each other."""
    symbol = _facility_marker(_LOAD_SIZES[0], required)
    for angle in ("0", "36"):
        look = {"name": "star", "color": ALARM, "outline_style": "no", "angle": angle}
        star = QgsMarkerSymbol.createSimple({**look, "size": str(_BURST_SIZE)})
        symbol.insertSymbolLayer(0, star.symbolLayer(0).clone())
    return symbol


def allocations(layer: QgsVectorLayer, field: FieldName, look: Look) -> None:
    width = 0.15 if layer.featureCount() > _CROWDED else 0.35
    categories = []
    is_text = not layer.fields().field(field("facility_id")).isNumeric()
    for (facility, name), colour in zip(look.facilities, cycle(_CATCHMENTS)):
        symbol = QgsLineSymbol.createSimple({"line_width": str(width), "capstyle": "round"})
        symbol.setColor(QColor(colour))
        label = (tr("To {name}") if name else tr("To facility {name}")).format(
            name=name or facility
        )
        categories.append(
            QgsRendererCategory(str(facility) if is_text else facility, symbol, label)
        )
    by = field("facility_id")
    if look.any_overloaded:
        overloaded, facility = map(QgsExpression.quotedColumnRef, (field("overloaded"), by))
        by = f"if({overloaded}, NULL, {facility})"
        dashes = {"line_width": str(1.3 * width), "line_color": ALARM, "line_style": "dash"}
        symbol = QgsLineSymbol.createSimple(dashes)
        categories.insert(0, QgsRendererCategory(None, symbol, tr("To an overloaded facility")))
    layer.setRenderer(QgsCategorizedSymbolRenderer(by, categories))
    if look.objective == "farthest":
        _mark_worst_trip(layer, field, look)


def _mark_worst_trip(layer: QgsVectorLayer, field: FieldName, look: Look) -> None:
    distance, demand = (QgsExpression.quotedColumnRef(field(n)) for n in ("distance", "demand"))
    counts = f"{demand} > 0"
    if look.any_overloaded:
        counts += f" AND NOT {QgsExpression.quotedColumnRef(field('overloaded'))}"
    # Measured within the layer, so that it follows the filter of a sweep.
    is_worst = f"{counts} AND {distance} = maximum({distance}, filter:={counts})"
    symbol = QgsLineSymbol.createSimple({"line_width": "1.1", "line_color": WORST})
    renderer = QgsRuleBasedRenderer.convertFromRenderer(layer.renderer())
    rule = QgsRuleBasedRenderer.Rule(symbol, 0, 0, is_worst, tr("The worst trip"))
    renderer.rootRule().appendChild(rule)
    layer.setRenderer(renderer)
    labels.worst_trip(layer, field, look, is_worst)


def demand(layer: QgsVectorLayer, field: FieldName, look: Look) -> None:
    """By status. Where trips are the objective, the served are darker the farther they go."""
    status = field("service_status")
    present = layer.uniqueValues(layer.fields().indexOf(status))
    categories = [
        QgsRendererCategory(value, _status_symbol(layer, value), tr(label))
        for value, (label, *_) in _STATUSES.items()
        if value in present and (value != "served" or look.objective == "coverage")
    ]
    renderer = QgsCategorizedSymbolRenderer(status, categories)
    if look.objective != "coverage":
        renderer = QgsRuleBasedRenderer.convertFromRenderer(renderer)
        for position, rule in enumerate(_served_by_trip(layer, field, look)):
            renderer.rootRule().insertChild(position, rule)
    layer.setRenderer(renderer)


def _served_by_trip(layer: QgsVectorLayer, field: FieldName, look: Look) -> Iterator[Any]:
    status, distance = (
        QgsExpression.quotedColumnRef(field(n)) for n in ("service_status", "distance")
    )
    size, unit = look.trip_unit()
    limits = _class_limits(look.longest_trip or 1)
    colours = _TRIP_FILLS if layer.geometryType() == compat.POLYGON else _TRIP_COLOURS
    for lower, upper, colour in zip([-1, *limits], limits, colours):
        symbol = _status_symbol(layer, "served")
        symbol.setColor(QColor(colour))
        within = f"{status} = 'served' AND {distance} > {lower}"
        label = tr("Over {trip:,.10g} {unit}").format(trip=max(lower, 0) / size, unit=unit)
        # The last class is open: points without demand, and a sweep's other plans, may go farther.
        if upper != limits[-1]:
            within += f" AND {distance} <= {upper}"
            label = tr("Up to {trip:,.10g} {unit}").format(trip=upper / size, unit=unit)
        yield QgsRuleBasedRenderer.Rule(symbol, 0, 0, within, label.strip())


def areas(layer: QgsVectorLayer, field: FieldName, _: Look) -> None:
    look = {"color": "27,42,65,10", "outline_color": "27,42,65,110", "outline_style": "dash"}
    symbol = QgsFillSymbol.createSimple({**look, "outline_width": "0.2"})
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))


def trips(layer: QgsVectorLayer, field: FieldName, _: Look) -> None:
    """The longer a trip, the darker its line."""
    timed = layer.maximumValue(layer.fields().indexOf(field("minutes")))
    by, label = field("minutes"), tr("Up to {limit:,.10g} min")
    if compat.is_null(timed):
        by, label = field("metres"), tr("Up to {limit:,.10g} m")
    longest = layer.maximumValue(layer.fields().indexOf(by))
    limits = _class_limits(1 if compat.is_null(longest) else longest or 1)
    ranges = []
    for lower, upper, colour in zip([0, *limits], limits, _TRIP_COLOURS):
        symbol = QgsLineSymbol.createSimple({"line_width": "0.2", "line_color": colour})
        ranges.append(QgsRendererRange(lower, upper, symbol, label.format(limit=upper)))
    layer.setRenderer(QgsGraduatedSymbolRenderer(by, ranges))


def _class_limits(most: float) -> list[float]:
    """Round upper limits, no more of them than there are marker sizes."""
    for classes in range(len(_LOAD_SIZES), 1, -1):
        limits: list[float] = QgsSymbolLayerUtils.prettyBreaks(0, most, classes)
        if len(limits) <= len(_LOAD_SIZES):
            return limits
    return [most]


def _status_symbol(layer: QgsVectorLayer, status: str) -> QgsSymbol:
    _, shape, colour, fill = _STATUSES[status]
    if layer.geometryType() == compat.POLYGON:
        look = {"color": fill, "outline_color": "#ffffff", "outline_width": "0.15"}
        symbol = QgsFillSymbol.createSimple(look)
        if status == "facility_overloaded":
            hatching = {"color": _HATCHING, "style": "b_diagonal", "outline_style": "no"}
            hatched = QgsFillSymbol.createSimple(hatching)
            symbol.appendSymbolLayer(hatched.symbolLayer(0).clone())
        return symbol
    if layer.geometryType() == compat.LINE:
        return QgsLineSymbol.createSimple({"line_color": colour, "line_width": "0.5"})
    size = {"served": 1.2, "facility_overloaded": 3.4}.get(status, 2.4)
    return _marker(shape, colour, size / 2 if layer.featureCount() > _CROWDED else size, 0.1)


def _marker(shape: str, colour: str, size: float, outline: float) -> QgsSymbol:
    edge = INK if colour == "#ffffff" else "#ffffff"
    look = {"name": shape, "color": colour, "size": str(size), "outline_color": edge}
    return QgsMarkerSymbol.createSimple({**look, "outline_width": str(outline)})
