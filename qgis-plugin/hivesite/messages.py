"""Puts the engine's messages in the words of the form."""

from __future__ import annotations

import re

from qgis.core import QgsFeature

from . import options
from .export import Export, Places
from .request import USE_OWN_UNIT

# The engine's terms and remedies, as the form has them.
_PHRASES = {
    "give the radius as a bare number in the matrix's unit": USE_OWN_UNIT,
    "add --capacity-field capacity": f"choose capacity as {options.CAPACITY_FIELD.title}",
    "`hivesite solve --target`": f"{options.TARGET.title} in “Choose facility sites”",
    "matrix": "travel table",
    "maximum wait": "longest wait",
    "a probability": "a reliability",
}


class Rewording:
    """Options become labels, files become layers, and positions in them become feature ids."""

    def __init__(self, export: Export) -> None:
        request = export.request
        self._words = {entry.flag: entry.title for entry in request.entries}
        for short, long in (("-r", "--radius"), ("-p", "--facilities")):
            self._words[short] = self._words.get(long, short)
        self._places: dict[str, Places] = {}
        for entry in request.entries:
            if entry.name in export.files:
                file = export.files[entry.name]
                self._words[file] = f"layer “{request[entry].sourceName()}”"
                if entry in export.places:
                    self._places[file] = export.places[entry]
        self._words.update(_PHRASES)
        known = "|".join(map(re.escape, sorted(self._words, key=len, reverse=True)))
        self._pattern = re.compile(rf"(?<![\w-])({known})(?![\w-])|\bfeature (\d+)")

    def __call__(self, message: str) -> str:
        features: list[QgsFeature] = []

        def replacement(match: re.Match[str]) -> str:
            nonlocal features
            word, position = match.groups()
            if word in self._places:
                features = self._places[word].features
            if word:
                return self._words[word]
            # The position is in the layer that the message named last.
            if 1 <= int(position) <= len(features):
                return f"feature id {features[int(position) - 1].id()}"
            return match[0]

        message = re.sub(r"'(--[\w-]+) <[^>]+>'", r"\1", message)
        message = self._pattern.sub(replacement, message)
        return message[:1].upper() + message[1:]
