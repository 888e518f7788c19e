"""Times a command as a whole process, from its start to its exit."""

import shlex
import subprocess
import sys
import time
from dataclasses import dataclass

from benches import ROOT, BenchError, peak_memory

ERROR_LINES_SHOWN = 5


@dataclass(frozen=True)
class Finished:
    stdout: str
    stderr: str
    seconds: float
    peak_mb: float | None


def measure(command: list[str], with_memory: bool) -> Finished:
    launcher = [sys.executable, "-IS", peak_memory.__file__] if with_memory else []
    start = time.perf_counter()
    done = subprocess.run([*launcher, *command], capture_output=True, encoding="utf-8", cwd=ROOT)
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        last_words = "\n".join(done.stderr.splitlines()[-ERROR_LINES_SHOWN:])
        raise BenchError(f"exit status {done.returncode} from {shlex.join(command)}\n{last_words}")
    if not with_memory:
        return Finished(done.stdout, done.stderr, seconds, None)
    stdout, _, figures = done.stdout.rstrip().rpartition("\n")
    seconds, peak_mb = map(float, figures.split())
    return Finished(stdout, done.stderr, seconds, peak_mb)
