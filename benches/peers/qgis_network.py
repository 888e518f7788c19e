"""Every trip along a line layer by QGIS's network library. Run it with QGIS's own Python.

Usage: python3 qgis_network.py ROADS POINTS.csv SITES.csv OUT.csv
It prints the seconds that the work took, without QGIS's start.
"""

import csv
import math
import os
import sys
import time

from qgis.analysis import (
    QgsGraphAnalyzer,
    QgsGraphBuilder,
    QgsNetworkDistanceStrategy,
    QgsVectorLayerDirector,
)
from qgis.core import QgsApplication, QgsPointXY, QgsVectorLayer


def places(path: str) -> dict[str, QgsPointXY]:
    with open(path, encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file)
        return {row["id"]: QgsPointXY(float(row["lon"]), float(row["lat"])) for row in rows}


def main(roads: str, points_file: str, sites_file: str, out: str) -> None:
    layer = QgsVectorLayer(roads)
    points, sites = places(points_file), places(sites_file)
    everywhere = {**points, **sites}
    director = QgsVectorLayerDirector(layer, -1, "", "", "", QgsVectorLayerDirector.DirectionBoth)
    director.addStrategy(QgsNetworkDistanceStrategy())
    builder = QgsGraphBuilder(layer.crs())
    snapped = director.makeGraph(builder, list(everywhere.values()))
    graph = builder.graph()
    vertices = dict(zip(everywhere, map(graph.findVertex, snapped), strict=True))
    with open(out, "w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(["point", "site", "metres"])
        for site in sites:
            _, metres = QgsGraphAnalyzer.dijkstra(graph, vertices[site], 0)
            trips = ((point, site, round(metres[vertices[point]], 2)) for point in points)
            table.writerows(trip for trip in trips if math.isfinite(trip[2]))


if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QgsApplication([], False)
    application.initQgis()
    start = time.perf_counter()
    main(*sys.argv[1:])
    print(time.perf_counter() - start)
    application.exitQgis()
