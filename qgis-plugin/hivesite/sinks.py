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


class Draft:
    """An output's features, made but not yet written.

    Making them is the slow part, and can be cancelled. A tool drafts all its outputs before it
    writes any, so a Cancel leaves no file half written, and no mix of old files and new.
    """

    def __init__(self, table: Table, stage: Stage) -> None:
        self.schema, self._geometry = table.schema, table.geometry
        self._features = []
        for shape, own, properties in stage.track(table.rows, table.expected_rows):
            feature = QgsFeature(self.schema.fields)
            feature.setGeometry(shape)
            feature.setAttributes(own + self.schema.values(properties))
            self._features.append(feature)

    def write(self, output: Output, request: Request) -> str:
        """Returns the layer's id."""
        (parameters, context), fields = request.filled, self.schema.fields
        sink, layer = QgsProcessingParameters.parameterAsSink(
            output.definition(), parameters, fields, self._geometry, request.crs, context
        )
        added = (sink.addFeature(it, QgsFeatureSink.Flag.FastInsert) for it in self._features)
        if not (all(added) and sink.flushBuffer()):
            fault = tr("{output} cannot be written to {layer}: {cause}")
            words = {"output": quoted(output.label), "layer": layer, "cause": sink.lastError()}
            raise QgsProcessingException(fault.format(**words))
        return str(layer)
