"""Turns the engine's plans into feature sinks in the demand layer's CRS."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable, Iterator, List, Tuple

from qgis.core import (
    QgsCoordinateTransform,
    QgsFeature,
    QgsFeatureSink,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingException,
    QgsProcessingParameters,
)

from . import circles, compat, options, outputs, schema
from .export import ROW, Export, Places, all_differ
from .outputs import Output
from .plan import PlanFolder, Record
from .schema import Schema
from .stage import Stage

# A feature to write: its shape, the input's own attributes, and the plan's properties.
Row = Tuple[QgsGeometry, List[Any], Record]


@dataclass
class Table:
    """What one output holds."""

    schema: Schema
    geometry: Any
    rows: Callable[[PlanFolder], Iterator[Row]]
    rows_per_plan: int
    # False where the input's `fid` could not be a GeoPackage's key.
    keeps_fid: bool = True


class Results:
    def __init__(self, export: Export, folder: PlanFolder, is_sweep: bool) -> None:
        self._request = request = export.request
        self._export = export
        self._curve = folder.curve() if is_sweep else []
        self._folder = folder
        self.plans = [folder.step(row["facilities"]) for row in self._curve] or [folder]
        self._demand = export.places[options.INPUT]
        self._sites = export.places[request.site_layer]
        self._has_sites = request.site_layer != options.INPUT
        self._carried = (
            schema.site_attributes(self._sites.source.fields()) if self._has_sites else []
        )
        context = request.filled.context.transformContext()
        self._transform = QgsCoordinateTransform(export.crs, request.crs, context)

    def write(self, output: Output, stage: Stage) -> tuple[str, Schema]:
        """Fills the output's sink, and returns the layer's id and its fields."""
        table = self._table(output, stage)
        flags = QgsFeatureSink.SinkFlags()
        if not table.keeps_fid:
            flags |= QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
        parameters, context = self._request.filled
        sink, layer = QgsProcessingParameters.parameterAsSink(
            output.definition(),
            parameters,
            table.schema.fields,
            table.geometry,
            self._request.crs,
            context,
            flags,
        )
        plans = [self._folder] if output == outputs.SWEEP else self.plans
        for index, plan in enumerate(plans):
            rows = stage.part(index, len(plans)).track(table.rows(plan), table.rows_per_plan)
            for shape, own, properties in rows:
                properties.setdefault("facilities", plan.summary["facilities"])
                feature = QgsFeature(table.schema.fields)
                feature.setGeometry(shape)
                feature.setAttributes(own + [properties[name] for name in table.schema.results])
                if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                    raise _unwritten(output, layer, sink)
        if not sink.flushBuffer():
            raise _unwritten(output, layer, sink)
        return layer, table.schema

    def _table(self, output: Output, stage: Stage) -> Table:
        kinds, points = compat.WkbType, len(self._demand.features)
        facilities = self.plans[-1].summary["facilities"]
        if output == outputs.FACILITIES:
            has_standard = options.PROBABILITY in self._request
            results = {**schema.FACILITY, **(schema.SERVICE if has_standard else {})}
            own = [self._sites.source.fields().at(index) for index in self._carried]
            keeps_fid = self._has_key(self._sites, stage)
            layout = self._schema(results, own)
            return Table(layout, kinds.Point, self._facilities, facilities, keeps_fid)
        if output == outputs.DEMAND:
            source, keeps_fid = self._demand.source, self._has_key(self._demand, stage)
            layout = self._schema(schema.DEMAND, list(source.fields()))
            return Table(layout, source.wkbType(), self._demand_rows, points, keeps_fid)
        if output == outputs.ALLOCATIONS:
            return Table(self._schema(schema.ALLOCATION), kinds.LineString, self._lines, points)
        if output == outputs.AREAS:
            return Table(self._schema(schema.AREA), kinds.Polygon, self._areas, facilities)
        return Table(Schema(schema.CURVE), kinds.NoGeometry, self._curve_rows, len(self._curve))

    def _schema(self, results: dict[str, Any], own: list[Any] | None = None) -> Schema:
        site_id = options.CANDIDATE_ID_FIELD if self._has_sites else options.ID_FIELD
        ids = {
            "demand_id": schema.id_type(
                self._demand.source.fields(), self._request[options.ID_FIELD]
            ),
            "facility_id": schema.id_type(self._sites.source.fields(), self._request[site_id]),
        }
        typed = {name: ids.get(name, kind) for name, kind in results.items()}
        return Schema({**schema.STEP, **typed} if self._curve else typed, own)

    def _has_key(self, places: Places, stage: Stage) -> bool:
        index = places.source.fields().lookupField("fid")
        return len(self.plans) == 1 and (index < 0 or all_differ(places.features, index, stage))

    def _placed(self, shape: QgsGeometry) -> QgsGeometry:
        shape.transform(self._transform)
        return shape

    def _facilities(self, plan: PlanFolder) -> Iterator[Row]:
        for record in plan.features("facilities"):
            properties, own = record["properties"], []
            if self._has_sites:
                site = self._sites.features[properties[ROW]]
                own = [site.attribute(index) for index in self._carried]
            yield self._placed(QgsGeometry.fromPointXY(_point(record))), own, properties

    def _demand_rows(self, plan: PlanFolder) -> Iterator[Row]:
        for feature, record in zip(self._demand.features, plan.features("demand")):
            yield feature.geometry(), feature.attributes(), record["properties"]

    def _lines(self, plan: PlanFolder) -> Iterator[Row]:
        for record in plan.features("allocations"):
            line = record["geometry"]["coordinates"]
            if record["geometry"]["type"] == "MultiLineString":
                # Cut at 180°. Joined again, it is right in a Pacific CRS and in degrees alike.
                (x, y), start = line[-1][-1], line[0][0]
                line = [start, [x + (360 if start[0] > x else -360), y]]
            shape = QgsGeometry.fromPolylineXY([QgsPointXY(x, y) for x, y in line])
            yield self._placed(shape), [], record["properties"]

    def _areas(self, plan: PlanFolder) -> Iterator[Row]:
        radius = self._request.circle_radius()
        draw = circles.flat if self._request.planar else circles.on_the_ground
        for record in plan.features("facilities"):
            shape = self._placed(draw(_point(record), radius))
            yield shape, [], {**record["properties"], "radius": radius}

    def _curve_rows(self, _: PlanFolder) -> Iterator[Row]:
        for row in self._curve:
            yield QgsGeometry(), [], row


def _unwritten(output: Output, layer: str, sink: QgsFeatureSink) -> QgsProcessingException:
    return QgsProcessingException(
        f"“{output.label}” cannot be written to {layer}: {sink.lastError()}"
    )


def _point(record: Record) -> QgsPointXY:
    return QgsPointXY(*record["geometry"]["coordinates"])
