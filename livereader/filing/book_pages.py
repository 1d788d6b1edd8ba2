"""A stored book's pages in order: from the library where they have been read, and else from its copies of files."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count

from livereader.document import Entry, Kind, Line, blocks_of
from livereader.errors import InputError, Notice, ReaderError
from livereader.files.sheets import Content, FilePage, Sheet, page_count, pages_in
from livereader.filing.fingerprints import fingerprint
from livereader.library.books import Origin, Part, StoredPage
from livereader.library.copies import StoredFile
from livereader.library.current_book import CurrentBook
from livereader.library.database import StorageError
from livereader.vision.image.typeset import stored_picture

_GONE = "Another reader has deleted or replaced it. Open the book again."
_NOT_COPIED = "Not all of it was stored, and it has been changed or moved since. Read it into this book again."


@dataclass(frozen=True)
class BookPage:
    page: int
    name: str  # for messages
    content: Content
    origin: Origin | None = None  # where it has yet to be stored


@dataclass
class Slot:
    """A page that costs nothing until it is taken."""

    page: int
    take: Callable[[], BookPage | ReaderError | None]
    is_ready: bool  # it needs no recognition
    is_counted: bool = True


def has_unread_pages(part: Part) -> bool:
    """That only its file can give."""
    return bool(part.file and not (part.file.is_whole and all(page.fingerprint for page in part.pages.values())))


def count_unread_pages(book: CurrentBook) -> None:
    """Adds them to the count of its stored pages. It costs a pass through each unread document."""
    more = 0
    for part in filter(has_unread_pages, book.parts):
        if part.file and (path := part.file.readable):
            more += max(0, page_count(path, part.file.encoding) - len(part.pages))
    book.stored = book.stored and replace(book.stored, pages=book.stored.pages + more)


def entries_on(lines: Sequence[Line]) -> list[Entry]:
    """Its headings."""
    titles = (" ".join(line.text for line in block.lines) for block in blocks_of(lines) if block.kind is Kind.HEADING)
    return [Entry(title) for title in titles]


class BookPages:
    """A failure to write is left for the storing of the next page to tell."""

    def __init__(self, book: CurrentBook) -> None:
        self._book = book
        self._cut_anew: set[int] = set()  # ids of files
        self._faulty: set[int] = set()

    def slots(self) -> Iterator[Slot | ReaderError]:
        """A page that cannot be given still counts."""
        pages = count(1)
        for part in self._book.parts:
            if part.file and has_unread_pages(part):
                yield from self._from_file(part.file, dict(part.pages), pages)
            else:
                yield from (self._stored(stored, next(pages)) for stored in part.pages.values())

    def outline(self) -> Iterator[Sequence[Entry]]:
        """Each page's entries: from its file, which alone knows its own contents, or else from its stored lines."""
        for part in self._book.parts:
            if (file := part.file) and (path := file.readable):
                for found in pages_in(path, file.name, file.encoding):
                    if isinstance(found, FilePage):
                        yield found.entries or entries_on(found.lines or ())
            else:
                yield from (entries_on(self._book.lines(page.number) or ()) for page in part.pages.values())

    def _stored(self, stored: StoredPage, page: int) -> Slot:
        def take() -> BookPage | ReaderError | None:
            if (content := self._book.content(stored.number)) is None:
                return InputError(f"Page {page}: {_GONE}") if stored.fingerprint or stored.has_lines else None
            return BookPage(page, f"Page {page}", stored_picture(content) if isinstance(content, bytes) else content)

        self._book.numbers[page] = stored.number
        return Slot(page, take, stored.has_lines)

    def _fresh(self, file: StoredFile, found: FilePage, stored: StoredPage | None, page: int) -> Slot:
        def take() -> BookPage | ReaderError:
            if isinstance(sheet := found.sheet(), Sheet):
                origin = Origin(fingerprint(sheet.content), (file.id, found.number))
                return BookPage(page, sheet.name, sheet.content, origin)
            self._faulty.add(file.id)
            with suppress(StorageError):
                self._book.list_page(file, found.number)
            return sheet

        if stored:
            self._book.numbers[page] = stored.number
        return Slot(page, take, found.lines is not None)

    def _from_file(
        self, file: StoredFile, listed: dict[int, StoredPage], pages: Iterator[int]
    ) -> Iterator[Slot | ReaderError]:
        """Another release or encoding may cut a document into other pages. From the first such, all is read anew."""
        path, last, is_aligned = file.readable, 0, True
        for found in pages_in(path, file.name, file.encoding) if path else [InputError(f"{file.name}: {_NOT_COPIED}")]:
            if isinstance(found, ReaderError):
                self._faulty.update(() if isinstance(found, Notice) else [file.id])
                yield found
                continue
            last, stored = found.number, listed.pop(found.number, None)
            held = stored and stored.fingerprint
            if is_aligned and held and found.lines is not None and fingerprint(found.lines) != held:
                is_aligned = False
                with suppress(StorageError):
                    if file.id not in self._cut_anew:
                        self._book.unread_from(file, found.number)
                self._cut_anew.add(file.id)
            is_held = stored and held and is_aligned
            yield (
                self._stored(stored, next(pages))
                if stored and is_held
                else self._fresh(file, found, stored, next(pages))
            )
        is_faultless = file.id not in self._faulty
        yield from (self._stored(stored, next(pages)) for stored in listed.values() if not is_faultless)
        with suppress(StorageError):
            if not (last or listed) and file.original.is_unchanged:
                self._book.discard(file)
            elif is_faultless and (path == file.copy or file.original.is_unchanged):
                self._book.end_file(file, last)
