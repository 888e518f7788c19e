"""Cuts samples/porto-alegre out of the city's extract and its grid of residents.

Usage: python scripts/road_sample.py FOLDER, where FOLDER holds roads.osm.pbf and demand.csv (id,
lon, lat, population). It needs the Python package osmium.
"""

import csv
import sys
from pathlib import Path

import osmium

SAMPLE = Path(__file__).resolve().parent.parent / "samples/porto-alegre"

# West, south, east and north: the centre and the inner districts.
BOX = (-51.25, -30.075, -51.16, -30.006)
# Degrees of road kept around the people, so that no walk is cut short.
MARGIN = 0.015


def is_inside(lon: float, lat: float, margin: float = 0.0) -> bool:
    west, south, east, north = BOX
    return west - margin <= lon <= east + margin and south - margin <= lat <= north + margin


def cut_people(source: Path) -> None:
    with source.open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    kept = [row for row in rows if is_inside(float(row[1]), float(row[2])) and float(row[3]) > 0]
    with (SAMPLE / "people.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *kept])


def cut_roads(source: Path) -> None:
    """Whole highways with their nodes, and without the names of those who mapped them."""
    ways: set[int] = set()
    nodes: set[int] = set()
    for way in osmium.FileProcessor(source).with_locations():
        if way.is_way() and "highway" in way.tags:
            known = [node for node in way.nodes if node.location.valid()]
            if any(is_inside(node.lon, node.lat, MARGIN) for node in known):
                ways.add(way.id)
                nodes.update(node.ref for node in known)
    target = osmium.io.File(SAMPLE / "roads.osm.pbf", "pbf,add_metadata=false")
    with osmium.SimpleWriter(target, overwrite=True) as writer:
        for element in osmium.FileProcessor(source, osmium.osm.NODE | osmium.osm.WAY):
            if element.id in (ways if element.is_way() else nodes):
                writer.add(element)


if __name__ == "__main__":
    SAMPLE.mkdir(exist_ok=True)
    cut_people(Path(sys.argv[1]) / "demand.csv")
    cut_roads(Path(sys.argv[1]) / "roads.osm.pbf")
