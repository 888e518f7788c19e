"""Lets a script give a parameter as it would give the command's option."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingUtils, QgsRasterLayer

from . import options, sources
from .form import Choice, Entry, Filled, Quantity
from .layer_entries import Layer


def spelt_out(entries: dict[str, Entry], filled: Filled) -> Filled:
    """A choice by its word, a raster as INPUT, an extract as ROADS, a list as EXISTING, and a
    table that only the engine can split."""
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
    if isinstance(roads, str) and roads.lower().endswith(sources.OPENSTREETMAP):
        move("ROADS", options.EXTRACT, roads)
    if isinstance(existing, list) and existing:
        move("EXISTING", options.MORE_EXISTING, existing[1:] or None, existing[0])
    for name in (entry.name for entry in entries.values() if isinstance(entry, Layer)):
        path = parameters.get(name)
        if (
            isinstance(path, str)
            and QgsProcessingUtils.mapLayerFromString(path, filled.context) is None
        ):
            parameters[name] = sources.unsplit_table(path) or path
    return Filled(parameters, filled.context)
