"""Stage: from each picture to its strips, in reading order."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator, Sequence

from livereader.capture.frames.cross_check import CrossCheck
from livereader.errors import ReaderError, explained
from livereader.messages import StillLooking
from livereader.runtime import Worker
from livereader.stages.queue_items import Capture, Captures, PageElement, PageEnd, Strips, Tell
from livereader.vision.engine import Element, OcrEngine
from livereader.vision.image.picture import Picture

_LONG_WAIT = 1.5  # seconds

Identify = Callable[[int, Picture], Awaitable[None]]  # is shown each page's picture before its print is looked for


async def _next_batch(batches: Iterator[Sequence[Element]], vision: Worker, tell: Tell) -> Sequence[Element] | None:
    async def remind() -> None:
        while True:
            await asyncio.sleep(_LONG_WAIT)
            tell(StillLooking())

    reminder = asyncio.create_task(remind())
    try:
        return await vision(next, batches, None)
    finally:
        reminder.cancel()


async def _pass_on(
    capture: Capture, strips: Strips, ocr: OcrEngine, vision: Worker, tell: Tell, identify: Identify | None
) -> None:
    content, ticket, error, cross_check = capture.content, capture.ticket, None, None
    batches: Iterator[Sequence[Element]]
    if isinstance(content, Picture):
        batches = iter([capture.parts]) if capture.parts else ocr.batches(content)
        cross_check = CrossCheck(content, capture.neighbour, ocr) if capture.neighbour else None
    else:
        batches = iter([content])
    try:
        if identify and isinstance(content, Picture):
            await strips.join()  # the page before must not wait for it
            await identify(capture.page, content)
        while True:
            await strips.join()  # finding more lines must not hold up the reading of those that were found
            await vision.give_way()
            if (ticket and ticket.is_void) or (parts := await _next_batch(batches, vision, tell)) is None:
                break
            for part in parts:
                await strips.put(PageElement(capture.page, part, cross_check, isinstance(content, Picture), ticket))
    except Exception as fault:  # one bad page must not end the book
        error = explained(fault, capture.name)
    is_fresh = isinstance(content, Picture) or not capture.is_stored
    await strips.put(PageEnd(capture.page, capture.name, is_fresh, error, ticket=ticket))


async def segment(
    captures: Captures, strips: Strips, ocr: OcrEngine, vision: Worker, tell: Tell, identify: Identify | None
) -> None:
    while (capture := await captures.get()) is not None:
        if isinstance(capture, ReaderError):
            await strips.put(capture)
        else:
            await _pass_on(capture, strips, ocr, vision, tell, identify)
        del capture  # its pixels are not held while the next page is awaited
    await strips.put(None)
