"""What every solver is given, and what it hands back."""

import hashlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from benches import OUTPUT
from benches.cases import Case


@dataclass(frozen=True)
class Run:
    """One checked result. The fields with defaults are those that not every solver has."""

    served: float
    seconds: float
    status: str
    bound: float | None = None
    peak_mb: float | None = None
    seed: int | None = None
    capacity: float | None = None
    reading_seconds: float | None = None
    # [seconds, served, bound] each time that either of the two changed
    trace: list[list[float]] = field(default_factory=list)
    plan_name: str = ""

    @property
    def gap(self) -> float:
        """The share by which the run's own bound exceeds its plan."""
        return 1 - self.served / self.bound if self.bound else 0.0

    @property
    def plan_file(self) -> Path:
        return OUTPUT / "plans" / f"{self.plan_name}.npz"


class Job(Protocol):
    @property
    def case(self) -> Case: ...

    def label(self) -> str:
        """The solver and its settings."""

    def build(self) -> str:
        """Tells this version of the solver from any other."""

    def run(self) -> Run: ...


def key(job: Job) -> str:
    """Equal for two jobs only if the result of one can stand for the other."""
    identity = repr((job.build(), job.case.arguments(), job.label()))
    return hashlib.sha256(identity.encode()).hexdigest()[:16]
