"""A stretch of the progress bar, which is also where Cancel is noticed."""

from __future__ import annotations

from typing import Iterable, Iterator, TypeVar

from qgis.core import QgsProcessingFeedback

from .engine import Cancelled

Item = TypeVar("Item")


class Stage:
    def __init__(self, feedback: QgsProcessingFeedback, start: float = 0, end: float = 100) -> None:
        self.feedback = feedback
        self._start = start
        self._end = end
        self._shown = start

    def part(self, index: int, count: int) -> Stage:
        """One of `count` equal stretches of this one."""
        step = (self._end - self._start) / count
        return Stage(self.feedback, self._start + index * step, self._start + (index + 1) * step)

    def check(self) -> None:
        if self.feedback.isCanceled():
            raise Cancelled

    def reach(self, fraction: float) -> None:
        percent = self._start + min(fraction, 1) * (self._end - self._start)
        if int(percent) > self._shown:
            self._shown = int(percent)
            self.feedback.setProgress(percent)

    def track(self, items: Iterable[Item], count: int) -> Iterator[Item]:
        """Yields the items, of which about `count` are expected; a negative count is unknown."""
        for done, item in enumerate(items):
            self.check()
            if count > 0:
                self.reach(done / count)
            yield item
        self.check()
