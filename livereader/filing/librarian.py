"""What is asked of the library while the reader runs: to list, open, save and repair books. For the disk's thread."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field

from livereader.document import Line
from livereader.errors import InputError
from livereader.filing import repairs
from livereader.filing.book_pages import BookPages
from livereader.filing.book_search import findings
from livereader.filing.intake import make_copies, take_in
from livereader.filing.page_walk import Files
from livereader.language.profile import Language
from livereader.library.books import StoredBook, bookmark_mark
from livereader.library.current_book import CurrentBook
from livereader.library.packing import packed, unpacked
from livereader.library.shelf import Shelf
from livereader.messages import BookRequest, Place
from livereader.reading.book_names import book_list, books_named, which_book


@dataclass(frozen=True)
class Opening:
    """The book to go on with. None is a new one that is not stored."""

    book: CurrentBook | None
    place: Place | None = None  # instead of the stored one
    greeting: str = ""  # where it is the same book, changed


@dataclass
class Librarian:
    shelf: Shelf
    book: CurrentBook | None
    files: Files
    tongue: Language
    _unsaved: dict[int, bytes] = field(default_factory=dict)
    _saved_as: dict[str, set[int]] = field(default_factory=dict)  # sheets, by the name that they were given

    @property
    def is_storing(self) -> bool:
        return bool(self.book and not self.book.is_read_only)

    def remember(self, page: int, lines: Sequence[Line]) -> None:
        """In case it is to be saved after all. A page takes a few kilobytes."""
        self._unsaved[page] = zlib.compress(packed(lines).encode())

    def reply(self, request: BookRequest) -> Opening | str:
        match request.action:
            case "close":
                return Opening(self.shelf.take(None))
            case "open":
                return self._open(request.name)
            case "books":
                return book_list([book.name for book in self.shelf.books()], self.tongue)
            case "save":
                return self._save_book(request) if request.sheet is None else self._save_sheet(request, request.sheet)
        return self._repair(request)

    def _open(self, words: str) -> Opening | str:
        """By its name, or else by words that stand in it."""
        if not (books := self.shelf.books()):
            return book_list([], self.tongue)
        names = [book.name for book in books]
        named = dict.fromkeys(books_named(words, names, self.tongue))
        holding = () if named else (one for one in findings(self.shelf.library, words) if one.place)
        found = named or {names.index(one.book.name): one.place for one in holding if one.book.name in names}
        if len(found) != 1:
            return which_book(words, names, list(found), self.tongue)
        ((index, place),) = found.items()
        return Opening(self.shelf.take(books[index]), place)

    def _reopened(self, stored: StoredBook, place: Place | None, prompt: str) -> Opening:
        book = CurrentBook(self.shelf.library, stored.name, stored)
        return Opening(book, place, self.tongue.prompt(prompt, name=stored.name))

    def _lines_of(self, page: int) -> tuple[Line, ...]:
        if page in self._unsaved:
            return unpacked(zlib.decompress(self._unsaved[page]).decode())
        return (self.book and page in self.book.numbers and self.book.lines(self.book.numbers[page])) or ()

    def _save_sheet(self, request: BookRequest, sheet: int) -> str:
        """Its text. A name that is given again gathers the sheets of one letter."""
        library, done = self.shelf.library, self._saved_as.setdefault(request.name, set())
        if not any(line.words for line in request.lines or self._lines_of(sheet)):
            return self.tongue.prompt("nothing_yet")
        is_added = bool(library.find(request.name)) and sheet not in done
        if request.lines or sheet not in done:
            library.add_page(None, request.name, request.lines or self._lines_of(sheet))
        done.add(sheet)
        return self.tongue.prompt("added_to" if is_added else "saved_as", name=request.name)

    def _save_book(self, request: BookRequest) -> Opening | str:
        library, name, own = self.shelf.library, request.name, self.book and self.book.id
        if (other := library.find(name)) and other.id != own:
            return self.tongue.prompt("name_taken", name=other.name)
        if own:
            library.rename(own, name)
        elif self.files.paths:
            self._store_files(name)
        for page in sorted(self._unsaved):
            library.add_page(None, name, self._lines_of(page))
        if not (stored := library.find(name)):
            return self.tongue.prompt("nothing_yet")
        numbers = [page.number for part in library.parts(stored.id) for page in part.pages.values()]
        marks = {bookmark_mark(name): place for name, place in request.bookmarks.items()} | {"place": request.place}
        for mark, place in marks.items():
            if place and 0 < place.page <= len(numbers):
                library.set_mark(stored.id, mark, Place(numbers[place.page - 1], place.word))
        return self._reopened(library.need(name), request.place, "saved_as")

    def _store_files(self, name: str) -> None:
        library = self.shelf.library
        intake = take_in(library, name, self.files.paths, self.files.encoding)
        if not intake.files:
            raise InputError(" ".join([*intake.notices, *map(str, intake.errors)]))
        book = CurrentBook(library, name, library.find(name))
        if trouble := make_copies(book, intake.files):
            raise InputError(trouble)
        for _ in BookPages(book).slots():  # so that the pages are listed, and can hold places
            pass

    def _repair(self, request: BookRequest) -> Opening | str:
        book, library, place = self.book, self.shelf.library, request.place
        if not (book and book.id and self.is_storing and place and place.page in book.numbers):
            return self.tongue.prompt("not_saving")
        old, new = book.numbers[place.page], book.numbers.get(request.sheet or 0)
        if request.action == "delete-page":
            repairs.delete_page(library, book.id, old)
        elif not new:
            return self.tongue.prompt("not_saving")
        elif request.action == "insert-page":
            repairs.insert_page(library, book.id, new, old)
        else:
            repairs.replace_page(library, book.id, new, old)
        stored = next(one for one in library.books() if one.id == book.id)
        prompt = {"delete-page": "page_deleted", "insert-page": "page_inserted"}.get(request.action, "page_replaced")
        return self._reopened(stored, place, prompt)
