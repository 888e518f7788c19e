"""How the result layers look."""

from __future__ import annotations

from itertools import cycle
from typing import Any, Callable, Dict

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsExpression,
    QgsFillSymbol,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRendererCategory,
    QgsRendererRange,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsSymbolLayerUtils,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from . import compat

# Gives the name that a result field has in the layer.
FieldName = Callable[[str], str]
Colours = Dict[Any, QColor]

_INK = "#1b2a41"

# Status: label, marker, marker colour, polygon fill. The hues stay apart for colour-blind
# readers, and the markers differ in shape too.
_STATUSES = {
    "served": ("Served", "circle", "#5c6b7a", "#dbe6ef"),
    "partly_served": ("Partly served", "pentagon", "#f0e442", "#f6f0a6"),
    "facilities_full": ("Unserved: facilities full", "triangle", "#e69f00", "#f5c863"),
    "out_of_range": ("Unserved: too far", "diamond", "#c23b00", "#f5e1d9"),
    "exceeds_capacity": ("Unserved: larger than a facility", "square", "#882255", "#cfa0bb"),
    "skipped": ("Skipped: no demand value", "circle", "#ffffff", "#ffffff"),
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

# Marker sizes in mm shrink past this many demand points, so that they do not hide the lines.
_CROWDED = 2000
_LOAD_SIZES = (2.6, 3.4, 4.2, 5.0)


def palette(facility_ids: list[Any]) -> Colours:
    return {facility: QColor(colour) for facility, colour in zip(facility_ids, cycle(_CATCHMENTS))}


def facilities(layer: QgsVectorLayer, field: FieldName, _: Colours) -> None:
    """Sized and labelled by load; those that had to stay open are square."""
    load = field("served_demand")
    required = QgsExpression.quotedColumnRef(field("required"))
    loads = layer.uniqueValues(layer.fields().indexOf(load))
    most = max(loads, default=0) or 1
    ranges: list[QgsRendererRange] = []
    lower = 0.0
    for upper in _class_limits(most):
        symbol = _marker("circle", _INK, _LOAD_SIZES[len(ranges)], outline=0.4)
        shape = QgsProperty.fromExpression(f"if({required}, 'square', 'circle')")
        symbol.symbolLayer(0).setDataDefinedProperty(compat.MARKER_SHAPE, shape)
        ranges.append(QgsRendererRange(lower, upper, symbol, f"Serves up to {upper:,.10g}"))
        lower = upper
    layer.setRenderer(QgsGraduatedSymbolRenderer(load, ranges))
    decimals = 1 if most < 100 and any(value % 1 for value in loads) else 0
    figure = f"format_number({QgsExpression.quotedColumnRef(load)}, {decimals})"
    _label(layer, f"{figure} || if({required}, ' (stays open)', '')")


def allocations(layer: QgsVectorLayer, field: FieldName, colours: Colours) -> None:
    width = 0.15 if layer.featureCount() > _CROWDED else 0.35
    categories = []
    for facility, colour in colours.items():
        symbol = QgsLineSymbol.createSimple({"line_width": str(width), "capstyle": "round"})
        symbol.setColor(colour)
        categories.append(QgsRendererCategory(facility, symbol, f"To facility {facility}"))
    layer.setRenderer(QgsCategorizedSymbolRenderer(field("facility_id"), categories))


def demand(layer: QgsVectorLayer, field: FieldName, _: Colours) -> None:
    status = field("service_status")
    present = layer.uniqueValues(layer.fields().indexOf(status))
    categories = [
        QgsRendererCategory(value, _status_symbol(layer, value), look[0])
        for value, look in _STATUSES.items()
        if value in present
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer(status, categories))


def areas(layer: QgsVectorLayer, field: FieldName, _: Colours) -> None:
    look = {"color": "27,42,65,10", "outline_color": "27,42,65,110", "outline_style": "dash"}
    symbol = QgsFillSymbol.createSimple({**look, "outline_width": "0.2"})
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))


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
        return QgsFillSymbol.createSimple(look)
    if layer.geometryType() == compat.LINE:
        return QgsLineSymbol.createSimple({"line_color": colour, "line_width": "0.5"})
    size = 1.2 if status == "served" else 2.4
    return _marker(shape, colour, size / 2 if layer.featureCount() > _CROWDED else size, 0.1)


def _marker(shape: str, colour: str, size: float, outline: float) -> QgsSymbol:
    edge = _INK if colour == "#ffffff" else "#ffffff"
    look = {"name": shape, "color": colour, "size": str(size), "outline_color": edge}
    return QgsMarkerSymbol.createSimple({**look, "outline_width": str(outline)})


def _label(layer: QgsVectorLayer, expression: str) -> None:
    halo = QgsTextBufferSettings()
    halo.setEnabled(True)
    halo.setSize(1.4)
    text = QgsTextFormat()
    text.setSize(8)
    text.setColor(QColor(_INK))
    text.setBuffer(halo)
    settings = QgsPalLayerSettings()
    settings.fieldName = expression
    settings.isExpression = True
    settings.dist = max(_LOAD_SIZES) / 2
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)
