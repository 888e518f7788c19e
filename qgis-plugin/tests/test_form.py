"""The form: its order, its help, and what it refuses before the run."""

import re
import shutil

import pytest
from qgis.core import QgsProcessingParameterDefinition
from toolbox import STANDARD, STUDY, TRACTS, command, layer_of, new_context

COMMANDS = ("solve", "evaluate", "sweep", "matrix")

# What a QGIS layer knows for itself, and what the plug-in sets for every run.
OF_A_LAYER = ("CRS", "LAYER", "WHERE", "X_FIELD", "Y_FIELD")
NOT_PARAMETERS = {
    *(prefix + name for prefix in ("", "CANDIDATE_", "ROADS_") for name in OF_A_LAYER),
    *("ENCODING", "JOIN", "JOIN_FIELDS", "FORMAT", "AREAS", "OUT", "PROGRESS", "HELP"),
}


def tool_named(qgis, name):
    return qgis.processingRegistry().createAlgorithmById(f"hivesite:{name}")


def refusal(qgis, parameters, tool="solve"):
    acceptable, message = tool_named(qgis, tool).checkParameterValues(parameters, new_context())
    assert not acceptable
    return message


@pytest.mark.parametrize("name", COMMANDS)
def test_every_option_of_the_command_is_a_parameter_with_help(qgis, name):
    tool = tool_named(qgis, name)
    flags = re.findall(r"^ +(?:-\w, )?--([a-z-]+)(?: <|$)", command(name, "--help"), re.MULTILINE)
    options = {flag.upper().replace("-", "_") for flag in flags}
    assert "RADIUS" in options
    if name == "evaluate":
        # The command takes these only to say why they do not apply.
        options -= {"MIN_LOAD", "MIN_SPACING"}
    assert options - {p.name() for p in tool.parameterDefinitions()} <= NOT_PARAMETERS
    assert all(parameter.help() for parameter in tool.parameterDefinitions())
    assert "Example" in tool.shortHelpString()


def test_no_tool_shows_more_than_16_inputs_and_each_shows_what_it_names(qgis):
    from hivesite.description import TOOLS

    flag = QgsProcessingParameterDefinition.FlagAdvanced
    for described in TOOLS:
        inputs = tool_named(qgis, described.id)
        shown = [
            parameter.name()
            for parameter in inputs.parameterDefinitions()
            if not (parameter.flags() & flag or parameter.isDestination())
        ]
        assert len(shown) <= 16, described.id
        assert [name for name in shown if name in described.shows] == described.shows


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"FACILITIES": None}, "Set “Number of facilities”"),
        ({"FACILITIES": 2.5}, "FACILITIES|a whole number"),
        ({"TARGET": 90}, "only one of “Number of facilities” and “Share to serve”"),
        ({"FACILITIES": None, "TARGET": 101}, "100% or less"),
        ({"RADIUS": 0}, "Set “Radius” to more than 0"),
        ({"INPUT": None}, "Choose “Demand layer” or “Demand raster”"),
        ({"INPUT_BAND": 1}, "Choose “Demand raster”, or clear “Raster band”"),
        ({"RADIUS_UNIT": 5}, "in minutes, so choose roads or a travel table"),
        ({"SPEED_FIELD": "kph"}, "Choose “Road layer”, or clear “Speed field”"),
        ({"ROADS_FILE": "/no.osm.pbf"}, "there is no file /no.osm.pbf"),
        ({"RADIUS_UNIT": 4}, "choose metres"),
        ({"RADIUS_UNIT": 0, "DISTANCE": 1}, "flat map is in degrees"),
        ({"CAPACITY": 0}, "Set “Capacity” to more than 0, or clear it"),
        ({"MAX_QUEUE": 0}, "Also set: “Reliability”; “Service rate”; “Request rate”"),
        ({**STANDARD, "MAX_WAIT": None}, "Also set: “Longest wait” or “Longest queue”"),
        ({"SERVERS": 2}, "reset “Servers at each facility”"),
        ({**STANDARD, "PROBABILITY": 100}, "below 100%"),
        ({"DEMAND_FIELD": "pop"}, "no field “pop”. It has: FIPS, TOT_POP"),
        ({"CANDIDATE_ID_FIELD": "FIPS"}, "Choose “Candidate sites”"),
        ({"MATRIX_FIELDS": ["a", "b", "c"]}, "Choose “Travel table”"),
        ({"MATRIX": str(TRACTS), "MATRIX_FIELDS": ["FIPS"]}, "needs three"),
        ({"MATRIX": str(TRACTS), "OUTPUT_AREAS": "memory:"}, "Skip Output"),
        ({"OUTPUT_DEMAND": "/a.gpkg", "OUTPUT_FACILITIES": "/a.gpkg"}, "“Facilities” is written"),
    ],
)
def test_a_bad_combination_is_refused_before_the_run(qgis, changes, words):
    assert re.search(words, refusal(qgis, {**STUDY, **changes}))


def test_a_layer_needs_features_and_a_crs(qgis):
    study = {"FACILITIES": 1, "RADIUS": 1}
    empty = layer_of("Point?crs=EPSG:4326", [])
    assert "“Homes” has no features" in refusal(qgis, {**study, "INPUT": empty})
    adrift = layer_of("Point", [("POINT (1 2)",)], crs="")
    assert "“Homes” has no CRS" in refusal(qgis, {**study, "INPUT": adrift})


def test_an_output_never_replaces_an_input(qgis, tmp_path):
    tracts = str(shutil.copy(TRACTS, tmp_path))
    assert "is read from" in refusal(qgis, {**STUDY, "INPUT": tracts, "OUTPUT_DEMAND": tracts})


@pytest.mark.parametrize("text", ["12", "9..3", "0..3"])
def test_a_sweep_needs_a_range(qgis, text):
    assert "such as 5..30" in refusal(qgis, {**STUDY, "FACILITIES": text}, "sweep")


@pytest.mark.parametrize(
    ("facilities", "budget", "words"),
    [
        (None, None, "Give a range for “Numbers of facilities”, such as 5..30, or for “Budgets”"),
        (None, "60", "Give a range for"),
        ("2..3", "40..60", "only one of"),
        (None, "60..40", "such as 40..100"),
        (None, "1,000..2,000", "such as 40..100"),
    ],
)
def test_a_sweep_runs_over_one_range(qgis, facilities, budget, words):
    sweep = {**STUDY, "FACILITIES": facilities, "BUDGET": budget}
    assert re.search(words, refusal(qgis, sweep, "sweep"))
