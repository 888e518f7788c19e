"""Plans made by the real program, opened in a real Chromium."""

import json
import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[2]
ENGINE = os.environ.get("HIVESITE_ENGINE") or ROOT / "target/release/hivesite"

CLINICS = [
    ROOT / "samples/sacramento-tracts.geojson",
    *["--demand-field", "TOT_POP", "--id-field", "FIPS", "-r", "5km"],
    *["--service-rate", "4/h", "--request-rate", "0.0005/day"],
    *["--max-wait", "60min", "--probability", "90%"],
    # The page is under test, not the search.
    *["--patience", "2"],
]


@dataclass
class Output:
    folder: Path

    @property
    def summary(self):
        return json.loads((self.folder / "summary.json").read_text(encoding="utf-8"))

    def layer(self, name):
        text = (self.folder / f"{name}.geojson").read_text(encoding="utf-8")
        return [feature["properties"] for feature in json.loads(text)["features"]]


@pytest.fixture(scope="session")
def hivesite(tmp_path_factory):
    def run(*arguments):
        folder = tmp_path_factory.mktemp("run") / "plan"
        command = [str(word) for word in [ENGINE, *arguments, "--out", folder]]
        result = subprocess.run(command, capture_output=True, encoding="utf-8")
        assert result.returncode == 0, result.stderr
        return Output(folder)

    return run


@pytest.fixture(scope="session")
def clinics(hivesite):
    return hivesite("solve", *CLINICS, "-p", "20")


@pytest.fixture(scope="session")
def sweep(hivesite):
    return hivesite("sweep", *CLINICS, "-p", "3..8")


@pytest.fixture
def priced_clinics(hivesite):
    money = ["--cost-field", "POP_65", "--server-cost", "100000"]
    return hivesite("solve", *CLINICS, "-p", "9", *money, "--group-field", "FIPS")


@pytest.fixture
def warned_sweep(hivesite):
    return hivesite("sweep", *CLINICS, "-p", "2..3", "--capacity", "5000")


@pytest.fixture
def points(tmp_path):
    """Writes rows of id, x, y and demand as a layer, and gives the arguments that read it."""

    def write(rows, name="points.geojson", field="people"):
        features = [
            {
                "type": "Feature",
                "properties": {"id": id_, field: demand},
                "geometry": {"type": "Point", "coordinates": [x, y]},
            }
            for id_, x, y, demand in rows
        ]
        path = tmp_path / name
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        return [path, "--demand-field", field]

    return write


@pytest.fixture(scope="session")
def browser():
    chromium = os.environ.get("HIVESITE_CHROMIUM") or shutil.which("chromium")
    assert chromium, "install Chromium, or name its program in HIVESITE_CHROMIUM"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def open_report(browser):
    """Opens a report, and fails the test on any console message, error, dialog or request."""
    faults, pages = [], []

    def open_(output, **device):
        address = (output.folder / "report.html").as_uri()
        page = browser.new_page(**{"viewport": {"width": 1200, "height": 900}, **device})
        pages.append(page)
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url == address or faults.append(request.url))
        page.goto(address)
        return page

    yield open_
    for page in pages:
        page.close()
    assert faults == []
