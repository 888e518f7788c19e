"""A filled-in form, and the engine's arguments for it."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingException, QgsUnitTypes

from . import compat, options
from .form import Amount, Entry, Field, Filled, Layer

_METRES_IN = {"m": 1.0, "km": 1000.0, "mi": 1609.344, "ft": 0.3048}
USE_OWN_UNIT = f"set {options.RADIUS.unit_choice.title} to “{options.RADIUS.units[-1][1]}”"


class Request:
    def __init__(self, entries: tuple[Entry, ...], filled: Filled) -> None:
        self.entries = entries
        self.filled = filled
        values = ((entry.name, entry.read(filled)) for entry in entries)
        self._values = {name: value for name, value in values if value is not None}

    def __contains__(self, entry: Entry) -> bool:
        return entry.name in self._values

    def __getitem__(self, entry: Entry) -> Any:
        return self._values.get(entry.name)

    def __setitem__(self, entry: Entry, value: Any) -> None:
        self._values[entry.name] = value

    @property
    def crs(self) -> QgsCoordinateReferenceSystem:
        """The demand layer's CRS, which the results share."""
        return self[options.INPUT].sourceCrs()

    @property
    def planar(self) -> bool:
        return bool(self[options.DISTANCE] == "planar")

    @property
    def site_layer(self) -> Layer:
        """The layer whose features can be facilities."""
        given = (layer for layer in (options.SITES, options.CANDIDATES) if layer in self)
        return next(given, options.INPUT)

    def layer_of(self, field: Field) -> Layer:
        fixed = {layer.name: layer for layer in (options.INPUT, options.MATRIX)}
        return fixed.get(field.layer, self.site_layer)

    def chosen_fields(self, layer: Layer) -> list[str]:
        """The names that the form's pickers take from a layer."""
        names: list[str] = []
        for entry in self.entries:
            if isinstance(entry, Field) and entry in self and self.layer_of(entry) == layer:
                names += self[entry] if entry.several else [self[entry]]
        return names

    def radius(self) -> Amount:
        """As the engine takes it. With no unit, it is in that of the travel table or flat map."""
        radius: Amount = self[options.RADIUS]
        unit = options.RADIUS.unit_choice
        # A script that names no unit means what the command's bare number means.
        is_named = not compat.is_null(self.filled.parameters.get(unit.name))
        if options.MATRIX in self:
            return radius if is_named else Amount(radius.number, "")
        if not self.planar:
            if radius.unit:
                return radius
            raise QgsProcessingException(
                f"There is no travel table, so choose metres, kilometres, miles or feet for "
                f"{unit.title}."
            )
        if radius.unit and self.crs.isValid() and not self.crs.isGeographic():
            per_metre = QgsUnitTypes.fromUnitToUnitFactor(compat.METRES, self.crs.mapUnits())
            return Amount(radius.number * _METRES_IN[radius.unit] * per_metre, "")
        if not (radius.unit and is_named):
            return Amount(radius.number, "")
        raise QgsProcessingException(
            f"The flat map is in degrees or has no CRS, so its lengths are not known. Set "
            f"{options.DISTANCE.title} to “on the ground”, or {USE_OWN_UNIT}."
        )

    def circle_radius(self) -> float:
        """In metres, or in the unit of the flat map."""
        radius = self.radius()
        return radius.number * _METRES_IN.get(radius.unit, 1)

    def arguments(self, files: dict[str, str]) -> list[str]:
        """The command's arguments, with each layer standing for its exported file."""
        values = {**self._values, **files, options.RADIUS.name: self.radius()}
        arguments = []
        for entry in self.entries:
            if entry.name in values:
                arguments += entry.arguments(values[entry.name])
        if options.SERVICE_RATE_FIELD in self and options.SERVICE_RATE not in self:
            unit = options.SERVICE_RATE.unit_choice
            arguments.append(f"{unit.flag}={unit.read(self.filled).lstrip('/')}")
        return arguments
