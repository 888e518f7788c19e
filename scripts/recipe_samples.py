"""Makes up the files in samples/recipes from the Sacramento tracts."""

import csv
import json
import math
from collections.abc import Iterable, Sequence
from operator import itemgetter
from pathlib import Path

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
KM_PER_DEGREE = 111.2

PLOTS = 30
CLINICS = 6
PLOT_SPACING_KM = 5.0
# Plots lie a little north-east of a tract's point, so that the two differ on a map.
PLOT_OFFSET_DEGREES = 0.003

PARKING_MINUTES = 3
KM_PER_MINUTE = 0.7
LONGEST_TRIP_MINUTES = 20

# Households with no car: a share of the people, and more of those over 65.
CARLESS_PER_PERSON = 0.01
CARLESS_PER_SENIOR = 0.15

Position = Sequence[float]


def offsets_km(start: Position, end: Position) -> tuple[float, float]:
    east = (end[0] - start[0]) * math.cos(math.radians(start[1]))
    return abs(east) * KM_PER_DEGREE, abs(end[1] - start[1]) * KM_PER_DEGREE


def spread_out(positions: Iterable[Position]) -> list[Position]:
    kept: list[Position] = []
    for position in positions:
        if all(math.hypot(*offsets_km(position, other)) >= PLOT_SPACING_KM for other in kept):
            kept.append(position)
    return kept


def write(name: str, header: str, rows: Iterable[Sequence[object]]) -> None:
    with (SAMPLES / "recipes" / name).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(","), *rows])


def main() -> None:
    features = json.loads((SAMPLES / "sacramento-tracts.geojson").read_bytes())["features"]
    features.sort(key=lambda feature: -feature["properties"]["TOT_POP"])
    tracts = {tract["properties"]["FIPS"]: tract["geometry"]["coordinates"] for tract in features}
    plots = {
        f"P{number:02}": [round(degrees + PLOT_OFFSET_DEGREES, 5) for degrees in position]
        for number, position in enumerate(spread_out(tracts.values())[:PLOTS], start=1)
    }

    rows = []
    for place, (plot, position) in enumerate(plots.items()):
        existing = "yes" if place < CLINICS else "no"
        capacity = [60_000, "", 120_000][place % 3]
        doctors = 2 if place % 4 == 0 else 1
        pace = "3/h" if place % 5 == 1 else ""
        price = 0 if place < CLINICS else 400 + 100 * (place * 4 % 9)
        rooms = 2 + place % 3
        rows.append([plot, *position, existing, capacity, doctors, pace, price, rooms])
    write("plots.csv", "id,lon,lat,existing,capacity,doctors,pace,price,rooms", rows)
    write("clinics.csv", "id,lon,lat", [row[:3] for row in rows[:CLINICS]])

    trips = []
    for tract, home in sorted(tracts.items()):
        for plot, position in plots.items():
            minutes = PARKING_MINUTES + sum(offsets_km(home, position)) / KM_PER_MINUTE
            if minutes <= LONGEST_TRIP_MINUTES:
                trips.append([tract, plot, f"{minutes:.1f}"])
    write("drive-minutes.csv", "origin_id,destination_id,total_cost", trips)

    counts: list[Sequence[object]] = [["Geography", "Households with no car"]]
    for tract in sorted((feature["properties"] for feature in features), key=itemgetter("FIPS")):
        carless = CARLESS_PER_PERSON * tract["TOT_POP"] + CARLESS_PER_SENIOR * tract["POP_65"]
        counts.append([f"1400000US{tract['FIPS']}", round(carless)])
    write("no-car.csv", "GEO_ID,NO_CAR", counts)


if __name__ == "__main__":
    main()
