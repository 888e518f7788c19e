"""The results: formats, styles, and models."""

import pytest
from qgis.core import (
    QgsExpression,
    QgsPointXY,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsVectorLayer,
)
from toolbox import (
    LAYERS,
    POLYGONS,
    STANDARD,
    STUDY,
    TRACTS,
    column,
    layer_of,
    layers_from_top,
    legend_labels,
    load,
    ogr2ogr,
    records,
    run,
)

MAP = (*LAYERS, "OUTPUT_AREAS")


@pytest.mark.parametrize("suffix", ["gpkg", "geojson", "shp", None])
def test_results_load_named_stacked_and_styled_in_any_format(project, tmp_path, suffix):
    names = ("Facilities", "Allocations", "Demand", "Service areas")
    files = [str(tmp_path / f"{name}.{suffix}") if suffix else "TEMPORARY_OUTPUT" for name in names]
    tracts = ogr2ogr(tmp_path / "tracts.gpkg", POLYGONS, "-t_srs", "EPSG:2226")
    study = {**STUDY, **STANDARD, "INPUT": tracts}
    expected = run(study)
    load("hivesite:solve", {**study, **dict(zip(MAP, files))})

    facilities, lines, circles, demand = layers = layers_from_top(project)
    assert [layer.name() for layer in (facilities, lines, demand, circles)] == list(names)
    assert all(layer.crs().authid() == "EPSG:2226" for layer in layers)
    assert (facilities.featureCount(), circles.featureCount()) == (4, 4)
    loads = column(expected["OUTPUT_FACILITIES"], "served_demand")
    limits = [float(label.split()[-1].replace(",", "")) for label in legend_labels(facilities)]
    assert all(limit / 2 < load <= limit for load, limit in zip(loads, limits))
    assert facilities.labelsEnabled()
    targets = column(expected["OUTPUT_ALLOCATIONS"], "facility_id")
    assert legend_labels(lines) == [f"To facility {facility}" for facility in targets]
    assert len({c.symbol().color().name() for c in lines.renderer().categories()}) == 4
    statuses = column(expected["OUTPUT_DEMAND"], "service_status")
    assert set(zip(statuses, legend_labels(demand))) == {
        ("served", "Served"),
        ("out_of_range", "Unserved: too far"),
        ("facilities_full", "Unserved: facilities full"),
    }


@pytest.mark.parametrize(("people", "label"), [(32, "32"), (2.5, "2.5"), (120.25, "120")])
def test_a_label_has_a_decimal_only_where_it_tells_something(project, people, label):
    homes = layer_of("Point?crs=EPSG:4326&field=people:double", [("POINT (2 48)", people)])
    study = {"INPUT": homes, "DEMAND_FIELD": "people", "FACILITIES": 1, "RADIUS": 500}
    load("hivesite:solve", {**study, "OUTPUT_FACILITIES": "TEMPORARY_OUTPUT"})
    [facilities] = layers_from_top(project)
    context = facilities.createExpressionContext()
    context.setFeature(next(facilities.getFeatures()))
    assert QgsExpression(facilities.labeling().settings().fieldName).evaluate(context) == label


def test_results_can_share_a_geopackage_whatever_the_input_calls_fid(tmp_path):
    rows = [("POINT (2 48)", 5), ("POINT (2.001 48)", 5)]
    homes = layer_of("Point?crs=EPSG:4326&field=fid:int", rows)
    package = tmp_path / "plan.gpkg"
    tables = {name: f"ogr:dbname='{package}' table=\"{name}\" (geom)" for name in LAYERS}
    run({"INPUT": homes, "FACILITIES": 1, "RADIUS": 500, **tables})
    counts = [QgsVectorLayer(f"{package}|layername={name}").featureCount() for name in LAYERS]
    assert counts == [1, 2, 2]


