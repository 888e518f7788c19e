"""The plug-in's use of Qt, against real PyQt6. The classes of QGIS itself are mocks here."""

import ast
import functools
import importlib
import os
import sys
import threading
from pathlib import Path
from unittest.mock import MagicMock

import pytest

os.environ["QT_QPA_PLATFORM"] = "offscreen"

from PyQt6 import QtCore, QtGui, QtWidgets, sip

PLUGIN = Path(__file__).resolve().parents[1] / "hivesite"
FILES = sorted(PLUGIN.glob("*.py"))
EXTENDED = (
    "QgsProcessingAlgorithm",
    "QgsProcessingProvider",
    "QgsProcessingLayerPostProcessorInterface",
)


@pytest.fixture(scope="module", autouse=True)
def qgis():
    qgis = MagicMock()
    qgis.core.Qgis.QGIS_VERSION_INT = 40000
    qgis.core.QgsApplication.locale.return_value = "de"
    qgis.PyQt.sip = sip
    for name in EXTENDED:
        setattr(qgis.core, name, type(name, (), {}))
    modules = {
        "qgis": qgis,
        "qgis.core": qgis.core,
        "qgis.utils": qgis.utils,
        "qgis.PyQt": qgis.PyQt,
        "qgis.PyQt.QtCore": QtCore,
        "qgis.PyQt.QtGui": QtGui,
        "qgis.PyQt.QtWidgets": QtWidgets,
        "processing.core.ProcessingConfig": MagicMock(),
    }
    application = QtWidgets.QApplication([])
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(PLUGIN.parent)
        for name, module in modules.items():
            patch.setitem(sys.modules, name, module)
        yield qgis
    application.quit()


def nodes(file):
    """All that runs on Qt 6: the `else` of compat.py is for QGIS 3."""
    tree = ast.parse(file.read_text(encoding="utf-8"))
    if file.name == "compat.py":
        next(node for node in tree.body if isinstance(node, ast.If)).orelse = []
    return list(ast.walk(tree))


def dotted_names(file):
    attributes = [node for node in nodes(file) if isinstance(node, ast.Attribute)]
    inner = {node.value for node in attributes}
    names = (ast.unparse(node) for node in attributes if node not in inner)
    return [name.split(".") for name in names if name.replace(".", "").isidentifier()]


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_every_name_of_qt_exists(file):
    importlib.import_module(f"hivesite.{file.stem}")
    imported = {
        alias.name: getattr(sys.modules[node.module], alias.name)
        for node in nodes(file)
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("qgis.PyQt")
        for alias in node.names
    }
    for first, *rest in dotted_names(file):
        if first in imported:
            assert functools.reduce(getattr, rest, imported[first]) is not None


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_enums_of_qgis_are_scoped_and_no_flags_start_as_a_number(file):
    """On Qt 6, `SinkFlags()` is a function that returns 0, and 0 | flag is a TypeError."""
    called = {ast.unparse(node.func) for node in nodes(file) if isinstance(node, ast.Call)}
    for first, *rest in dotted_names(file):
        if first.startswith(("Qgs", "Qgis")) and rest[-1][0].isupper() and not rest[-1].isupper():
            assert not rest[-1].endswith("Flags"), (first, rest)
            is_class = ".".join([first, *rest]) in called
            assert len(rest) > 1 or is_class or file.name == "compat.py", (first, rest)
    for node in nodes(file):
        if isinstance(getattr(node, "op", None), ast.BitOr) and isinstance(node, ast.AugAssign):
            pytest.fail(f"line {node.lineno} builds up flags; name them in one expression")


def test_values_of_fields_become_plain():
    from hivesite.writers import plain

    day, time = QtCore.QDate(1999, 12, 31), QtCore.QTime(23, 59, 1)
    values = [day, time, QtCore.QDateTime(day, time), QtCore.QDate(), None]
    expected = ["1999-12-31", "23:59:01", "1999-12-31T23:59:01", None, None]
    assert list(map(plain, values)) == expected


def test_texts_pass_through_the_translator():
    from hivesite.provider import Plugin
    from hivesite.words import tr

    Plugin().unload()
    assert tr("Set “Radius”…") == "Set “Radius”…"


class MessageBar(QtWidgets.QWidget):
    def createMessage(self, *_):
        item = QtWidgets.QWidget()
        item.setLayout(QtWidgets.QHBoxLayout())
        return item

    def pushWidget(self, item, *_):
        item.setParent(self)

    def popWidget(self, item):
        item.setParent(None)


def test_the_button_stops_a_search_in_another_thread(qgis):
    from hivesite import stopping

    bar = qgis.utils.iface.messageBar.return_value = MessageBar()
    buttons, stopped = stopping.Buttons(), []

    def search():
        with stopping.offered() as stop:
            stopped.append(stop.wait(60))

    worker = threading.Thread(target=search)
    worker.start()
    while worker.is_alive():
        QtWidgets.QApplication.processEvents()
        for button in bar.findChildren(QtWidgets.QPushButton):
            button.click()
    QtWidgets.QApplication.processEvents()
    assert stopped == [True]
    assert not bar.children()
    buttons.remove()
