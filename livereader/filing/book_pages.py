"""A stored book's pages in order: from the library where they have been read, and else from its copies of files."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from livereader.errors import InputError, Notice, ReaderError
from livereader.files.sheets import Content, FilePage, page_count, pages_in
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


class BookPages:
    """A failure to write is left for the storing of the next page to tell."""

    def __init__(self, book: CurrentBook) -> None:
        self._book = book
        self.last = 0  # page so far, counting those that could not be given

    def __iter__(self) -> Iterator[BookPage | ReaderError]:
        for part in self._book.parts:
            if part.file and has_unread_pages(part):
                yield from self._from_file(part.file, dict(part.pages))
            else:
                for stored in part.pages.values():
                    yield from self._stored(stored)

    def _turn(self, stored: StoredPage | None) -> int:
        self.last += 1
        if stored:
            self._book.numbers[self.last] = stored.number
        return self.last

    def _stored(self, stored: StoredPage) -> Iterator[BookPage | ReaderError]:
        page = self._turn(stored)
        if (content := self._book.content(stored.number)) is not None:
            yield BookPage(page, f"Page {page}", stored_picture(content) if isinstance(content, bytes) else content)
        elif stored.fingerprint or stored.has_lines:
            yield InputError(f"Page {page}: {_GONE}")

    def _fresh(self, file: StoredFile, found: FilePage, stored: StoredPage | None) -> BookPage | InputError:
        page, sheet = self._turn(stored), found.sheet()
        if isinstance(sheet, InputError):
            with suppress(StorageError):
                self._book.list_page(file, found.number)
            return sheet
        return BookPage(page, sheet.name, sheet.content, Origin(fingerprint(sheet.content), (file.id, found.number)))

    def _from_file(self, file: StoredFile, listed: dict[int, StoredPage]) -> Iterator[BookPage | ReaderError]:
        """Another release or encoding may cut a document into other pages. From the first such, all is read anew."""
        path, last, is_faultless, is_aligned = file.readable, 0, True, True
        for found in pages_in(path, file.name, file.encoding) if path else [InputError(f"{file.name}: {_NOT_COPIED}")]:
            items: list[BookPage | ReaderError]
            if isinstance(found, ReaderError):
                items = [found]
            else:
                last, stored = found.number, listed.pop(found.number, None)
                held = stored and stored.fingerprint
                if is_aligned and held and found.lines is not None and fingerprint(found.lines) != held:
                    is_aligned = False
                    with suppress(StorageError):
                        self._book.unread_from(file, found.number)
                items = (
                    [*self._stored(stored)] if stored and held and is_aligned else [self._fresh(file, found, stored)]
                )
            is_faultless &= all(isinstance(item, BookPage | Notice) for item in items)
            yield from items
            del items, found  # their pixels are not held while the next page is drawn
        for stored in () if is_faultless else listed.values():
            yield from self._stored(stored)
        with suppress(StorageError):
            if not (last or listed) and file.original.is_unchanged:
                self._book.discard(file)
            elif is_faultless and (path == file.copy or file.original.is_unchanged):
                self._book.end_file(file, last)
