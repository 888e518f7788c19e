"""Turns the engine's events into the progress bar and the Processing log."""

from __future__ import annotations

from qgis.core import QgsProcessingFeedback

from .engine import Event
from .stage import Stage
from .words import later, tr

# QGIS copies each progress text into the log, so the best plan so far is told after this long, and
# then, if it has changed, each time the search has run twice as long.
_FIRST_NEWS_SECONDS = 0.5
# But at least this often, since the gap of a long proof is what tells the user whether to wait.
_LONGEST_SILENCE_SECONDS = 30

_STAGES = {
    "reading": later("Reading…"),
    "searching": later("Searching…"),
    "writing": later("Writing the plan…"),
}


class Log:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._feedback: QgsProcessingFeedback = stage.feedback
        self._doing = ""
        self._news = ""
        self._next_news = _FIRST_NEWS_SECONDS

    def add(self, event: Event) -> None:
        if event["event"] == "progress":
            self._advance(event)
        elif event["event"] == "warning":
            self._feedback.pushWarning(event["message"])
        else:
            for sentence in event["message"].splitlines():
                self._tell(sentence)

    def _tell(self, sentence: str) -> None:
        if sentence.startswith(" "):
            # A row of a table. The log is HTML, where only unbreakable spaces keep columns.
            self._feedback.pushConsoleInfo(sentence.replace(" ", "\N{NO-BREAK SPACE}"))
        else:
            self._feedback.pushInfo(sentence)

    def _advance(self, event: Event) -> None:
        self._stage.reach(event["fraction"])
        if event["stage"] != self._doing:
            self._doing = event["stage"]
            self._feedback.setProgressText(tr(_STAGES[self._doing]))
        elif event.get("so_far", self._news) != self._news and event["seconds"] >= self._next_news:
            self._news, seconds = event["so_far"], event["seconds"]
            self._next_news = seconds + min(seconds, _LONGEST_SILENCE_SECONDS)
            self._feedback.setProgressText(tr("So far, {news}").format(news=self._news))


def end_after_cancel(feedback: QgsProcessingFeedback) -> None:
    feedback.pushInfo(
        tr("Cancelled. For a plan sooner, use “Stop and keep the best plan”, or a time limit.")
    )
    # The dialog goes on to log "Execution failed" for any tool that was cancelled. Its feedback
    # serves this run alone, and reaches the log through signals.
    if feedback.inherits("QgsProcessingAlgorithmDialogFeedback"):
        feedback.blockSignals(True)
