"""Choice, staff and money: the entries, the results, and what stands out on the map."""

import pytest
from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsRectangle
from qgis.PyQt.QtCore import QSize
from toolbox import (
    LAYERS,
    POLYGONS,
    Log,
    column,
    failure,
    labels,
    layer_of,
    layers_from_top,
    legend_labels,
    load,
    records,
    run,
)

# Along the equator: name, kilometres from the first, people, ward and what a site there costs.
HOMES = [
    ("a", 0, 40, 1, 10),
    ("b", 1, 30, 1, 25),
    ("c", 10, 45, 2, 12),
    ("d", 20, 15, 2, 20),
]
# One server can take 50 people, and two 123.
QUEUE = {"MAX_QUEUE": 0, "PROBABILITY": 75, "SERVICE_RATE": 10, "REQUEST_RATE": 2.4}
LOADED = dict.fromkeys(LAYERS, "TEMPORARY_OUTPUT")
ALARM = "#b2182b"


@pytest.fixture
def town():
    rows = [(f"POINT ({km * 1000} 0)", name, *rest) for name, km, *rest in HOMES]
    uri = "Point?crs=EPSG:4087&field=id&field=pop:int&field=ward:int&field=price:int"
    return {"INPUT": layer_of(uri, rows), "DEMAND_FIELD": "pop", "RADIUS": 2000}


@pytest.fixture
def clinics():
    rows = [("POINT (0 0)", "west"), ("POINT (10000 0)", "east")]
    return layer_of("Point?crs=EPSG:4087&field=id", rows, "Clinics")


def alarm_pixels(layer):
    """Around the first two homes."""
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setOutputSize(QSize(300, 300))
    settings.setExtent(QgsRectangle(-3000, -3000, 3000, 3000))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    return sum(image.pixelColor(x, y).name() == ALARM for x in range(300) for y in range(300))


@pytest.mark.parametrize("suffix", [None, ".gpkg", ".shp"])
def test_an_overloaded_site_and_its_people_stand_out(project, town, clinics, tmp_path, suffix):
    files = {name: str(tmp_path / f"{name}{suffix}") for name in LAYERS} if suffix else LOADED
    results = load("hivesite:overloaded", {**town, "SITES": clinics, **QUEUE, **files})
    assert (results["OVERLOADED_FACILITIES"], results["OVERLOADED_DEMAND"]) == (1, 70)
    assert results["SERVED_DEMAND"] == 45
    facilities, lines, demand = layers_from_top(project)
    assert labels(facilities) == ["overloaded: 70\n1 server, needs 2", "45"]
    assert legend_labels(facilities)[0] == "Overloaded"
    assert legend_labels(facilities)[1].startswith("Serves up to")
    assert legend_labels(lines) == [*["To an overloaded facility"] * 2, "To facility east"]
    assert legend_labels(demand)[:3] == [*["Unserved: facility overloaded"] * 2, "Served"]
    assert alarm_pixels(facilities) > 50
    assert alarm_pixels(demand) > 10


def test_an_overloaded_district_is_hatched(project):
    study = {"INPUT": str(POLYGONS), "DEMAND_FIELD": "TOT_POP", "RADIUS": 30_000, "CAPACITY": 9000}
    sites = layer_of("Point?crs=EPSG:4326", [("POINT (-121.5 38.6)",)])
    study = {**study, "SITES": sites, "ALLOCATION": "nearest", "OUTPUT_DEMAND": "TEMPORARY_OUTPUT"}
    load("hivesite:evaluate", study)
    [demand] = layers_from_top(project)
    categories = {it.value(): it for it in demand.renderer().categories()}
    assert categories["facility_overloaded"].symbol().symbolLayerCount() == 2


def test_the_worst_trip_is_one_that_is_served(project, town, clinics):
    study = {**town, "SITES": clinics, "RADIUS": 1500, "CAPACITY": 50, "ALLOCATION": "nearest"}
    load("hivesite:evaluate", {**study, "OBJECTIVE": "farthest", **LOADED})
    [label] = labels(layers_from_top(project)[1])
    assert label.endswith("from c")


def test_the_log_says_what_happens_if_people_choose_in_the_form_s_words(town, clinics):
    log = Log()
    run({**town, "SITES": clinics, "CAPACITY": 50}, "evaluate", log)
    [line] = [line for line in log.infos if "would be overloaded" in line]
    assert "“Where people go”" in line
    assert "--" not in line


def test_servers_are_dealt_out_and_shown(project, town):
    results = load(
        "hivesite:staff", {**town, "FACILITIES": 2, "TOTAL_SERVERS": 3, **QUEUE, **LOADED}
    )
    assert (results["SERVED_DEMAND"], results["SERVER_COUNT"]) == (115, 3)
    assert sorted(labels(layers_from_top(project)[0])) == ["45\n1 server", "70\n2 servers"]


def test_a_budget_needs_no_number_of_facilities_and_costs_are_shown(project, town):
    results = load("hivesite:budget", {**town, "COST_FIELD": "price", "BUDGET": 30, **LOADED})
    assert (results["SERVED_DEMAND"], results["TOTAL_COST"]) == (115, 22)
    assert labels(layers_from_top(project)[0]) == ["70\ncosts 10", "45\ncosts 12"]
    assert run({**town, "COST_FIELD": "price", "BUDGET": 15})["FACILITY_COUNT"] == 1


