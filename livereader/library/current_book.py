"""The stored side of the book that is being read."""

from collections.abc import Sequence

from livereader.document import Line, first_heading
from livereader.library.books import Library, Origin, StoredBook
from livereader.library.copies import StoredFile, shred
from livereader.messages import Place


class CurrentBook:
    """Pages are counted here as the reader counts them, and `numbers` gives the library's number for each."""

    def __init__(
        self, library: Library, name: str | None, stored: StoredBook | None, is_read_only: bool = False
    ) -> None:
        self.library, self.stored, self._name, self.is_read_only = library, stored, name, is_read_only
        self.parts = library.parts(stored.id) if stored else []  # as they were when it was opened
        self.numbers: dict[int, int] = {}
        self.discarded: set[int] = set()  # ids of files
        self.id = stored.id if stored else None
        self._text_only: set[int] = set()

    def lines(self, number: int) -> tuple[Line, ...] | None:
        return self.library.lines(self.id, number) if self.id else None

    def content(self, number: int) -> tuple[Line, ...] | bytes | None:
        """A page's lines, or its JPEG where it has not been recognised."""
        assert self.stored
        lines = self.library.lines(self.stored.id, number)
        return self.library.picture(self.stored.id, number) if lines is None else lines

    def add(self, page: int, content: bytes | Sequence[Line], origin: Origin | None) -> None:
        if not self.is_read_only:
            self.id, self.numbers[page] = self.library.add_page(self.id, self._name, content, origin)

    def keep_only_text(self, page: int) -> None:
        """Its picture goes when its text is stored."""
        self._text_only.add(page)

    def _written(self, page: int) -> tuple[int, int] | None:
        """The book and the number under which this page is written to, if it is."""
        is_written = not self.is_read_only and page in self.numbers
        return (self.id, self.numbers[page]) if self.id and is_written else None

    def finish(self, page: int, lines: Sequence[Line]) -> None:
        if stored_as := self._written(page):
            self.library.set_lines(*stored_as, lines)
            if page in self._text_only:
                self.library.drop_picture(*stored_as)
            if not self._name and (heading := first_heading(lines)):
                self.library.offer_name(stored_as[0], heading)
                self._name = heading

    def keep_mark(self, mark: str, place: Place | None) -> None:
        if not place:
            if self.id and not self.is_read_only:
                self.library.set_mark(self.id, mark, None)
        elif stored_as := self._written(place.page):
            self.library.set_mark(stored_as[0], mark, Place(stored_as[1], place.word))

    def list_page(self, file: StoredFile, number_in_file: int) -> None:
        """One that could not be taken from its file, but counts."""
        if not self.is_read_only:
            with self.library.transaction():
                self.library.files.page(file.book, file.id, number_in_file)

    def unread_from(self, file: StoredFile, number_in_file: int) -> None:
        if not self.is_read_only:
            with self.library.transaction():
                self.library.files.unread_from(file, number_in_file)

    def end_file(self, file: StoredFile, pages: int) -> None:
        """It has been gone through without a fault. A place beyond its end moves to the top of its last page."""
        if self.is_read_only:
            return
        library = self.library
        with library.transaction():
            numbers = [library.files.page(file.book, file.id, number) for number in range(1, pages + 1)]
            surplus = library.files.remove_pages(file, pages + 1)
            for mark, place in library.marks(file.book).items():
                if place.page in surplus:
                    library.set_mark(file.book, mark, Place(numbers[-1], 0))
            library.files.set_whole(file)

    def discard(self, file: StoredFile) -> None:
        """One that gave no page. Where there is nothing else, the book goes too."""
        if self.is_read_only:
            return
        with self.library.transaction():
            self.library.files.remove(file)
        self.discarded.add(file.id)
        shred(file.copy)
        if not self.library.parts(file.book):
            self.library.delete(file.book)
            self.id = None

    def last_picture(self) -> bytes | None:
        pages = [page for part in self.parts for page in part.pages.values()]
        return self.library.picture(self.stored.id, pages[-1].number) if self.stored and pages else None
