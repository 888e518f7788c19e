"""Lets a script give a parameter as it would give the command's option."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingUtils, QgsRasterLayer

from . import options
from .form import Choice, Entry, Filled, Quantity
from .sources import OPENSTREETMAP


def spelt_out(entries: dict[str, Entry], filled: Filled) -> Filled:
    """A choice by its word, a raster as INPUT, an extract as ROADS, and a list as EXISTING."""
    parameters = dict(filled.parameters)
    for entry in entries.values():
        choice = entry.unit_choice if isinstance(entry, Quantity) else entry
        word = parameters.get(choice.name)
        if isinstance(choice, Choice) and isinstance(word, str) and word and word in choice.words:
            parameters[choice.name] = choice.words.index(word)

    def move(name: str, companion: Entry, value: Any, rest: Any = None) -> None:
        if not filled.place(companion.name):
            parameters[name], parameters[companion.name] = rest, value

    demand, roads, existing = (parameters.get(name) for name in ("INPUT", "ROADS", "EXISTING"))
    if isinstance(demand, str):
        demand = QgsProcessingUtils.mapLayerFromString(demand, filled.context)
    if isinstance(demand, QgsRasterLayer):
        move("INPUT", options.RASTER, demand)
    if isinstance(roads, str) and roads.lower().endswith(OPENSTREETMAP):
        move("ROADS", options.EXTRACT, roads)
    if isinstance(existing, list) and existing:
        move("EXISTING", options.MORE_EXISTING, existing[1:] or None, existing[0])
    return Filled(parameters, filled.context)
