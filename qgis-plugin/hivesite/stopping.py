"""Ends a search early and keeps its best plan.

Cancel cannot do that, because QGIS drops whatever a cancelled tool returns. So while the engine
runs, the message bars hold a button of our own.
"""

from __future__ import annotations

import contextlib
import threading
from typing import Any, Iterator

from qgis import utils
from qgis.core import Qgis
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, pyqtSignal, pyqtSlot
from qgis.PyQt.QtWidgets import QApplication, QPushButton

from .words import tr

_running: set[threading.Event] = set()


class _Searches(QObject):
    """Tools run in worker threads, and these signals carry the news to the window's."""

    started = pyqtSignal(object)
    ended = pyqtSignal(object)


_searches = _Searches()


def stop_all() -> None:
    """For scripts: each search that is running ends with its best plan so far."""
    for stop in list(_running):
        stop.set()


@contextlib.contextmanager
def offered() -> Iterator[threading.Event]:
    stop = threading.Event()
    _running.add(stop)
    _searches.started.emit(stop)
    try:
        yield stop
    finally:
        _running.discard(stop)
        _searches.ended.emit(stop)


class Buttons(QObject):
    """A button for each search, over the map and in the dialog that started it."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: dict[threading.Event, list[tuple[Any, Any]]] = {}
        _searches.started.connect(self._show)
        _searches.ended.connect(self._hide)

    def remove(self) -> None:
        _searches.started.disconnect(self._show)
        _searches.ended.disconnect(self._hide)
        for stop in list(self._shown):
            self._hide(stop)

    @pyqtSlot(object)
    def _show(self, stop: threading.Event) -> None:
        self._shown[stop] = []
        for window in (utils.iface, QApplication.activeWindow()):
            if not hasattr(window, "messageBar"):
                continue
            bar = window.messageBar()
            item = bar.createMessage("hivesite", tr("Planning…"))
            button = QPushButton(tr("Stop and keep the best plan"), item)
            button.clicked.connect(lambda: stop.set())
            item.layout().addWidget(button)
            bar.pushWidget(item, Qgis.MessageLevel.Info, 0)
            self._shown[stop].append((bar, item))

    @pyqtSlot(object)
    def _hide(self, stop: threading.Event) -> None:
        for bar, item in self._shown.pop(stop, []):
            # The user may have closed the message or its dialog.
            if not sip.isdeleted(bar) and not sip.isdeleted(item):
                bar.popWidget(item)
