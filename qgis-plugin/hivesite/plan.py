"""Reads the engine's output folder."""

from __future__ import annotations

import csv
import json
from pathlib import Path
from typing import Any, Dict, Iterator

Record = Dict[str, Any]


class PlanFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.summary: Record = json.loads((path / "summary.json").read_text(encoding="utf-8"))

    def features(self, layer: str) -> Iterator[Record]:
        """The engine writes one feature a line, so a large layer is never held whole."""
        with (self.path / f"{layer}.geojson").open(encoding="utf-8") as file:
            for line in file:
                if line.startswith('{"type":"Feature",'):
                    yield json.loads(line.rstrip().rstrip(","))

    def curve(self) -> list[Record]:
        """The rows of a sweep."""
        with (self.path / "sweep.csv").open(encoding="utf-8-sig", newline="") as file:
            return [
                {name: json.loads(text or "null") for name, text in row.items()}
                for row in csv.DictReader(file)
            ]

    def step(self, facilities: int) -> PlanFolder:
        """One plan of a sweep."""
        return PlanFolder(self.path / f"p{facilities}")
