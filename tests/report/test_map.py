"""The map and the table answer to the reader."""

import math

import pytest
from reading import colours, figures, marker, number, scale_bar, table, text

CATCHMENT_COLOURS = {"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"}


def test_choosing_a_marker_picks_out_its_catchment_and_row(clinics, open_report):
    page = open_report(clinics)
    assert colours(page).keys() >= CATCHMENT_COLOURS
    page.locator("#map").click(position=marker(page, 6))

    row, chosen = table(page)[6], page.locator("tr.chosen")
    assert chosen.locator("th").text_content() == row["Facility"]
    assert f"Load {row['Load']}" in text(page, "#card")
    own_colour = chosen.evaluate("row => row.style.getPropertyValue('--colour')")
    assert colours(page).keys() & CATCHMENT_COLOURS == {own_colour}

    page.keyboard.press("Escape")
    assert chosen.count() == 0
    assert page.locator("#card").is_hidden()


def test_a_row_can_be_chosen_by_keyboard_after_sorting(clinics, open_report):
    page = open_report(clinics)
    for descending in [True, False]:
        page.get_by_role("button", name="Mean trip").click()
        trips = [number(row["Mean trip (km)"]) for row in table(page)]
        assert trips == sorted(trips, reverse=descending)

    first = table(page)[0]
    page.locator("#facilities tbody button").first.press("Enter")
    assert text(page, "#card h3") == f"{first['No.']} · {first['Facility']}"
    assert len(colours(page).keys() & CATCHMENT_COLOURS) == 1


def test_the_map_pans_zooms_and_resets(clinics, open_report):
    page = open_report(clinics, viewport={"width": 1200, "height": 1400})
    start, bar = marker(page, 0), scale_bar(page)
    box = page.locator("#map").bounding_box()
    page.mouse.move(box["x"] + start["x"], box["y"] + start["y"])
    page.mouse.down()
    page.mouse.move(box["x"] + start["x"] + 40, box["y"] + start["y"] + 20, steps=4)
    page.mouse.up()
    dragged = marker(page, 0)
    assert dragged == pytest.approx({"x": start["x"] + 40, "y": start["y"] + 20}, abs=1)
    assert page.locator("tr.chosen").count() == 0

    page.mouse.wheel(0, -240)
    page.wait_for_function("() => view.zoom > 1")
    assert marker(page, 0) == pytest.approx(dragged, abs=2)
    page.get_by_label("Zoom in").click()
    assert number(scale_bar(page)[0]) < number(bar[0])

    page.get_by_label("Reset the view").click()
    assert (marker(page, 0), scale_bar(page)) == (start, bar)


def test_unserved_demand_can_be_shown_alone(clinics, open_report):
    page = open_report(clinics)
    page.get_by_role("button", name="Unserved").click()
    assert colours(page).keys() & CATCHMENT_COLOURS - {"#0072b2"} == {"#d55e00"}


@pytest.mark.parametrize(
    ("west", "east", "options", "apart", "unit"),
    [
        # A tenth of a degree of longitude is 5.58 km at 60° north.
        ((10.0, 60), (10.1, 60), ["-r", "1km"], 5.58, "km"),
        ((179.95, 60), (-179.95, 60), ["-r", "1km"], 5.58, "km"),
        ((10.0, 60), (10.1, 60), ["-r", "0.5mi"], 3.47, "mi"),
        ((-3e6, 7e6), (-2.9e6, 7e6), ["-r", "10", "--distance", "planar"], 1e5, "units"),
    ],
)
def test_the_scale_bar_is_true(hivesite, points, open_report, west, east, options, apart, unit):
    layer = points([("west", *west, 2), ("east", *east, 1)])
    page = open_report(hivesite("solve", *layer, *options, "-p", "2"))
    label, length = scale_bar(page)
    sizes = {"m": ("km", 1e-3), "ft": ("mi", 1 / 5280)}
    name, size = sizes.get(label.split()[1], (label.split()[1], 1))
    pixels = marker(page, 1)["x"] - marker(page, 0)["x"]
    assert name == unit
    assert pixels / length * number(label) * size == pytest.approx(apart, rel=0.03)


@pytest.mark.parametrize(
    ("rows", "options", "served"),
    [
        ([("alone", 5, 5, 3)], [], 3),
        ([("a", 5, 5, 1), ("b", 5, 5, 0.25)], [], 1.25),
        ([("a", 0, 90, 1), ("b", 120, 89.999, 1)], [], 2),
        ([("a", 5, 5, 9), ("b", 6, 5, 9)], ["--capacity", "1"], 0),
    ],
    ids=["one point", "coincident", "pole", "nothing served"],
)
def test_a_degenerate_plan_still_has_a_map(hivesite, points, open_report, rows, options, served):
    page = open_report(hivesite("solve", *points(rows), "-p", "1", "-r", "1km", *options))
    assert figures(page)["Demand served"] == served
    assert all(math.isfinite(pixels) and pixels > 0 for pixels in marker(page, 0).values())
    assert number(scale_bar(page)[0]) > 0
    assert "NaN" not in text(page, "body")


def test_a_stray_point_is_left_out_of_the_first_view_and_named(hivesite, points, open_report):
    town = [(i, 10 + i % 5 / 100, 50 + i // 5 / 100, 10) for i in range(25)]
    page = open_report(hivesite("solve", *points([*town, (99, 0, 0, 5)]), "-p", "1", "-r", "5km"))
    assert text(page, "#outside").startswith("2.0% of demand lies outside")
    page.get_by_role("button", name="Show all").click()
    page.locator("#outside").wait_for(state="hidden")


def test_a_huge_plan_is_merged_without_losing_demand(hivesite, points, open_report):
    grid = [(i, i % 300, i // 300, 1 + i % 7) for i in range(75_000)]
    sites = [(i, i % 60 * 5, i // 60 * 5, 0) for i in range(3_000)]
    given = ["--sites", points(sites, "sites.geojson")[0], "--patience", "1"]
    output = hivesite("evaluate", *points(grid), *given, "--distance", "planar", "-r", "2")
    page = open_report(output)
    assert page.evaluate("scene.demand.length") <= 60_000
    assert page.evaluate("scene.total") == output.summary["total_demand"]
    assert "The busiest 2,000 of 3,000" in text(page, "main")
    page.locator("#facilities tbody tr").nth(1_500).click()
    assert text(page, "#card h3").startswith("1501")
