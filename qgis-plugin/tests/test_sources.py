"""Demand and sites that are not one vector layer each: rasters, tables and existing sites."""

import subprocess

import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpression,
    QgsRasterLayer,
    QgsRasterRange,
    QgsVectorLayer,
)
from toolbox import Log, column, failure, layer_of, layers_from_top, legend_labels, load, run

GRID = """ncols 4\nnrows 2\nxllcorner 500000\nyllcorner 5000000\ncellsize 1000\nNODATA_value -9
100 70 -9 30\n-9 -9 -9 999\n"""
TABLE = "id,lon,lat,pop\na,10.00,50,100\nb,10.01,50,70\nc,10.20,50,150\n"
ONE = {"FACILITIES": 1, "RADIUS": 2000}


def raster(folder, name, *options):
    (folder / "grid.asc").write_text(GRID)
    translate = ["gdal_translate", "-q", *options, folder / "grid.asc", folder / name]
    subprocess.run(translate, check=True)
    return str(folder / name)


@pytest.mark.parametrize("entry", ["INPUT_RASTER", "INPUT"])
@pytest.mark.parametrize("name", ["people.tif", "people.vrt", "people.img"])
def test_a_raster_s_cells_are_the_demand(tmp_path, entry, name):
    file = raster(tmp_path, name, "-a_srs", "EPSG:32632")
    results = run({entry: file, "FACILITIES": 1, "RADIUS": 1100})
    assert (results["SERVED_DEMAND"], results["TOTAL_DEMAND"]) == (1029, 1199)
    demand = results["OUTPUT_DEMAND"]
    assert demand.crs().authid() == "EPSG:32632"
    assert column(demand, "served_demand") == [0, 0, 30, 999]
    centre = next(demand.getFeatures()).geometry().centroid().asPoint()
    assert centre.distance(500500, 5001500) < 0.1


def test_what_qgis_was_told_of_a_raster_counts(tmp_path):
    layer = QgsRasterLayer(
        raster(tmp_path, "people.tif", "-b", "1", "-b", "1", "-scale_1", "0", "1", "0", "2"),
        "People",
    )
    study = {"INPUT": layer, "INPUT_BAND": 2, **ONE}
    assert "“People” has no CRS" in failure(study)
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:32632"))
    layer.dataProvider().setUserNoDataValue(2, [QgsRasterRange(999, 999)])
    assert run(study)["TOTAL_DEMAND"] == 200


@pytest.mark.parametrize("way", ["by its path", "filtered", "in memory"])
def test_a_table_with_coordinates_needs_no_geometry(tmp_path, way):
    (tmp_path / "demand.csv").write_text(TABLE)
    table = str(tmp_path / "demand.csv")
    if way == "filtered":
        table = QgsVectorLayer(table)
        assert table.setSubsetString("id <> 'c'")
    elif way == "in memory":
        rows = [("", *line.split(",")) for line in TABLE.splitlines()[1:]]
        table = layer_of("None?field=id&field=lon&field=lat&field=pop", rows)
    results = run({"INPUT": table, "DEMAND_FIELD": "pop", **ONE})
    assert results["SERVED_DEMAND"] == 170
    assert results["TOTAL_DEMAND"] == (170 if way == "filtered" else 320)
    first = next(results["OUTPUT_DEMAND"].getFeatures())
    assert (first["demand_id"], first["pop"], first.geometry().asWkt()) == (
        "a",
        100,
        "Point (10 50)",
    )
    assert results["OUTPUT_DEMAND"].crs().authid() == "EPSG:4326"


@pytest.mark.parametrize("mark", ["~", ":", ";"])
def test_a_table_may_have_a_separator_that_qgis_does_not_know(tmp_path, mark):
    table = tmp_path / "my demand.csv"
    table.write_text(TABLE.replace(",", mark))
    results = run({"INPUT": str(table), "CANDIDATES": str(table), "DEMAND_FIELD": "pop", **ONE})
    assert results["SERVED_DEMAND"] == 170
    assert column(results["OUTPUT_DEMAND"], "pop") == [100, 70, 150]


def test_tables_without_places_are_planned_on_a_travel_table(project):
    homes = layer_of("None?field=id&field=pop:int", [("", "a", 100), ("", "b", 70)])
    plots = layer_of("None?field=id&field=owner", [("", "S", "town"), ("", "T", "church")], "Plots")
    uri = "None?field=demand_id&field=facility_id&field=minutes:int"
    times = layer_of(uri, [("", "a", "T", 4), ("", "b", "S", 4), ("", "b", "T", 30)], "Times")
    study = {"INPUT": homes, "DEMAND_FIELD": "pop", "CANDIDATES": plots, "MATRIX": times}
    outputs = dict.fromkeys(("OUTPUT_FACILITIES", "OUTPUT_DEMAND"), "TEMPORARY_OUTPUT")
    load("hivesite:solve", {**study, "FACILITIES": 1, "RADIUS": 10, **outputs})
    [facilities], [demand] = map(project.mapLayersByName, ("Facilities", "Demand"))
    assert column(facilities, "owner") == ["church"]
    assert column(demand, "service_status") == ["served", "out_of_range"]


