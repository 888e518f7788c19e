"""The outputs that the form offers, and the rule that none overwrites an input or another."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import Any, Iterator

from qgis.core import (
    QgsProcessing,
    QgsProcessingDestinationParameter,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
    QgsProcessingUtils,
    QgsProperty,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from . import compat, options
from .form import Filled, Layer
from .request import Request


@dataclass(frozen=True)
class Output:
    name: str
    label: str
    help: str
    geometry: Any = None
    file_filter: str = ""
    by_default: bool = field(default=True, compare=False)

    def definition(self) -> QgsProcessingDestinationParameter:
        kind, content = QgsProcessingParameterFeatureSink, self.geometry
        if self.file_filter:
            kind, content = QgsProcessingParameterFileDestination, self.file_filter
        definition = kind(
            self.name, self.label, content, optional=True, createByDefault=self.by_default
        )
        definition.setHelp(self.help)
        return definition

    def target(self, filled: Filled) -> str:
        """Where it goes, or "" if it is skipped."""
        return _text(filled.parameters.get(self.name), filled)


FACILITIES = Output(
    "OUTPUT_FACILITIES",
    "Facilities",
    "A point for each facility, with its load, capacity, travel and expected wait.",
    compat.POINTS,
)
ALLOCATIONS = Output(
    "OUTPUT_ALLOCATIONS",
    "Allocations",
    "A line from each served feature to its facility, with the demand and the distance.",
    compat.LINES,
)
DEMAND = Output(
    "OUTPUT_DEMAND",
    "Demand",
    "Every demand feature with its attributes, its facility, and why it is unserved if it is.",
    compat.ANY_GEOMETRY,
)
AREAS = Output(
    "OUTPUT_AREAS",
    "Service circles",
    "The radius around each facility, true on the ground. Not for use with a travel table.",
    compat.POLYGONS,
    by_default=False,
)
SWEEP = Output(
    "OUTPUT_SWEEP",
    "Demand served by number of facilities",
    "A table with a row for each number of facilities: demand served, its share, the most that "
    "any plan could serve, and mean travel.",
    compat.TABLE,
)
REPORT = Output(
    "OUTPUT_REPORT",
    "Report",
    "One web page with the answer, a map and tables, for readers without QGIS. It opens from "
    "the Results Viewer.",
    file_filter="HTML files (*.html)",
)
SUMMARY = Output(
    "OUTPUT_SUMMARY",
    "Summary for scripts",
    "The plan's figures, status, settings and warnings, as JSON.",
    file_filter="JSON files (*.json)",
    by_default=False,
)


def faults(request: Request, outputs: tuple[Output, ...]) -> Iterator[str]:
    filled = request.filled
    if options.MATRIX in request and AREAS.target(filled):
        yield (
            f"A circle does not show the reach of a travel table. Set “{AREAS.label}” to "
            "Skip Output."
        )
    taken = {
        _identity(_file_of(entry, filled)): f"layer “{request[entry].sourceName()}” is read from"
        for entry in request.entries
        if isinstance(entry, Layer) and entry in request
    }
    for output in outputs:
        target = output.target(filled)
        if target == QgsProcessing.TEMPORARY_OUTPUT or not os.path.splitext(target)[1]:
            continue
        if target.startswith(("memory:", "ogr:", "postgis:", "postgres")):
            continue
        if _identity(target) in taken:
            yield (
                f"“{output.label}” would replace {target}, which {taken[_identity(target)]}. "
                "Choose another file, or use “Save to GeoPackage” to add a table to one."
            )
        taken[_identity(target)] = f"“{output.label}” is written to"


def _text(value: Any, filled: Filled) -> str:
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        value = value.sink
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    if isinstance(value, QgsProperty):
        value = value.valueAsString(filled.context.expressionContext())[0]
    return "" if compat.is_null(value) else str(value)


def _file_of(entry: Layer, filled: Filled) -> str:
    layer = filled.parameters[entry.name]
    if not isinstance(layer, QgsVectorLayer):
        layer = QgsProcessingUtils.mapLayerFromString(_text(layer, filled), filled.context)
    if layer is None:
        return ""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    return str(parts.get("path", ""))


def _identity(path: str) -> str:
    return os.path.normcase(os.path.realpath(path))
