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
from .plan import PlanFolder
from .results import Results
from .stage import Stage
from .words import later

_FILES = {outputs.REPORT.name: "report.html", outputs.SUMMARY.name: "summary.json"}


class PlanTool(Algorithm):
    # Each is the summary's member of that name in small letters.
    numbers = (
        ("SERVED_DEMAND", later("Demand served")),
        ("TOTAL_DEMAND", later("Total demand")),
        ("UPPER_BOUND", later("Most demand that any plan can serve")),
        ("FACILITY_COUNT", later("Number of facilities")),
        ("MEAN_DISTANCE", later("Mean trip")),
        ("MAX_DISTANCE", later("Longest trip")),
        ("OBJECTIVE_VALUE", later("Value of the objective")),
        ("OBJECTIVE_BOUND", later("Best value that any plan can have")),
    )

    def __init__(self, tool: Tool) -> None:
        super().__init__(tool)
        large = (outputs.ALLOCATIONS, outputs.DEMAND)
        extras = (outputs.AREAS, outputs.REPORT, outputs.SUMMARY)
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
        summary = results.plans[-1].summary
        shown_plan = summary["facilities"] if len(results.plans) > 1 else None
        loading = Loading(Look.of(results.plans), context, shown_plan)
        figures = {**summary, "facility_count": summary["facilities"]}
        values = {name: figures[name.lower()] for name, _ in self.numbers}
        wanted = [output for output in self.products if output.target(request.filled)]
        for index, output in enumerate(wanted):
            stage.check()
            if output.name in _FILES:
                path = Path(self.parameterAsFileOutput(parameters, output.name, context))
                path.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(folder.path / _FILES[output.name], path)
                values[output.name] = str(path)
            else:
                table, part = results.table(output), stage.part(index, len(wanted))
                values[output.name] = sinks.fill(output, table, request, part)
                loading.expect(output, values[output.name], table.schema)
        return values
