"""How the result layers look."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import cycle
from typing import Any, Callable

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
from .plan import PlanFolder, Record
from .words import later, tr

# Gives the name that a result field has in the layer, or "" if the layer lacks it.
FieldName = Callable[[str], str]

_INK = "#1b2a41"

# Status: label, marker, marker colour, polygon fill. The hues stay apart for colour-blind
# readers, and the markers differ in shape too.
_STATUSES = {
    "served": (later("Served"), "circle", "#5c6b7a", "#dbe6ef"),
    "partly_served": (later("Partly served"), "pentagon", "#f0e442", "#f6f0a6"),
    "facilities_full": (later("Unserved: facilities full"), "triangle", "#e69f00", "#f5c863"),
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

_TRIP_COLOURS = ("#08306b", "#2171b5", "#6baed6", "#b5d0e8")

# Marker sizes in mm shrink past this many demand points, so that they do not hide the lines.
_CROWDED = 2000
_LOAD_SIZES = (2.6, 3.4, 4.2, 5.0)


@dataclass
class Look:
    """What the styles need to know of a run."""

    summary: Record | None = None
    # Ids and names from south to north. So neighbours come close together, and differ in colour.
    facilities: tuple[tuple[Any, Any], ...] = ()

    @classmethod
    def of(cls, plans: list[PlanFolder]) -> Look:
        look = cls(plans[-1].summary)
        records = [record for plan in plans for record in plan.features("facilities")]
        records.sort(key=lambda it: it["geometry"]["coordinates"][1] if it["geometry"] else 0)
        names = {
            it["facility_id"]: it.get("name") if look.setting("name_field") else None
            for it in (record["properties"] for record in records)
        }
        look.facilities = tuple(names.items())
        return look

    def setting(self, name: str) -> Any:
        return self.summary["settings"].get(name) if self.summary else None


def facilities(layer: QgsVectorLayer, field: FieldName, look: Look) -> None:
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
        label = tr("Serves up to {demand:,.10g}").format(demand=upper)
        ranges.append(QgsRendererRange(lower, upper, symbol, label))
        lower = upper
    layer.setRenderer(QgsGraduatedSymbolRenderer(load, ranges))
    decimals = 1 if most < 100 and any(value % 1 for value in loads) else 0
    figure = f"format_number({QgsExpression.quotedColumnRef(load)}, {decimals})"
    stays = QgsExpression.quotedString(" " + tr("(stays open)"))
    text = f"{figure} || if({required}, {stays}, '')"
    if look.setting("name_field") and field("name"):
        text = f"concat({QgsExpression.quotedColumnRef(field('name'))} || '\\n', {text})"
    _label(layer, text)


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
    layer.setRenderer(QgsCategorizedSymbolRenderer(field("facility_id"), categories))


def demand(layer: QgsVectorLayer, field: FieldName, _: Look) -> None:
    status = field("service_status")
    present = layer.uniqueValues(layer.fields().indexOf(status))
    categories = [
        QgsRendererCategory(value, _status_symbol(layer, value), tr(look[0]))
        for value, look in _STATUSES.items()
        if value in present
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer(status, categories))


def areas(layer: QgsVectorLayer, field: FieldName, _: Look) -> None:
    look = {"color": "27,42,65,10", "outline_color": "27,42,65,110", "outline_style": "dash"}
    symbol = QgsFillSymbol.createSimple({**look, "outline_width": "0.2"})
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))


def trips(layer: QgsVectorLayer, field: FieldName, _: Look) -> None:
    """The shorter a trip, the darker its line."""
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
