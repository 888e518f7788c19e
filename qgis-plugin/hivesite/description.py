"""The engine's description of its options, tools and fields; `make describe` renews the file."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any, NamedTuple


class Tool(NamedTuple):
    """See src/cli/describe/tools.rs."""

    id: str
    command: str
    title: str
    purpose: str
    guide: list[str]
    shows: list[str]
    needs: list[str]
    omits: list[str]
    presets: dict[str, str]
    site_layer: str


_ALL = json.loads(Path(__file__).with_name("description.json").read_text(encoding="utf-8"))

OPTIONS: list[dict[str, Any]] = _ALL["options"]
TOOLS = [Tool(**{**tool, "presets": dict(tool["presets"])}) for tool in _ALL["tools"]]
LAYERS: dict[str, dict[str, dict[str, Any]]] = _ALL["layers"]
SERVICE_STATUSES: list[str] = _ALL["service_statuses"]
