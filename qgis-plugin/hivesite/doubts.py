"""Likely slips that the engine cannot see, because they lie in how QGIS holds a layer."""

from __future__ import annotations

import re
from typing import Iterator

from qgis.core import QgsDistanceArea, QgsPointXY, QgsUnitTypes

from . import compat, schema
from .request import Request
from .sources import Source
from .words import tr

# A map's own grid is well within this of the truth, and a world map's is not.
_FLAT_MAP_ERROR = 0.02
# Words in the name of a column of coordinates.
_NORTHWARD = {"lat", "latitude", "latitud", "breite", "north", "northing"}
_EASTWARD = {"lon", "long", "lng", "longitude", "longitud", "east", "easting"}
_CORNER = {"llc", "ll", "sw", "corner", "xllcorner", "yllcorner", "xmin", "ymin", "left", "bottom"}


def of(request: Request) -> Iterator[str]:
    demand = request.demand
    if schema.earlier_results(demand.fields) or schema.are_allocations(demand.fields):
        yield tr(
            "{entry} is “{layer}”, a result of an earlier plan. If you did not mean that, choose "
            "the layer of where people live."
        ).format(entry=request.title("INPUT"), layer=demand.name)
    for source in (demand, *request.sources("sites")):
        yield from _coordinate_columns(source, source is demand)
    stretch = _flat_map_stretch(request)
    if abs(stretch - 1) > _FLAT_MAP_ERROR:
        yield tr(
            "On the flat map of “{layer}”, distances here are {stretch:.2f} times those on the "
            "ground. Set {entry} to “on the ground”."
        ).format(layer=demand.name, stretch=stretch, entry=request.title("DISTANCE"))


def _coordinate_columns(source: Source, is_demand: bool) -> Iterator[str]:
    x, y = source.coordinate_columns
    of_x, of_y = ({word.lower() for word in re.findall("[A-Z]?[a-z]+|[A-Z]+", n)} for n in (x, y))
    if (of_x & _NORTHWARD and not of_y & _NORTHWARD) or (of_y & _EASTWARD and not of_x & _EASTWARD):
        yield tr(
            "Layer “{layer}” has “{x}” as x and “{y}” as y, but x is the longitude and y the "
            "latitude. If they are swapped, add the delimited text layer again."
        ).format(layer=source.name, x=x, y=y)
    elif is_demand and of_x & _CORNER and of_y & _CORNER:
        yield tr(
            "Layer “{layer}”: “{x}” and “{y}” look like the corners of grid cells, so all demand "
            "stands half a cell off. Use the centres, or choose the file itself for its grid codes."
        ).format(layer=source.name, x=x, y=y)


def _flat_map_stretch(request: Request) -> float:
    """The engine gets a flat map without its CRS, so it cannot tell."""
    features, crs = request.demand.features, request.crs
    if features is None or not request.planar or not crs.isValid() or crs.isGeographic():
        return 1
    earth = QgsDistanceArea()
    earth.setSourceCrs(crs, request.filled.context.transformContext())
    earth.setEllipsoid("EPSG:7030")
    centre = features.sourceExtent().center()
    metres = QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), compat.METRES)
    steps = (QgsPointXY(centre.x() + x, centre.y() + y) for x, y in ((1, 0), (0, 1)))
    lengths = [earth.measureLine(centre, step) for step in steps]
    stretches = [float(metres / length) for length in lengths if length > 0]
    return max(stretches, key=lambda stretch: abs(stretch - 1), default=1)
