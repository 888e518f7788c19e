"""Writes layers as files that the engine reads.

Only the fields that the engine needs go out. The features stay here, so the results get their
attributes and shapes from the layer itself, and nothing is lost to JSON.
"""

from __future__ import annotations

import csv
import json
import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, TextIO

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime

from . import compat, options, schema
from .form import Field, Layer
from .request import Request
from .stage import Stage

# The property that ties a facility to its site's position in `Places.features`.
ROW = "hivesite_row"

# Fields that identify features when the form names none, best first. A shapefile shortens
# facility_id.
_USUAL_IDS = ("id", "fid")
_EARLIER_PLAN_IDS = ("facility_id", "facility_i")

# Longitudes run past 180° in layers of the Pacific.
_GLOBE = QgsRectangle(-360, -90, 360, 90)

# Well under the 255 bytes that file systems allow, in any script.
_LONGEST_FILE_STEM = 50


@dataclass
class Places:
    """A layer's features, in the order in which the engine got them."""

    source: QgsProcessingFeatureSource
    features: list[QgsFeature]


@dataclass
class Export:
    """Writes a request's layers into a folder."""

    request: Request
    folder: Path
    places: dict[Layer, Places] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)

    @property
    def crs(self) -> QgsCoordinateReferenceSystem:
        """The CRS of the engine's files, in and out.

        QGIS transforms both ways, so that custom CRSs and the project's datum shifts count.
        """
        if self.request.planar:
            return self.request.crs
        return QgsCoordinateReferenceSystem("EPSG:4326")

    def write(self, stage: Stage) -> None:
        request = self.request
        layers = [e for e in request.entries if isinstance(e, Layer) and e in request]
        for index, layer in enumerate(layers):
            write = self._write_table if layer.table else self._write_places
            path = self._new_file(layer, ".csv" if layer.table else ".geojson")
            with path.open("w", encoding="utf-8", newline="") as file:
                write(layer, file, stage.part(index, len(layers)))

    def _new_file(self, layer: Layer, suffix: str) -> Path:
        """The file takes the layer's name, which the report then shows."""
        name = re.sub(r"\W+", "-", self.request[layer].sourceName())[:_LONGEST_FILE_STEM]
        stem = name.strip("-") or layer.name.lower()
        # Windows keeps these names for devices.
        is_device = re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", stem, re.IGNORECASE)
        if is_device or (self.folder / (stem + suffix)).exists():
            stem += f"-{layer.name.lower()}"
        self.files[layer.name] = stem + suffix
        return self.folder / (stem + suffix)

    def _write_table(self, layer: Layer, file: TextIO, stage: Stage) -> None:
        source = self.request[layer]
        columns = _columns(source.fields(), self.request.chosen_fields(layer) or None)
        rows = csv.writer(file)
        rows.writerow(columns)
        wanted = QgsFeatureRequest().setFlags(compat.NO_GEOMETRY)
        for feature in stage.track(_features(source, wanted), source.featureCount()):
            values = feature.attributes()
            rows.writerow(_plain(values[index]) for index in columns.values())

    def _write_places(self, layer: Layer, file: TextIO, stage: Stage) -> None:
        source = self.request[layer]
        reading = _features(source, QgsFeatureRequest())
        features = list(stage.part(0, 2).track(reading, source.featureCount()))
        # A selection comes in no fixed order, and the plan for a seed depends on the order.
        features.sort(key=QgsFeature.id)
        places = self.places[layer] = Places(source, features)
        self._choose_id(layer, places, stage)
        columns = _columns(source.fields(), self._needed_fields(layer))
        if layer == options.SITES and options.CANDIDATE_ID_FIELD in self.request:
            # From these the engine keeps what was required, and notices a forgotten capacity.
            columns = {**schema.earlier_results(source.fields()), **columns}
        context = self.request.filled.context.transformContext()
        transform = QgsCoordinateTransform(source.sourceCrs(), self.crs, context)

        file.write('{"type":"FeatureCollection","features":[')
        for row, feature in enumerate(stage.part(1, 2).track(features, len(features))):
            properties = {name: _plain(feature.attribute(i)) for name, i in columns.items()}
            if layer != options.INPUT:
                properties[ROW] = row
            try:
                geometry = _geometry(feature.geometry(), transform, self.request.planar)
            except QgsCsException:
                raise QgsProcessingException(
                    f"Layer “{source.sourceName()}”, feature id {feature.id()}: its coordinates "
                    "are not possible in the layer's CRS. Check the CRS in the layer's properties."
                ) from None
            file.write(
                f'{"," if row else ""}\n{{"type":"Feature","geometry":{geometry},'
                f'"properties":{json.dumps(properties)}}}'
            )
        file.write("\n]}\n")

    def _needed_fields(self, layer: Layer) -> list[str]:
        names = self.request.chosen_fields(layer)
        if layer == options.INPUT and options.DEMAND_FIELD not in self.request:
            # The engine's notice offers these in place of counting each feature as 1.
            fields = self.request[layer].fields()
            names += [f.name() for f in fields if f.isNumeric() and f.name().lower() != "id"]
        return names

    def _choose_id(self, layer: Layer, places: Places, stage: Stage) -> None:
        """QGIS gives each new shapefile an empty `id`, so a usual name alone is not enough."""
        entry: Field = options.ID_FIELD if layer == options.INPUT else options.CANDIDATE_ID_FIELD
        if entry in self.request:
            return
        fields = places.source.fields()
        for name in (*_EARLIER_PLAN_IDS, *_USUAL_IDS) if layer == options.SITES else _USUAL_IDS:
            index = fields.lookupField(name)
            if index >= 0 and all_differ(places.features, index, stage):
                self.request[entry] = fields.at(index).name()
                return


def all_differ(features: list[QgsFeature], index: int, stage: Stage) -> bool:
    """Whether every feature has a value of its own in this field."""
    values = {_plain(feature.attribute(index)) for feature in stage.track(features, -1)}
    return len(values - {None, ""}) == len(features)


def _features(
    source: QgsProcessingFeatureSource, wanted: QgsFeatureRequest
) -> Iterator[QgsFeature]:
    # Census outlines often touch themselves, which does no harm to their centres.
    yield from source.getFeatures(wanted, compat.KEEP_INVALID)


def _columns(fields: QgsFields, names: list[str] | None) -> dict[str, int]:
    return {name: fields.lookupField(name) for name in (fields.names() if names is None else names)}


def _plain(value: object) -> object:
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


def _geometry(shape: QgsGeometry, transform: QgsCoordinateTransform, planar: bool) -> str:
    if shape.isEmpty():
        return "null"
    if shape.type() == compat.LINE:
        shape = shape.interpolate(shape.length() / 2)
    shape.transform(transform)
    # A layer that is wrongly taken for degrees needs no transform, so none has failed.
    if not planar and not _GLOBE.contains(shape.boundingBox()):
        raise QgsCsException("not a longitude and latitude")
    if shape.type() == compat.POLYGON or shape.isMultipart():
        return str(shape.asJson())
    # asJson rounds the last digit, and the command would get the point unrounded.
    point = shape.asPoint()
    return json.dumps({"type": "Point", "coordinates": [point.x(), point.y()]})
