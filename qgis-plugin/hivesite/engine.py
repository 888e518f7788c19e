"""Runs the engine, relays what it says, and stops it. It needs no QGIS."""

from __future__ import annotations

import contextlib
import json
import queue
import subprocess  # The engine is a separate program.  # nosec B404
import threading
from pathlib import Path
from typing import IO, Any, Callable, Dict

from .installation import NO_WINDOW, EngineError
from .words import tr

# A line of `--progress json`.
Event = Dict[str, Any]

# How long Cancel can go unnoticed while the engine is silent.
_POLL_SECONDS = 0.05
_INTERRUPTED = 130


class Cancelled(Exception):
    """The user pressed Cancel."""


def run(
    command: list[str],
    folder: Path,
    on_event: Callable[[Event], None],
    is_cancelled: Callable[[], bool],
    stop: threading.Event,
) -> None:
    """Returns once the result is written; `stop` asks for the best plan so far.

    No process is left, however it ends.
    """
    lines: queue.Queue[bytes | None] = queue.Queue()
    errors: list[str] = []
    other_lines: list[str] = []
    with subprocess.Popen(  # A list of arguments, and no shell.  # nosec B603
        [*command, "--progress=json", "--stop-on-input"],
        cwd=folder,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        creationflags=NO_WINDOW,
    ) as process:
        # Windows cannot wait on a pipe with a timeout, so a thread does the waiting.
        reader = threading.Thread(target=_forward, args=(process.stderr, lines), daemon=True)
        reader.start()
        try:
            while not is_cancelled():
                if stop.is_set() and process.stdin:
                    process.stdin.close()
                with contextlib.suppress(queue.Empty):
                    line = lines.get(timeout=_POLL_SECONDS)
                    if line is None:
                        break
                    event = _event(line)
                    if event is None:
                        other_lines.append(line.decode(errors="replace").strip())
                    elif event["event"] == "error":
                        errors.append(event["message"])
                    else:
                        on_event(event)
            else:
                raise Cancelled
        except BaseException:
            process.kill()
            raise
        finally:
            reader.join()
    if errors:
        raise EngineError("\n".join(errors))
    if process.returncode not in (0, _INTERRUPTED):
        stopped = tr("The hivesite program stopped before it had a plan (exit status {status}).")
        raise EngineError("\n".join([stopped.format(status=process.returncode), *other_lines]))


def _forward(pipe: IO[bytes], lines: queue.Queue[bytes | None]) -> None:
    for line in pipe:
        lines.put(line)
    lines.put(None)


def _event(line: bytes) -> Event | None:
    try:
        event = json.loads(line)
    except ValueError:
        return None
    return event if isinstance(event, dict) and "event" in event else None
