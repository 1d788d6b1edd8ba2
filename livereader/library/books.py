"""Stored books: their pages in order, with pictures and text, and the places in them."""

import math
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from livereader.document import Line, printable
from livereader.errors import InputError
from livereader.library.book_files import BookFiles, last_number
from livereader.library.copies import StoredFile, copy_of
from livereader.library.database import Database, StorageError
from livereader.library.erasing import IS_KEPT, erase, hold_reserve
from livereader.library.labels import Labels
from livereader.library.packing import packed, unpacked
from livereader.messages import Place
from livereader.places import data_folder

_LONGEST_NAME = 120  # characters
_JPEG = b"\xff\xd8\xff"
_OF_KEPT_BOOK = f"book = (SELECT id FROM books WHERE id = ? AND {IS_KEPT})"
_MARKS = {"place": ("page", "word"), "bookmark": ("bookmark_page", "bookmark_word")}  # and their columns


@dataclass(frozen=True)
class StoredBook:
    """Its places count pages in reading order."""

    id: int
    name: str
    pages: int
    used: float  # seconds since 1970
    place: Place | None
    bookmarks: Mapping[str, Place]  # by name, which for one of them is empty
    may_have_more: bool  # pages, in a file that has not been gone through


class StoredPage(NamedTuple):
    number: int  # names it within its book for good, and says nothing of its order
    fingerprint: str | None  # of what a file held; None from a camera, or until it has been taken from its file
    has_lines: bool


@dataclass
class Part:
    """A file with its pages so far, by their numbers in it. Or one page without a file, as number 1."""

    file: StoredFile | None
    pages: dict[int, StoredPage] = field(default_factory=dict)


class Origin(NamedTuple):
    """Where a page comes from. A camera's has neither."""

    fingerprint: str | None = None
    in_file: tuple[int, int] | None = None  # the stored file's id, and the page's number in it


def _tidy(name: str) -> str:
    return " ".join(printable(name).split())[:_LONGEST_NAME].strip()


def bookmark_mark(name: str) -> str:
    return f"bookmark {name}".strip()


