"""Each objective's figure leads in the numbers, the log and the map."""

import pytest
from toolbox import (
    LAYERS,
    Log,
    column,
    failure,
    labels,
    layer_of,
    layers_from_top,
    legend_labels,
    load,
    run,
)

# Along the equator, in kilometres from the first: 0, 1, 2, 4 and 9.
HOMES = [("a", 0, 50, 0), ("b", 1, 20, 0), ("c", 2, 10, 0), ("d", 4, 5, 0), ("e", 9, 5, 1)]
LOADED = dict.fromkeys(LAYERS, "TEMPORARY_OUTPUT")


@pytest.fixture
def study():
    rows = [(f"POINT ({km * 1000} 0)", name, pop, need) for name, km, pop, need in HOMES]
    homes = layer_of("Point?crs=EPSG:4087&field=id&field=pop:int&field=need:int", rows)
    return {"INPUT": homes, "DEMAND_FIELD": "pop", "FACILITIES": 1}


def test_the_shortest_trips_need_no_radius(project, study):
    log = Log()
    results = run({**study, "OUTPUT_AREAS": "memory:"}, "closest", log)
    assert results["OBJECTIVE_VALUE"] == pytest.approx(105_000)
    assert results["OBJECTIVE_BOUND"] <= results["OBJECTIVE_VALUE"]
    assert column(results["OUTPUT_AREAS"], "radius") == [pytest.approx(9000)]
    assert any("1.17 km" in line for line in log.infos)
    assert not log.warnings

    load("hivesite:closest", {**study, **LOADED})
    facilities, _, demand = layers_from_top(project)
    assert labels(facilities) == ["mean 1.2 km"]
    legend = legend_labels(demand)
    assert legend[0].startswith("Up to")
    assert legend[-1].startswith("Over")


def test_the_worst_trip_and_who_makes_it_stand_out(project, study):
    results = load("hivesite:solve", {**study, "OBJECTIVE": "farthest", **LOADED})
    assert results["MAX_DISTANCE"] == results["OBJECTIVE_VALUE"] == pytest.approx(5000)
    facilities, lines, _ = layers_from_top(project)
    assert labels(facilities) == ["worst 5.0 km"]
    assert labels(lines) == ["5.0 km from e"]


def test_attendance_halves_with_each_half_distance(project, study):
    decay = {"OBJECTIVE": 3, "RADIUS": 3000, "HALF_DISTANCE": 1, "HALF_DISTANCE_UNIT": "km"}
    results = load("hivesite:solve", {**study, **decay, **LOADED})
    assert results["OBJECTIVE_VALUE"] == pytest.approx(50 + 20 / 2 + 10 / 4)
    assert labels(layers_from_top(project)[0]) == ["62.5 visits"]


def test_weights_move_the_facility(study):
    results = run({**study, "RADIUS": 1500, "WEIGHT_FIELD": "need"})
    assert column(results["OUTPUT_FACILITIES"], "facility_id") == ["e"]
    assert (results["OBJECTIVE_VALUE"], results["SERVED_DEMAND"]) == (1, 5)


def test_each_site_s_circle_has_its_own_radius(study):
    rows = [("POINT (0 0)", 1.5), ("POINT (9000 0)", None)]
    sites = {"SITES": layer_of("Point?crs=EPSG:4087&field=reach:double", rows), "RADIUS_UNIT": 1}
    study = {**study, **sites, "RADIUS_FIELD": "reach", "OUTPUT_AREAS": "memory:"}
    results = run({**study, "RADIUS": 0.5}, "evaluate")
    assert results["SERVED_DEMAND"] == 75
    widths = [f.geometry().boundingBox().width() for f in results["OUTPUT_AREAS"].getFeatures()]
    assert widths == pytest.approx([3000, 1000], rel=0.001)
    assert "Set “Radius” too" in failure(study, "evaluate")


def test_a_sweep_s_table_has_the_objective(study):
    sweep = {**study, "FACILITIES": "1..2", "OBJECTIVE": "travel", "OUTPUT_SWEEP": "memory:"}
    curve = run(sweep, "sweep")["OUTPUT_SWEEP"]
    assert column(curve, "objective_value") == pytest.approx([105_000, 60_000])


@pytest.mark.parametrize(
    ("changes", "words"),
    [({}, "“Radius”"), ({"OBJECTIVE": "travel", "ALGORITHM": "classic"}, "“Search method”")],
)
def test_a_mix_that_makes_no_sense_is_refused_in_the_form_s_words(study, changes, words):
    message = failure({**study, **changes})
    assert words in message
    assert "--" not in message
