"""The page leads with what was asked."""

import csv

import pytest
from reading import figures, number, table, text

# With two facilities, least travel opens a and c, and the shortest worst trip b and d.
VILLAGES = [
    ("a", 0, 0, 60),
    ("b", 4, 0, 10),
    ("e", 7, 0, 10),
    ("c", 40, 0, 50),
    ("d", 45, 0, 10),
    ("f", 50, 0, 10),
]


@pytest.fixture
def plan(hivesite, points):
    def run(command, objective, *options):
        question = ["--distance", "planar", "--objective", objective, *options]
        return hivesite(command, *points(VILLAGES), *question)

    return run


@pytest.mark.parametrize(
    ("objective", "options", "name", "value", "opening"),
    [
        ("travel", [], "Mean trip", 260 / 150, "the mean trip is 1.7 units."),
        ("farthest", [], "Longest trip", 5, 'is 5.00 units, from point "c" to facility "d".'),
        ("attendance", ["-r", "10"], "Expected visits", 124, "124 of a possible 150 visits"),
    ],
)
def test_the_objective_comes_first(plan, open_report, objective, options, name, value, opening):
    output = plan("solve", objective, "-p", "2", *options)
    page = open_report(output)
    assert next(iter(figures(page).items())) == (name, pytest.approx(value, abs=0.05))
    assert name.lower() in text(page, "h1")
    assert opening in text(page, "#answer").split(" They serve")[0]
    assert output.summary["objective"] == objective
    assert output.summary["warnings"] == []
    assert page.locator("#attendance").count() == (objective == "attendance")


def test_a_radius_that_leaves_people_out_is_warned_of(plan, open_report):
    page = open_report(plan("solve", "travel", "-p", "1", "-r", "10"))
    assert "a demand of 70 (46.7%) is unserved because of the radius" in text(
        page, ".warnings >> nth=0"
    )


def test_a_sweep_draws_its_objective(plan, open_report):
    sweep = plan("sweep", "travel", "-p", "1..4")
    with open(sweep.folder / "sweep.csv", newline="") as file:
        steps = list(csv.DictReader(file))
    page = open_report(sweep)
    means = [float(step["objective_value"]) / 150 for step in steps]
    shown = [number(row["Mean trip (units)"]) for row in table(page, "#curve")]
    assert shown == pytest.approx(means, abs=0.005)
    top = number(page.locator("#curve .level").last.text_content())
    corners = page.locator("polyline.found").get_attribute("points").split()
    drawn = [number(corner.split(",")[1]) / 100 * top for corner in corners]
    assert drawn == pytest.approx(means, abs=0.01)
    assert "lowers the mean trip by" in text(page, "#curve")
