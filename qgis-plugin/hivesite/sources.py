"""What an entry for a layer holds: features, a raster, or only a file."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFields,
    QgsProcessingFeatureSource,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsVectorLayer,
)

from . import compat

OPENSTREETMAP = (".pbf", ".osm", ".osm.gz")
_TEXT_TABLES = (".csv", ".tsv", ".txt")


@dataclass(eq=False)
class Source:
    name: str
    crs: QgsCoordinateReferenceSystem = field(default_factory=QgsCoordinateReferenceSystem)
    # Where it is stored, if in a file.
    file: str = ""
    # Neither is set where the engine reads `file` itself.
    features: QgsProcessingFeatureSource | None = None
    raster: QgsRasterLayer | None = None
    # Those of x and y, in a delimited text layer.
    coordinate_columns: tuple[str, str] = ("", "")

    @property
    def fields(self) -> QgsFields:
        return QgsFields() if self.features is None else self.features.fields()

    @property
    def has_shapes(self) -> bool:
        return self.features is not None and self.features.wkbType() != compat.WkbType.NoGeometry

    def may_have(self, name: str) -> bool:
        """Only the engine knows the fields of what it reads itself."""
        return self.features is None or self.fields.lookupField(name) >= 0


def of_file(path: str) -> Source:
    return Source(Path(path).name, file=str(Path(path).absolute()))


def of_raster(layer: QgsRasterLayer) -> Source:
    return Source(layer.name(), layer.crs(), _file(layer), raster=layer)


def of_features(features: QgsProcessingFeatureSource, layer: Any, is_whole: bool) -> Source:
    """`is_whole` is false for a selection, or where the form limits the features."""
    source = Source(features.sourceName(), features.sourceCrs(), _file(layer), features)
    if layer is not None and layer.providerType() == "delimitedtext":
        settings = dict(parse_qsl(urlsplit(layer.source()).query))
        source.coordinate_columns = (settings.get("xField", ""), settings.get("yField", ""))
    # The engine knows more ways to write a table than QGIS does, and finds the places in it.
    if is_whole and not source.has_shapes and _is_plain_table(layer, source.file):
        source.features = None
    return source


def unsplit_table(path: str) -> QgsVectorLayer | None:
    """A layer that stands for a text table whose separator QGIS does not know."""
    if not (path.lower().endswith(_TEXT_TABLES) and Path(path).is_file()):
        return None
    uri = f"{Path(path).absolute().as_uri()}?type=csv&geomType=none&detectTypes=no"
    layer = QgsVectorLayer(uri, Path(path).stem, "delimitedtext")
    return layer if layer.isValid() and len(layer.fields()) == 1 else None


def _is_plain_table(layer: Any, file: str) -> bool:
    return (
        isinstance(layer, QgsVectorLayer)
        # A delimited text layer is read as the user set it up, unless that found no columns.
        and (layer.providerType() == "ogr" or len(layer.fields()) == 1)
        and file.lower().endswith(_TEXT_TABLES)
        and Path(file).is_file()
        and not (layer.subsetString() or layer.isModified())
        and layer.fields().names() == layer.dataProvider().fields().names()
    )


def _file(layer: Any) -> str:
    if layer is None:
        return ""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    return str(Path(parts["path"]).absolute()) if parts.get("path") else ""
