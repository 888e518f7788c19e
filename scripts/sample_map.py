"""Draws docs/images/map.png: the plan of `make demo`, as the QGIS plug-in styles it.

Run it with QGIS's Python after `make build`; HIVESITE_ENGINE names another build of the program.
It needs pngquant and the font Lato.
"""

import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFillSymbol,
    QgsLayoutExporter,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendStyle,
    QgsPrintLayout,
    QgsProject,
    QgsTextFormat,
    QgsUnitTypes,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont

ROOT = Path(__file__).resolve().parent.parent
ENGINE = os.environ.get("HIVESITE_ENGINE", str(ROOT / "target/release/hivesite"))
IMAGE = ROOT / "docs/images/map.png"

STUDY = {
    "INPUT": str(ROOT / "samples/sacramento-tracts.geojson"),
    "DEMAND_FIELD": "TOT_POP",
    "ID_FIELD": "FIPS",
    "FACILITIES": 25,
    "RADIUS": 4000,
    "MAX_WAIT": 50,
    "PROBABILITY": 90,
    "SERVICE_RATE": 4,
    "REQUEST_RATE": 0.0005,
}
LAYERS = ("OUTPUT_FACILITIES", "OUTPUT_ALLOCATIONS", "OUTPUT_DEMAND")

# In millimetres. The words and the legend are in a column left of the map.
WIDTH, HEIGHT, COLUMN, MARGIN = 280, 170, 70, 6
DPI = 145
FONT = "Lato"
INK = QColor("#1b2a41")


def plan() -> dict[str, Any]:
    """Runs the tool as its form does, which adds the styled layers to the project."""
    sys.path[:0] = [str(ROOT / "qgis-plugin"), f"{QgsApplication.pkgDataPath()}/python/plugins"]
    import processing
    from hivesite import installation
    from hivesite.provider import Plugin
    from processing.core.ProcessingConfig import ProcessingConfig

    plugin = Plugin()
    plugin.initProcessing()
    ProcessingConfig.settings[installation.SETTING].value = ENGINE
    parameters = {**STUDY, **dict.fromkeys(LAYERS, "TEMPORARY_OUTPUT")}
    results = dict(processing.runAndLoadResults("hivesite:solve", parameters))
    plugin.unload()
    return results


def backdrop() -> QgsVectorLayer:
    tracts = QgsVectorLayer(str(ROOT / "samples/sacramento-tract-polygons.geojson"))
    look = {"color": "#e9ece6", "outline_color": "#ffffff", "outline_width": "0.3"}
    tracts.renderer().setSymbol(QgsFillSymbol.createSimple(look))
    return tracts


def add_map(
    layout: QgsPrintLayout, layers: list[QgsVectorLayer], subject: QgsVectorLayer
) -> QgsLayoutItemMap:
    view = QgsLayoutItemMap(layout)
    view.attemptSetSceneRect(QRectF(COLUMN, 0, WIDTH - COLUMN, HEIGHT))
    view.setLayers(layers)
    view.setBackgroundColor(QColor("#f9faf8"))
    to_map = QgsCoordinateTransform(subject.crs(), view.crs(), layout.project())
    extent = to_map.transformBoundingBox(subject.extent())
    extent.scale(1.07)
    view.zoomToExtent(extent)
    layout.addLayoutItem(view)
    return view


def add_text(layout: QgsPrintLayout, text: str, top: float, font: QFont) -> None:
    label = QgsLayoutItemLabel(layout)
    label.setText(text)
    label.setFont(font)
    label.setFontColor(INK)
    label.setHAlign(Qt.AlignLeft)
    label.attemptSetSceneRect(QRectF(MARGIN, top, COLUMN - 2 * MARGIN, HEIGHT - top))
    layout.addLayoutItem(label)


def add_legend(layout: QgsPrintLayout, layers: list[QgsVectorLayer], top: float) -> None:
    legend = QgsLayoutItemLegend(layout)
    legend.setAutoUpdateModel(False)
    legend.model().rootGroup().clear()
    for layer in layers:
        legend.model().rootGroup().addLayer(layer)
    legend.setStyleFont(QgsLegendStyle.Subgroup, QFont(FONT, 11, QFont.Bold))
    legend.setStyleFont(QgsLegendStyle.SymbolLabel, QFont(FONT, 11))
    legend.setStyleMargin(QgsLegendStyle.Subgroup, QgsLegendStyle.Top, 5)
    legend.setFontColor(INK)
    legend.setBoxSpace(0)
    legend.attemptMove(QgsLayoutPoint(MARGIN, top))
    layout.addLayoutItem(legend)


def add_scale_bar(layout: QgsPrintLayout, view: QgsLayoutItemMap) -> None:
    bar = QgsLayoutItemScaleBar(layout)
    bar.setLinkedMap(view)
    bar.setStyle("Line Ticks Up")
    bar.setUnits(QgsUnitTypes.DistanceKilometers)
    bar.setUnitLabel("km")
    bar.setUnitsPerSegment(4)
    bar.setNumberOfSegmentsLeft(0)
    bar.setNumberOfSegments(2)
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    bar.setTextFormat(QgsTextFormat.fromQFont(QFont(FONT, 9)))
    layout.addLayoutItem(bar)
    bar.attemptMove(QgsLayoutPoint(COLUMN + 3, HEIGHT - 2 * MARGIN))


def draw() -> None:
    project = QgsProject.instance()
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:26910"))
    project.setEllipsoid("EPSG:7019")
    results = plan()
    facilities, lines, demand = (project.mapLayer(results[name]) for name in LAYERS)
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(WIDTH, HEIGHT))
    tracts = backdrop()
    add_scale_bar(layout, add_map(layout, [facilities, lines, demand, tracts], subject=lines))
    answer = (
        "{SERVED_DEMAND:,.0f} of {TOTAL_DEMAND:,.0f} people have a clinic within 4 km, where nine "
        "visits in ten are over in 50 minutes.\n\nNo plan can serve more than {UPPER_BOUND:,.0f}."
    )
    add_text(layout, "25 clinics for Sacramento", MARGIN, QFont(FONT, 22, QFont.Bold))
    add_text(layout, answer.format(**results), 29, QFont(FONT, 12))
    add_legend(layout, [facilities, demand], 76)
    credit = "A line joins each served tract to its clinic.\nTracts and people: US Census 2000."
    add_text(layout, credit, HEIGHT - 2.2 * MARGIN, QFont(FONT, 9))
    image = QgsLayoutExporter(layout).renderPageToImage(0, dpi=DPI)
    if not image.save(str(IMAGE)):
        sys.exit(f"cannot write {IMAGE}")
    subprocess.run(["pngquant", "--force", "--nofs", "--strip", "--ext=.png", IMAGE], check=True)


if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QgsApplication([], True)
    application.initQgis()
    draw()
    application.exitQgis()
