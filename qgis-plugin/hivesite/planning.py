"""The tools that make plans."""

from __future__ import annotations

import shutil
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from . import outputs, sinks, stopping
from .algorithm import Algorithm, Run
from .description import Tool
from .export import Export
from .loading import Loading
from .look import Look
from .outputs import Output
from .plan import PlanFolder
from .request import Request
from .results import Results
from .stage import Stage
from .words import later, quoted, tr

_FILES = {outputs.REPORT.name: "report.html", outputs.SUMMARY.name: "summary.json"}
# These numbers do not go by their members' names, which parameters have.
_MEMBERS = {"FACILITY_COUNT": "facilities", "SERVER_COUNT": "total_servers"}


class PlanTool(Algorithm):
    # Each is the summary's member of that name in small letters, or one of `_MEMBERS`.
    numbers = (
        ("SERVED_DEMAND", later("Demand served")),
        ("TOTAL_DEMAND", later("Total demand")),
        ("UPPER_BOUND", later("Most demand that any plan can serve")),
        ("FACILITY_COUNT", later("Number of facilities")),
        ("MEAN_DISTANCE", later("Mean trip")),
        ("MAX_DISTANCE", later("Longest trip")),
        ("OBJECTIVE_VALUE", later("Value of the objective")),
        ("OBJECTIVE_BOUND", later("Best value that any plan can have")),
        ("SERVER_COUNT", later("Number of servers")),
        ("TOTAL_COST", later("Cost of the plan")),
        ("OVERLOADED_FACILITIES", later("Number of overloaded facilities")),
        ("OVERLOADED_DEMAND", later("Demand at overloaded facilities")),
    )

    def __init__(self, tool: Tool) -> None:
        super().__init__(tool)
        large = (outputs.ALLOCATIONS, outputs.DEMAND)
        extras = (outputs.AREAS, outputs.GROUPS, outputs.REPORT, outputs.SUMMARY)
        self.products = (outputs.FACILITIES, *large, *extras)
        if tool.command == "sweep":
            # These are repeated for every plan, so they are made only on request.
            on_request = (replace(output, by_default=False) for output in large)
            self.products = (outputs.SWEEP, outputs.FACILITIES, *on_request, *extras)

    def answer(self, export: Export, run: Run, stage: Stage) -> dict[str, Any]:
        request = export.request
        wants_reach = "ROADS" in request and outputs.AREAS.target(request.filled)
        with stopping.offered() as stop:
            run(["--out=plan", *(["--areas"] if wants_reach else [])], stop)
        with closing(PlanFolder(export.folder / "plan")) as folder:
            return self._deliver(export, folder, stage)

    def _deliver(self, export: Export, folder: PlanFolder, stage: Stage) -> dict[str, Any]:
        request, (parameters, context) = export.request, export.request.filled
        results = Results(export, folder, stage)
        last = results.plans[-1]
        values = {name: last.summary[_MEMBERS.get(name, name.lower())] for name, _ in self.numbers}
        wanted = self._wanted(request, stage)
        layers = [output for output in wanted if output.name not in _FILES]
        drafts = {
            output: sinks.Draft(results.table(output), stage.part(index, len(layers) + 1))
            for index, output in enumerate(layers)
        }
        look = Look.of(results.plans)
        loading = Loading(look, context, last.size if len(results.plans) > 1 else None)
        stage.check()
        for output in wanted:
            if output in drafts:
                draft = drafts.pop(output)
                values[output.name] = draft.write(output, request)
                loading.expect(output, values[output.name], draft.schema)
            else:
                path = Path(self.parameterAsFileOutput(parameters, output.name, context))
                path.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(folder.path / _FILES[output.name], path)
                values[output.name] = str(path)
        return values

    def _wanted(self, request: Request, stage: Stage) -> list[Output]:
        wanted = [output for output in self.products if output.target(request.filled)]
        if outputs.GROUPS in wanted and "GROUP_FIELD" not in request:
            wanted.remove(outputs.GROUPS)
            if not outputs.GROUPS.is_temporary(request.filled):
                doubt = tr("{output} is not written, because {entry} is not set.")
                words = {
                    "output": quoted(outputs.GROUPS.label),
                    "entry": request.title("GROUP_FIELD"),
                }
                stage.feedback.pushWarning(doubt.format(**words))
        return wanted
