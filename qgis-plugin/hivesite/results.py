"""Turns the engine's plans into the result layers, in the demand layer's CRS."""

from __future__ import annotations

from typing import Any, Callable, Iterable, Iterator

from qgis.core import QgsCoordinateTransform, QgsField, QgsGeometry

from . import carried, compat, outputs, schema, shapes
from .export import Export
from .outputs import Output
from .plan import PlanFolder, Record
from .schema import Schema
from .sinks import Row, Table
from .stage import Stage


class Results:
    def __init__(self, export: Export, folder: PlanFolder, stage: Stage) -> None:
        self._request = request = export.request
        self._curve = folder.summary.get("sweep", [])
        self.plans = folder.plans()
        self._demand = carried.Demand(export, self.plans[0], stage)
        self._sites = carried.Sites(export, self.plans, stage)
        self._ids = {"demand_id": self._demand.id_type, "site_id": self._sites.id_type}
        context = request.filled.context.transformContext()
        self._transform = QgsCoordinateTransform(export.crs, request.crs, context)

    def table(self, output: Output) -> Table:
        kinds, demand, sites = compat.WkbType, self._demand, self._sites
        facilities = self.plans[-1].summary["facilities"]
        if output == outputs.FACILITIES:
            results = schema.results("facilities", self._ids, sites.results)
            results = {name: kind for name, kind in results.items() if name not in sites.left_out}
            layout = self._schema(results, sites.fields, sites.has_key())
            return self._of_all_plans(layout, kinds.Point, self._facilities, facilities)
        if output == outputs.DEMAND:
            layout = self._schema(self._written("demand"), demand.fields, demand.has_key())
            return self._of_all_plans(layout, demand.geometry(), self._demand_rows, demand.count)
        if output == outputs.ALLOCATIONS:
            layout = self._schema(self._written("allocations"))
            return self._of_all_plans(layout, kinds.LineString, self._lines, demand.count)
        if output == outputs.AREAS:
            results = {"facility_id": sites.id_type}
            layout = self._schema({**results, "served_demand": compat.REAL, "radius": compat.REAL})
            kind = kinds.MultiPolygon if "ROADS" in self._request else kinds.Polygon
            return self._of_all_plans(layout, kind, self._areas, facilities)
        if output == outputs.GROUPS:
            groups = self.plans[-1].summary["groups"]
            # That of the input's field, so that the table joins to it.
            kind = schema.type_of(type(group["group"]) for group in groups)
            layout = self._schema({**schema.results("groups", {}), "group": kind})
            return self._of_all_plans(layout, kinds.NoGeometry, self._groups, len(groups))
        layout = Schema(schema.results("sweep", {}, self._curve[0]))
        rows: list[Row] = [(QgsGeometry(), [], row) for row in self._curve]
        return Table(layout, kinds.NoGeometry, rows, len(rows))

    def _written(self, layer: str) -> dict[str, Any]:
        first: Record = next(self.plans[-1].features(layer), {"properties": {}})
        return schema.results(layer, self._ids, first["properties"])

    def _schema(
        self, results: dict[str, Any], own: Iterable[QgsField] = (), has_key: bool = False
    ) -> Schema:
        if self._curve:
            size = schema.results("sweep", {}, self.plans[-1].size)
            names = ("facilities", *self.plans[-1].size)
            return Schema({**{name: size[name] for name in names}, **results}, own)
        return Schema(results, own, has_key)

    def _of_all_plans(
        self, layout: Schema, kind: Any, rows: Callable[[PlanFolder], Iterator[Row]], each: int
    ) -> Table:
        all_rows = (
            (shape, own, {**properties, "facilities": plan.summary["facilities"], **plan.size})
            for plan in self.plans
            for shape, own, properties in rows(plan)
        )
        return Table(layout, kind, all_rows, each * len(self.plans))

    def _placed(self, shape: QgsGeometry) -> QgsGeometry:
        shape.transform(self._transform)
        return shape

    def _facilities(self, plan: PlanFolder) -> Iterator[Row]:
        for record in plan.features("facilities"):
            shape, properties = shapes.from_json(record["geometry"]), record["properties"]
            yield self._placed(shape), self._sites.attributes(properties), properties

    def _demand_rows(self, plan: PlanFolder) -> Iterator[Row]:
        return self._demand.rows(plan, self._placed)

    def _groups(self, plan: PlanFolder) -> Iterator[Row]:
        return ((QgsGeometry(), [], group) for group in plan.summary["groups"])

    def _lines(self, plan: PlanFolder) -> Iterator[Row]:
        least = shapes.least_length(self._request.crs)
        for record in plan.features("allocations"):
            line = self._placed(shapes.trip(record["geometry"]))
            yield shapes.with_length(line, least), [], record["properties"]

    def _areas(self, plan: PlanFolder) -> Iterator[Row]:
        circle = shapes.flat_circle if self._request.planar else shapes.ground_circle
        reached = None
        if "ROADS" in self._request:
            reached = {
                r["properties"]["facility_id"]: r["geometry"] for r in plan.features("areas")
            }
        for record in plan.features("facilities"):
            properties = record["properties"]
            own = properties.get("radius") if "RADIUS_FIELD" in self._request else None
            radius = own or self._request.radius() or properties["max_distance"]
            shape = QgsGeometry()
            if reached is not None:
                shape = self._placed(shapes.from_json(reached.get(properties["facility_id"])))
                shape = shapes.repaired(shape) or shape
                shape.convertToMultiType()
            elif radius:
                shape = self._placed(circle(shapes.from_json(record["geometry"]).asPoint(), radius))
            yield shape, [], {**properties, "radius": radius}
