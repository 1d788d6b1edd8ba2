"""What stands behind the public functions. The graph runs in a thread, so a caller may have an event loop or not."""

import asyncio
import threading
from collections.abc import Callable, Coroutine, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, TypeVar

from livereader.document import Line
from livereader.events import Events
from livereader.files.sheets import sheets_of
from livereader.graph import lines_of, read_aloud
from livereader.settings import load_settings
from livereader.stages.queue_items import Lines, PageLine
from livereader.startup import OutputOptions, page_resources, speech_resources
from livereader.system import share_heaps

T = TypeVar("T")
Call = Callable[[Coroutine[Any, Any, Any]], Any]


@contextmanager
def _own_loop() -> Iterator[Call]:
    """Whatever still runs in it is cancelled, and awaited, when the block ends."""
    share_heaps()
    loop, over = asyncio.new_event_loop(), asyncio.Event()

    def run() -> None:
        with asyncio.Runner(loop_factory=lambda: loop) as runner:
            runner.run(over.wait())

    thread = threading.Thread(target=run, name="livereader", daemon=True)
    thread.start()
    try:
        yield lambda work: asyncio.run_coroutine_threadsafe(work, loop).result()
    finally:
        loop.call_soon_threadsafe(over.set)
        thread.join()


def lines_in(path: Path, lang: str | None) -> Iterator[Line]:
    resources = page_resources(load_settings(lang=lang), Events(messages=lambda _: None), sheets_of([path]))

    async def start() -> Lines:
        return lines_of(lambda stage: stages.append(asyncio.create_task(stage)), resources)

    stages: list[asyncio.Task[object]] = []
    with _own_loop() as call:
        lines = call(start())
        while (item := call(_next(lines, stages))) is not None:
            if isinstance(item, PageLine):
                yield item.line
    if resources.events.failure:
        raise resources.events.failure


async def _next(lines: Lines, stages: list[asyncio.Task[object]]) -> object:
    """A stage that fails raises here, and does not leave the caller waiting."""
    getting = asyncio.create_task(lines.get())
    while not getting.done():
        await asyncio.wait([getting, *(stage for stage in stages if not stage.done())], return_when="FIRST_COMPLETED")
        for stage in filter(asyncio.Task.done, stages):
            stage.result()
    return getting.result()


def speak_files(paths: list[Path], output: Path | None, flags: dict[str, Any]) -> None:
    resources = page_resources(load_settings(**flags, mic="none"), Events(messages=lambda _: None), sheets_of(paths))

    async def speak() -> None:
        with ExitStack() as opened:
            outputs = OutputOptions(output, attended=not output or flags["speaker"] is not None)
            await read_aloud(resources, await speech_resources(resources, outputs, opened))
            if resources.events.failure and not resources.events.has_text:
                raise resources.events.failure

    with _own_loop() as call:
        call(speak())
    if resources.events.failure:
        raise resources.events.failure
