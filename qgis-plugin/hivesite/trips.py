"""hivesite:matrix"""

from __future__ import annotations

import csv
import threading
from typing import Any, Iterable, Iterator

from qgis.core import QgsCoordinateTransform, QgsGeometry, QgsPointXY

from . import compat, outputs, schema, shapes, sinks, writers
from .algorithm import Algorithm, Run
from .export import Export, Exported
from .loading import Loading
from .look import Look
from .request import Request
from .schema import Schema
from .stage import Stage
from .words import later, quoted, tr

_TABLE = "trips.out.csv"


class TripTool(Algorithm):
    products = (outputs.TRIPS, outputs.TRIP_LINES)
    numbers = (("TRIP_COUNT", later("Number of trips")),)

    def faults(self, request: Request) -> Iterator[str]:
        yield from super().faults(request)
        places = request.sources("demand") + request.sources("sites")
        can_draw = "EXISTING" not in request and all(source.has_shapes for source in places)
        if outputs.TRIP_LINES.target(request.filled) and not can_draw:
            yield tr(
                "Lines need a vector layer of demand, and the sites in one layer of candidates. "
                "Set {output} to Skip Output."
            ).format(output=quoted(outputs.TRIP_LINES.label))

    def answer(self, export: Export, run: Run, stage: Stage) -> dict[str, Any]:
        run([f"--out={_TABLE}"], threading.Event())
        request, path = export.request, export.folder / _TABLE
        demand, *sites = (
            export.layers[source]
            for holds in ("demand", "sites")
            for source in request.sources(holds)
        )
        if "CANDIDATES" not in request:
            sites.insert(0, demand)
        ids = {"demand_id": _id_type([demand]), "site_id": _id_type(sites)}
        layout = Schema(schema.results("matrix", ids))
        with path.open("rb") as lines:
            count = sum(1 for _ in lines) - 1

        values: dict[str, Any] = {"TRIP_COUNT": count}
        wanted = [output for output in self.products if output.target(request.filled)]
        drafts = {}
        for index, output in enumerate(wanted):
            with path.open(encoding="utf-8-sig", newline="") as file:
                trips = (_typed(row, layout) for row in csv.DictReader(file))
                rows: Iterable[sinks.Row] = ((QgsGeometry(), [], trip) for trip in trips)
                kind = compat.WkbType.NoGeometry
                if output == outputs.TRIP_LINES:
                    rows, kind = _lines(trips, demand, sites[0], request), compat.WkbType.LineString
                table = sinks.Table(layout, kind, rows, count)
                drafts[output] = sinks.Draft(table, stage.part(index, len(wanted) + 1))
        for output in wanted:
            values[output.name] = drafts.pop(output).write(output, request)
            Loading(Look(), request.filled.context).expect(output, values[output.name], layout)
        return values


def _id_type(layers: list[Exported]) -> Any:
    """That of the layer, so that the table joins to it."""
    if len(layers) > 1 or layers[0].features is None:
        return compat.TEXT
    return schema.id_type(layers[0].source.fields, layers[0].id_field)


def _typed(row: dict[str, str], layout: Schema) -> dict[str, Any]:
    return {name: _value(row[name], kind) for name, kind in layout.results.items()}


def _value(text: str, kind: Any) -> Any:
    if kind == compat.TEXT or not text:
        return text or None
    return int(text) if kind == compat.WHOLE else float(text)


def _lines(
    trips: Iterable[dict[str, Any]], demand: Exported, sites: Exported, request: Request
) -> Iterator[sinks.Row]:
    starts, ends = _places(demand, request), _places(sites, request)
    least = shapes.least_length(request.crs)
    for trip in trips:
        line = QgsGeometry.fromPolylineXY([starts[trip["demand_id"]], ends[trip["facility_id"]]])
        yield shapes.with_length(line, least), [], trip


def _places(layer: Exported, request: Request) -> dict[Any, QgsPointXY]:
    context = request.filled.context.transformContext()
    transform = QgsCoordinateTransform(layer.source.crs, request.crs, context)
    index = layer.source.fields.lookupField(layer.id_field or "")
    kind, places = _id_type([layer]), {}
    for number, feature in enumerate(layer.features or (), 1):
        if not feature.geometry().isEmpty():
            key = writers.plain(feature.attribute(index)) if layer.id_field else number
            centre = transform.transform(feature.geometry().centroid().asPoint())
            places[schema.fitted(key, kind)] = centre
    return places
