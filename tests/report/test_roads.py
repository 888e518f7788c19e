"""A plan along roads: its layers, and its page."""

import json
import math

import pytest
from reading import colours, marker, number, reasons, text

SIDE = 11
# A block is 200 m each way at this latitude.
EAST, NORTH = 0.00279, 0.0018


def corner(column, row):
    return 10 + column * EAST, 50 + row * NORTH


def street_grid():
    nodes = [
        '<node id="{}" lon="{}" lat="{}"/>'.format(1 + SIDE * row + column, *corner(column, row))
        for row in range(SIDE)
        for column in range(SIDE)
    ]
    ways = []
    for line in range(SIDE):
        kind = "primary" if line == 5 else "residential"
        for ids in [range(SIDE * line, SIDE * (line + 1)), range(line, SIDE * SIDE, SIDE)]:
            refs = "".join(f'<nd ref="{1 + id_}"/>' for id_ in ids)
            ways.append(f'<way id="{len(ways) + 1}">{refs}<tag k="highway" v="{kind}"/></way>')
    return f'<?xml version="1.0"?><osm version="0.6">{"".join(nodes + ways)}</osm>'


@pytest.fixture
def walk(hivesite, points, tmp_path):
    """Homes 1, 3, 5 and 10 blocks from a clinic, which is 2.4 minutes each, and one on no road."""
    homes = [
        ("one", *corner(6, 5), 100),
        ("three", *corner(7, 6), 200),
        ("five", *corner(2, 3), 400),
        ("ten", *corner(0, 0), 250),
        ("farm", *corner(16, 5), 50),
    ]
    roads = tmp_path / "town.osm"
    roads.write_text(street_grid())
    clinic, *_ = points([("clinic", *corner(5, 5), 0)], "clinic.geojson")
    options = [*points(homes), "--sites", clinic, "--roads", roads, "--mode", "walk"]
    return lambda *more: hivesite("evaluate", *options, "--speed", "5km/h", *more)


def test_the_layers_give_minutes_routes_and_who_is_off_the_network(walk):
    plan = walk("-r", "15min", "--routes", "--areas")
    assert plan.summary["distance_unit"] == "minutes"
    demand = plan.layer("demand")
    assert [point["service_status"] for point in demand[2:]] == [
        "served",
        "out_of_range",
        "off_network",
    ]
    assert demand[3]["nearest_distance"] == pytest.approx(24, rel=0.02)
    assert demand[4]["nearest_distance"] is None
    assert plan.layer("areas") == [{"facility_id": "clinic"}]

    lines = json.loads((plan.folder / "allocations.geojson").read_text())["features"]
    route = [(x / EAST, y / NORTH) for x, y in lines[2]["geometry"]["coordinates"]]
    assert sum(map(math.dist, route, route[1:])) == pytest.approx(5, abs=0.01)


@pytest.mark.parametrize(("radius", "words"), [("15min", "15 min"), ("1.2km", "1.2 km")])
def test_the_page_shows_who_is_how_many_minutes_away(walk, open_report, radius, words):
    page = open_report(walk("-r", radius))
    assert f"(70.0%) within {words} on foot" in text(page, "#answer")
    shown = page.locator("#minutes dd:not(.reach)").all_inner_texts()
    assert [number(words) for words in shown] == [100, 300, 700]
    assert reasons(page) == {"Too far": 250, "Off the road network": 50}
    assert page.locator("#straight").count() == 0


def test_the_map_has_roads_and_their_credit_and_no_circle(walk, open_report):
    page = open_report(walk("-r", "15min"), device_scale_factor=3)
    assert colours(page).keys() >= {"#d3d2cd", "#a9a8a2", "#7b3294"}
    assert "© OpenStreetMap contributors" in text(page, "main")
    assert page.evaluate("scene.credit") == "© OpenStreetMap contributors"
    page.locator("#map").click(position=marker(page, 0))
    assert page.evaluate("scene.reach(state.chosen)") == 0
    assert "dashed circle" not in text(page, "main")


def test_a_plan_on_straight_lines_says_that_roads_are_longer(clinics, open_report):
    assert "by road are longer" in text(open_report(clinics), "#straight")
