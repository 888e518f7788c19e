"""Reads the engine's output folder. It needs no QGIS."""

from __future__ import annotations

import json
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Dict, Iterator

Record = Dict[str, Any]


class PlanFolder:
    def __init__(self, path: Path, files: ExitStack | None = None) -> None:
        self.path = path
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
        steps = (self.path / f"p{row['facilities']}" for row in self.summary.get("sweep", ()))
        return [PlanFolder(step, self._files) for step in steps] or [self]

    def close(self) -> None:
        """Closes the layers that were not read to their end; Windows deletes no open file."""
        self._files.close()
