"""Reads the engine's output folder. It needs no QGIS."""

from __future__ import annotations

import json
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Dict, Iterator

Record = Dict[str, Any]


class PlanFolder:
    def __init__(
        self, path: Path, files: ExitStack | None = None, size: Record | None = None
    ) -> None:
        self.path = path
        # For a plan of a sweep, the field that tells it from the others, with its value.
        self.size = size or {}
        self.summary: Record = json.loads((path / "summary.json").read_text(encoding="utf-8"))
        self._files = files or ExitStack()

    def features(self, layer: str) -> Iterator[Record]:
        """The engine writes one feature a line, so a large layer is never held whole."""
        with (self.path / f"{layer}.geojson").open(encoding="utf-8") as file:
            self._files.callback(file.close)
            for line in file:
                if line.startswith('{"type":"Feature",'):
                    yield json.loads(line.rstrip().rstrip(","))

    def plans(self) -> list[PlanFolder]:
        """Those of a sweep, or else this one."""
        rows = self.summary.get("sweep", ())
        steps = [PlanFolder(self.path / row["folder"], self._files, _size(row)) for row in rows]
        return steps or [self]

    def close(self) -> None:
        """Closes the layers that were not read to their end; Windows deletes no open file."""
        self._files.close()


def _size(row: Record) -> Record:
    """Where fewer may open than were allowed, two plans can have as many facilities."""
    name = "max_facilities" if "max_facilities" in row else "facilities"
    name = "budget" if row["folder"].startswith("b") else name
    return {name: row[name]}
