"""Stages: a page's picture is stored before it is recognised, its text after, and the place as it moves."""

from asyncio import Queue
from collections.abc import Callable
from concurrent.futures import Future
from typing import ParamSpec

from livereader.errors import ReaderError, reason
from livereader.events import Events
from livereader.library.books import bookmark_mark
from livereader.library.current_book import CurrentBook
from livereader.library.database import StorageError
from livereader.messages import Adjusted, Announcement, Bookmarked, Moved
from livereader.runtime import Worker, detached
from livereader.settings import remember
from livereader.stages.queue_items import Capture, Captures, Lines, PageEnd, Tell
from livereader.vision.image.picture import Picture
from livereader.vision.image.typeset import TypesetPage

P = ParamSpec("P")


class Storer:
    """Runs each write. A failure is announced once, and reading goes on."""

    def __init__(self, disk: Worker, events: Events, tell: Tell) -> None:
        self._disk, self._events, self._tell = disk, events, tell
        self._announced = False

    async def __call__(self, write: Callable[P, object], *args: P.args, **kwargs: P.kwargs) -> None:
        try:
            await self._disk(write, *args, **kwargs)
        except (StorageError, OSError) as error:
            message = f"Your settings cannot be stored: {reason(error)}." if isinstance(error, OSError) else str(error)
            if not self._announced:
                self._events.warn(message)
                self._tell(Announcement(message))
            self._announced = True


def _add(current_book: CurrentBook, capture: Capture) -> None:
    content = capture.content
    current_book.add(capture.page, content.jpeg() if isinstance(content, Picture) else content, capture.origin)
    if isinstance(content, TypesetPage) and not content.is_scan:
        current_book.keep_only_text(capture.page)


async def keep_pictures(captures: Captures, kept: Captures, current_book: CurrentBook, store: Storer) -> None:
    while (capture := await captures.get()) is not None:
        if not isinstance(capture, ReaderError) and not capture.is_stored:
            await store(_add, current_book, capture)
        await kept.put(capture)
    await kept.put(None)


async def keep_text(lines: Lines, kept: Lines, current_book: CurrentBook, store: Storer) -> None:
    while (item := await lines.get()) is not None:
        if isinstance(item, PageEnd) and item.is_fresh and not item.error:  # after a fault, it is tried again
            await store(current_book.finish, item.page, item.lines)
        await kept.put(item)
    await kept.put(None)


async def keep_copies(copying: Future[str], events: Events, tell: Tell) -> None:
    """The copies are made on a thread that outlasts the stages. This tells what went wrong there."""
    if trouble := await detached(copying.result):
        events.warn(trouble)
        tell(Announcement(trouble))


async def keep_places(
    changes: Queue[Moved | Bookmarked | Adjusted], current_book: CurrentBook | None, remembers: bool, store: Storer
) -> None:
    while True:
        match await changes.get():
            case Moved(place) if current_book:
                await store(current_book.keep_mark, "place", place)
            case Bookmarked(place, name) if current_book:
                await store(current_book.keep_mark, bookmark_mark(name), place)
            case Adjusted(setting, value) if remembers:
                await store(remember, **{setting: value})
        changes.task_done()
