"""The page says what the other output files say."""

import csv

import pytest
from reading import figures, number, reasons, table, text

# Three villages on a line. The first has a hamlet beside it.
VILLAGES = [("a", 0, 0, 60), ("b", 1, 0, 30), ("c", 20, 0, 50), ("d", 40, 0, 10)]
PLANAR = ["--distance", "planar", "-r", "2"]


def assert_headline_matches(page, summary):
    assert figures(page) == {
        "Facilities": summary["facilities"],
        "Demand served": summary["served_demand"],
        "Proven upper bound": summary["upper_bound"],
        "Mean trip": pytest.approx(summary["mean_distance"] / 1000, abs=0.005),
    }
    answer = text(page, "#answer")
    assert f"{summary['served_demand']:,}" in answer
    assert f"{summary['total_demand']:,}" in answer
    assert page.locator("#command").text_content() == summary["command_line"]


def test_a_plan_opens_with_the_figures_of_its_summary(clinics, open_report):
    page, summary = open_report(clinics), clinics.summary
    assert_headline_matches(page, summary)
    who, proof = text(page, "#answer").split(". ")
    assert f"({summary['served_demand'] / summary['total_demand']:.1%}) within 5 km" in who
    assert "90% of visits are over within 60 min" in who
    if summary["status"] == "optimal":
        assert "proven the best possible" in proof
    else:
        assert f"more than {summary['upper_bound']:,}" in proof
        assert number(proof.split("within")[1]) == pytest.approx(100 * summary["gap"], abs=0.05)
    assert page.locator("#assumptions li").count() == 3
    assert "Longest visit 60 min" in text(page, "#settings")


def test_the_table_holds_the_facilities_layer(clinics, open_report):
    rows = {row["Facility"]: row for row in table(open_report(clinics))}
    assert len(rows) == 20
    for facility in clinics.layer("facilities"):
        row = rows[facility["facility_id"]]
        for heading, expected, rounding in [
            ("Load", facility["served_demand"], 0),
            ("Capacity", facility["capacity"], 0),
            ("Points", facility["served_points"], 0),
            ("Utilisation", 100 * facility["utilisation"], 0.051),
            ("Standard met", 100 * facility["service_probability"], 0.051),
            ("Expected wait (min)", facility["mean_wait_min"], 0.051),
            ("Mean trip (km)", facility["mean_distance"] / 1000, 0.0051),
            ("Longest trip (km)", facility["max_distance"] / 1000, 0.0051),
        ]:
            assert number(row[heading]) == pytest.approx(expected, abs=rounding), heading


def test_the_chart_holds_the_allocations_layer(clinics, open_report):
    bars = open_report(clinics).locator("#travel .bar").all()
    trips = clinics.layer("allocations")
    assert len(bars) >= 5
    for bar in bars:
        band, demand = bar.get_attribute("title").split(":")
        near, far = (1000 * number(end) for end in band.split(" to "))
        inside = [trip for trip in trips if near < max(trip["distance"], 1e-9) <= far]
        assert number(demand) == sum(trip["demand"] for trip in inside)


def test_the_reasons_add_up_to_what_is_unserved(clinics, open_report):
    summary, found = clinics.summary, reasons(open_report(clinics))
    assert sum(found.values()) == summary["total_demand"] - summary["served_demand"]
    too_far = [p for p in clinics.layer("demand") if p["service_status"] == "out_of_range"]
    assert found["Too far"] == sum(point["TOT_POP"] for point in too_far)


def test_a_sweep_shows_its_curve_and_bound(sweep, open_report):
    page = open_report(sweep)
    assert_headline_matches(page, sweep.summary)
    with open(sweep.folder / "sweep.csv", newline="") as file:
        steps = list(csv.DictReader(file))
    for row, step in zip(table(page, "#curve"), steps, strict=True):
        assert number(row["Facilities"]) == float(step["facilities"])
        assert number(row["Demand served"]) == float(step["served_demand"])
        assert number(row["Upper bound"]) == float(step["upper_bound"])

    top = number(page.locator("#curve .level").last.text_content()) / 100
    for line, column in [("found", "served_demand"), ("bound", "upper_bound")]:
        corners = page.locator(f"polyline.{line}").get_attribute("points").split()
        drawn = [number(corner.split(",")[1]) / 100 * top for corner in corners]
        shares = [float(step[column]) / sweep.summary["total_demand"] for step in steps]
        assert drawn == pytest.approx(shares, abs=1e-4)


def test_each_plan_of_a_sweep_has_its_own_page(sweep, open_report):
    step = type(sweep)(sweep.folder / "p5")
    page = open_report(step)
    assert_headline_matches(page, step.summary)
    assert page.locator("#curve").count() == 0


