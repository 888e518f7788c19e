"""Runs the tools and the command, and reads what they make."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsExpression,
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProject,
    QgsRenderContext,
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
# The classic colony has no proof that would end it early.
ENDLESS = {**STUDY, "CAPACITY": None, "FACILITIES": 30, "PATIENCE": None, "ALGORITHM": 1}
STANDARD = {"MAX_WAIT": 60, "PROBABILITY": 90, "SERVICE_RATE": 4, "REQUEST_RATE": 0.0005}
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
    for name in (
        *LAYERS,
        *(f"OUTPUT_{n}" for n in ("AREAS", "SWEEP", "GROUPS", "MATRIX", "LINES")),
    ):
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


def failure(parameters, tool="solve"):
    with pytest.raises(QgsProcessingException) as raised:
        run(parameters, tool)
    assert "Traceback" not in str(raised.value)
    assert not leftovers()
    return str(raised.value)


def leftovers():
    return list(Path(QgsProcessingUtils.tempFolder()).glob("hivesite-*"))


def has_child_process():
    try:
        os.waitpid(-1, os.WNOHANG)
    except ChildProcessError:
        return False
    return True


def load(tool, parameters):
    import processing

    return processing.runAndLoadResults(tool, parameters, feedback=Log())


def layers_from_top(project):
    return [node.layer() for node in project.layerTreeRoot().findLayers()]


def legend_labels(layer):
    """The legend entry of each feature; a feature with none would not be drawn."""
    renderer, context = layer.renderer().clone(), QgsRenderContext()
    labels = {item.ruleKey(): item.label() for item in renderer.legendSymbolItems()}
    renderer.startRender(context, layer.fields())
    keys = []
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        [key] = set(renderer.legendKeysForFeature(feature, context)) & set(labels)
        keys.append(key)
    renderer.stopRender(context)
    return [labels[key] for key in keys]


def labels(layer):
    context, expression = layer.createExpressionContext(), layer.labeling().settings().fieldName
    texts = []
    for feature in layer.getFeatures():
        context.setFeature(feature)
        texts.append(QgsExpression(expression).evaluate(context))
    return [text for text in texts if text]
