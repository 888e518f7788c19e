# SPDX-License-Identifier: GPL-2.0-or-later
"""hivesite in the Processing toolbox: layers go out to the engine, and a plan comes back.

`options` is the form and `checks` its rules. `algorithm` runs the steps that the three tools
share: `export`, `engine`, `results`, `styles`.
"""

from __future__ import annotations


def classFactory(iface: object) -> object:
    """The entry point that QGIS calls."""
    from .provider import Plugin

    return Plugin()
