"""Each command in docs/recipes.md gives the same plan when it is filled into the form."""

import csv
import json
import re
import shlex

import pytest
from qgis.core import QgsVectorLayer
from toolbox import ROOT, Log, column, command, layer_of, pairs, records, run, written

PAGE = (ROOT / "docs/recipes.md").read_text(encoding="utf-8")
RECIPES = [
    shlex.split(line)[1:]
    for block in re.findall(r"```sh\n(.*?)```", PAGE, re.DOTALL)
    for line in block.replace("\\\n", " ").splitlines()
    # A join is made in the layer's properties, and is no entry of the form.
    if line.startswith("hivesite ") and " --join " not in line
]
SHORT = {"-p": "--facilities", "-r": "--radius"}
UNITS = {
    "km": "kilometres",
    "m": "metres",
    "": "the unit of the travel table, or of a flat map",
    "min": "minutes",
    "/h": "per hour",
    "/day": "per day of 24 hours",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Shared, since a recipe may read the plan of an earlier one."""
    folder = tmp_path_factory.mktemp("recipes")
    (folder / "samples").symlink_to(ROOT / "samples")
    return folder


def opened(path):
    """As Layer > Add Layer opens it."""
    if path.suffix != ".csv":
        return QgsVectorLayer(str(path), path.stem)
    has_places = "lon,lat" in path.read_text().partition("\n")[0]
    geometry = "xField=lon&yField=lat&crs=EPSG:4326" if has_places else "geomType=none"
    return QgsVectorLayer(f"{path.as_uri()}?type=csv&{geometry}", path.stem, "delimitedtext")


def filled_in(tool, recipe, folder):
    parameters = {"INPUT": opened(folder / recipe[1])}
    words = iter(recipe[2:-2])
    for flag in words:
        name = SHORT.get(flag, flag)[2:].upper().replace("-", "_")
        kind, unit = tool.parameterDefinition(name).type(), tool.parameterDefinition(f"{name}_UNIT")
        value = True if kind == "boolean" else next(words)
        if kind == "source":
            value = opened(folder / value)
        elif kind == "number":
            number, suffix = re.fullmatch(r"([\d.]+)(.*)", value).groups()
            value = float(number)
            if unit is not None:
                parameters[unit.name()] = unit.options().index(UNITS[suffix])
        parameters[name] = value
    return parameters


def test_the_page_has_recipes_for_all_three_tools():
    assert {recipe[0] for recipe in RECIPES} == {"solve", "evaluate", "sweep"}
    assert all(recipe[-2] == "--out" for recipe in RECIPES)


@pytest.mark.parametrize("recipe", RECIPES, ids=[recipe[-1] for recipe in RECIPES])
def test_a_recipe_runs_from_the_toolbox(qgis, folder, recipe):
    # A short search shows as well as a long one that the two agree.
    command(*recipe, "--patience=1", folder=folder)
    plan = folder / recipe[-1]
    tool = qgis.processingRegistry().algorithmById(f"hivesite:{recipe[0]}")
    parameters = filled_in(tool, recipe, folder)
    results = run({**parameters, "PATIENCE": 1, "OUTPUT_SWEEP": "memory:"}, recipe[0])
    facilities, lines = (records(results[f"OUTPUT_{n}"]) for n in ("FACILITIES", "ALLOCATIONS"))

    if recipe[0] == "sweep":
        with (plan / "sweep.csv").open(encoding="utf-8-sig") as file:
            curve = [
                {name: float(text) for name, text in row.items()} for row in csv.DictReader(file)
            ]
        assert records(results["OUTPUT_SWEEP"]) == curve
        largest = json.loads((plan / "summary.json").read_text())["sweep"][-1]
        plan = plan / largest["folder"]
        sizes = {"facilities", "max_facilities", "budget"} & set(lines[0])
        facilities, lines = (
            [r for r in rows if all(r[name] == largest[name] for name in sizes)]
            for rows in (facilities, lines)
        )

    summary = json.loads((plan / "summary.json").read_text())
    assert results["SERVED_DEMAND"] == summary["served_demand"]
    assert pairs(lines) == pairs(written(plan / "allocations.geojson"))
    for ours, theirs in zip(facilities, written(plan / "facilities.geojson")):
        names = list(ours)[list(ours).index("facility_id") :]
        assert {name: ours[name] for name in names} == {name: theirs[name] for name in names}


@pytest.mark.parametrize(
    ("fields", "chosen", "costs"),
    [
        ("origin_id destination_id entry_cost total_cost", None, (99, 5)),
        ("FROM_ID TO_ID DURATION_H DIST_KM", None, (5, 99)),
        ("a b c d", ["a", "b", "d"], (99, 5)),
        ("a b c d", "a,b,c", (5, 99)),
    ],
    ids=["QNEAT3", "ORS Tools", "picked", "typed"],
)
def test_a_travel_table_may_be_any_table(fields, chosen, costs):
    uri = "Point?crs=EPSG:4326&field=id:int"
    homes = layer_of(uri, [("POINT (2 48)", 1), ("POINT (2 48.1)", 2), ("POINT (2 48.2)", 3)])
    plots = layer_of(uri, [("POINT (2 48)", 8), ("POINT (3 48)", 9)], "Plots")
    # Routing tools often give the ids as decimals, and no cost where there is no route.
    rows = [("", 1, 9, *costs), ("", 2, 9, *costs), ("", 3, 9, None, None), ("", 1, 8, *costs)]
    columns = "&".join(f"field={name}:double" for name in fields.split())
    table = {"MATRIX": layer_of(f"None?{columns}", rows, "Times"), "MATRIX_FIELDS": chosen}
    log = Log()
    results = run(
        {"INPUT": homes, "CANDIDATES": plots, "FACILITIES": 1, "RADIUS": 10, **table}, log=log
    )
    assert column(results["OUTPUT_DEMAND"], "facility_id") == [9, 9, None]
    assert column(results["OUTPUT_ALLOCATIONS"], "distance") == [5, 5]
    assert not any(".csv" in line for line in log.warnings + log.infos)
