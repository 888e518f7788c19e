"""Draws docs/images/qgis-form.png. Run it with the Python that has QGIS; it needs no screen."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from unittest.mock import Mock

from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.gui import QgisInterface, QgsMapCanvas
from qgis.PyQt.QtWidgets import QMainWindow

ROOT = Path(__file__).resolve().parents[1]
SIZE = (1000, 1130)
STUDY = {
    "DEMAND_FIELD": "TOT_POP",
    "FACILITIES": 25,
    "RADIUS": 4,
    "RADIUS_UNIT": 1,
    "MAX_WAIT": 50,
    "PROBABILITY": 90,
    "SERVICE_RATE": 4,
    "REQUEST_RATE": 0.0005,
}


def draw(application: QgsApplication) -> None:
    sys.path.append(f"{application.pkgDataPath()}/python/plugins")
    from hivesite.provider import Plugin
    from processing.core.Processing import Processing
    from processing.gui import AlgorithmDialog

    Processing.initialize()
    plugin, window = Plugin(), QMainWindow()
    plugin.initProcessing()
    AlgorithmDialog.iface = iface = Mock(spec=QgisInterface)
    iface.mainWindow.return_value = window
    iface.mapCanvas.return_value = QgsMapCanvas(window)
    iface.activeLayer.return_value = None

    tracts = QgsVectorLayer(str(ROOT / "samples/sacramento-tracts.geojson"), "sacramento-tracts")
    QgsProject.instance().addMapLayer(tracts)
    tool = application.processingRegistry().createAlgorithmById("hivesite:waiting")
    dialog = AlgorithmDialog.AlgorithmDialog(tool)
    dialog.setParameters({"INPUT": tracts.id(), **STUDY})
    dialog.resize(*SIZE)
    dialog.show()
    application.processEvents()
    dialog.grab().save(str(ROOT / "docs/images/qgis-form.png"))
    plugin.unload()


if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    qgis = QgsApplication([], True)
    qgis.initQgis()
    draw(qgis)
    qgis.exitQgis()
