"""Layers as people have them go in, and come back whole."""

import json

import pytest
from qgis.core import (
    NULL,
    QgsDistanceArea,
    QgsPointXY,
    QgsProcessingFeatureSourceDefinition,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, QTime
from toolbox import (
    LAYERS,
    POLYGONS,
    STUDY,
    STUDY_OPTIONS,
    TRACTS,
    Log,
    column,
    command,
    layer_of,
    ogr2ogr,
    pairs,
    records,
    run,
    written,
)

CUSTOM_CRS = "+proj=laea +lat_0=38.31 +lon_0=-121.07 +x_0=1234 +ellps=WGS84 +units=km"


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reference") / "plan"
    command("solve", TRACTS, *STUDY_OPTIONS, "--out", folder)
    return folder


def test_the_toolbox_and_the_command_give_the_same_plan(tmp_path):
    command("solve", TRACTS, *STUDY_OPTIONS, "--seed=7", "--out", tmp_path)
    results = run({**STUDY, "SEED": 7})
    for output, file in zip(LAYERS, ("facilities", "allocations", "demand")):
        assert records(results[output]) == written(tmp_path / f"{file}.geojson")
    summary = json.loads((tmp_path / "summary.json").read_text())
    for number in ("served_demand", "total_demand", "upper_bound"):
        assert results[number.upper()] == summary[number]
    assert results["FACILITY_COUNT"] == 4


@pytest.mark.parametrize(
    ("file", "crs", "millimetre"),
    [
        ("state plane feet.gpkg", "EPSG:2226", 0.003),
        ("mercator.shp", "EPSG:3857", 0.001),
        ("custom.gpkg", CUSTOM_CRS, 1e-6),
    ],
)
def test_a_projected_layer_gives_the_same_plan_in_its_own_crs(
    reference, tmp_path, file, crs, millimetre
):
    tracts = QgsVectorLayer(ogr2ogr(tmp_path / file, TRACTS, "-t_srs", crs))
    results = run({**STUDY, "INPUT": tracts})
    allocations = results["OUTPUT_ALLOCATIONS"]
    assert pairs(records(allocations)) == pairs(written(reference / "allocations.geojson"))
    assert all(results[name].crs() == tracts.crs() for name in LAYERS)
    places = {tract["FIPS"]: tract.geometry().asPoint() for tract in tracts.getFeatures()}
    for facility in results["OUTPUT_FACILITIES"].getFeatures():
        assert facility.geometry().asPoint().distance(places[facility["facility_id"]]) < millimetre
    for line in allocations.getFeatures():
        start, end = line.geometry().asPolyline()
        # A trip of no length is drawn a few centimetres long, so that it is a valid line.
        slack = millimetre * (1 if line["distance"] else 50)
        assert start.distance(places[line["demand_id"]]) < slack
        assert end.distance(places[line["facility_id"]]) < millimetre


def test_polygons_count_as_points_and_come_back_as_polygons(tmp_path):
    command("solve", POLYGONS, *STUDY_OPTIONS, "--out", tmp_path)
    results = run({**STUDY, "INPUT": str(POLYGONS)})
    allocations = records(results["OUTPUT_ALLOCATIONS"])
    assert pairs(allocations) == pairs(written(tmp_path / "allocations.geojson"))
    tracts = QgsVectorLayer(str(POLYGONS))
    for before, after in zip(tracts.getFeatures(), results["OUTPUT_DEMAND"].getFeatures()):
        assert after.geometry().area() == before.geometry().area() > 0


@pytest.mark.parametrize(
    ("kind", "shape"),
    [
        ("PointZM", "POINT ZM (100 100 5 6)"),
        ("MultiPoint", "MULTIPOINT ((100 100))"),
        ("LineString", "LINESTRING (0 100, 200 100)"),
        ("CurvePolygon", "CURVEPOLYGON (CIRCULARSTRING (0 100, 100 200, 200 100, 100 0, 0 100))"),
        ("Polygon", "POLYGON ((0 0, 200 0, 200 200, 0 200, 0 100, -50 100, 0 100, 0 0))"),
    ],
)
def test_any_shape_stands_for_its_middle(kind, shape):
    homes = layer_of(f"{kind}?crs=EPSG:32631", [(shape,)])
    results = run({"INPUT": homes, "FACILITIES": 1, "RADIUS": 10})
    [facility] = results["OUTPUT_FACILITIES"].getFeatures()
    assert facility.geometry().asPoint().distance(QgsPointXY(100, 100)) < 0.1


def test_a_selection_and_a_filter_are_honoured(project):
    tracts = QgsVectorLayer(str(TRACTS), "Tracts")
    project.addMapLayer(tracts)
    everything = records(tracts)
    assert tracts.setSubsetString("FIPS LIKE '06067%'")
    county = [tract for tract in everything if tract["FIPS"].startswith("06067")]
    assert run({**STUDY, "INPUT": tracts})["TOTAL_DEMAND"] == sum(t["TOT_POP"] for t in county)

    tracts.selectByExpression("TOT_POP > 6000")
    selection = QgsProcessingFeatureSourceDefinition(tracts.id(), True)
    demand = run({**STUDY, "INPUT": selection})["OUTPUT_DEMAND"]
    assert column(demand, "FIPS") == [t["FIPS"] for t in county if t["TOT_POP"] > 6000]


def test_attributes_come_back_as_they_went_in():
    kinds = "date", "datetime", "time", "binary", "boolean", "long", "string"
    fields = "".join(f"&field=a_{kind}:{kind}" for kind in kinds)
    day, time = QDate(1999, 12, 31), QTime(23, 59, 1, 250)
    values = [day, QDateTime(day, time), time, QByteArray(b"\0\xff"), True, 2**62 + 1, '0 "東京"\n']
    rows = [
        ("POINT (2 48)", 10, "far", *values),
        ("POINT (2.001 48)", 20, NULL, *[NULL] * len(kinds)),
        ("POINT (2.002 48)", NULL, "", *values),
        ("", 40, "nowhere", *values),
    ]
    homes = layer_of(f"Point?crs=EPSG:4326&field=people:int&field=Distance:string{fields}", rows)
    log = Log()
    study = {"INPUT": homes, "DEMAND_FIELD": "people", "FACILITIES": 1, "RADIUS": 500}
    demand = run(study, log=log)["OUTPUT_DEMAND"]
    count = len(homes.fields())
    for before, after in zip(homes.getFeatures(), demand.getFeatures()):
        assert after.attributes()[:count] == before.attributes()
    assert [f.type() for f in demand.fields()][:count] == [f.type() for f in homes.fields()]
    assert column(demand, "input_Distance") == ["far", None, "", "nowhere"]
    assert column(demand, "service_status") == ["served", "served", "skipped", "skipped"]
    assert any("Homes”" in warning and "feature id 4" in warning for warning in log.warnings)


@pytest.mark.parametrize(("ids", "expected"), [((7, 9), [7, 9]), ((NULL, NULL), [1, 2])])
def test_a_field_called_id_is_used_if_it_is_filled_in(ids, expected):
    rows = [("POINT (2 48)", ids[0]), ("POINT (2.001 48)", ids[1])]
    homes = layer_of("Point?crs=EPSG:4326&field=id:int", rows)
    results = run({"INPUT": homes, "FACILITIES": 1, "RADIUS": 500})
    assert column(results["OUTPUT_DEMAND"], "demand_id") == expected


def test_candidates_keep_their_own_crs_and_attributes():
    homes = layer_of("Point?crs=EPSG:4326", [("POINT (3 0.001)",), ("POINT (3.001 0)",)])
    opened = QDate(2020, 2, 29)
    rows = [("POINT (400000 0)", "Far", NULL, 5), ("POINT (500000 0)", "Near", opened, 9)]
    uri = "Point?crs=EPSG:32631&field=name:string&field=opened:date&field=capacity:int"
    plots = {"CANDIDATES": layer_of(uri, rows), "CAPACITY_FIELD": "capacity"}
    results = run({"INPUT": homes, "FACILITIES": 1, "RADIUS": 500, **plots})
    [facility] = results["OUTPUT_FACILITIES"].getFeatures()
    assert [facility[name] for name in ("name", "opened", "input_capacity")] == ["Near", opened, 9]
    assert (facility["capacity"], facility["served_demand"]) == (9, 2)
    assert facility.geometry().asPoint().distance(QgsPointXY(3, 0)) < 1e-9


@pytest.mark.parametrize(
    ("crs", "unit", "served"), [("", 4, 2), ("EPSG:4326", None, 2), ("EPSG:2226", 0, 3)]
)
def test_a_flat_map_needs_no_crs(crs, unit, served):
    rows = [(f"POINT ({x} 5000)",) for x in (1000, 1010, 1030, 1200)]
    study = {"INPUT": layer_of("Point", rows, crs=crs), "FACILITIES": 1, "DISTANCE": 1}
    results = run({**study, "RADIUS": 10, "RADIUS_UNIT": unit, "OUTPUT_AREAS": "memory:"})
    assert results["SERVED_DEMAND"] == served
    [circle] = results["OUTPUT_AREAS"].getFeatures()
    width = 20 / 0.3048 if unit == 0 else 20
    assert circle.geometry().boundingBox().width() == pytest.approx(width, rel=1e-5)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3832"])
def test_lines_and_circles_cross_the_antimeridian_the_short_way(tmp_path, crs):
    import processing

    homes = layer_of("Point?crs=EPSG:4326", [("POINT (179.99 -17)",), ("POINT (-179.99 -17)",)])
    moved = {"INPUT": homes, "TARGET_CRS": crs, "OUTPUT": "memory:"}
    homes = processing.run("native:reprojectlayer", moved)["OUTPUT"]
    results = run({"INPUT": homes, "FACILITIES": 1, "RADIUS": 3000, "OUTPUT_AREAS": "memory:"})
    assert results["SERVED_DEMAND"] == 2
    for name in ("OUTPUT_ALLOCATIONS", "OUTPUT_AREAS"):
        widest = max(f.geometry().boundingBox().width() for f in results[name].getFeatures())
        assert 0 < widest < (0.1 if homes.crs().isGeographic() else 7000)


def test_service_circles_are_true_on_the_ground(project):
    # At 60° north, Web Mercator doubles every length.
    homes = layer_of("Point?crs=EPSG:3857", [("POINT (1000000 8399738)",)])
    study = {"INPUT": homes, "FACILITIES": 1, "RADIUS": 3, "RADIUS_UNIT": 2}
    [circle] = run({**study, "OUTPUT_AREAS": "memory:"})["OUTPUT_AREAS"].getFeatures()
    earth = QgsDistanceArea()
    earth.setSourceCrs(homes.crs(), project.transformContext())
    earth.setEllipsoid("WGS84")
    for corner in circle.geometry().asPolygon()[0]:
        metres = earth.measureLine(QgsPointXY(1000000, 8399738), corner)
        assert metres == pytest.approx(3 * 1609.344, abs=0.01)
    assert circle.geometry().isGeosValid()
