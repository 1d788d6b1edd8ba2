"""The reader, with a stopwatch on each heavy call and on the speaker. It adds its findings to the `end` event."""

import asyncio
import threading
import time
from collections.abc import Callable
from typing import Any

from livereader.cli.main import main
from livereader.events import Events
from livereader.runtime import Worker
from livereader.speech.playback import Playback
from livereader.speech.sound import RATE, Samples

_spans: list[tuple[str, float, float]] = []  # the stage, and when its call began and ended
_marks: dict[str, float] = {}
_call, _pull, _emit = Worker.__call__, Playback.pull, Events.emit


async def _timed_call(worker: Worker, function: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
    task = asyncio.current_task()
    stage = getattr(task.get_coro(), "__name__", "") if task else ""

    def timed() -> Any:
        began = time.monotonic()
        try:
            return function(*arguments, **named)
        finally:
            _spans.append((stage or threading.current_thread().name, began, time.monotonic()))

    return await _call(worker, timed)


def _timed_pull(playback: Playback, frames: int, delay: float = 0.0) -> Samples:
    """Pauses that are meant are samples too, so any time without samples is a wait."""
    now, seconds = time.monotonic(), min(frames, playback.buffered) / RATE
    if seconds:
        _spans.append(("play", now, now + seconds))
    return _pull(playback, frames, delay)


def _emit_findings(events: Events, name: str, **fields: object) -> None:
    _marks.setdefault(name, time.monotonic())
    if name == "end":
        ready = _marks.get("ready", 0.0)
        fields["spans"] = [(stage, began - ready, ended - ready) for stage, began, ended in _spans if began > ready]
    _emit(events, name, **fields)


if __name__ == "__main__":
    for owner, name, replacement in (
        (Worker, "__call__", _timed_call),
        (Playback, "pull", _timed_pull),
        (Events, "emit", _emit_findings),
    ):
        setattr(owner, name, replacement)
    main()
