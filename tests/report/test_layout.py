"""The page on a phone, on paper and without scripts."""

import re
import subprocess

import pytest
from reading import PHONE, marker, printed, table, text


@pytest.mark.parametrize("output", ["clinics", "sweep"])
def test_a_phone_needs_no_sideways_scrolling(output, open_report, request):
    page = open_report(request.getfixturevalue(output), **PHONE)
    page.locator("#map").tap(position=marker(page, 0))
    assert page.locator("#card").is_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_print_has_the_map_and_the_whole_table(clinics, open_report, tmp_path, paper):
    page, pdf = open_report(clinics, **PHONE), tmp_path / "report.pdf"
    words = printed(page, pdf, paper)
    lines = [line.split() for line in words.splitlines()]
    for row in table(page):
        assert list(row.values()) in lines
    assert "Choose a" not in words

    first_page = subprocess.check_output(["pdfimages", "-list", "-l", "1", pdf], encoding="utf-8")
    widths = [int(line.split()[3]) for line in first_page.splitlines()[2:]]
    assert max(widths) >= 2000


def test_the_map_shares_the_first_page_with_a_warning(warned_sweep, open_report, tmp_path):
    page = open_report(warned_sweep)
    first_sheet = printed(page, tmp_path / "report.pdf", "Letter").split("\f")[0]
    assert "too large for any facility" in first_sheet
    assert "Served, coloured by facility" in first_sheet


def test_a_long_table_prints_whole_with_its_headings_on_each_page(
    hivesite, points, open_report, tmp_path
):
    layer = points([(f"site-{i}", 10 * (i % 10), 10 * (i // 10), 1 + i) for i in range(100)])
    output = hivesite("solve", *layer, "--distance", "planar", "-r", "1", "-p", "100")
    sheets = printed(open_report(output), tmp_path / "report.pdf").split("\f")
    # A warning above the table names one site too, followed by a comma.
    rows = [re.findall(r"site-\d+(?=\s)", sheet) for sheet in sheets]
    with_rows = [sheet for sheet, found in zip(sheets, rows, strict=True) if found]
    assert len(with_rows) > 1
    assert all("Longest trip" in sheet for sheet in with_rows)
    assert sum(map(len, rows)) == 100


def test_all_but_the_map_reads_without_scripts(clinics, open_report):
    page = open_report(clinics, java_script_enabled=False)
    assert f"{clinics.summary['served_demand']:,}" in text(page, "#answer")
    assert page.locator("#facilities tbody tr").count() == 20
    assert page.locator("#travel .bar").last.is_visible()
