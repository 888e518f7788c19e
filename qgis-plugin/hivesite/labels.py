"""The labels on the map, which lead with what was asked."""

from __future__ import annotations

from typing import Iterator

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
    load, required = field("served_demand"), _column(field, "required")
    loads = layer.uniqueValues(layer.fields().indexOf(load))
    most = max(loads, default=0)
    decimals = 1 if most < 100 and any(value % 1 for value in loads) else 0
    figure = f"format_number({QgsExpression.quotedColumnRef(load)}, {decimals})"
    stays = QgsExpression.quotedString(" " + tr("(stays open)"))
    figure = _objective_figure(field, look) or figure
    if look.any_overloaded:
        comes = _amount(_column(field, "nearest_demand"))
        overload = _filled_in(tr("overloaded: {load}"), load=comes)
        figure = f"if({_column(field, 'overloaded')}, {overload}, {figure})"
    text = f"{figure} || if({required}, {stays}, '')"
    for line in _staff_and_cost(field, look):
        text += f" || coalesce('\\n' || {line}, '')"
    if look.setting("name_field") and field("name"):
        text = f"concat({_column(field, 'name')} || '\\n', {text})"
    _label(layer, text)


def worst_trip(layer: QgsVectorLayer, field: FieldName, look: Look, is_worst: str) -> None:
    who = _column(field, "demand_id")
    trip = _trip(field("distance"), look)
    label = _filled_in(tr("{trip} from {who}"), trip=trip, who=who)
    _label(layer, f"if({is_worst}, {label}, NULL)", WORST)


def _staff_and_cost(field: FieldName, look: Look) -> Iterator[str]:
    """Expressions for further lines, each NULL where it has nothing to say."""
    servers = _column(field, "servers")
    several = _filled_in(tr("{count} servers"), count=servers)
    staff = f"if({servers} = 1, {QgsExpression.quotedString(tr('1 server'))}, {several})"
    line = staff if look.shows_servers and field("servers") else "NULL"
    if look.any_overloaded and field("servers_needed"):
        needed = _column(field, "servers_needed")
        short = _filled_in(tr("{staff}, needs {needed}"), staff=staff, needed=needed)
        line = f"if({needed} > {servers}, {short}, {line})"
    if line != "NULL":
        yield line
    if look.shows_cost:
        yield _filled_in(tr("costs {sum}"), sum=_amount(_column(field, "cost")))


def _column(field: FieldName, name: str) -> str:
    return str(QgsExpression.quotedColumnRef(field(name)))


def _amount(column: str) -> str:
    return f"format_number({column}, if({column} < 1000 AND {column} % 1 > 0, 2, 0))"


def _objective_figure(field: FieldName, look: Look) -> str | None:
    """An expression for a facility's part in an objective other than coverage."""
    if look.objective == "travel":
        return _filled_in(tr("mean {trip}"), trip=_trip(field("mean_distance"), look))
    if look.objective == "farthest":
        return _filled_in(tr("worst {trip}"), trip=_trip(field("max_distance"), look))
    if look.objective == "attendance" and field("expected_visits"):
        visits = _column(field, "expected_visits")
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
