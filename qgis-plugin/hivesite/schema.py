"""The fields of the result layers: an input's own attributes, then what the plan adds."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsField, QgsFields

from .compat import FLAG, REAL, TEXT, WHOLE

# Stands for the type of the field that the ids come from.
ID = None

STEP = {"facilities": WHOLE}
FACILITY = {
    "facility_id": ID,
    "required": FLAG,
    "served_demand": REAL,
    "served_points": WHOLE,
    "capacity": REAL,
    "mean_distance": REAL,
    "max_distance": REAL,
}
SERVICE = {
    "arrival_rate_per_h": REAL,
    "utilisation": REAL,
    "service_probability": REAL,
    "mean_wait_min": REAL,
}
ALLOCATION = {"demand_id": ID, "facility_id": ID, "demand": REAL, "distance": REAL}
DEMAND = {
    "demand_id": ID,
    "facility_id": ID,
    "served_demand": REAL,
    "distance": REAL,
    "service_status": TEXT,
}
AREA = {"facility_id": ID, "served_demand": REAL, "radius": REAL}
CURVE = {**STEP, "served_demand": REAL, "share": REAL, "upper_bound": REAL, "mean_distance": REAL}

_SHAPEFILE_NAME_LENGTH = 10


class Schema:
    def __init__(self, results: dict[str, Any], own: list[QgsField] | None = None) -> None:
        """An attribute with a result's name is kept as input_<name>, as the command keeps it."""
        self.results = results
        self.fields = QgsFields()
        taken = {*results, *(field.name().lower() for field in own or ())}
        for field in own or ():
            kept = QgsField(field)
            if field.name().lower() in results:
                while kept.name().lower() in taken:
                    kept.setName(f"input_{kept.name()}")
                taken.add(kept.name().lower())
            self.fields.append(kept)
        for name, kind in results.items():
            self.fields.append(QgsField(name, kind))

    def from_end(self, name: str) -> int:
        """A result's position, which holds where a format shortens names or adds a key."""
        return list(self.results).index(name) - len(self.results)


def id_type(fields: QgsFields, id_field: str | None) -> Any:
    if id_field is None:
        return WHOLE
    field = fields.at(fields.lookupField(id_field))
    if not field.isNumeric():
        return TEXT
    return REAL if field.type() == REAL else WHOLE


def earlier_results(fields: QgsFields) -> dict[str, int]:
    """If these are the facilities of an earlier plan, where each of its results is."""
    short = {name.lower()[:_SHAPEFILE_NAME_LENGTH]: i for i, name in enumerate(fields.names())}
    found = {name: short.get(name[:_SHAPEFILE_NAME_LENGTH], -1) for name in (*FACILITY, *SERVICE)}
    if any(found[name] < 0 for name in ("facility_id", "served_demand", "served_points")):
        return {}
    return {name: index for name, index in found.items() if index >= 0}


def site_attributes(fields: QgsFields) -> list[int]:
    """The fields that carry through: all, but for the results of an earlier plan."""
    stale = earlier_results(fields).values()
    return [index for index in range(len(fields)) if index not in stale]
