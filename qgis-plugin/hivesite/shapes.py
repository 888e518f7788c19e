"""The results' geometries, all of which GEOS must find valid."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsDistanceArea,
    QgsGeometry,
    QgsPointXY,
    QgsUnitTypes,
)

from . import compat

# With this many sides the outline strays from the circle by 0.03% of the radius.
_SIDES = 128
# The length of a trip that goes nowhere: unseen on any map, and more than any format rounds away.
_LEAST_METRES = 0.0005
# Check Validity takes nodes that are closer than 1e-8 map units for one. In degrees this is 2 mm.
_LEAST_UNITS = 2e-8


def from_json(geometry: dict[str, Any] | None) -> QgsGeometry:
    if geometry is None:
        return QgsGeometry()
    if geometry["type"] == "Point":
        return QgsGeometry.fromPointXY(QgsPointXY(*geometry["coordinates"][:2]))
    if geometry["type"] == "GeometryCollection":
        return QgsGeometry.collectGeometry([from_json(part) for part in geometry["geometries"]])
    return QgsGeometry.fromWkt(geometry["type"] + _wkt(geometry["coordinates"]))


def _wkt(coordinates: list[Any]) -> str:
    if coordinates and not isinstance(coordinates[0], list):
        return f"{coordinates[0]!r} {coordinates[1]!r}"
    return f"({','.join(map(_wkt, coordinates))})"


def trip(geometry: dict[str, Any] | None) -> QgsGeometry:
    """One line. Joined again where it was cut at 180°, it is right in any CRS."""
    if geometry is None:
        return QgsGeometry()
    line = geometry["coordinates"]
    if geometry["type"] == "MultiLineString":
        line, *parts = line
        for part in parts:
            shift = 360 * round((line[-1][0] - part[0][0]) / 360)
            line = line + [[x + shift, y] for x, y in part[1:]]
    return QgsGeometry.fromPolylineXY([QgsPointXY(x, y) for x, y in line])


def least_length(crs: QgsCoordinateReferenceSystem) -> float:
    per_metre = QgsUnitTypes.fromUnitToUnitFactor(compat.METRES, crs.mapUnits())
    return max(float(_LEAST_METRES * per_metre), _LEAST_UNITS)


def with_length(line: QgsGeometry, least: float) -> QgsGeometry:
    """GEOS calls a line without length invalid, and Clip drops a feature without a line."""
    if line.isEmpty():
        return line
    if line.length() >= least:
        line.removeDuplicateNodes(_LEAST_UNITS)
        return line
    end = line.asPolyline()[-1]
    return QgsGeometry.fromPolylineXY([QgsPointXY(end.x() - least, end.y()), end])


def repaired(shape: QgsGeometry) -> QgsGeometry | None:
    """An invalid line or polygon made valid, as a multi-part; None if it needs no repair."""
    kind = shape.type()
    if kind not in (compat.LINE, compat.POLYGON) or shape.isEmpty() or shape.isGeosValid():
        return None
    parts = [part for part in shape.makeValid().asGeometryCollection() if part.type() == kind]
    whole = QgsGeometry.collectGeometry(parts)
    whole.convertToMultiType()
    return whole


def flat_circle(centre: QgsPointXY, radius: float) -> QgsGeometry:
    return QgsGeometry.fromPointXY(centre).buffer(radius, _SIDES // 4)


def ground_circle(centre: QgsPointXY, metres: float) -> QgsGeometry:
    """A polygon in WGS 84, which runs past 180° rather than around the world."""
    earth = QgsDistanceArea()
    earth.setSourceCrs(QgsCoordinateReferenceSystem("EPSG:4326"), QgsCoordinateTransformContext())
    earth.setEllipsoid("EPSG:7030")
    ring = []
    for side in range(_SIDES):
        point = earth.computeSpheroidProject(centre, metres, -math.tau * side / _SIDES)
        eastward = (point.x() - centre.x() + 180) % 360 - 180
        ring.append(QgsPointXY(centre.x() + eastward, point.y()))
    return QgsGeometry.fromPolygonXY([[*ring, ring[0]]])