def test_the_usual_one_server_leaves_the_staff_to_a_budget(town):
    assert run({**town, "FACILITIES": 1, "SERVERS": 1})["SERVED_DEMAND"] == 70
    paid = {**town, **QUEUE, "FACILITIES": 1, "SERVER_COST": 1, "BUDGET": 2}
    assert run(paid)["SERVED_DEMAND"] == 70
    assert run({**paid, "SERVERS": 1})["SERVED_DEMAND"] == 70
    assert run({**paid, "MAX_SERVERS": 1})["SERVED_DEMAND"] == 45


def test_a_sites_own_cost_gives_way_only_where_a_rule_is_used(town):
    plots = layer_of("Point?crs=EPSG:4087&field=id&field=cost", [("POINT (0 0)", "west", "high")])
    asked = {**town, "CANDIDATES": plots, "FACILITIES": 1, **LOADED}
    plain = run(asked)["OUTPUT_FACILITIES"]
    assert column(plain, "cost") == ["high"]
    assert "overloaded" not in plain.fields().names()
    paid = run({**asked, "SERVER_COST": 3})["OUTPUT_FACILITIES"]
    assert (column(paid, "cost"), column(paid, "input_cost")) == ([3], ["high"])


@pytest.mark.parametrize(
    "more",
    [{"MIN_SPACING": 15, "MIN_SPACING_UNIT": "km"}, {"MIN_SPACING": 15_000, "DISTANCE": "planar"}],
    ids=["ground", "flat map"],
)
def test_a_spacing_keeps_facilities_apart(town, more):
    assert run({**town, "FACILITIES": 2, **more})["SERVED_DEMAND"] == 85


def test_a_spacing_is_in_metres_beside_a_travel_table(town):
    rows = [("", name, name, 0) for name, *_ in HOMES]
    times = layer_of("None?field=demand_id&field=facility_id&field=minutes:int", rows, "Times")
    study = {**town, "MATRIX": times, "RADIUS": 5, "FACILITIES": 2, "MIN_SPACING": 15_000}
    assert column(run(study)["OUTPUT_FACILITIES"], "facility_id") == ["a", "d"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"BUDGET": 5, "COST_FIELD": "price"}, "“Budget”"),
        ({"FACILITIES": 3, "TOTAL_SERVERS": 2, **QUEUE}, "“Servers in all”"),
        ({"FACILITIES": 1, "TOTAL_SERVERS": 2}, "standard is incomplete"),
        ({"FACILITIES": 1, "ALLOCATION": 1, "SPLIT_DEMAND": True}, "“Where people go”"),
        ({"FACILITIES": 3, "MIN_SPACING": 15_000}, "“Least spacing”"),
    ],
)
def test_a_question_with_no_answer_is_refused_in_the_form_s_words(town, changes, words):
    message = failure({**town, **changes})
    assert words in message
    assert "--" not in message


def test_groups_are_a_table_that_joins_to_the_input(town):
    study = {**town, "FACILITIES": 2, "GROUP_FIELD": "ward", "OUTPUT_GROUPS": "memory:"}
    rows = records(run(study)["OUTPUT_GROUPS"])
    assert [(it["group"], it["served_demand"], it["share"]) for it in rows] == [
        (2, 45, 0.75),
        (1, 70, 1),
    ]


def test_there_is_no_table_of_groups_without_a_group_field(town, tmp_path):
    for target, warnings in (("TEMPORARY_OUTPUT", 0), (str(tmp_path / "groups.csv"), 1)):
        log = Log()
        assert not run({**town, "FACILITIES": 1, "OUTPUT_GROUPS": target}, log=log).get(
            "OUTPUT_GROUPS"
        )
        assert sum("“Results by group” is not written" in it for it in log.warnings) == warnings
    assert not list(tmp_path.iterdir())


def test_a_sweep_over_a_budget_opens_on_the_largest(project, town):
    sweep = {**town, "COST_FIELD": "price", "BUDGET": "10 to 32.5", "BUDGET_STEP": 15}
    tables = dict.fromkeys(("OUTPUT_SWEEP", "OUTPUT_GROUPS"), "memory:")
    results = run({**sweep, "GROUP_FIELD": "ward", **tables}, "sweep")
    curve = records(results["OUTPUT_SWEEP"])
    assert [(it["budget"], it["served_demand"]) for it in curve] == [
        (10, 70),
        (25, 115),
        (32.5, 115),
    ]
    assert column(results["OUTPUT_FACILITIES"], "budget") == [10, 25, 25, 32.5, 32.5]
    assert column(results["OUTPUT_GROUPS"], "budget") == [10, 10, 25, 25, 32.5, 32.5]

    load("hivesite:sweep", {**sweep, "OUTPUT_FACILITIES": "TEMPORARY_OUTPUT"})
    [shown] = [it for it in layers_from_top(project) if it.isSpatial()]
    assert column(shown, "budget") == [32.5, 32.5]


def test_plans_that_open_fewer_than_allowed_are_told_apart(project, town):
    sweep = {**town, "FACILITIES": "2..3", "MIN_LOAD": 41, "OUTPUT_FACILITIES": "TEMPORARY_OUTPUT"}
    load("hivesite:sweep", sweep)
    [shown] = layers_from_top(project)
    assert [(it["facilities"], it["max_facilities"]) for it in records(shown)] == [(2, 3), (2, 3)]
