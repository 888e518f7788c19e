"""A filled-in form, and the engine's arguments for it."""

from __future__ import annotations

from typing import Any, Iterator, TypeVar

from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingException, QgsUnitTypes

from . import compat
from .description import Tool
from .form import Amount, Entry, Field, Filled, Quantity
from .layer_entries import Input
from .sources import Source
from .words import tr

Kind = TypeVar("Kind", bound=Entry)

_METRES_IN = {"m": 1.0, "km": 1000.0, "mi": 1609.344, "ft": 0.3048}


class Request:
    """Values by the name of the command's option; that of a file is a list of sources."""

    def __init__(self, tool: Tool, entries: dict[str, Entry], filled: Filled) -> None:
        self.tool = tool
        self.entries = entries
        self.filled = filled
        self._values: dict[str, Any] = {}
        for entry in entries.values():
            value = entry.read(filled)
            if value is not None and isinstance(entry, Input):
                self._values.setdefault(entry.option, []).extend(value)
            elif value is not None:
                self._values[entry.name] = value

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def __getitem__(self, name: str) -> Any:
        return self._values.get(name)

    def title(self, name: str) -> str:
        return self.entries[name].title

    def given(self, kind: type[Kind]) -> Iterator[Kind]:
        """The entries of this kind that have a value."""
        return (e for e in self.entries.values() if isinstance(e, kind) and e.name in self)

    def sources(self, holds: str) -> list[Source]:
        return [s for entry in self.given(Input) if entry.holds == holds for s in self[entry.name]]

    @property
    def demand(self) -> Source:
        return self.sources("demand")[0]

    @property
    def planar(self) -> bool:
        return bool(self["DISTANCE"] == "planar")

    @property
    def crs(self) -> QgsCoordinateReferenceSystem:
        """That of the results: the demand's, or WGS 84 where the engine finds its places."""
        if self.planar or self.demand.has_shapes or self.demand.crs.isValid():
            return self.demand.crs
        return QgsCoordinateReferenceSystem("EPSG:4326")

    def sources_of(self, field: Field) -> list[Source]:
        """Where a field is looked for. Without candidates, the demand's features are sites."""
        found = self.sources(field.of)
        is_on_demand = field.of == "sites" and not ("CANDIDATES" in self or "SITES" in self)
        if is_on_demand and field.name != "CANDIDATE_ID_FIELD":
            found.append(self.demand)
        return found

    def chosen_fields(self, source: Source) -> list[str]:
        """The names that the form's pickers take from a layer."""
        names: list[str] = []
        for entry in self.given(Field):
            if source in self.sources_of(entry):
                names += self[entry.name] if entry.several else [self[entry.name]]
        return [name for name in names if source.may_have(name)]

    def lengths(self) -> list[Quantity]:
        """The entries that may be in the unit of a flat map, such as the radius."""
        return [entry for entry in self.given(Quantity) if "" in dict(entry.units)]

    def length(self, entry: Quantity) -> Amount:
        """As the engine takes it. With no unit, it is in that of the travel table or flat map."""
        length: Amount = self[entry.name]
        unit, bare = entry.unit_choice, Amount(length.number, "")
        # A script that names no unit means what the command's bare number means.
        is_named = not compat.is_null(self.filled.parameters.get(unit.name))
        # A spacing is a straight line, however people travel.
        is_trip = "min" in unit.words
        if "MATRIX" in self and is_trip:
            return length if is_named else bare
        if length.unit == "min" and "ROADS" not in self:
            fault = tr("{entry} is in minutes, so choose roads or a travel table.")
        elif not self.planar or length.unit == "min":
            if length.unit:
                return length
            fault = tr("The map is not flat, so choose metres or another unit for {unit}.")
            if is_trip:
                fault = tr("There is no travel table, so choose metres or another unit for {unit}.")
        elif length.unit and self.crs.isValid() and not self.crs.isGeographic():
            per_metre = QgsUnitTypes.fromUnitToUnitFactor(compat.METRES, self.crs.mapUnits())
            return Amount(length.number * _METRES_IN[length.unit] * per_metre, "")
        elif not (length.unit and is_named):
            return bare
        else:
            fault = tr(
                "The flat map is in degrees or has no CRS, so its lengths are not known. Measure "
                "on the ground, or set {unit} to {own}."
            )
        words = {"entry": entry.title, "unit": unit.title, "own": unit.title_of("")}
        raise QgsProcessingException(fault.format(**words))

    def radius(self) -> float | None:
        """In the unit of the results' distances."""
        for entry in self.lengths():
            if entry.name == "RADIUS":
                radius = self.length(entry)
                return radius.number * _METRES_IN.get(radius.unit, 1)
        return None

    def arguments(self) -> list[str]:
        """The command's arguments, but for its files."""
        values = {**self._values, **{e.name: self.length(e) for e in self.lengths()}}
        plain = (entry for entry in self.given(Entry) if not isinstance(entry, Input))
        arguments = [word for entry in plain for word in entry.arguments(values[entry.name])]
        rate = self.entries.get("SERVICE_RATE")
        if isinstance(rate, Quantity) and "SERVICE_RATE_FIELD" in self and rate.name not in self:
            unit = rate.unit_choice
            arguments.append(f"{unit.flag}={unit.read(self.filled).lstrip('/')}")
        return arguments
