"""All the pages that are to be read, by number and in any order. Passing over a page costs little."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from livereader.document import Entry
from livereader.errors import ReaderError
from livereader.files.sheets import FilePage, Sheet, file_pages
from livereader.filing.book_pages import BookPage, BookPages, Slot, entries_on
from livereader.filing.fingerprints import fingerprint
from livereader.library.books import Origin
from livereader.library.current_book import CurrentBook


@dataclass(frozen=True)
class Files:
    paths: Sequence[Path] = ()
    encoding: str = ""


class PageWalk:
    """A book's pages, then those of files, then sheets, which can be gone through only once. For one thread."""

    def __init__(self, book: CurrentBook | None, files: Files, sheets: Iterator[Sheet | ReaderError]) -> None:
        self._book, self._stored, self._files, self._sheets = book, book and BookPages(book), files, sheets
        self._slots = self._all()
        self._slot: Slot | None = None
        self._seen, self._uncounted = 0, set[int]()  # places among the files' pages
        self._errors: dict[int, list[ReaderError]] = {}  # by the page that they follow
        self._known_errors: set[tuple[int, int, str]] = set()
        self.count: int | None = None  # of pages, once the end has been reached

    def _page(self, page: int, sheet: Sheet) -> BookPage:
        return BookPage(page, sheet.name, sheet.content, Origin(fingerprint(sheet.content)) if self._book else Origin())

    def _drawn(self, slot: Slot, found: FilePage, place: int, is_new: bool) -> BookPage | ReaderError:
        """A page that fails gets no number, unless it was given one when it was passed over."""
        if isinstance(sheet := found.sheet(), Sheet):
            return self._page(slot.page, sheet)
        if is_new:
            self._uncounted.add(place)
            slot.is_counted = False
        return sheet

    def _all(self) -> Generator[Slot | ReaderError, None, None]:
        page = 0
        for slot in self._stored.slots() if self._stored else ():
            page = slot.page if isinstance(slot, Slot) else page
            yield slot
        for place, found in enumerate(file_pages(self._files.paths, self._files.encoding)):
            if isinstance(found, ReaderError):
                yield found
            elif place not in self._uncounted:
                slot = Slot(page + 1, lambda: None, found.lines is not None)
                slot.take = partial(self._drawn, slot, found, place, place >= self._seen)
                self._seen = max(self._seen, place + 1)
                yield slot
                page += slot.is_counted
        for sheet in self._sheets:
            page += isinstance(sheet, Sheet)
            yield Slot(page, partial(self._page, page, sheet), False) if isinstance(sheet, Sheet) else sheet

    def slot(self, page: int) -> Slot | None:
        """None beyond the end. It can be taken only until another is asked for."""
        if self.count is not None and page > self.count:
            return None
        if (self._slot.page > page) if self._slot else self.count is not None:
            self.close()
            self._slots, self._slot = self._all(), None
        errors = 0
        while not (self._slot and self._slot.page == page and self._slot.is_counted):
            passed = self._slot.page - (not self._slot.is_counted) if self._slot else 0
            if (found := next(self._slots, None)) is None:
                self._slot, self.count = None, passed
                return None
            if isinstance(found, Slot):
                self._slot, errors = found, 0
            elif (key := (passed, errors := errors + 1, str(found))) not in self._known_errors:
                self._known_errors.add(key)
                self._errors.setdefault(passed, []).append(found)
        return self._slot

    def errors_after(self, page: int) -> list[ReaderError]:
        """Each is given once, however often it is passed."""
        self.slot(page + 1)
        return self._errors.pop(page, [])

    def outline(self) -> Iterator[list[Entry]]:
        """For each page in turn, the headings and the lines of contents that lead to it."""
        page = 0
        for entries in self._stored.outline() if self._stored else ():
            page += 1
            yield [entry._replace(page=page) for entry in entries]
        for place, found in enumerate(file_pages(self._files.paths, self._files.encoding)):
            if isinstance(found, FilePage) and place not in self._uncounted:
                page, self._seen = page + 1, max(self._seen, place + 1)
                yield [entry._replace(page=page) for entry in found.entries or entries_on(found.lines or ())]

    def close(self) -> None:
        self._slots.close()
