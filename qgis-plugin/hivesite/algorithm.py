"""What all tools share: check the form, export the layers, and run the engine."""

from __future__ import annotations

import tempfile
import threading
from pathlib import Path
from typing import Any, Callable, Iterator, List

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingUtils,
)
from qgis.PyQt.QtGui import QIcon

from . import checks, doubts, engine, installation, log, options, outputs, shorthand
from .description import Tool
from .export import Export
from .form import Filled
from .outputs import Output
from .request import Request
from .stage import Stage
from .words import tr

# Runs the engine with some more arguments, and stops its search when the event is set.
Run = Callable[[List[str], threading.Event], None]


class Algorithm(QgsProcessingAlgorithm):
    """A described tool. Subclasses name its outputs, and fill them."""

    products: tuple[Output, ...] = ()
    # Labels by the outputs' names.
    numbers: tuple[tuple[str, str], ...] = ()

    def __init__(self, tool: Tool) -> None:
        super().__init__()
        self.tool = tool
        self.entries = options.entries(tool)

    def answer(self, export: Export, run: Run, stage: Stage) -> dict[str, Any]:
        """No output is opened before `run` returns, so a failure leaves earlier results alone."""
        raise NotImplementedError

    def faults(self, request: Request) -> Iterator[str]:
        yield from checks.faults(request)
        yield from outputs.faults(request, self.products)

    def name(self) -> str:
        return self.tool.id

    def displayName(self) -> str:
        return tr(self.tool.title)

    def shortDescription(self) -> str:
        return tr(self.tool.purpose)

    def shortHelpString(self) -> str:
        # QGIS makes a paragraph of each line.
        return "\n".join(map(tr, [self.tool.purpose, *self.tool.guide]))

    def tags(self) -> list[str]:
        return tr("location,allocation,facility,site,coverage,catchment,network,matrix").split(",")

    def icon(self) -> QIcon:
        return QIcon(str(installation.ICON))

    def createInstance(self) -> Algorithm:
        return type(self)(self.tool)

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        for entry in self.entries.values():
            for definition in entry.definitions():
                self.addParameter(definition)
        for output in self.products:
            self.addParameter(output.definition())
        for name, label in self.numbers:
            self.addOutput(QgsProcessingOutputNumber(name, tr(label)))

    def validateInputCrs(self, parameters: dict[str, Any], context: QgsProcessingContext) -> bool:
        """Each layer is transformed from its own CRS, so they may differ."""
        return True

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        filled = shorthand.spelt_out(self.entries, Filled(parameters, context))
        acceptable, message = super().checkParameterValues(*filled)
        if not acceptable:
            return False, message
        try:
            self._request(filled)
        except QgsProcessingException as error:
            return False, str(error)
        return True, ""

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> dict[str, Any]:
        # Checked again, because a model runs its steps unchecked.
        request = self._request(shorthand.spelt_out(self.entries, Filled(parameters, context)))
        for doubt in doubts.of(request):
            feedback.pushWarning(doubt)
        try:
            program = installation.find_engine(ProcessingConfig.getSetting(installation.SETTING))
            with tempfile.TemporaryDirectory(
                prefix="hivesite-", dir=QgsProcessingUtils.tempFolder()
            ) as folder:
                return self._run(program, Export(request, Path(folder)), feedback)
        except engine.Cancelled:
            log.end_after_cancel(feedback)
            return {}
        except installation.EngineError as error:
            raise QgsProcessingException(str(error)) from None
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise QgsProcessingException(f"{place}{error.strerror or error}.") from None

    def _request(self, filled: Filled) -> Request:
        request = Request(self.tool, self.entries, filled)
        faults = list(self.faults(request))
        if faults:
            raise QgsProcessingException("\n\n".join(faults))
        return request

    def _run(
        self, program: Path, export: Export, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        files = export.write(Stage(feedback, 0, 10))
        command = [str(program), self.tool.command, *files, *export.request.arguments()]

        def run(more: list[str], stop: threading.Event) -> None:
            told = log.Log(Stage(feedback, 10, 90))
            engine.run(command + more, export.folder, told.add, feedback.isCanceled, stop)

        stage = Stage(feedback, 90, 100)
        values = self.answer(export, run, stage)
        stage.reach(1)
        return values
