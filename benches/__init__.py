"""The benchmark: runs the program as a user would, checks its plans and prints Markdown tables."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENGINE = Path(os.environ.get("HIVESITE_ENGINE", ROOT / "target/release/hivesite"))
OUTPUT = ROOT / "target/bench"


class BenchError(Exception):
    """A run failed, a plan broke a rule, or the benchmark was asked for something it lacks."""
