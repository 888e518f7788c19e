"""What the results take over from the inputs: attributes, shapes, and the types of the ids."""

from __future__ import annotations

from typing import Any, Callable, Iterable, Iterator

from qgis.core import QgsField, QgsGeometry, QgsWkbTypes

from . import compat, schema, shapes, writers
from .description import LAYERS
from .export import ROW, Export
from .plan import PlanFolder, Record
from .stage import Stage

_RULES = ("BUDGET", "COST_FIELD", "SERVER_COST", "TOTAL_SERVERS", "MIN_LOAD", "MIN_SPACING")


class Demand:
    """From the layer's own features where QGIS has them, and else from the engine's copy."""

    def __init__(self, export: Export, plan: PlanFolder, stage: Stage) -> None:
        layer = export.layers[export.request.demand]
        self._features, self._stage = layer.features, stage
        self._repairs: dict[int, QgsGeometry] = {}
        if layer.features is not None and layer.source.features is not None:
            self.fields = list(layer.source.fields)
            self.count = len(layer.features)
            self.id_type = schema.id_type(layer.source.fields, layer.id_field)
            self._geometry = layer.source.features.wkbType()
            return
        kinds: dict[str, set[type]] = {}
        geometries, self.count = set(), 0
        for record in stage.track(plan.features("demand"), -1):
            self.count += 1
            geometries.add(record["geometry"] and record["geometry"]["type"])
            for name, value in record["properties"].items():
                kinds.setdefault(name, set()).add(type(value))
        own = (name for name in kinds if name not in LAYERS["demand"])
        self.fields = [QgsField(name, schema.type_of(kinds[name])) for name in own]
        self.id_type = schema.type_of(kinds["demand_id"])
        self._geometry = _common_geometry(geometries - {None})

    def geometry(self) -> Any:
        """The layer's type. A repair may leave several parts, so all are made here."""
        for row, feature in enumerate(self._stage.track(self._features or (), -1)):
            repair = shapes.repaired(feature.geometry())
            if repair is not None:
                self._repairs[row] = repair
        return QgsWkbTypes.multiType(self._geometry) if self._repairs else self._geometry

    def has_key(self) -> bool:
        return self._features is not None and _has_key(self.fields, self._features, self._stage)

    def rows(
        self, plan: PlanFolder, placed: Callable[[QgsGeometry], QgsGeometry]
    ) -> Iterator[tuple[QgsGeometry, list[Any], Record]]:
        is_multi = self._repairs or QgsWkbTypes.isMultiType(self._geometry)
        columns = [(field.name(), field.type()) for field in self.fields]
        for row, record in enumerate(plan.features("demand")):
            properties = record["properties"]
            if self._features is None:
                shape = placed(shapes.from_json(record["geometry"]))
                shape = shapes.repaired(shape) or shape
                own = [schema.fitted(properties.get(name), kind) for name, kind in columns]
            else:
                feature = self._features[row]
                shape, own = self._repairs.get(row, feature.geometry()), feature.attributes()
            if is_multi:
                shape.convertToMultiType()
            yield shape, own, properties


class Sites:
    """The fields of all site layers, joined by name; not the results of an earlier plan."""

    def __init__(self, export: Export, plans: list[PlanFolder], stage: Stage) -> None:
        self._export, self._stage = export, stage
        self._layers = [export.layers[source] for source in export.request.sources("sites")]
        found: dict[str, QgsField] = {}
        for layer in self._layers:
            stale = schema.earlier_results(layer.source.fields).values()
            for index, field in enumerate(layer.source.fields if layer.features else ()):
                first = field if index in stale else found.setdefault(field.name().lower(), field)
                if first.type() != field.type():
                    kind = compat.REAL if first.isNumeric() and field.isNumeric() else compat.TEXT
                    found[field.name().lower()] = QgsField(first.name(), kind)
                elif 0 < first.length() < field.length():
                    first.setLength(field.length())

        kinds: dict[str, set[type]] = {}
        for plan in plans:
            for record in plan.features("facilities"):
                for name, value in record["properties"].items():
                    kinds.setdefault(name, set()).add(type(value))
        self.id_type = schema.type_of(kinds.get("facility_id", ()))
        # A result that only some runs have cannot be told from a site's field of that name.
        self.results = [name for name in kinds if name not in found or f"input_{name}" in kinds]
        # As in the command, a site's own fields give way to those of the rules only if one is used.
        is_in_the_way = (
            not found.keys().isdisjoint(schema.RULE_RESULTS) or "overloaded" not in kinds
        )
        request = export.request
        uses_rules = request["ALLOCATION"] == "nearest" or any(name in request for name in _RULES)
        self.left_out = schema.RULE_RESULTS if is_in_the_way and not uses_rules else ()
        if any(layer.features is None for layer in self._layers):
            for name in kinds:
                is_own = name in self.left_out and "overloaded" not in kinds
                if name != ROW and (name not in LAYERS["facilities"] or is_own):
                    found.setdefault(name.lower(), QgsField(name, schema.type_of(kinds[name])))
        self.fields = list(found.values())

    def has_key(self) -> bool:
        is_one_layer = [layer.features is not None for layer in self._layers] == [True]
        is_open_to_demand = not any(n in self._export.request for n in ("CANDIDATES", "SITES"))
        if not is_one_layer or is_open_to_demand:
            return False
        return _has_key(self._layers[0].source.fields, self._export.sites, self._stage)

    def attributes(self, properties: Record) -> list[Any]:
        values = properties
        if properties.get(ROW) is not None:
            site = self._export.sites[properties[ROW]]
            values = dict(zip(site.fields().names(), site.attributes()))
        values = {name.lower(): value for name, value in values.items()}
        return [schema.fitted(values.get(f.name().lower()), f.type()) for f in self.fields]


def _has_key(fields: Iterable[QgsField], features: list[Any], stage: Stage) -> bool:
    """Whether the field `fid` holds whole numbers that all differ."""
    for index, field in enumerate(fields):
        if field.name().lower() == "fid":
            is_whole = field.isNumeric() and field.type() != compat.REAL
            return is_whole and writers.all_differ(features, index, stage)
    return False


def _common_geometry(names: set[str]) -> Any:
    if not names or names == {"Point"}:
        return compat.WkbType.Point if names else compat.WkbType.NoGeometry
    kinds = {QgsWkbTypes.multiType(QgsWkbTypes.parseType(name)) for name in names}
    return kinds.pop() if len(kinds) == 1 else compat.WkbType.Unknown
