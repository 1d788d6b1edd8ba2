"""Stage: pages from the library and from files, one at a time."""

from collections.abc import AsyncIterator, Iterator

from livereader.errors import ReaderError
from livereader.events import Events
from livereader.files.sheets import Sheet
from livereader.filing.book_pages import BookPages
from livereader.filing.fingerprints import fingerprint
from livereader.library.books import Origin
from livereader.library.current_book import CurrentBook
from livereader.runtime import Worker
from livereader.stages.queue_items import Capture, Captures, LineItem, Lines


async def load_book(captures: Captures, current_book: CurrentBook | None, disk: Worker, events: Events) -> int:
    """Returns the number of pages."""
    if not (current_book and current_book.parts):
        return 0
    pages = BookPages(current_book)
    each = iter(pages)
    while (found := await disk(next, each, None)) is not None:
        if isinstance(found, ReaderError):
            await captures.put(found)
            continue
        if found.origin:
            events.emit("capture", page=found.page)
        await captures.put(Capture(found.page, found.name, found.content, not found.origin, found.origin))
    return pages.last


async def load(
    captures: Captures,
    sheets: Iterator[Sheet | ReaderError],
    current_book: CurrentBook | None,
    disk: Worker,
    events: Events,
) -> None:
    """`sheets` follow the book's own pages."""
    page = await load_book(captures, current_book, disk, events)
    while (sheet := await disk(next, sheets, None)) is not None:
        if isinstance(sheet, ReaderError):
            await captures.put(sheet)
            continue
        page += 1
        events.emit("capture", page=page)
        origin = Origin(await disk(fingerprint, sheet.content)) if current_book else None
        await captures.put(Capture(page, sheet.name, sheet.content, origin=origin))
    await captures.put(None)


async def replay(lines: Lines, items: AsyncIterator[LineItem]) -> None:
    """Lines that have been recognised elsewhere."""
    async for item in items:
        await lines.put(item)
    await lines.put(None)
