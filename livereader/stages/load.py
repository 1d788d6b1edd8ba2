"""Stages: pages from the library and from files, one at a time, and the outline of them all."""

from asyncio import Queue
from collections.abc import AsyncIterator
from itertools import islice

from livereader.document import Entry
from livereader.errors import ReaderError
from livereader.events import Events
from livereader.filing.book_pages import BookPage, Slot
from livereader.filing.page_walk import PageWalk
from livereader.language.contents import chapters_among
from livereader.language.profile import Language
from livereader.messages import Outline, PageCount, PageDone, Survey
from livereader.runtime import Worker
from livereader.stages.page_order import PageOrder
from livereader.stages.queue_items import Capture, Captures, LineItem, Lines, Tell
from livereader.vision.image.picture import Picture

_SURVEYED_AT_ONCE = 50  # pages, after which the disk's other work has a turn


def _slot_for(walk: PageWalk, page: int, may_step_back: bool) -> Slot | None:
    """After a jump, the page before comes first if it costs nothing, since a sentence may begin on it."""
    before = walk.slot(page - 1) if may_step_back else None
    return before if before and before.is_ready else walk.slot(page)


async def load_pages(
    captures: Captures, walk: PageWalk, order: PageOrder, disk: Worker, events: Events, tell: Tell
) -> int:
    """Returns the number of pages."""
    last: int | None = 0  # the page just given, after which errors may be due
    try:
        while True:
            for error in await disk(walk.errors_after, last) if last is not None else ():
                await captures.put(error)
            if walk.count is not None and order.last_page != walk.count:
                order.last_page = walk.count
                tell(PageCount(walk.count))
            if (page := await order.next_page()) is None:
                return walk.count or 0
            is_wanted, last = page == order.wanted, None
            if slot := await disk(_slot_for, walk, page, is_wanted and page > 1 and page - 1 not in order.taken):
                if is_wanted:
                    order.make_way()
                await _give(slot, await disk(slot.take), captures, order, events, tell)
                last = slot.page - (not slot.is_counted)
    finally:
        disk.submit(walk.close)  # PDFium must be left on the thread that uses it


async def _give(
    slot: Slot, found: BookPage | ReaderError | None, captures: Captures, order: PageOrder, events: Events, tell: Tell
) -> None:
    if slot.is_counted:
        order.taken.add(slot.page)
    if isinstance(found, BookPage):
        if found.origin:
            events.emit("capture", page=found.page)
        ticket = order.issue(found.page) if isinstance(found.content, Picture) else None
        await captures.put(
            Capture(found.page, found.name, found.content, not found.origin, found.origin, ticket=ticket)
        )
        return
    if found:
        await captures.put(found)
    if slot.is_counted:
        tell(PageDone(slot.page))


async def load(captures: Captures, walk: PageWalk, order: PageOrder, disk: Worker, events: Events, tell: Tell) -> None:
    await load_pages(captures, walk, order, disk, events, tell)
    await captures.put(None)


async def survey(requests: Queue[Survey], walk: PageWalk, tongue: Language, disk: Worker, tell: Tell) -> None:
    """Only when it is first needed, since it costs a pass through each document."""
    await requests.get()
    pages, outline = list[list[Entry]](), walk.outline()
    while more := await disk(lambda: list(islice(outline, _SURVEYED_AT_ONCE))):
        pages += more
    tell(Outline(chapters_among([entry for entries in pages for entry in entries], tongue), len(pages)))


async def replay(lines: Lines, items: AsyncIterator[LineItem]) -> None:
    """Lines that have been recognised elsewhere."""
    async for item in items:
        await lines.put(item)
    await lines.put(None)
