"""The labels on the map, which lead with what was asked."""

from __future__ import annotations

from qgis.core import (
    QgsExpression,
    QgsPalLayerSettings,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from . import compat
from .look import INK, WORST, FieldName, Look
from .words import tr

# In mm; it clears the largest marker.
_DISTANCE = 2.5


def facilities(layer: QgsVectorLayer, field: FieldName, look: Look) -> None:
    load, required = field("served_demand"), QgsExpression.quotedColumnRef(field("required"))
    loads = layer.uniqueValues(layer.fields().indexOf(load))
    most = max(loads, default=0)
    decimals = 1 if most < 100 and any(value % 1 for value in loads) else 0
    figure = f"format_number({QgsExpression.quotedColumnRef(load)}, {decimals})"
    stays = QgsExpression.quotedString(" " + tr("(stays open)"))
    figure = _objective_figure(field, look) or figure
    text = f"{figure} || if({required}, {stays}, '')"
    if look.setting("name_field") and field("name"):
        text = f"concat({QgsExpression.quotedColumnRef(field('name'))} || '\\n', {text})"
    _label(layer, text)


def worst_trip(layer: QgsVectorLayer, field: FieldName, look: Look, is_worst: str) -> None:
    who = QgsExpression.quotedColumnRef(field("demand_id"))
    trip = _trip(field("distance"), look)
    label = _filled_in(tr("{trip} from {who}"), trip=trip, who=who)
    _label(layer, f"if({is_worst}, {label}, NULL)", WORST)


def _objective_figure(field: FieldName, look: Look) -> str | None:
    """An expression for a facility's part in an objective other than coverage."""
    if look.objective == "travel":
        return _filled_in(tr("mean {trip}"), trip=_trip(field("mean_distance"), look))
    if look.objective == "farthest":
        return _filled_in(tr("worst {trip}"), trip=_trip(field("max_distance"), look))
    if look.objective == "attendance" and field("expected_visits"):
        visits = QgsExpression.quotedColumnRef(field("expected_visits"))
        count = f"format_number({visits}, if({visits} < 100, 1, 0))"
        return _filled_in(tr("{count} visits"), count=count)
    return None


def _trip(column: str, look: Look) -> str:
    size, symbol = look.trip_unit()
    decimals = 0 if look.longest_trip / size >= 100 else 1 if look.longest_trip >= size else 3
    number = f"format_number({QgsExpression.quotedColumnRef(column)} / {size}, {decimals})"
    return f"trim({number} || {QgsExpression.quotedString(' ' + symbol)})"


def _filled_in(text: str, **expressions: str) -> str:
    """An expression for the text, with these in its gaps."""
    gaps = {name: f"' || {expression} || '" for name, expression in expressions.items()}
    return str(QgsExpression.quotedString(text)).format(**gaps)


def _label(layer: QgsVectorLayer, expression: str, colour: str = INK) -> None:
    halo = QgsTextBufferSettings()
    halo.setEnabled(True)
    halo.setSize(1.4)
    text = QgsTextFormat()
    text.setSize(8)
    text.setColor(QColor(colour))
    text.setBuffer(halo)
    settings = QgsPalLayerSettings()
    settings.fieldName = expression
    settings.isExpression = True
    settings.dist = _DISTANCE
    if layer.geometryType() == compat.LINE:
        # Beside the place that makes the trip, where it hides none of the line.
        settings.geometryGeneratorEnabled = True
        settings.geometryGenerator = "start_point($geometry)"
        settings.geometryGeneratorType = compat.POINT
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)
