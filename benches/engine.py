"""One run of `hivesite solve`, from file to files."""

import hashlib
import json
import math
import shlex
import shutil
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from benches import ENGINE, OUTPUT, BenchError, instance, jobs, nearest, plans, process
from benches.cases import Case
from benches.instance import Instance
from benches.jobs import Run
from benches.plans import Plan


@cache
def engine_digest(engine: Path) -> str:
    return hashlib.sha256(engine.read_bytes()).hexdigest()[:16]


@dataclass(frozen=True)
class Solve:
    case: Case
    seed: int
    threads: int
    settings: tuple[str, ...] = ()
    with_memory: bool = False
    engine: Path = ENGINE

    def arguments(self) -> list[str]:
        return [*self.settings, "--seed", str(self.seed), "--threads", str(self.threads)]

    def label(self) -> str:
        return " ".join(self.arguments()) + (" (with memory)" if self.with_memory else "")

    def build(self) -> str:
        return engine_digest(self.engine)

    def run(self) -> Run:
        folder = Path(tempfile.mkdtemp(prefix="plan-", dir=OUTPUT))
        command = [str(self.engine), *self.case.arguments(), *self.arguments()]
        command += ["--progress", "json", "--out", str(folder)]
        finished = process.measure(command, self.with_memory)
        try:
            run = self.score(folder, finished)
        except BenchError as fault:
            # The folder stays, as evidence.
            raise BenchError(f"{fault}: {shlex.join(command)}") from None
        shutil.rmtree(folder)
        return run

    def checked_plan(self, folder: Path, points: Instance) -> Plan:
        """The trips that count as served."""
        plan = plans.read(folder, points)
        if self.case.nearest:
            nearest.check(plan, self.case, points)
            plan = nearest.within_capacity(plan, self.case, points)
            nearest.check_marks(folder, plan, points)
        plans.check(plan, self.case, points)
        return plan

    def score(self, folder: Path, finished: process.Finished) -> Run:
        points = instance.load(self.case)
        plan = self.checked_plan(folder, points)
        summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        check_claims(summary, plan.served(points), self.case)
        events = [json.loads(line) for line in finished.stderr.splitlines()]
        searching = [event for event in events if event.get("stage") == "searching"]
        run = Run(
            served=plan.served(points),
            seconds=finished.seconds,
            status=summary["status"],
            bound=summary["upper_bound"],
            peak_mb=finished.peak_mb,
            seed=self.seed,
            capacity=plans.properties(folder / "facilities.geojson")[0]["capacity"],
            reading_seconds=searching[0]["seconds"] if searching else None,
            trace=changes(searching),
            plan_name=jobs.key(self),
        )
        plan.save(run.plan_file)
        return run


def check_claims(summary: dict[str, Any], served: float, case: Case) -> None:
    if not math.isclose(summary["served_demand"], served):
        raise BenchError(f"the summary claims {summary['served_demand']}, the lines serve {served}")
    if summary["upper_bound"] < max(summary["served_demand"], case.reference or 0):
        raise BenchError(f"the bound {summary['upper_bound']} is below a known plan")
    if summary["status"] == "optimal" and not math.isclose(summary["upper_bound"], served):
        raise BenchError("the plan is called optimal but is below its bound")


def changes(events: list[dict[str, Any]]) -> list[list[float]]:
    trace: list[list[float]] = []
    for event in events:
        state = [event.get("served_demand"), event.get("upper_bound")]
        if all(state) and (not trace or trace[-1][1:] != state):
            trace.append([event["seconds"], event["served_demand"], event["upper_bound"]])
    return trace
