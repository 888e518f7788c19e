# SPDX-License-Identifier: GPL-2.0-or-later
"""hivesite in the Processing toolbox: layers go out to the engine, and a plan comes back.

The engine writes `description.json`, from which `options` makes each tool's form. `algorithm`
runs the steps: `checks`, `export`, `engine`, then `results` and `styles`. `installation`, `engine`
and `plan` need no QGIS.
"""

from __future__ import annotations


def classFactory(iface: object) -> object:
    """The entry point that QGIS calls."""
    from .provider import Plugin

    return Plugin()
