"""Draws docs/images/roads.png: the report's map of the README's plan for Porto Alegre.

Run it with the Python of .venv after `make build`; HIVESITE_ENGINE names another build of the
program. It needs Chromium and pngquant.
"""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parent.parent
ENGINE = os.environ.get("HIVESITE_ENGINE", str(ROOT / "target/release/hivesite"))
IMAGE = ROOT / "docs/images/roads.png"

STUDY = """
    solve samples/porto-alegre/people.csv --demand-field population -p 10 -r 15min
    --roads samples/porto-alegre/roads.osm.pbf --mode walk
"""
# What only works on a screen, and would be dead in a picture.
CONTROLS = ".zoom, .on-screen, section:has(#map) > div:first-child { display: none !important }"


def draw(report: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1100, "height": 1000}, device_scale_factor=1.5)
        page.goto(report.as_uri())
        page.locator("section:has(#map)").screenshot(path=IMAGE, style=CONTROLS)
        browser.close()
    subprocess.run(["pngquant", "--force", "--nofs", "--strip", "--ext=.png", IMAGE], check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder) / "plan"
        subprocess.run([ENGINE, *STUDY.split(), "--out", plan], cwd=ROOT, check=True)
        draw(plan / "report.html")
