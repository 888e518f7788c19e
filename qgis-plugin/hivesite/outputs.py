"""The outputs that the form offers, and the rule that none overwrites an input or another."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import Any, Iterator

from qgis.core import (
    QgsProcessing,
    QgsProcessingDestinationParameter,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
)

from . import compat
from .form import Filled
from .layer_entries import Input
from .request import Request
from .words import later, quoted, tr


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
            kind, content = QgsProcessingParameterFileDestination, tr(self.file_filter)
        definition = kind(
            self.name, tr(self.label), content, optional=True, createByDefault=self.by_default
        )
        definition.setHelp(tr(self.help))
        return definition

    def target(self, filled: Filled) -> str:
        """Where it goes, or "" if it is skipped."""
        return filled.place(self.name)

    def is_temporary(self, filled: Filled) -> bool:
        target = self.target(filled)
        return target == QgsProcessing.TEMPORARY_OUTPUT or target.startswith("memory:")


FACILITIES = Output(
    "OUTPUT_FACILITIES",
    later("Facilities"),
    later("A point for each facility, with its load, capacity, staff, cost, travel and wait."),
    compat.POINTS,
)
ALLOCATIONS = Output(
    "OUTPUT_ALLOCATIONS",
    later("Allocations"),
    later("A line from each served feature to its facility, with the demand and the distance."),
    compat.LINES,
)
DEMAND = Output(
    "OUTPUT_DEMAND",
    later("Demand"),
    later(
        "Every demand feature with its attributes, its facility, and why it is unserved if it is."
    ),
    compat.ANY_GEOMETRY,
)
AREAS = Output(
    "OUTPUT_AREAS",
    later("Service areas"),
    later(
        "What each facility reaches: along the roads, or else a circle that is true on the ground. "
        "Not for use with a travel table."
    ),
    compat.POLYGONS,
    by_default=False,
)
SWEEP = Output(
    "OUTPUT_SWEEP",
    later("Demand served by each plan"),
    later(
        "A table with a row for each number of facilities or each budget: demand served, its "
        "share, the most that any plan could serve, and mean travel."
    ),
    compat.TABLE,
)
GROUPS = Output(
    "OUTPUT_GROUPS",
    later("Results by group"),
    later(
        "A table with a row for each value of the group field, worst served first: its demand, "
        "what is served, and mean travel. It is made only if there is a group field."
    ),
    compat.TABLE,
)
REPORT = Output(
    "OUTPUT_REPORT",
    later("Report"),
    later(
        "One web page with the answer, a map and tables, for readers without QGIS. It opens from "
        "the Results Viewer."
    ),
    file_filter=later("HTML files (*.html)"),
)
SUMMARY = Output(
    "OUTPUT_SUMMARY",
    later("Summary for scripts"),
    later("The plan's figures, status, settings and warnings, as JSON."),
    file_filter=later("JSON files (*.json)"),
    by_default=False,
)
TRIPS = Output(
    "OUTPUT_MATRIX",
    later("Travel table"),
    later(
        "A row for each trip: the two ids, metres, minutes, and the metres that are off the roads."
    ),
    compat.TABLE,
)
TRIP_LINES = Output(
    "OUTPUT_LINES",
    later("Trips as straight lines"),
    later("The same rows, each with a straight line from the demand to the site."),
    compat.LINES,
    by_default=False,
)


def faults(request: Request, outputs: tuple[Output, ...]) -> Iterator[str]:
    filled = request.filled
    if "MATRIX" in request and AREAS.target(filled):
        fault = tr(
            "A travel table does not tell what area is reached. Set {output} to Skip Output."
        )
        yield fault.format(output=quoted(AREAS.label))
    taken = {
        _identity(source.file): tr("layer “{layer}” is read from").format(layer=source.name)
        for entry in request.given(Input)
        for source in request[entry.name]
    }
    for output in outputs:
        target, title = output.target(filled), quoted(output.label)
        if output.is_temporary(filled) or not os.path.splitext(target)[1]:
            continue
        if target.startswith(("ogr:", "postgis:", "postgres")):
            continue
        if _identity(target) in taken:
            yield tr(
                "{output} would replace {file}, which {use}. Choose another file, or use “Save to "
                "GeoPackage” to add a table to one."
            ).format(output=title, file=target, use=taken[_identity(target)])
        taken[_identity(target)] = tr("{output} is written to").format(output=title)


def _identity(path: str) -> str:
    return os.path.normcase(os.path.realpath(path))
