"""Plans and travel tables along roads."""

import csv

import pytest
from qgis.core import QgsGeometry, QgsVectorLayer
from toolbox import (
    Log,
    column,
    command,
    failure,
    layer_of,
    layers_from_top,
    legend_labels,
    load,
    records,
    run,
)

MINUTES = 5
# A river runs between the two long sides of a U, so a and c are 200 m apart and 2,200 m by road.
STREETS = [
    ("LINESTRING (500000 0, 501000 0)", 30, "no"),
    ("LINESTRING (501000 0, 501000 200)", 30, "yes"),
    ("LINESTRING (501000 200, 500000 200)", 30, "no"),
    ("LINESTRING (501000 200, 501300 200, 501300 0, 501000 0)", 30, "no"),
]
HOMES = [
    ("POINT (500000 0)", "a", 100),
    ("POINT (500600 0)", "b", 70),
    ("POINT (500000 200)", "c", 80),
    ("POINT (500000 9000)", "island", 5),
]
EXTRACT = """<osm version="0.6">
<node id="1" lon="3" lat="0"/><node id="2" lon="3.009" lat="0"/>
<node id="3" lon="3.009" lat="0.0018"/><node id="4" lon="3" lat="0.0018"/>
<way id="9"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="4"/>
<tag k="highway" v="residential"/></way>
</osm>"""


@pytest.fixture
def town():
    homes = layer_of("Point?crs=EPSG:32631&field=id:string&field=pop:int", HOMES)
    uri = "LineString?crs=EPSG:32631&field=kph:int&field=oneway:string"
    return {"INPUT": homes, "ROADS": layer_of(uri, STREETS, "Streets")}


@pytest.fixture
def extract(tmp_path):
    (tmp_path / "town.osm").write_text(EXTRACT)
    return str(tmp_path / "town.osm")


PLAN = {"DEMAND_FIELD": "pop", "FACILITIES": 1, "RADIUS": 10, "RADIUS_UNIT": MINUTES, "MODE": 0}


def test_a_road_layer_gives_minutes_and_marks_who_is_off_the_network(project, town):
    load("hivesite:solve", {**town, **PLAN, "OUTPUT_DEMAND": "TEMPORARY_OUTPUT"})
    [demand] = layers_from_top(project)
    assert legend_labels(demand) == [
        "Served",
        "Served",
        "Unserved: too far",
        "Unserved: far from any road",
    ]
    assert 6 < max(column(demand, "distance")[:2]) < 9


@pytest.mark.parametrize("way", ["ROADS_FILE", "ROADS", "as a layer"])
def test_an_openstreetmap_file_goes_to_the_engine_as_it_is(town, extract, way):
    roads = {way: extract}
    if way == "as a layer":
        roads = {"ROADS": QgsVectorLayer(f"{extract}|layername=lines")}
    study = {"INPUT": town["INPUT"], **roads, **PLAN}
    assert run({**study, "MODE": "walk", "RADIUS_UNIT": "min"})["SERVED_DEMAND"] == 170
    message = failure({**study, "MODE": None})
    assert "“Mode of travel”" in message
    assert "--" not in message


def test_areas_show_what_the_roads_reach_and_routes_follow_them(town):
    sites = layer_of("Point?crs=EPSG:32631", [("POINT (500000 0)",)], "Clinics")
    study = {**town, "SITES": sites, "RADIUS": 1300, "ROUTES": True, "OUTPUT_AREAS": "memory:"}
    [area] = run(study, "evaluate")["OUTPUT_AREAS"].getFeatures()
    assert area.geometry().isGeosValid()
    assert area["radius"] == 1300
    for place, is_reached in (("500900 0", True), ("501000 150", True), ("500200 200", False)):
        assert area.geometry().intersects(QgsGeometry.fromWkt(f"POINT ({place})")) == is_reached

    lines = run({**study, "RADIUS": 3000}, "evaluate")["OUTPUT_ALLOCATIONS"]
    assert lines.featureCount() == 3
    for line in lines.getFeatures():
        assert line.geometry().length() == pytest.approx(line["distance"], rel=0.001, abs=0.1)
        assert line.geometry().isGeosValid()


def test_the_travel_table_minds_speeds_and_one_ways_and_draws_lines(project, town):
    log, study = Log(), {**town, "RADIUS": 5000, "SPEED_FIELD": "kph", "ONEWAY_FIELD": "oneway"}
    results = run({**study, "OUTPUT_MATRIX": "memory:"}, "matrix", log)
    trips = {(it["demand_id"], it["facility_id"]): it for it in records(results["OUTPUT_MATRIX"])}
    assert trips["a", "c"]["metres"] == pytest.approx(2200, rel=0.001)
    assert trips["c", "a"]["metres"] == pytest.approx(2800, rel=0.001)
    assert trips["a", "b"]["minutes"] == pytest.approx(1.2, rel=0.01)
    assert results["TRIP_COUNT"] == len(trips)
    assert any("island" in warning and "“Homes”" in warning for warning in log.warnings)
    assert not any(".csv" in line for line in log.infos)

    load("hivesite:matrix", {**study, "OUTPUT_LINES": "TEMPORARY_OUTPUT"})
    [lines] = layers_from_top(project)
    assert all(label.endswith(" min") for label in legend_labels(lines))
    lengths = {
        (f["demand_id"], f["facility_id"]): f.geometry().length() for f in lines.getFeatures()
    }
    assert (lengths["a", "c"], lengths.keys()) == (200, trips.keys())
    assert all(length > 0 for length in lengths.values())


def test_the_travel_table_is_the_command_s_and_serves_a_plan(tmp_path, extract):
    homes = tmp_path / "homes.csv"
    homes.write_text("id,lon,lat,pop\n01,3,0,100\n02,3.005,0,70\n03,3,0.0018,80\n")
    written = command("matrix", homes, "--roads", extract, "--mode=walk", "-r40min")
    study = {"INPUT": str(homes), "ROADS_FILE": extract, "MODE": 0, "RADIUS_UNIT": MINUTES}
    table = run({**study, "RADIUS": 40, "OUTPUT_MATRIX": "memory:"}, "matrix")["OUTPUT_MATRIX"]
    assert [(it["demand_id"], it["facility_id"], it["minutes"]) for it in records(table)] == [
        (it["demand_id"], it["facility_id"], float(it["minutes"]))
        for it in csv.DictReader(written.splitlines())
    ]
    plan = {**PLAN, "MODE": None, "INPUT": str(homes), "MATRIX": table}
    assert run(plan)["SERVED_DEMAND"] == 170
