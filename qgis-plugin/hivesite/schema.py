"""The fields of the result layers: an input's own attributes, then what the plan adds."""

from __future__ import annotations

from typing import Any, Iterable

from qgis.core import QgsField, QgsFields

from .compat import FLAG, REAL, TEXT, WHOLE
from .description import LAYERS

_TYPES = {"flag": FLAG, "whole": WHOLE, "real": REAL, "text": TEXT}
_SHAPEFILE_NAME_LENGTH = 10
# A plan has all of these or none. In one with none, such a field is a site's own.
RULE_RESULTS = ("overloaded", "servers", "cost", "servers_needed")


class Schema:
    def __init__(
        self, results: dict[str, Any], own: Iterable[QgsField] = (), keeps_fid: bool = False
    ) -> None:
        """An attribute with a result's name is kept as input_<name>, as the command keeps it.

        So is a `fid` that could not be the key of a GeoPackage, which would refuse the layer.
        """
        self.results = results
        self.fields = QgsFields()
        own = [QgsField(field) for field in own]
        reserved = {*results} if keeps_fid else {*results, "fid"}
        taken = {*reserved, *(field.name().lower() for field in own)}
        for field in own:
            if field.name().lower() in reserved:
                while field.name().lower() in taken:
                    field.setName(f"input_{field.name()}")
                taken.add(field.name().lower())
            self.fields.append(field)
        for name, kind in results.items():
            self.fields.append(QgsField(name, kind))

    def from_end(self, name: str) -> int | None:
        """A field's position, which holds where a format shortens names or adds a key."""
        index = self.fields.lookupField(name)
        return index - len(self.fields) if index >= 0 else None

    def values(self, properties: dict[str, Any]) -> list[Any]:
        return [fitted(properties.get(name), kind) for name, kind in self.results.items()]


def results(layer: str, ids: dict[str, Any], present: Iterable[str] = ()) -> dict[str, Any]:
    """A layer's described fields with their types: those of every run, and those `present`."""
    types, names = {**_TYPES, **ids}, set(present)
    return {n: types[f["type"]] for n, f in LAYERS[layer].items() if f["always"] or n in names}


def fitted(value: Any, kind: Any) -> Any:
    """Where sources disagree on a field's type, it is text."""
    return str(value) if kind == TEXT and isinstance(value, (int, float, list, dict)) else value


def type_of(kinds: Iterable[type]) -> Any:
    """The field type that holds JSON values of these kinds."""
    found = set(kinds) - {type(None)}
    if found == {bool}:
        return FLAG
    if found == {int}:
        return WHOLE
    return REAL if found and found <= {int, float} else TEXT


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
    found = {name: short.get(name[:_SHAPEFILE_NAME_LENGTH], -1) for name in LAYERS["facilities"]}
    if any(found[name] < 0 for name in ("facility_id", "served_demand", "served_points")):
        return {}
    # A site keeps its name from one plan to the next.
    own = (
        ["name"] if all(found[name] >= 0 for name in RULE_RESULTS[:3]) else ["name", *RULE_RESULTS]
    )
    return {name: index for name, index in found.items() if index >= 0 and name not in own}


def are_allocations(fields: QgsFields) -> bool:
    always = (name for name, field in LAYERS["allocations"].items() if field["always"])
    return set(fields.names()).issuperset(always)
