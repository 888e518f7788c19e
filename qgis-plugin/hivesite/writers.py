"""Writes a layer as a file that the engine reads."""

from __future__ import annotations

import csv
import json
import math
from pathlib import Path
from typing import Any, Iterable, Iterator

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeature,
    QgsFeatureRequest,
    QgsProcessingException,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime

from . import compat
from .sources import Source
from .stage import Stage
from .words import tr

# Longitudes run past 180° in layers of the Pacific.
_GLOBE = QgsRectangle(-360, -90, 360, 90)


def features(source: Source, stage: Stage, shapes: bool = True) -> Iterator[QgsFeature]:
    wanted = QgsFeatureRequest()
    if not shapes:
        wanted.setFlags(compat.NO_GEOMETRY)
    if source.features is not None:
        # Census outlines often touch themselves, which does no harm to their centres.
        reading = source.features.getFeatures(wanted, compat.KEEP_INVALID)
        yield from stage.track(reading, source.features.featureCount())


def columns(source: Source, names: list[str]) -> dict[str, int]:
    return {name: source.fields.lookupField(name) for name in names}


def all_differ(features: list[QgsFeature], index: int, stage: Stage) -> bool:
    """Whether every feature has a value of its own in this field."""
    values = {plain(feature.attribute(index)) for feature in stage.track(features, -1)}
    return len(values - {None, ""}) == len(features)


def plain(value: object) -> object:
    """A value that JSON and CSV can hold."""
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    if isinstance(value, (str, int, float)):
        return value
    if compat.is_null(value):
        return None
    if isinstance(value, (QDate, QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODate)
    return str(value)


def table(source: Source, names: list[str], path: Path, stage: Stage) -> None:
    indices = columns(source, names)
    with path.open("w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(indices)
        for feature in features(source, stage, shapes=False):
            values = feature.attributes()
            rows.writerow(plain(values[index]) for index in indices.values())


class GeoJson:
    def __init__(self, source: Source, transform: QgsCoordinateTransform, planar: bool) -> None:
        self._source = source
        self._transform = transform
        self._planar = planar

    def places(
        self,
        places: list[QgsFeature],
        columns: dict[str, int],
        id_field: str | None,
        counters: dict[str, int],
        path: Path,
        stage: Stage,
    ) -> None:
        """Each of `counters` is a property that counts up from its value."""
        id_index = self._source.fields.lookupField(id_field) if id_field else None

        def texts() -> Iterator[str]:
            for row, feature in enumerate(stage.track(places, len(places))):
                properties = _properties(feature, columns)
                properties.update((name, first + row) for name, first in counters.items())
                members: dict[str, Any] = {"properties": properties}
                if id_index is not None:
                    members["id"] = plain(feature.attribute(id_index))
                yield _feature(self._geometry(feature, keeps_lines=False), members)

        _write_collection(texts(), path)

    def lines(self, columns: dict[str, int], path: Path, stage: Stage) -> list[int]:
        """Returns the features' ids. A network is large, so its features are not kept."""
        ids = []

        def texts() -> Iterator[str]:
            for feature in features(self._source, stage):
                ids.append(feature.id())
                members = {"properties": _properties(feature, columns)}
                yield _feature(self._geometry(feature, keeps_lines=True), members)

        _write_collection(texts(), path)
        return ids

    def _geometry(self, feature: QgsFeature, keeps_lines: bool) -> str:
        shape = feature.geometry()
        if shape.isEmpty():
            return "null"
        if shape.type() == compat.LINE and not keeps_lines:
            shape = shape.interpolate(shape.length() / 2)
        try:
            shape.transform(self._transform)
            # A layer that is wrongly taken for degrees needs no transform, so none has failed.
            is_possible = self._planar or _GLOBE.contains(shape.boundingBox())
        except QgsCsException:
            is_possible = False
        if not is_possible:
            fault = tr(
                "Layer “{layer}”, feature id {id}: its coordinates are not possible in the "
                "layer's CRS. Check the CRS in the layer's properties."
            )
            raise QgsProcessingException(fault.format(layer=self._source.name, id=feature.id()))
        if shape.type() in (compat.LINE, compat.POLYGON) or shape.isMultipart():
            return str(shape.asJson())
        # asJson rounds the last digit, and the command would get the point unrounded.
        point = shape.asPoint()
        return json.dumps({"type": "Point", "coordinates": [point.x(), point.y()]})


def _properties(feature: QgsFeature, columns: dict[str, int]) -> dict[str, object]:
    return {name: plain(feature.attribute(index)) for name, index in columns.items()}


def _feature(geometry: str, members: dict[str, Any]) -> str:
    return f'{{"type":"Feature","geometry":{geometry},{json.dumps(members)[1:]}'


def _write_collection(texts: Iterable[str], path: Path) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write('{"type":"FeatureCollection","features":[')
        for row, text in enumerate(texts):
            file.write(f"{',' if row else ''}\n{text}")
        file.write("\n]}\n")
