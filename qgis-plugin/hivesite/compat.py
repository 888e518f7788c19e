"""All that is spelled differently between QGIS 3.22 on Qt 5 and QGIS 4 on Qt 6."""

from __future__ import annotations

from qgis import core
from qgis.core import Qgis
from qgis.PyQt.QtCore import QMetaType, QVariant

# Qgis.QGIS_VERSION_INT is in every version. By 3.38 these enums had all moved to where QGIS 4
# has them, and fields took QMetaType.
if Qgis.QGIS_VERSION_INT >= 33800:
    _Source = Qgis.ProcessingSourceType
    ANY_GEOMETRY, TABLE = _Source.VectorAnyGeometry, _Source.Vector
    POINTS, LINES, POLYGONS = _Source.VectorPoint, _Source.VectorLine, _Source.VectorPolygon
    ADVANCED = Qgis.ProcessingParameterFlag.Advanced
    KEEP_INVALID = Qgis.ProcessingFeatureSourceFlag.SkipGeometryValidityChecks
    NO_GEOMETRY = Qgis.FeatureRequestFlag.NoGeometry
    NumberType = Qgis.ProcessingNumberParameterType
    WkbType = Qgis.WkbType
    LINE, POLYGON = Qgis.GeometryType.Line, Qgis.GeometryType.Polygon
    METRES = Qgis.DistanceUnit.Meters
    MARKER_SHAPE = core.QgsSymbolLayer.Property.Name
    POINT = Qgis.GeometryType.Point
    read_fields = core.QgsProcessingParameters.parameterAsStrings
    TEXT, FLAG = QMetaType.Type.QString, QMetaType.Type.Bool
    WHOLE, REAL = QMetaType.Type.LongLong, QMetaType.Type.Double
else:
    _Source = core.QgsProcessing
    ANY_GEOMETRY, TABLE = _Source.TypeVectorAnyGeometry, _Source.TypeVector
    POINTS, LINES = _Source.TypeVectorPoint, _Source.TypeVectorLine
    POLYGONS = _Source.TypeVectorPolygon
    ADVANCED = core.QgsProcessingParameterDefinition.FlagAdvanced
    KEEP_INVALID = core.QgsProcessingFeatureSource.FlagSkipGeometryValidityChecks
    NO_GEOMETRY = core.QgsFeatureRequest.NoGeometry
    NumberType = core.QgsProcessingParameterNumber
    WkbType = core.QgsWkbTypes
    LINE, POLYGON = WkbType.LineGeometry, WkbType.PolygonGeometry
    METRES = core.QgsUnitTypes.DistanceMeters
    MARKER_SHAPE = core.QgsSymbolLayer.PropertyName
    POINT = WkbType.PointGeometry
    read_fields = core.QgsProcessingParameters.parameterAsFields
    TEXT, FLAG = QVariant.String, QVariant.Bool
    WHOLE, REAL = QVariant.LongLong, QVariant.Double

# From 3.32 Processing stacks the layers it loads by their `layerSortKey`.
SORTS_LOADED_LAYERS = hasattr(core.QgsProcessingContext.LayerDetails, "layerSortKey")


def is_null(value: object) -> bool:
    """NULL is None on Qt 6, and a null QVariant, QDate or the like on Qt 5."""
    return value is None or (hasattr(value, "isNull") and value.isNull())
