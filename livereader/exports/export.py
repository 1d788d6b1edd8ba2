"""Saving a stored book as a file. Pages are taken one at a time, so a long book needs no more memory than a short."""

import asyncio
import json
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from livereader.devices.speakers import NoSpeaker
from livereader.document import Kind, Line
from livereader.errors import InputError
from livereader.events import Events
from livereader.exports.brf import write_brf
from livereader.exports.chapters import Chapters
from livereader.exports.epub import write_epub
from livereader.exports.liblouis import Liblouis
from livereader.exports.passages import tabbed_text
from livereader.exports.pdf import write_pdf
from livereader.filing.book_pages import count_unread_pages, has_unread_pages
from livereader.graph import lines_of, read_aloud, running
from livereader.library.books import Library, StoredBook
from livereader.library.current_book import CurrentBook
from livereader.places import writing
from livereader.reading.conductor import InitialState
from livereader.resources import PageResources, SpeechResources
from livereader.settings import Settings
from livereader.speech.recording import SOUND_FORMATS, encoding
from livereader.speech.sound import RATE, Samples
from livereader.stages.queue_items import LineItem, PageEnd, PageLine
from livereader.startup import page_resources, warmed_voices
from livereader.text_and_json import page_record

Progress = Callable[[str, int], AbstractContextManager[Callable[[int], object]]]
Pages = Iterator[tuple[Line, ...]]

_FORMATS = (".txt", ".json", ".epub", ".pdf", ".brf", *SOUND_FORMATS)


class _Page(NamedTuple):
    number: int | None  # in the library
    lines: tuple[Line, ...] | None = None  # unless they are there


async def _read_pages(resources: PageResources, advance: Callable[[int], object]) -> list[_Page]:
    """Only a page that the library could not take is held in memory."""
    book, pages = resources.current_book, []
    assert book and book.stored
    async with running() as start:
        lines = lines_of(start, resources)
        while (item := await lines.get()) is not None:
            if isinstance(item, PageEnd):
                number = book.numbers.get(item.page)
                kept = await resources.workers.disk(book.library.lines, book.stored.id, number) if number else None
                is_kept = kept is not None and [n.text for n in kept] == [n.text for n in item.lines]
                pages.append(_Page(number, None if is_kept else item.lines))
                advance(1)
    return pages


def _whole_book(book: CurrentBook, resources: PageResources, progress: Progress) -> list[_Page]:
    listed = [page for part in book.parts for page in part.pages.values()]
    if all(page.has_lines for page in listed) and not any(map(has_unread_pages, book.parts)):
        return [_Page(page.number) for page in listed]
    count_unread_pages(book)
    assert book.stored
    with progress("Recognising", max(1, book.stored.pages)) as advance:
        return asyncio.run(_read_pages(replace(resources, current_book=book), advance))


def _write_text(path: Path, pages: Pages) -> None:
    with path.open("w", encoding="utf-8") as file:
        for count, text in enumerate(filter(None, map(tabbed_text, pages))):
            file.write("\n" * bool(count) + text + "\n")


def _write_json(path: Path, title: str, pages: Pages) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write(f'{{"name": {json.dumps(title)}, "pages": [')
        for number, lines in enumerate(pages, 1):
            file.write("," * (number > 1) + "\n" + json.dumps({"page": number, **page_record(lines)}))
        file.write("\n]}\n")


async def _line_items(pages: Pages) -> AsyncIterator[LineItem]:
    for number, lines in enumerate(pages, 1):
        for line in lines:
            yield PageLine(number, line)
        yield PageEnd(number, "", is_fresh=False, lines=lines)


async def _write_speech(
    path: Path, title: str, pages: Pages, resources: PageResources, advance: Callable[[int], object]
) -> None:
    chapters, samples, reached = Chapters(), 0, 0

    def note(event: dict[str, object]) -> None:
        nonlocal reached
        if event["event"] == "speak" and isinstance(page := event["page"], int):
            advance(page - reached)
            reached = page
            chapters.add(samples / RATE, page, str(event["text"]) if event["kind"] is Kind.HEADING else "")

    def write(sound: Samples) -> None:
        nonlocal samples
        samples += len(sound)
        encode(sound)

    voices = warmed_voices(resources.settings, must_keep_up=False)
    with encoding(path) as encode:
        aloud = SpeechResources(voices, NoSpeaker(), InitialState(attended=False), write)
        await read_aloud(replace(resources, events=Events(note)), aloud, _line_items(pages))
    if path.suffix.lower() == ".mp3":
        chapters.tag(path, title, samples / RATE)


def export(
    library: Library, book: StoredBook, path: Path, settings: Settings, events: Events, progress: Progress
) -> None:
    if (suffix := path.suffix.lower()) not in _FORMATS:
        raise InputError(f"A book cannot be saved as {path.name}. End the name in {', '.join(_FORMATS)}.")
    resources, louis = page_resources(settings, events), Liblouis() if suffix == ".brf" else None

    def lines_on(page: _Page) -> tuple[Line, ...]:
        lines = library.lines(book.id, page.number) if page.lines is None and page.number else page.lines
        if lines is None:
            raise InputError(f"{book.name} has been changed or deleted meanwhile. Export it again.")
        return lines

    with writing(path) as partial:
        if not (whole := _whole_book(CurrentBook(library, book.name, book), resources, progress)):
            raise InputError(f"{book.name} has no page that can be read, so nothing is saved.")
        with progress("Saving", len(whole)) as advance:

            def pages(step: int) -> Pages:
                for page in whole:
                    yield lines_on(page)
                    advance(step)

            if suffix == ".txt":
                _write_text(partial, pages(1))
            elif suffix == ".json":
                _write_json(partial, book.name, pages(1))
            elif suffix == ".epub":
                write_epub(partial, book.name, pages(1))
            elif louis:
                write_brf(partial, louis, pages(1))
            elif suffix == ".pdf":
                pictures = (library.picture(book.id, page.number) if page.number else None for page in whole)
                write_pdf(partial, book.name, zip(pages(1), pictures, strict=True))
            else:
                asyncio.run(_write_speech(partial, book.name, pages(0), resources, advance))
