"""Each text of the form can be translated, and translators are given each."""

import subprocess
import sys
from xml.etree import ElementTree

import pytest
from qgis.PyQt.QtCore import QTranslator
from toolbox import ROOT, STUDY, failure


@pytest.fixture
def bracketed(qgis, tmp_path):
    """A language that puts a mark before each text that translators are given."""
    subprocess.run([sys.executable, ROOT / "qgis-plugin/texts.py", tmp_path / "a.ts"], check=True)
    known = {source.text for source in ElementTree.parse(tmp_path / "a.ts").iter("source")}

    class Language(QTranslator):
        def translate(self, context, text, *_):
            return f"¡{text}" if context == "hivesite" and text in known else text

        def isEmpty(self):
            return False

    language = Language()
    qgis.installTranslator(language)
    yield
    qgis.removeTranslator(language)


def test_every_text_of_every_form_is_translated(qgis, bracketed):
    for known in qgis.processingRegistry().providerById("hivesite").algorithms():
        tool = known.create()
        texts = [tool.displayName(), *tool.shortHelpString().splitlines()]
        texts += [output.description() for output in tool.outputDefinitions()]
        for parameter in tool.parameterDefinitions():
            texts += [parameter.description(), parameter.help()]
            texts += parameter.options() if parameter.type() == "enum" else []
        assert [text for text in texts if not text.startswith("¡")] == []


def test_messages_cite_the_translated_labels(bracketed):
    assert "¡Set “¡Radius” to more than 0" in failure({**STUDY, "RADIUS": 0})
    assert failure({**STUDY, "FACILITIES": 500}).startswith("“¡Number of facilities” asks for 500")
