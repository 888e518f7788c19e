"""What a reader sees on the page."""

import re
import subprocess

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}


def text(page, selector):
    return " ".join(page.locator(selector).inner_text().split())


def number(words):
    """The first number in some words."""
    return float(re.search(r"\d[\d,]*(\.\d+)?", words)[0].replace(",", ""))


def figures(page):
    names = page.locator(".figures dt").all_inner_texts()
    values = page.locator(".figures .value").all_inner_texts()
    return dict(zip(names, map(number, values), strict=True))


def table(page, selector="#facilities"):
    headings, *rows = page.locator(f"{selector} tr").evaluate_all(
        "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
    )
    return [dict(zip(headings, row, strict=True)) for row in rows]


def reasons(page):
    """The unserved demand under each heading."""
    headings = page.locator(".reasons h3").all_inner_texts()
    return {heading.split(":")[0]: number(heading) for heading in headings}


def settle(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def marker(page, row):
    """Where on the map, in pixels, the facility in a row of the unsorted table is drawn."""
    settle(page)
    return page.evaluate(
        "row => state.markers.get(scene.facilities[row]) ?? view.toScreen(scene.facilities[row])",
        row,
    )


# Reading the map's own canvas twice makes Chromium warn in the console, so this reads a copy.
PIXELS = """(map, ...box) => {
    const pen = new OffscreenCanvas(map.width, map.height).getContext("2d");
    pen.drawImage(map, 0, 0);
    return pen.getImageData(...box).data;
}"""


def on_pixels(page, function):
    """Calls a JavaScript function with the map's canvas and a reader of its pixels."""
    settle(page)
    return page.locator("#map").evaluate(f"map => ({function})(map, {PIXELS})")


def colours(page):
    """How many of the map's pixels have each colour, as #rrggbb."""
    return on_pixels(
        page,
        """(map, pixels) => {
            const data = pixels(map, 0, 0, map.width, map.height);
            const counts = new Map();
            for (let i = 0; i < data.length; i += 4) {
                const colour = data[i] << 16 | data[i + 1] << 8 | data[i + 2];
                counts.set(colour, (counts.get(colour) ?? 0) + 1);
            }
            const name = colour => "#" + colour.toString(16).padStart(6, "0");
            const common = [...counts].filter(([, count]) => count > 10);
            return Object.fromEntries(common.map(([colour, count]) => [name(colour), count]));
        }""",
    )


def scale_bar(page):
    """The bar's label, and the pixels from its left end to its right."""
    length = on_pixels(
        page,
        """(map, pixels) => {
            const data = pixels(map, 17, map.height - 16, 200, 1);
            return data.findIndex((value, i) => i % 4 === 0 && value > 180) / 4;
        }""",
    )
    return page.locator("#map").get_attribute("aria-label").split("Scale bar: ")[1], length


def printed(page, pdf, paper="A4"):
    page.pdf(path=pdf, format=paper)
    return subprocess.check_output(["pdftotext", "-layout", pdf, "-"], encoding="utf-8")
