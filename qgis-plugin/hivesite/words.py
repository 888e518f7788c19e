"""Translation of what users see."""

from __future__ import annotations

from typing import Iterable

CONTEXT = "hivesite"


def tr(text: str) -> str:
    try:
        from qgis.PyQt.QtCore import QCoreApplication
    except ImportError:
        return text
    # As bytes, because PyQt5 would take the text for Latin-1 and refuse “ and ”.
    return str(QCoreApplication.translate(CONTEXT, text.encode()))


def later(text: str) -> str:
    """Marks a text for translators, where `tr` would run before the language is known."""
    return text


def quoted(label: str) -> str:
    """A label as messages cite it, without its remark in brackets."""
    return f"“{tr(label).partition(' (')[0]}”"


def listed(items: Iterable[str]) -> str:
    *first, last = items
    return tr("{first} and {last}").format(first=", ".join(first), last=last) if first else last
