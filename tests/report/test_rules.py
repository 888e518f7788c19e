"""Choice, staff and money on the page."""

import pytest
from reading import PHONE, colours, figures, marker, number, printed, reasons, table, text

ALARM = "#b2182b"
# The first two are neighbours.
TOWN = """id,x,y,pop,ward,price
a,0,0,40,<b>north,10
b,1,0,30,<b>north,25
c,10,0,45,south,12
d,20,0,15,south,20
"""
# One server can take 50 people, and two 123.
QUEUE = ["--service-rate", "10/h", "--request-rate", "0.1/h"]
QUEUE += ["--probability", "75%", "--max-queue", "0"]
NEAREST = ["--allocation", "nearest"]
PRICES = ["--cost-field", "price"]


@pytest.fixture
def town(tmp_path):
    (tmp_path / "town.csv").write_text(TOWN)
    return [tmp_path / "town.csv", "--demand-field", "pop", "--distance", "planar", "-r", "2"]


@pytest.fixture
def today(town, tmp_path):
    (tmp_path / "clinics.csv").write_text("id,x,y\nwest,0,0\neast,10,0\n")
    return ["evaluate", *town, "--sites", tmp_path / "clinics.csv"]


def test_an_overloaded_site_stands_out_everywhere(hivesite, today, open_report):
    page = open_report(hivesite(*today, *QUEUE, *NEAREST))
    assert figures(page)["Overloaded"] == 1
    assert "at each facility that is not overloaded" in text(page, "#answer")
    assert "no allocation" not in text(page, "#answer")
    assert "1 more server" in text(page, "#choice")
    assert reasons(page) == {"Too far": 15, "Facility overloaded": 70}
    assert "goes to facilities that are overloaded" in text(page, "#unserved .lead")
    assert "Overloaded facility" in text(page, "#legend")
    assert "goes to the nearest facility" in text(page, "#assumptions")
    assert "Where people go to the nearest facility" in text(page, "#settings")

    west, east = table(page)
    assert (west["Facility"], east["Facility"]) == ("west overloaded", "east")
    shown = ["Load", "Capacity used", "Servers", "Servers needed", "Points", "Longest trip (units)"]
    assert [west[name] for name in shown] == ["70", "140.0%", "1", "2", "2", "1.00"]
    assert page.locator("#facilities mark").all_inner_texts() == ["140.0%", "2"]

    assert colours(page)[ALARM] > 100
    assert page.evaluate("scene.total") == 130
    page.get_by_role("button", name="Unserved").click()
    assert colours(page)[ALARM] > 100
    page.locator("#map").click(position=marker(page, 0))
    assert text(page, "#card h3") == "1 · west (overloaded)"


def test_a_queue_that_never_drains_sorts_as_the_longest(hivesite, today, open_report):
    busy = [word.replace("0.1/h", "0.2/h") for word in QUEUE]
    page = open_report(hivesite(*today, *busy, *NEAREST))
    assert "at each facility" not in text(page, "#answer")
    for expected in (["endless", "60.0"], ["60.0", "endless"]):
        page.get_by_role("button", name="Expected wait").click()
        assert [row["Expected wait (min)"] for row in table(page)] == expected


def test_an_assigned_plan_says_what_would_happen_if_people_chose(hivesite, today, open_report):
    output = hivesite(*today, *QUEUE)
    page = open_report(output)
    assert "1 of the 2 facilities would be overloaded" in text(page, "#choice")
    assert text(page, "#choice code") == "--allocation nearest"
    rows = {row["Facility"]: row for row in table(page)}
    for facility in output.layer("facilities"):
        row = rows[facility["facility_id"]]
        assert number(row["Load if nearest"]) == facility["nearest_demand"]
        assert number(row["Servers needed"]) == facility["servers_needed"]
    assert page.locator("#facilities mark").all_inner_texts() == ["70", "2"]
    assert ALARM not in colours(page)


def test_a_plain_plan_has_none_of_it(hivesite, town, open_report):
    page = open_report(hivesite("solve", *town, "-p", "2"))
    assert page.locator("#choice, #rules, #groups, mark").count() == 0
    assert not {"Servers", "Cost", "Load if nearest"} & table(page)[0].keys()


