"""Storing files and exporting books within the test's own process, through the real stages."""

import asyncio
from contextlib import closing, contextmanager
from functools import cache

from livereader.events import Events
from livereader.exports.export import export
from livereader.filing.book_pages import BookPages
from livereader.filing.intake import make_copies, take_in
from livereader.graph import lines_of, running
from livereader.library.books import Library
from livereader.library.current_book import CurrentBook
from livereader.settings import default_settings
from livereader.stages.queue_items import PageEnd
from livereader.startup import page_resources

NAME = "Book"


@cache
def _resources():
    return page_resources(default_settings(), Events())


async def _read(book, pages, told):
    resources = _resources()
    resources.current_book, resources.events = book, Events(messages=told.append)
    async with running() as start:
        lines = lines_of(start, resources)
        while pages and (item := await lines.get()) is not None:
            pages -= isinstance(item, PageEnd)
    await resources.workers.disk(int)  # a write that was under way


def store(*paths, pages=1000, encoding="", copies=True):
    """Reading ends after so many pages. Returns all that was told."""
    with closing(Library()) as library:
        intake = take_in(library, NAME, paths, encoding)
        book, told = CurrentBook(library, NAME, library.find(NAME)), [*intake.notices, *map(str, intake.errors)]
        assert not copies or not make_copies(book, intake.files)
        if pages:
            asyncio.run(_read(book, pages, told))
    return " ".join(told)


def saved_as(path, told=None, library=None):
    """Returns the total of each run of progress, and how far it came."""
    runs = {}

    @contextmanager
    def progress(label, total):
        steps = []
        yield steps.append
        runs[label] = (total, sum(steps))

    with closing(library or Library()) as library:
        events = Events(messages=(told if told is not None else []).append)
        export(library, library.need(NAME), path, default_settings(), events, progress)
    return runs


def exported(folder, told=None, library=None):
    """The book's paragraphs."""
    saved_as(folder / "out.txt", told, library)
    return [line for line in (folder / "out.txt").read_text("utf-8").splitlines() if line]


def pages_taken(book):
    return (slot.take() for slot in BookPages(book).slots())
