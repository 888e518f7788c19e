"""Each tool's form, made from the engine's description. A new option needs no change here."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Iterator

from .description import OPTIONS, Tool
from .form import Choice, Entry, Field, Fields, Number, Quantity, Range, Share, Sums, Switch
from .layer_entries import Band, Extract, Layer, Layers, Raster
from .words import later

# The command takes any kind of file for an option, where QGIS has one kind of entry for each.
RASTER = Raster(
    "INPUT_RASTER",
    later("Demand raster (in place of a layer)"),
    later("A population raster, such as WorldPop. Each cell is a point, and its value the demand."),
    option="INPUT",
)
BAND = Band(
    "INPUT_BAND",
    later("Raster band"),
    later("The band that holds the demand, where the raster has several."),
    advanced=True,
    raster=RASTER.name,
)
EXTRACT = Extract(
    "ROADS_FILE",
    later("OpenStreetMap file (in place of a road layer)"),
    later("An .osm.pbf or .osm extract. Its access rules, one-ways and speed limits count."),
    option="ROADS",
    holds="roads",
)
MORE_EXISTING = Layers(
    "EXISTING_MORE",
    later("More existing sites"),
    later("Further layers of sites that stay open."),
    advanced=True,
    option="EXISTING",
    holds="sites",
)
_COMPANIONS: dict[str, tuple[Entry, ...]] = {
    "INPUT": (RASTER, BAND),
    "ROADS": (EXTRACT,),
    "EXISTING": (MORE_EXISTING,),
}
_PLAIN_KINDS: dict[str, type[Entry]] = {
    "share": Share,
    "switch": Switch,
    "range": Range,
    "text": Entry,
}


def entries(tool: Tool) -> dict[str, Entry]:
    """By name, in the form's order."""
    described = [
        option
        for option in OPTIONS
        if tool.command in option["commands"] and option["name"] not in tool.omits
    ]
    order = {name: position for position, name in enumerate(tool.shows)}
    described.sort(key=lambda option: order.get(option["name"], len(order)))
    found = [entry for option in described for entry in _with_companions(option, tool)]
    return {entry.name: entry for entry in sorted(found, key=lambda entry: entry.advanced)}


def needed(tool: Tool) -> list[str]:
    """The options without which a tool cannot run."""
    own = (option for option in OPTIONS if tool.command in option["commands"])
    return [*(option["name"] for option in own if option.get("required")), *tool.needs]


def _with_companions(option: dict[str, Any], tool: Tool) -> Iterator[Entry]:
    entry, companions = _entry(option, tool), _COMPANIONS.get(option["name"], ())
    has_alternative = any(not companion.advanced for companion in companions)
    yield replace(entry, optional=True) if has_alternative else entry
    for companion in companions:
        yield replace(companion, advanced=companion.advanced or entry.advanced)


def _entry(option: dict[str, Any], tool: Tool) -> Entry:
    name, kind, default = option["name"], option["kind"], option.get("default")
    common: dict[str, Any] = {
        "name": name,
        "label": option["label"],
        "help": option["help"],
        "optional": default is None and name not in needed(tool),
        "advanced": name not in tool.shows,
    }
    if kind == "file":
        return Layer(**common, option=name, holds=option["holds"])
    if kind in ("field", "fields"):
        layers = {"demand": "INPUT", "sites": tool.site_layer, "roads": "ROADS", "table": "MATRIX"}
        picker = Field if kind == "field" else Fields
        return picker(**common, of=option["of"], layer=layers[option["of"]])
    if kind == "choice":
        start = tool.presets.get(name, default)
        choices = tuple((word, label) for word, label in option["choices"])
        return Choice(**common, choices=choices, start=start, default=default)
    if kind == "whole":
        return Number(**common, least=option["least"], default=int(default) if default else None)
    if kind == "quantity":
        units = tuple((word, label) for word, label in option["units"])
        return Quantity(**common, decimals=option["decimals"], units=units)
    if kind == "amount":
        return Number(**common, decimals=2)
    if (name, kind) == ("BUDGET", "text"):
        return Sums(**common)
    return _PLAIN_KINDS[kind](**common)