def test_staff_and_cost_show_for_each_site(hivesite, town, open_report):
    money = [*PRICES, "--server-cost", "2.5", "--budget", "30"]
    page = open_report(hivesite("solve", *town, *QUEUE, *money))
    assert (figures(page)["Servers"], figures(page)["Cost"]) == (3, 29.5)
    rows = [(row["Facility"], row["Servers"], number(row["Cost"])) for row in table(page)]
    assert rows == [("a", "2", 15), ("c", "1", 14.5)]
    assert "of the budget of 30" in text(page, "#rules")
    assert "Cost of a server 2.5" in text(page, "#settings")


def test_the_page_says_why_fewer_sites_open(hivesite, town, open_report):
    rules = ["--min-load", "41", "--min-spacing", "5"]
    page = open_report(hivesite("solve", *town, "-p", "3", *rules))
    assert text(page, "#rules").startswith("Each facility serves at least 41 and is at least 5")
    assert "Up to 3 facilities could open, but no plan with more than 2" in text(page, "#rules")
    assert "of at most 3" in text(page, ".figures")
    assert "Most facilities 3" in text(page, "#settings")
    assert "with a lower least load" in text(page, "#unserved .lead")


def test_groups_come_worst_served_first(hivesite, town, open_report):
    page = open_report(hivesite("solve", *town, "-p", "2", "--group-field", "ward"))
    rows = [(row["ward"], row["Share served"], row["Unserved"]) for row in table(page, "#groups")]
    assert rows == [("south", "75.0%", "15"), ("<b>north", "100%", "0")]
    assert "from 75.0% for south to 100% for <b>north" in text(page, "#groups .lead")


def test_groups_that_are_all_served_are_told_apart_by_their_trips(hivesite, town, open_report):
    page = open_report(hivesite("solve", *town, "-p", "3", "--group-field", "ward"))
    assert "from 0.43 units for <b>north down to 0.00 units" in text(page, "#groups .lead")


def test_a_budget_sweep_is_drawn_against_the_budget(hivesite, town, open_report):
    page = open_report(
        hivesite("sweep", *town, *PRICES, "--budget", "10..45", "--budget-step", "15")
    )
    assert text(page, "h1") == "A budget of 10 to 45 serves 53.8% to 100% of demand"
    assert text(page, "#curve h2") == "What each further sum buys"
    assert "from a budget of 10 to 25 serves 45 more, with 1 more facility" in text(page, "#curve")
    rows = [
        [row[it] for it in ("Budget", "Cost", "Facilities", "Gain")]
        for row in table(page, "#curve")
    ]
    assert rows == [
        ["10", "10", "1", "–"],
        ["25", "22", "2", "45"],
        ["40", "22", "2", "0"],
        ["45", "42", "3", "15"],
    ]
    corners = page.locator("polyline.found").get_attribute("points").split()
    across = [10 + 35 * float(corner.split(",")[0]) / 100 for corner in corners]
    assert across == pytest.approx([10, 25, 40, 45], abs=0.01)


def test_a_sweep_of_ceilings_is_drawn_against_what_was_allowed(hivesite, town, open_report):
    page = open_report(hivesite("sweep", *town, "-p", "1..4", "--min-load", "41"))
    rows = [(row["Facilities allowed"], row["Facilities"]) for row in table(page, "#curve")]
    assert rows == [("1", "1"), ("2", "2"), ("3", "2"), ("4", "2")]
    assert "beyond a limit of 2 facilities, no plan found serves more" in text(page, "#curve")


def test_the_widest_table_fits_the_paper_and_the_page_a_phone(
    priced_clinics, open_report, tmp_path
):
    page = open_report(priced_clinics, **PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]
    rows = table(page)
    assert {"Servers", "Cost", "Load if nearest", "Servers needed"} <= rows[0].keys()
    sheets = printed(page, tmp_path / "report.pdf", "Letter")
    assert all(list(row.values()) in map(str.split, sheets.splitlines()) for row in rows)
    assert "Served, coloured by facility" in sheets.split("\f")[0]
