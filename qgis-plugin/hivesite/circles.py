"""Draws the radius around a facility."""

from __future__ import annotations

import math

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsDistanceArea,
    QgsGeometry,
    QgsPointXY,
)

# With this many sides the outline strays from the circle by 0.03% of the radius.
_SIDES = 128


def flat(centre: QgsPointXY, radius: float) -> QgsGeometry:
    return QgsGeometry.fromPointXY(centre).buffer(radius, _SIDES // 4)


def on_the_ground(centre: QgsPointXY, metres: float) -> QgsGeometry:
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