class Library:
    """A book's name is only ever a value in the database."""

    def __init__(self) -> None:
        self._database = Database(data_folder() / "library.sqlite")
        self._rows, self._value = self._database.rows, self._database.value
        self.transaction, self.files = self._database.transaction, BookFiles(self._database)
        self.labels = Labels(self._database)
        for (half_deleted,) in self._rows(f"SELECT id FROM books WHERE NOT {IS_KEPT}"):
            with suppress(StorageError):
                self.delete(half_deleted)
        hold_reserve(self._database)

    @staticmethod
    def exists() -> bool:
        return (data_folder() / "library.sqlite").exists()

    def close(self) -> None:
        self._database.close()

    def _write(self, statement: str, *values: object) -> None:
        with self.transaction():
            self._rows(statement, *values)

    def _names(self) -> dict[int, str]:
        return dict(self._rows(f"SELECT id, name FROM books WHERE {IS_KEPT} ORDER BY used DESC"))

    def _described(self, book: int, name: str) -> StoredBook:
        numbers = self._rows(  # as in `parts`, but from an index alone, since every book may be asked for
            "SELECT number FROM pages LEFT JOIN moved_pages USING (book, number) LEFT JOIN files ON file = files.id "
            "WHERE pages.book = ? ORDER BY coalesce(follows, standing, number), position, number_in_file",
            book,
        )
        order, marks = {number: index for index, (number,) in enumerate(numbers, 1)}, self.marks(book)
        places = {mark: Place(order[at.page], at.word) for mark, at in marks.items() if at.page in order}
        used = self._value("SELECT used FROM books WHERE id = ?", book)
        may_have_more = not all(file.is_whole for file in self.files.placed(book).values())
        bookmarks = {mark.partition(" ")[2]: place for mark, place in places.items() if mark != "place"}
        return StoredBook(book, name, len(order), used, places.get("place"), bookmarks, may_have_more)

    def books(self) -> list[StoredBook]:
        """The one used last comes first."""
        return [self._described(*book) for book in self._names().items()]

    def find(self, name: str) -> StoredBook | None:
        found = (book for book in self._names().items() if book[1].casefold() == _tidy(name).casefold())
        return next((self._described(*book) for book in found), None)

    def need(self, name: str | None) -> StoredBook:
        """Without a name, the book used last."""
        book = self.find(next(iter(self._names().values()), "") if name is None else name)
        if not book:
            problem = "No book is stored yet." if name is None else f"There is no book named {name}."
            raise InputError(f"{problem} For the names, run: livereader books list")
        return book

    def _free(self, name: str) -> str:
        taken = {own.casefold() for own in self._names().values()}
        names = (name if number == 1 else f"{name} {number}" for number in range(1, len(taken) + 2))
        return next(free for free in names if free.casefold() not in taken)

    def use(self, book: int | None, name: str | None) -> int:
        """Within the transaction that adds to it. Where `book` is None, the one of that name, or a new one."""
        if book is None and name and (made_meanwhile := self.find(name)):
            book = made_meanwhile.id
        if book is None:
            title = _tidy(name or "") or self._free(time.strftime("Book of %Y-%m-%d"))
            book = self._value("INSERT INTO books (name, named, used) VALUES (?, ?, 0) RETURNING id", title, bool(name))
        if not self._rows(f"UPDATE books SET used = ? WHERE id = ? AND {IS_KEPT} RETURNING id", time.time(), book):
            raise StorageError("This book has been deleted, so its pages are not being stored.")
        return book

    def parts(self, book: int) -> list[Part]:
        """In reading order."""
        files = self.files.placed(book)
        parts: dict[tuple[float, int], Part] = {key: Part(file) for key, file in files.items()}
        moved = self._moved(book)
        keys = {file.id: key for key, file in files.items()}
        for file, in_file, number, fingerprint, has_lines in self._rows(
            "SELECT file, number_in_file, number, source, typeof(lines) = 'text' "
            "FROM pages WHERE book = ? ORDER BY number_in_file",
            book,
        ):
            if file is None or file in keys:  # or another reader has only just added it
                part = parts.setdefault(keys[file] if file else (moved.get(number, number), 0), Part(None))
                part.pages[in_file or 1] = StoredPage(number, fingerprint, bool(has_lines))
        return [parts[key] for key in sorted(parts)]

    def _moved(self, book: int) -> dict[int, float]:
        return dict(self._rows("SELECT number, standing FROM moved_pages WHERE book = ?", book))

    def move_page(self, book: int, number: int, before: int) -> None:
        """Neither has a file."""
        with self.transaction():
            moved = self._moved(book)
            standing = moved.get(before, before)
            below = max([math.ceil(standing) - 1, *(other for other in moved.values() if other < standing)])
            self._rows("INSERT OR REPLACE INTO moved_pages VALUES (?, ?, ?)", book, number, (below + standing) / 2)

    def delete_page(self, book: int, number: int) -> None:
        with self.transaction():
            for table in ("pictures", "moved_pages", "pages"):
                self._rows(f"DELETE FROM {table} WHERE book = ? AND number = ?", book, number)

    def rename(self, book: int, name: str) -> None:
        if not _tidy(name):
            raise InputError("A book's name cannot be empty. Give it one.")
        with self.transaction():
            if (other := self.find(name)) and other.id != book:
                raise InputError(f"There is already a book named {other.name}. Choose another name.")
            self._rows(f"UPDATE books SET name = ?, named = 1 WHERE id = ? AND {IS_KEPT}", _tidy(name), book)

    def add_page(
        self, book: int | None, name: str | None, content: bytes | Sequence[Line], origin: Origin | None = None
    ) -> tuple[int, int]:
        """A JPEG or ready lines, in their place in their file, or else at the end. Returns the book and the number."""
        fingerprint, in_file = origin or Origin()
        with self.transaction():
            book = self.use(book, name)
            number = self.files.page(book, *in_file) if in_file else last_number(self._database, book) + 1
            lines = None if isinstance(content, bytes) else packed(content)
            is_new = self._rows(
                "INSERT INTO pages (book, number, source, lines) VALUES (?, ?, ?, ?) ON CONFLICT (book, number) "
                "DO UPDATE SET source = excluded.source, lines = excluded.lines "
                "WHERE source IS NOT excluded.source RETURNING 1",  # or another reader has stored it
                *(book, number, fingerprint, lines),
            )
            if is_new and isinstance(content, bytes) and content != self._photograph(book, number):
                self._rows("INSERT OR REPLACE INTO pictures VALUES (?, ?, ?)", book, number, content)
        return book, number

    def set_lines(self, book: int, number: int, lines: Sequence[Line]) -> None:
        self._write(f"UPDATE pages SET lines = ? WHERE {_OF_KEPT_BOOK} AND number = ?", packed(lines), book, number)

    def drop_picture(self, book: int, number: int) -> None:
        self._write("DELETE FROM pictures WHERE book = ? AND number = ?", book, number)

    def offer_name(self, book: int, heading: str) -> None:
        """It is taken by a book that has no name of its own yet."""
        with self.transaction():
            name = self._free(_tidy(heading)[: _LONGEST_NAME - 6].strip())
            self._rows("UPDATE books SET name = ?, named = 1 WHERE id = ? AND NOT named", name, book)

    def marks(self, book: int) -> dict[str, Place]:
        """The place and the bookmarks, where they are set. Here, as in `set_mark`, a page is given by its number."""
        named = self._rows("SELECT name, page, word FROM bookmarks WHERE book = ?", book)
        return {
            mark: Place(*row)
            for mark, (page, word) in _MARKS.items()
            for row in self._rows(f"SELECT {page}, {word} FROM books WHERE id = ? AND {page} NOT NULL", book)
        } | {bookmark_mark(name): Place(page, word) for name, page, word in named}

    def set_mark(self, book: int, mark: str, place: Place | None) -> None:
        """None removes it."""
        name = mark.partition(" ")[2]
        with self.transaction():
            is_there = f"SELECT 1 FROM pages WHERE {_OF_KEPT_BOOK} AND number = ?"
            if place and not self._rows(is_there, book, place.page):  # another reader may have replaced it
                return
            if not name:
                page, word = _MARKS[mark]
                changes = (*(place or (None, None)), time.time(), book)
                self._rows(f"UPDATE books SET {page} = ?, {word} = ?, used = ? WHERE id = ? AND {IS_KEPT}", *changes)
            elif place:
                self._rows("INSERT OR REPLACE INTO bookmarks VALUES (?, ?, ?, ?)", book, name, *place)
            else:
                self._rows("DELETE FROM bookmarks WHERE book = ? AND name = ?", book, name)

    def lines(self, book: int, number: int) -> tuple[Line, ...] | None:
        """None for a page that has not been recognised."""
        text = self._value(f"SELECT lines FROM pages WHERE {_OF_KEPT_BOOK} AND number = ?", book, number)
        return None if text is None else unpacked(text)

    def picture(self, book: int, number: int) -> bytes | None:
        jpeg = self._value(f"SELECT jpeg FROM pictures WHERE {_OF_KEPT_BOOK} AND number = ?", book, number)
        return jpeg or self._photograph(book, number)

    def _photograph(self, book: int, number: int) -> bytes | None:
        """A file that is a JPEG is its page's picture, and is not stored a second time."""
        file = self._value(f"SELECT file FROM pages WHERE {_OF_KEPT_BOOK} AND number = ?", book, number)
        with suppress(OSError), copy_of(book, file or 0).open("rb") as copy:
            return _JPEG + copy.read() if copy.read(len(_JPEG)) == _JPEG else None
        return None

    def delete(self, book: int) -> None:
        erase(self._database, book)
