"""Runs jobs, each at most once, and saves every result the moment that it arrives."""

import json
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import asdict
from datetime import UTC, datetime

from benches import OUTPUT
from benches.jobs import Job, Run, key

ROWS = OUTPUT / "rows.jsonl"


class Ledger:
    def __init__(self, reuse: bool) -> None:
        self.runs: dict[str, Run] = {}
        if reuse and ROWS.is_file():
            for row in map(json.loads, ROWS.read_text(encoding="utf-8").splitlines()):
                self.runs[row["key"]] = Run(**row["run"])

    def run(self, jobs: Sequence[Job], at_once: int = 1) -> list[Run]:
        """The jobs' results, in their order."""
        missing = [job for job in jobs if key(job) not in self.runs]
        for done, (job, run) in enumerate(finish(missing, at_once), start=1):
            self.record(job, run)
            result = f"{run.served:,.0f} in {run.seconds:.2f} s"
            print(f"{done}/{len(missing)} {job.case.name} {job.label()}: {result}", file=sys.stderr)
        return [self.runs[key(job)] for job in jobs]

    def record(self, job: Job, run: Run) -> None:
        self.runs[key(job)] = run
        row = {
            "case": job.case.name,
            "job": job.label(),
            "build": job.build(),
            "at": datetime.now(UTC).isoformat(timespec="seconds"),
            "key": key(job),
            "run": asdict(run),
        }
        with ROWS.open("a", encoding="utf-8") as rows:
            print(json.dumps(row), file=rows)


def finish(jobs: Sequence[Job], at_once: int) -> Iterator[tuple[Job, Run]]:
    if at_once == 1:
        yield from ((job, job.run()) for job in jobs)
        return
    # Processes, because a thread that is checking one plan would hold up the timing of another.
    pool = ProcessPoolExecutor(at_once)
    try:
        pending = {pool.submit(job.run): job for job in jobs}
        yield from ((pending[future], future.result()) for future in as_completed(pending))
    finally:
        pool.shutdown(cancel_futures=True)
