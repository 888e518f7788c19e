"""Runs the engine, relays what it says, and stops it on Cancel."""

from __future__ import annotations

import json
import queue
import subprocess
import threading
from pathlib import Path
from typing import IO, Any, Callable

from qgis.core import QgsProcessingException, QgsProcessingFeedback

from .installation import NO_WINDOW
from .stage import Stage

# How long Cancel can go unnoticed while the engine is silent.
_POLL_SECONDS = 0.05

# QGIS copies each progress text into the log, so the best plan so far is told after this long, and
# then, if it has changed, each time the search has run twice as long.
_FIRST_NEWS_SECONDS = 0.5
_NEWS = (
    "So far about {served_demand:,.10g} served from {facilities} open; "
    "at most {upper_bound:,.10g} is possible"
)

_STAGE_TEXT = {"reading": "Reading", "searching": "Searching", "writing": "Writing the plan"}


def run(command: list[str], folder: Path, stage: Stage, reword: Callable[[str], str]) -> None:
    """Returns once the plan is written. No process is left, however it ends."""
    log = _Log(stage, reword)
    lines: queue.Queue[bytes | None] = queue.Queue()
    with subprocess.Popen(
        [*command, "--progress=json"],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        creationflags=NO_WINDOW,
    ) as process:
        # Windows cannot wait on a pipe with a timeout, so a thread does the waiting.
        reader = threading.Thread(target=_forward, args=(process.stderr, lines), daemon=True)
        reader.start()
        try:
            _relay(lines, log, stage)
        except BaseException:
            process.kill()
            raise
        finally:
            reader.join()
    if process.returncode != 0:
        raise QgsProcessingException(log.failure(process.returncode))


def _forward(pipe: IO[bytes], lines: queue.Queue[bytes | None]) -> None:
    for line in pipe:
        lines.put(line)
    lines.put(None)


def _relay(lines: queue.Queue[bytes | None], log: _Log, stage: Stage) -> None:
    while True:
        stage.check()
        try:
            line = lines.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            continue
        if line is None:
            return
        log.add(line.decode(errors="replace").strip())


class _Log:
    """Turns the engine's events into the progress bar and the Processing log."""

    def __init__(self, stage: Stage, reword: Callable[[str], str]) -> None:
        self._stage = stage
        self._feedback: QgsProcessingFeedback = stage.feedback
        self._reword = reword
        self._doing = ""
        self._news = ""
        self._next_news = _FIRST_NEWS_SECONDS
        self._errors: list[str] = []
        self._other_lines: list[str] = []

    def add(self, line: str) -> None:
        try:
            event = json.loads(line)
            kind = event["event"]
        except (ValueError, TypeError, KeyError):
            self._other_lines.append(line)
            return
        if kind == "progress":
            self._advance(event)
        elif kind == "error":
            self._errors.append(self._reword(event["message"]))
        elif kind == "warning":
            self._feedback.pushWarning(self._reword(event["message"]))
        else:
            for sentence in event["message"].splitlines():
                self._tell(sentence)

    def _tell(self, sentence: str) -> None:
        if sentence.startswith(" "):
            # A row of a table. The log is HTML, where only unbreakable spaces keep columns.
            self._feedback.pushConsoleInfo(sentence.replace(" ", "\N{NO-BREAK SPACE}"))
        elif "report.html" not in sentence:  # that copy is about to be deleted
            self._feedback.pushInfo(self._reword(sentence))

    def _advance(self, event: dict[str, Any]) -> None:
        self._stage.reach(event["fraction"])
        if event["stage"] != self._doing:
            self._doing = event["stage"]
            self._feedback.setProgressText(f"{_STAGE_TEXT[self._doing]}…")
        elif "served_demand" in event and event["seconds"] >= self._next_news:
            news = _NEWS.format(**event)
            if news != self._news:
                self._news, self._next_news = news, 2 * event["seconds"]
                self._feedback.setProgressText(news)

    def failure(self, status: int) -> str:
        if self._errors:
            return "\n".join(self._errors)
        stopped = f"The hivesite program stopped before it had a plan (exit status {status})."
        return "\n".join([stopped, *self._other_lines])
