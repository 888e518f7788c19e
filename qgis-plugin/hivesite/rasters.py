"""Hands a raster to the engine, which reads GeoTIFF."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingException

from . import options
from .form import Amount
from .request import Request
from .words import tr


def is_read_in_place(request: Request) -> bool:
    layer: Any = request.demand.raster
    is_geotiff = (
        layer.source().lower().endswith((".tif", ".tiff")) and Path(layer.source()).is_file()
    )
    return is_geotiff and (options.BAND.name not in request or layer.bandCount() == 1)


def write(request: Request, path: Path) -> None:
    """Writes the band that holds the demand."""
    from osgeo import gdal

    layer: Any = request.demand.raster
    if layer.providerType() == "gdal":
        compact = ["COMPRESS=DEFLATE", "TILED=YES", "BIGTIFF=IF_SAFER"]
        gdal.Translate(
            str(path), layer.source(), bandList=[_band(request)], creationOptions=compact
        )
    if not path.is_file():
        fault = tr("Raster “{layer}” cannot be exported. Save it as a GeoTIFF, and choose that.")
        raise QgsProcessingException(fault.format(layer=layer.name()))


def arguments(request: Request) -> list[str]:
    """What the user has told QGIS about the raster, and its file does not say."""
    layer: Any = request.demand.raster
    provider, words = layer.dataProvider(), []
    if layer.crs() != provider.crs():
        words.append(f"--crs={layer.crs().toWkt()}")
    ranges = provider.userNoDataValues(_band(request))
    if ranges and "NODATA" not in request:
        if len(ranges) > 1 or ranges[0].min() != ranges[0].max():
            fault = tr("Raster “{layer}” has several no-data values. Keep only one.")
            raise QgsProcessingException(fault.format(layer=layer.name()))
        words.append(f"--nodata={Amount(ranges[0].min(), '')}")
    return words


def _band(request: Request) -> int:
    band = request[options.BAND.name]
    return int(band.number) if band else 1
