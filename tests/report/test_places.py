"""Sites go by their names, polygons are polygons, and no coordinates means no map."""

from conftest import ROOT
from reading import number, settle, table, text

HOMES = [("a", 10.0, 50.0, 60), ("b", 10.01, 50.0, 30), ("c", 10.2, 50.0, 50)]


def test_sites_go_by_their_names(hivesite, points, open_report, tmp_path):
    sites = tmp_path / "sites.csv"
    sites.write_text("id,lon,lat,title\n7,10,50,Zum <b>Löwen\n8,10.2,50,\n", encoding="utf-8")
    options = ["--sites", sites, "--name-field", "title", "-r", "2km"]
    page = open_report(hivesite("evaluate", *points(HOMES), *options))
    assert [(row["Facility"], row["Id"]) for row in table(page)] == [
        ("Zum <b>Löwen", "7"),
        ("8", "8"),
    ]
    settle(page)
    assert page.evaluate("state.names") == ["Zum <b>Löwen"]


def test_polygons_are_drawn_and_can_be_chosen(hivesite, open_report):
    tracts = ROOT / "samples/sacramento-tract-polygons.geojson"
    options = ["--demand-field", "TOT_POP", "-r", "5km", "-p", "6", "--patience", "1"]
    plan = hivesite("solve", tracts, *options)
    page = open_report(plan)
    assert (plan.folder / "report.html").stat().st_size < 1_000_000
    rings = page.evaluate("scene.facilities.map(facility => facility.polygons.length)")
    assert all(
        count >= number(row["Points"]) for count, row in zip(rings, table(page), strict=True)
    )

    # A spot inside the first catchment that is far from every mark.
    spot = page.evaluate(
        """() => {
            view.fit(boxAround(scene.facilities[0].hull));
            const spots = Array.from({ length: 900 }, (_, i) => ({
                x: 100 + (i % 30) * 25,
                y: 50 + Math.floor(i / 30) * 20,
            }));
            return spots.find(
                (at) =>
                    encloses(scene.facilities[0].polygons, view.fromScreen(at)) &&
                    scene.demand.every((mark) => distance(view.toScreen(mark), at) > 25),
            );
        }"""
    )
    page.locator("#map").click(position=spot)
    assert text(page, "#card h3").startswith("1 · ")


def test_without_coordinates_there_is_no_map_and_the_table_still_sorts(
    hivesite, open_report, tmp_path
):
    homes, costs = tmp_path / "homes.csv", tmp_path / "costs.csv"
    homes.write_text("id,pop\na,60\nb,30\nc,50\n")
    costs.write_text("id,a,b,c\na,0,4,30\nb,4,0,28\nc,30,28,0\n")
    options = ["--demand-field", "pop", "--matrix", costs, "-r", "10", "-p", "2"]
    page = open_report(hivesite("solve", homes, *options))
    assert page.locator("canvas").count() == 0
    assert "map" not in text(page, "main")
    for _ in range(2):
        page.get_by_role("button", name="Load").click()
    assert [row["Load"] for row in table(page)] == ["50", "90"]
