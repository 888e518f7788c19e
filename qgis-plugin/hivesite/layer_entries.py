"""The entries that take layers or files. Each is read as a list of sources."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingParameterBand,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameters,
    QgsProcessingUtils,
    QgsVectorLayer,
)

from . import compat, sources
from .form import Entry, Filled, Number
from .words import tr


@dataclass(frozen=True)
class Input(Entry):
    # The command's option that it answers; several entries may answer one.
    option: str = ""
    holds: str = "demand"

    def _unopened(self) -> QgsProcessingException:
        fault = tr("The layer for {entry} cannot be opened.")
        return QgsProcessingException(fault.format(entry=self.title))


@dataclass(frozen=True)
class Layer(Input):
    def read(self, filled: Filled) -> Any:
        features = QgsProcessingParameters.parameterAsSource(self.definition(), *filled)
        if features is None:
            if filled.place(self.name):
                raise self._unopened()
            return None
        layer = value = filled.parameters[self.name]
        if not isinstance(layer, QgsVectorLayer):
            layer = QgsProcessingUtils.mapLayerFromString(filled.place(self.name), filled.context)
        is_part = isinstance(value, QgsProcessingFeatureSourceDefinition)
        source = sources.of_features(features, layer, is_whole=not is_part)
        # QGIS shows only some of an extract's tags, and none of its barriers.
        if self.holds == "roads" and source.file.lower().endswith(sources.OPENSTREETMAP):
            if is_part or layer.subsetString():
                fault = tr("An OpenStreetMap file is read whole. Clear the filter on “{layer}”.")
                raise QgsProcessingException(fault.format(layer=source.name))
            return [sources.of_file(source.file)]
        return [source]

    def _bare_definition(self) -> QgsProcessingParameterDefinition:
        kinds = [compat.LINES if self.holds == "roads" else compat.TABLE]
        return QgsProcessingParameterFeatureSource(
            self.name, tr(self.label), kinds, optional=self.optional
        )


@dataclass(frozen=True)
class Layers(Input):
    def read(self, filled: Filled) -> Any:
        given = filled.parameters.get(self.name)
        layers = QgsProcessingParameters.parameterAsLayerList(self.definition(), *filled)
        if isinstance(given, list) and len(layers) < len(given):
            raise self._unopened()
        return [
            sources.of_features(QgsProcessingFeatureSource(layer, filled.context), layer, True)
            for layer in layers
        ] or None

    def _bare_definition(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterMultipleLayers(
            self.name, tr(self.label), compat.TABLE, optional=True
        )


@dataclass(frozen=True)
class Raster(Input):
    def read(self, filled: Filled) -> Any:
        if not filled.place(self.name):
            return None
        layer = QgsProcessingParameters.parameterAsRasterLayer(self.definition(), *filled)
        if layer is None:
            raise self._unopened()
        return [sources.of_raster(layer)]

    def _bare_definition(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterRasterLayer(self.name, tr(self.label), optional=True)


@dataclass(frozen=True)
class Band(Number):
    raster: str = ""

    def arguments(self, value: Any) -> list[str]:
        """The engine gets only this band."""
        return []

    def _bare_definition(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterBand(self.name, tr(self.label), None, self.raster, True)


@dataclass(frozen=True)
class Extract(Input):
    def read(self, filled: Filled) -> Any:
        path = filled.text(self.definition())
        if path and not os.path.isfile(path):
            fault = tr("{entry}: there is no file {path}.")
            raise QgsProcessingException(fault.format(entry=self.title, path=path))
        return [sources.of_file(path)] if path else None

    def _bare_definition(self) -> QgsProcessingParameterDefinition:
        kinds = "OpenStreetMap (*.pbf *.osm);;" + tr("All files (*.*)")
        return QgsProcessingParameterFile(
            self.name, tr(self.label), optional=True, fileFilter=kinds
        )