@pytest.mark.parametrize("suffix", ["gpkg", "shp"])
def test_an_earlier_plan_is_evaluated_after_a_facility_moved(tmp_path, suffix):
    plan = run({**STUDY, "CAPACITY": None, "OUTPUT_FACILITIES": str(tmp_path / f"a.{suffix}")})
    sites = plan["OUTPUT_FACILITIES"]
    study = {**STUDY, "CAPACITY": None, "SITES": sites}
    again = run(study, "evaluate")
    assert again["SERVED_DEMAND"] == plan["SERVED_DEMAND"]

    moved = next(sites.getFeatures())
    sites.startEditing()
    sites.translateFeature(moved.id(), -5, 0)
    facilities = run(study, "evaluate")["OUTPUT_FACILITIES"]
    assert not [name for name in facilities.fields().names() if name.startswith("input_")]
    first = next(facilities.getFeatures())
    assert first["facility_id"] == records(again["OUTPUT_FACILITIES"])[0]["facility_id"]
    assert first["facility_id"].startswith("06")
    assert first["served_demand"] == 0
    was = moved.geometry().asPoint()
    assert first.geometry().asPoint() == QgsPointXY(was.x() - 5, was.y())
    sites.rollBack()


def test_a_sweep_holds_every_plan_and_shows_the_largest(project, tmp_path):
    tracts = ogr2ogr(tmp_path / "tracts.gpkg", TRACTS)
    files = {name: str(tmp_path / f"{name}.gpkg") for name in (*LAYERS, "OUTPUT_SWEEP")}
    results = load("hivesite:sweep", {**STUDY, "INPUT": tracts, "FACILITIES": "2 to 4", **files})
    curve = records(QgsVectorLayer(files["OUTPUT_SWEEP"]))
    assert [row["facilities"] for row in curve] == [2, 3, 4]
    assert results["SERVED_DEMAND"] == curve[-1]["served_demand"]
    demand = records(QgsVectorLayer(files["OUTPUT_DEMAND"]))
    for row in curve:
        served = [d["served_demand"] for d in demand if d["facilities"] == row["facilities"]]
        assert (len(served), sum(served)) == (403, row["served_demand"])
    [shown] = project.mapLayersByName("OUTPUT_FACILITIES")
    assert column(shown, "facilities") == [4] * 4


def test_a_model_chains_the_facilities_into_a_native_algorithm(project):
    source = QgsProcessingModelChildParameterSource
    solve = QgsProcessingModelChildAlgorithm("hivesite:solve")
    solve.setChildId("solve")
    for name, value in STUDY.items():
        solve.addParameterSources(name, [source.fromStaticValue(value)])
    solve.addParameterSources("FACILITIES", [source.fromExpression("1 + 2")])
    buffer = QgsProcessingModelChildAlgorithm("native:buffer")
    buffer.setChildId("buffer")
    buffer.addParameterSources("INPUT", [source.fromChildOutput("solve", "OUTPUT_FACILITIES")])
    buffer.addParameterSources("DISTANCE", [source.fromStaticValue(0.01)])
    model = QgsProcessingModelAlgorithm("Zones")
    for child, name, output in (
        (solve, "Lines", "OUTPUT_ALLOCATIONS"),
        (buffer, "Zones", "OUTPUT"),
    ):
        product = QgsProcessingModelOutput(name)
        product.setChildId(child.childId())
        product.setChildOutputName(output)
        child.setModelOutputs({name: product})
        model.addChildAlgorithm(child)
    model.updateDestinationParameters()

    load(model, {p.name(): "TEMPORARY_OUTPUT" for p in model.destinationParameterDefinitions()})
    [zones], [lines] = (project.mapLayersByName(name) for name in ("Zones", "Lines"))
    assert [zone.geometry().area() > 0 for zone in zones.getFeatures()] == [True] * 3
    assert set(column(zones, "facility_id")) == set(column(lines, "facility_id"))
    assert len(lines.renderer().categories()) == 3
