"""Hands a request's layers to the engine, as files in a folder.

The features of a layer stay here, so the results get their attributes and shapes from the layer
itself, and nothing is lost to JSON.
"""

from __future__ import annotations

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsFeature

from . import rasters, schema, writers
from .layer_entries import Input
from .request import Request
from .sources import Source
from .stage import Stage
from .words import tr

# The property that ties a facility to its position in `Export.sites`.
ROW = "hivesite_row"

# Fields that identify features when the form names none, best first. A shapefile shortens
# facility_id.
_USUAL_IDS = ("id", "fid")
_EARLIER_PLAN_IDS = ("facility_id", "facility_i")

# Well under the 255 bytes that file systems allow, in any script.
_LONGEST_FILE_STEM = 50


@dataclass
class Exported:
    source: Source
    # As the engine's arguments spell it.
    file: str
    # In the file's order; None where the engine finds the places itself.
    features: list[QgsFeature] | None = None
    id_field: str | None = None
    # What messages call the file's rows; None for the user's own file.
    feature_ids: list[int] | None = None


class Export:
    def __init__(self, request: Request, folder: Path) -> None:
        self.request = request
        self.folder = folder
        self.layers: dict[Source, Exported] = {}
        self.sites: list[QgsFeature] = []

    @property
    def crs(self) -> QgsCoordinateReferenceSystem:
        """The CRS of the engine's files, in and out.

        QGIS transforms both ways, so that custom CRSs and the project's datum shifts count.
        """
        if self.request.planar:
            return self.request.crs
        return QgsCoordinateReferenceSystem("EPSG:4326")

    def write(self, stage: Stage) -> list[str]:
        """Returns the arguments that name the files."""
        request, arguments = self.request, []
        inputs = [
            (entry, source) for entry in request.given(Input) for source in request[entry.name]
        ]
        for index, (entry, source) in enumerate(inputs):
            layer = self.layers[source] = self._layer(entry, source, stage.part(index, len(inputs)))
            arguments += [layer.file] if entry.holds == "demand" else entry.arguments(layer.file)
        if request.demand.raster is not None:
            arguments += rasters.arguments(request)
        (self.folder / "form.json").write_text(json.dumps(self._form()), encoding="utf-8")
        return [*arguments, "--form=form.json"]

    def _form(self) -> dict[str, Any]:
        """What the engine needs to word its messages for this form."""
        layers = [
            {
                "file": layer.file,
                "name": source.name,
                "fields": source.fields.names(),
                "feature_ids": layer.feature_ids,
            }
            for source, layer in self.layers.items()
        ]
        labels = {entry.label: tr(entry.label) for entry in self.request.entries.values()}
        return {"command": self.request.tool.command, "layers": layers, "translations": labels}

    def _layer(self, entry: Input, source: Source, stage: Stage) -> Exported:
        if source.raster is not None and not rasters.is_read_in_place(self.request):
            path = self._new_file(source, ".tif")
            rasters.write(self.request, path)
            return Exported(source, path.name)
        if source.features is None:
            return Exported(source, source.file)
        chosen = self.request.chosen_fields(source)
        if entry.holds == "table" or not source.has_shapes:
            path = self._new_file(source, ".csv")
            names = chosen if chosen and entry.holds == "table" else source.fields.names()
            writers.table(source, names, path, stage)
            return Exported(source, path.name, feature_ids=[])

        path = self._new_file(source, ".geojson")
        context = self.request.filled.context.transformContext()
        transform = QgsCoordinateTransform(source.crs, self.crs, context)
        writer = writers.GeoJson(source, transform, self.request.planar)
        if entry.holds == "roads":
            ids = writer.lines(writers.columns(source, chosen), path, stage)
            return Exported(source, path.name, feature_ids=ids)

        # A selection comes in no fixed order, and the plan for a seed depends on the order.
        features = sorted(writers.features(source, stage.part(0, 2)), key=QgsFeature.id)
        id_field = self._id_field(entry, source, features, stage)
        columns = self._columns(entry, source, chosen, id_field)
        rows = {ROW: len(self.sites)} if entry.holds == "sites" else {}
        writer.places(features, columns, id_field, rows, path, stage.part(1, 2))
        if entry.holds == "sites":
            self.sites += features
        return Exported(source, path.name, features, id_field, [f.id() for f in features])

    def _new_file(self, source: Source, suffix: str) -> Path:
        """The file takes the layer's name, which the report then shows."""
        stem = re.sub(r"\W+", "-", source.name)[:_LONGEST_FILE_STEM].strip("-") or "layer"
        # Windows keeps these names for devices.
        is_device = re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", stem, re.IGNORECASE)
        if is_device or (self.folder / (stem + suffix)).exists():
            stem += f"-{len(self.layers) + 1}"
        return self.folder / (stem + suffix)

    def _id_field(
        self, entry: Input, source: Source, features: list[QgsFeature], stage: Stage
    ) -> str | None:
        """QGIS gives each new shapefile an empty `id`, so a usual name alone is not enough."""
        chosen = self.request["ID_FIELD" if entry.holds == "demand" else "CANDIDATE_ID_FIELD"]
        if chosen and source.may_have(chosen):
            return str(chosen)
        may_be_plan = entry.name in ("SITES", "EXISTING")
        for name in (*_EARLIER_PLAN_IDS, *_USUAL_IDS) if may_be_plan else _USUAL_IDS:
            index = source.fields.lookupField(name)
            if index >= 0 and writers.all_differ(features, index, stage):
                return name
        return None

    def _columns(
        self, entry: Input, source: Source, chosen: list[str], id_field: str | None
    ) -> dict[str, int]:
        """The fields that the engine uses, and those that it may point out."""
        earlier = schema.earlier_results(source.fields)
        others = [f for i, f in enumerate(source.fields) if i not in earlier.values()]
        if entry.holds == "demand" and "MATRIX" not in self.request:
            # A census layer has hundreds, and they serve only to suggest a demand field.
            others = [f for f in others if f.isNumeric() and "DEMAND_FIELD" not in self.request]
        names = [f.name() for f in others if f.name().lower() not in _USUAL_IDS]
        columns = writers.columns(source, [*names, *chosen])
        if entry.name in ("SITES", "EXISTING") and id_field:
            # From these the engine keeps what was required, and notices a forgotten capacity.
            return {**earlier, **columns}
        return columns
