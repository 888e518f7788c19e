"""What the three tools share: check the form, export, run the engine, fill the outputs."""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path
from typing import Any, ClassVar, Iterator

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingUtils,
)
from qgis.PyQt.QtGui import QIcon

from . import checks, engine, installation, outputs
from .export import Export
from .form import Entry, Filled
from .loading import Loading
from .messages import Rewording
from .outputs import Output
from .plan import PlanFolder
from .request import Request
from .results import Results
from .stage import Cancelled, Stage

# Output, label, key in the summary.
_NUMBERS = (
    ("SERVED_DEMAND", "Demand served", "served_demand"),
    ("TOTAL_DEMAND", "Total demand", "total_demand"),
    ("UPPER_BOUND", "Most demand that any plan can serve", "upper_bound"),
    ("FACILITY_COUNT", "Number of facilities", "facilities"),
)
_FILES = {outputs.REPORT.name: "report.html", outputs.SUMMARY.name: "summary.json"}


class Algorithm(QgsProcessingAlgorithm):
    """A subcommand of the engine as a tool. Subclasses give the words and the form."""

    command: ClassVar[str]
    title: ClassVar[str]
    purpose: ClassVar[str]
    guide: ClassVar[str]
    entries: ClassVar[tuple[Entry, ...]]
    products: ClassVar[tuple[Output, ...]] = (
        outputs.FACILITIES,
        outputs.ALLOCATIONS,
        outputs.DEMAND,
        outputs.AREAS,
        outputs.REPORT,
        outputs.SUMMARY,
    )

    def name(self) -> str:
        return self.command

    def displayName(self) -> str:
        return self.title

    def shortDescription(self) -> str:
        return self.purpose

    def shortHelpString(self) -> str:
        # QGIS makes a paragraph of each line.
        paragraphs = (" ".join(part.split()) for part in self.guide.split("\n\n"))
        return "\n".join([self.purpose, *paragraphs])

    def tags(self) -> list[str]:
        return ["location", "allocation", "facility", "site", "coverage", "capacity", "catchment"]

    def icon(self) -> QIcon:
        return QIcon(str(installation.ICON))

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        for entry in self.entries:
            for definition in entry.definitions():
                self.addParameter(definition)
        for output in self.products:
            self.addParameter(output.definition())
        for name, label, _ in _NUMBERS:
            self.addOutput(QgsProcessingOutputNumber(name, label))

    def validateInputCrs(self, parameters: dict[str, Any], context: QgsProcessingContext) -> bool:
        """Each layer is transformed from its own CRS, so they may differ."""
        return True

    def faults(self, request: Request) -> Iterator[str]:
        yield from checks.faults(request)
        yield from outputs.faults(request, self.products)

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        acceptable, message = super().checkParameterValues(parameters, context)
        if not acceptable:
            return False, message
        try:
            self._request(Filled(parameters, context))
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
        request = self._request(Filled(parameters, context))
        for doubt in checks.doubts(request):
            feedback.pushWarning(doubt)
        program = installation.find_engine()
        try:
            with tempfile.TemporaryDirectory(
                prefix="hivesite-", dir=QgsProcessingUtils.tempFolder()
            ) as folder:
                return self._plan(program, Export(request, Path(folder)), feedback)
        except Cancelled:
            feedback.pushInfo("Cancelled. For a plan sooner, set a time limit under Advanced.")
            return {}
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise QgsProcessingException(f"{place}{error.strerror or error}.") from None

    def _request(self, filled: Filled) -> Request:
        request = Request(self.entries, filled)
        faults = list(self.faults(request))
        if faults:
            raise QgsProcessingException("\n\n".join(faults))
        return request

    def _plan(
        self, program: Path, export: Export, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        export.write(Stage(feedback, 0, 10))
        arguments = export.request.arguments(export.files)
        command = [str(program), self.command, *arguments, "--out=plan"]
        engine.run(command, export.folder, Stage(feedback, 10, 90), Rewording(export))
        # No output is opened until here, so a run that fails leaves earlier results as they were.
        return self._deliver(export, PlanFolder(export.folder / "plan"), Stage(feedback, 90, 100))

    def _deliver(self, export: Export, folder: PlanFolder, stage: Stage) -> dict[str, Any]:
        filled = export.request.filled
        results = Results(export, folder, is_sweep=outputs.SWEEP in self.products)
        loading = Loading(results.plans, filled.context)
        values = {name: results.plans[-1].summary[key] for name, _, key in _NUMBERS}
        wanted = [output for output in self.products if output.target(filled)]
        for index, output in enumerate(wanted):
            stage.check()
            if output.name in _FILES:
                path = Path(
                    self.parameterAsFileOutput(filled.parameters, output.name, filled.context)
                )
                path.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(folder.path / _FILES[output.name], path)
                values[output.name] = str(path)
            else:
                values[output.name], schema = results.write(output, stage.part(index, len(wanted)))
                loading.expect(output, values[output.name], schema)
        stage.reach(1)
        return values
