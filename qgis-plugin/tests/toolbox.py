"""Runs the tools and the command, and reads what they make."""

import json
import os
import subprocess
from pathlib import Path

from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)

ROOT = Path(__file__).resolve().parents[2]
ENGINE = Path(os.environ.get("HIVESITE_ENGINE", ROOT / "target/release/hivesite")).absolute()
TRACTS = ROOT / "samples/sacramento-tracts.geojson"
POLYGONS = ROOT / "samples/sacramento-tract-polygons.geojson"

# One quick study of the sample, for the toolbox and for the command.
STUDY = {
    "INPUT": str(TRACTS),
    "DEMAND_FIELD": "TOT_POP",
    "ID_FIELD": "FIPS",
    "FACILITIES": 4,
    "RADIUS": 5000,
    "CAPACITY": 130000,
    "PATIENCE": 3,
}
STUDY_OPTIONS = [
    "--demand-field=TOT_POP",
    "--id-field=FIPS",
    "-p4",
    "-r5km",
    "--capacity=130000",
    "--patience=3",
]
LAYERS = ("OUTPUT_FACILITIES", "OUTPUT_ALLOCATIONS", "OUTPUT_DEMAND")


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.infos, self.warnings, self.errors, self.steps = [], [], [], []
        self.progressChanged.connect(self.steps.append)

    def pushInfo(self, text):
        self.infos.append(text)

    def setProgressText(self, text):
        self.infos.append(text)

    def pushWarning(self, text):
        self.warnings.append(text)

    def reportError(self, text, fatalError=False):
        self.errors.append(text)


def new_context():
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    return context


def run(parameters, tool="solve", log=None):
    """Layers that are given no file are temporary. Each comes back as a layer."""
    import processing

    parameters = {**dict.fromkeys(LAYERS, "TEMPORARY_OUTPUT"), **parameters}
    results = processing.run(f"hivesite:{tool}", parameters, feedback=log or Log())
    for name in (*LAYERS, "OUTPUT_AREAS", "OUTPUT_SWEEP"):
        if isinstance(results.get(name), str):
            results[name] = QgsVectorLayer(results[name], name)
    return results


def command(*arguments, folder=None):
    done = subprocess.run([ENGINE, *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def ogr2ogr(target, source, *options):
    subprocess.run(["ogr2ogr", *options, target, source], check=True, capture_output=True)
    return str(target)


def layer_of(uri, rows, name="Homes", crs=None):
    """A temporary layer from rows of WKT and attributes."""
    layer = QgsVectorLayer(uri, name, "memory")
    if crs is not None:
        layer.setCrs(QgsCoordinateReferenceSystem(crs))
    for wkt, *attributes in rows:
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        feature.setAttributes(attributes)
        assert layer.dataProvider().addFeature(feature)
    return layer


def records(layer):
    names = layer.fields().names()
    return [
        {name: None if value == NULL else value for name, value in zip(names, feature.attributes())}
        for feature in layer.getFeatures()
    ]


def column(layer, name):
    return [record[name] for record in records(layer)]


def written(path):
    """The properties of each feature that the command wrote."""
    return [feature["properties"] for feature in json.loads(path.read_text())["features"]]


def pairs(allocations):
    return {(row["demand_id"], row["facility_id"], row["demand"]) for row in allocations}
