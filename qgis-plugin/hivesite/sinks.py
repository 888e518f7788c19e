"""Fills an output layer."""

from __future__ import annotations

from typing import Any, Iterable, List, NamedTuple, Tuple

from qgis.core import (
    QgsFeature,
    QgsFeatureSink,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingParameters,
)

from .outputs import Output
from .plan import Record
from .request import Request
from .schema import Schema
from .stage import Stage
from .words import quoted, tr

# A feature to write: its shape, the input's own attributes, and the engine's properties.
Row = Tuple[QgsGeometry, List[Any], Record]


class Table(NamedTuple):
    """What one output holds."""

    schema: Schema
    geometry: Any
    rows: Iterable[Row]
    expected_rows: int


def fill(output: Output, table: Table, request: Request, stage: Stage) -> str:
    """Returns the layer's id."""
    (parameters, context), fields = request.filled, table.schema.fields
    sink, layer = QgsProcessingParameters.parameterAsSink(
        output.definition(), parameters, fields, table.geometry, request.crs, context
    )

    def unwritten() -> QgsProcessingException:
        fault = tr("{output} cannot be written to {layer}: {cause}")
        words = {"output": quoted(output.label), "layer": layer, "cause": sink.lastError()}
        return QgsProcessingException(fault.format(**words))

    for shape, own, properties in stage.track(table.rows, table.expected_rows):
        feature = QgsFeature(fields)
        feature.setGeometry(shape)
        feature.setAttributes(own + table.schema.values(properties))
        if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
            raise unwritten()
    if not sink.flushBuffer():
        raise unwritten()
    return str(layer)