@pytest.mark.parametrize(
    ("options", "unserved", "advice"),
    [
        (["-p", "2"], {"Too far": 10}, "more sites would help"),
        (["-p", "3"], {}, "No demand is left unserved"),
        (["-p", "4", "--capacity", "55"], {"Point too large": 60}, "split demand would help"),
        (
            ["-p", "4", "--capacity", "40", "--split-demand"],
            {"Facilities full": 20},
            "more capacity would help",
        ),
    ],
)
def test_the_advice_follows_the_reason(hivesite, points, open_report, options, unserved, advice):
    page = open_report(hivesite("solve", *points(VILLAGES), *PLANAR, *options))
    assert reasons(page) == unserved
    assert advice in text(page, "#unserved")
    assert "proven the best possible" in text(page, "#answer")


@pytest.mark.parametrize(
    ("options", "verdict"),
    [
        (["--target", "90%"], "meets the target of 90%, and it is proven that fewer"),
        (["--target", "90%", "--capacity", "55"], "out of reach: no plan can serve more than 90"),
    ],
)
def test_a_target_is_met_or_explained(hivesite, points, open_report, options, verdict):
    page = open_report(hivesite("solve", *points(VILLAGES), *PLANAR, *options))
    assert verdict in text(page, "#answer")


@pytest.mark.parametrize("question", [["-p", "1"], ["--target", "90%"]])
def test_more_sites_are_not_advised_when_no_candidate_is_left(
    hivesite, points, open_report, question
):
    plots, *_ = points([("only", 0.5, 0, 0)], "plots.geojson")
    output = hivesite("solve", *points(VILLAGES), *PLANAR, "--candidates", plots, *question)
    advice = text(open_report(output), "#unserved .lead")
    assert "sites beyond the present candidates would help" in advice


def test_without_a_capacity_the_table_gives_shares(hivesite, points, open_report):
    page = open_report(hivesite("solve", *points(VILLAGES), *PLANAR, "-p", "2"))
    assert [row["Share of all demand"] for row in table(page)] == ["60.0%", "33.3%"]
    assert "only the last of these bears on it" in text(page, "#method")


def test_given_sites_are_judged_against_other_allocations(hivesite, points, open_report):
    sites, *_ = points([("here", 0.5, 0, 0), ("idle", 90, 0, 0)], "sites.geojson")
    page = open_report(hivesite("evaluate", *points(VILLAGES), *PLANAR, "--sites", sites))
    answer = text(page, "#answer")
    assert (
        "The given 2 facilities serve 90 of a total demand of 150 (60.0%) within 2 units" in answer
    )
    assert "no allocation to these sites serves more" in answer
    assert [row["Mean trip (units)"] for row in table(page)] == ["0.50", "–"]


def test_a_matrix_plan_counts_in_the_matrix_unit(hivesite, points, open_report, tmp_path):
    matrix = tmp_path / "drive.csv"
    matrix.write_text("from,to,minutes\na,a,0\nb,a,12\nc,a,14\nd,a,31\n")
    travel = ["--matrix", matrix, "--matrix-fields", "from,to,minutes", "-r", "15"]
    page = open_report(hivesite("solve", *points(VILLAGES), *travel, "-p", "1"))
    assert "(93.3%) within 15 min" in text(page, "#answer")
    assert table(page)[0]["Longest trip (min)"] == "14.0"
    assert "dashed circle" not in text(page, "main")


def test_text_from_the_input_stays_text(hivesite, points, open_report):
    ids = [
        "<img src=x onerror=alert(1)>",
        "</script><script>alert(2)</script>",
        "\"'><!-- &amp; {{ 7 * 7 }}",
        "</td></tr></table><h1>Zürich 東京",
    ]
    rows = [(id_, 10 * i, 0, 9 - i) for i, id_ in enumerate(ids)]
    layer = points([*rows, ("<u>large", 99, 0, 500)], "<i>a.geojson", "</title><b>people")
    page = open_report(hivesite("solve", *layer, *PLANAR, "-p", "4", "--capacity", "10"))

    assert [row["Facility"] for row in table(page)] == ids
    for place, id_ in enumerate(ids):
        page.locator("#facilities tbody tr").nth(place).click()
        assert page.locator("#card h3").text_content() == f"{place + 1} · {id_}"
    assert text(page, ".source") == "Site plan for <i>a.geojson, with </title><b>people as demand"
    assert "<u>large" in text(page, "header .warnings")
    assert page.locator("img, b, i, u").count() == 0
    assert (page.locator("script").count(), page.locator("h1").count()) == (2, 1)