@pytest.fixture
def homes():
    rows = [("POINT (10 50)", 100), ("POINT (10.2 50)", 70), ("POINT (10.4 50)", 150)]
    return {"INPUT": layer_of("Point?crs=EPSG:4326&field=pop:int", rows), "DEMAND_FIELD": "pop"}


def test_existing_sites_of_several_layers_keep_their_attributes(homes):
    uri = "Point?crs=EPSG:4326&field=id&field=beds:"
    clinics = layer_of(f"{uri}int", [("POINT (10 50)", "K", 4)], "Clinics")
    posts = layer_of(f"{uri}string&field=nurse", [("POINT (10.2 50)", "P", "few", "Ida")], "Posts")
    results = run({**homes, "EXISTING": [clinics, posts], "NEW": 1, "RADIUS": 2000}, "add")
    assert results["SERVED_DEMAND"] == 320
    rows = zip(*(column(results["OUTPUT_FACILITIES"], n) for n in ("beds", "nurse", "required")))
    assert set(rows) == {("4", None, True), ("few", "Ida", True), (None, None, False)}
    ids = set(column(results["OUTPUT_FACILITIES"], "facility_id"))
    assert len(ids) == 3
    assert ids == set(column(results["OUTPUT_DEMAND"], "nearest_facility_id"))


@pytest.mark.parametrize("field", ["title", "name"])
def test_sites_go_by_their_names_on_the_map(project, homes, field):
    sites = layer_of(f"Point?crs=EPSG:4326&field={field}", [("POINT (10 50)", "St Anne's")])
    outputs = dict.fromkeys(("OUTPUT_FACILITIES", "OUTPUT_ALLOCATIONS"), "TEMPORARY_OUTPUT")
    study = {**homes, "SITES": sites, "NAME_FIELD": field, "RADIUS": 2000}
    load("hivesite:evaluate", {**study, **outputs})
    facilities, lines = layers_from_top(project)
    context = facilities.createExpressionContext()
    context.setFeature(next(facilities.getFeatures()))
    label = QgsExpression(facilities.labeling().settings().fieldName).evaluate(context)
    assert label.startswith("St Anne's\n100")
    assert legend_labels(lines) == ["To St Anne's"]


def test_the_engine_sees_the_fields_that_it_warns_of(homes):
    rows = [("POINT (10 50)", "OPEN"), ("POINT (10.2 50)", "CLOSED"), ("POINT (10.4 50)", "OPEN")]
    sites, log = layer_of("Point?crs=EPSG:4326&field=STATUS", rows, "Schools"), Log()
    run({**homes, "SITES": sites, "RADIUS": 2000}, "evaluate", log)
    [warning] = [warning for warning in log.warnings if "STATUS" in warning]
    assert all(word in warning for word in ("“Schools”", "CLOSED", "filter"))
    assert "--" not in warning


@pytest.mark.parametrize(("crs", "warnings"), [("EPSG:3857", 1), ("EPSG:32632", 0)])
def test_a_flat_map_that_stretches_distances_is_pointed_out(crs, warnings):
    homes, log = layer_of(f"Point?crs={crs}", [("POINT (500000 8399738)",)]), Log()
    run({"INPUT": homes, "DISTANCE": "planar", **ONE}, log=log)
    assert sum("distances here are 2.00 times" in text for text in log.warnings) == warnings


@pytest.mark.parametrize(
    ("x", "y", "words"),
    [("lat_gps", "long_gps", "swapped"), ("X_LLC", "Y_LLC", "corners"), ("Lon", "Lat", None)],
)
def test_doubtful_columns_of_a_delimited_text_layer_are_pointed_out(tmp_path, x, y, words):
    (tmp_path / "a.csv").write_text(TABLE.replace("lon,lat", f"{x},{y}"))
    uri, log = f"{(tmp_path / 'a.csv').as_uri()}?xField={x}&yField={y}&crs=EPSG:4326", Log()
    run({"INPUT": QgsVectorLayer(uri, "Homes", "delimitedtext"), **ONE}, log=log)
    assert [words in warning for warning in log.warnings] == ([True] if words else [])


def test_a_short_tool_asks_its_own_question(homes):
    results = run({**homes, "TARGET": 75, "RADIUS": 2000}, "fewest")
    assert (results["FACILITY_COUNT"], results["SERVED_DEMAND"]) == (2, 250)
    assert "EXISTING" in failure({**homes, "NEW": 1, "RADIUS": 2000}, "add")
