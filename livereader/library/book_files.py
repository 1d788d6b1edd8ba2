"""The files of a stored book: where each stands in it, and which pages are whose."""

import math
import os
from collections.abc import Mapping
from pathlib import Path

from livereader.library.copies import Original, StoredFile, folder_of
from livereader.library.database import Database, StorageError, explained
from livereader.places import private_folder

Standing = tuple[int, int]  # the number of the page that a file follows, and its position among files, from 1


def last_number(database: Database, book: int) -> int:
    """A page with any greater number stands behind all else."""
    pages = database.value("SELECT max(number) FROM pages WHERE book = ?", book)
    moved = database.value("SELECT max(standing) FROM moved_pages WHERE book = ?", book)
    return max(
        pages or 0, math.ceil(moved or 0), database.value("SELECT max(follows) FROM files WHERE book = ?", book) or 0
    )


class BookFiles:
    """What changes anything is called within a transaction."""

    def __init__(self, database: Database) -> None:
        self._database, self._rows, self._value = database, database.rows, database.value

    def placed(self, book: int) -> dict[Standing, StoredFile]:
        rows = self._rows(
            "SELECT follows, position, id, path, size, stamp, encoding, is_whole FROM files WHERE book = ?", book
        )
        return {
            (follows, position): StoredFile(
                file, book, Original(Path(os.fsdecode(path)), size, stamp), encoding, bool(is_whole)
            )
            for follows, position, file, path, size, stamp, encoding, is_whole in rows
        }

    def standing(self, file: StoredFile) -> Standing:
        ((follows, position),) = self._rows("SELECT follows, position FROM files WHERE id = ?", file.id)
        return follows, position

    def standing_at(self, book: int, number: int | None) -> Standing:
        """Just before that page, which has no file. Without one, at the book's end."""
        last = self._value("SELECT max(position) FROM files WHERE book = ?", book) or 0
        return last_number(self._database, book) if number is None else number - 1, last + 1

    def add(self, book: int, original: Original, encoding: str, standing: Standing) -> StoredFile:
        """Before whatever file has that standing. Its copy has yet to be made."""
        follows, position = standing
        self._rows("UPDATE files SET position = position + 1 WHERE book = ? AND position >= ?", book, position)
        file = self._value(
            "INSERT INTO files (book, follows, position, path, size, stamp, encoding) "
            "VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING id",
            *(book, follows, position, os.fsencode(original.path), original.size, original.stamp, encoding),
        )
        with explained(folder := folder_of(book)):
            private_folder(folder.parent)
            private_folder(folder)
        return StoredFile(file, book, original, encoding, False)

    def update(self, file: StoredFile) -> None:
        """It has been moved or touched, or is to be read in another encoding."""
        self._rows(
            "UPDATE files SET path = ?1, stamp = ?2, encoding = ?3, is_whole = is_whole AND encoding = ?3 "
            "WHERE id = ?4",
            *(os.fsencode(file.original.path), file.original.stamp, file.encoding, file.id),
        )

    def set_whole(self, file: StoredFile) -> None:
        self._rows("UPDATE files SET is_whole = 1 WHERE id = ? AND encoding = ?", file.id, file.encoding)

    def page(self, book: int, file: int, number_in_file: int) -> int:
        """Its number in the book. One that is not listed yet is listed as unread."""
        if not self._rows("SELECT 1 FROM files WHERE id = ?", file):
            raise StorageError("Another reader has replaced this file, so its pages are not being stored.")
        number = self._value("SELECT number FROM pages WHERE file = ? AND number_in_file = ?", file, number_in_file)
        return number or self._value(
            "INSERT INTO pages (book, number, file, number_in_file) VALUES (?, ?, ?, ?) RETURNING number",
            *(book, last_number(self._database, book) + 1, file, number_in_file),
        )

    def adopt(self, file: StoredFile, pages: Mapping[int, tuple[int, str]]) -> None:
        """Pages that had no file become this one's: for each number in it, the page's number and fingerprint."""
        for number_in_file, (number, fingerprint) in pages.items():
            self._rows(
                "UPDATE pages SET file = ?, number_in_file = ?, source = ? WHERE book = ? AND number = ?",
                *(file.id, number_in_file, fingerprint, file.book, number),
            )

    def unread_from(self, file: StoredFile, number_in_file: int) -> None:
        """Those pages lose their content, and keep the places in them."""
        later = "FROM pages WHERE file = ?2 AND number_in_file >= ?3"
        for change in ("DELETE FROM pictures", "UPDATE pages SET source = NULL, lines = NULL"):
            self._rows(
                f"{change} WHERE book = ?1 AND number IN (SELECT number {later})", file.book, file.id, number_in_file
            )

    def remove_pages(self, file: StoredFile, first: int = 1) -> set[int]:
        """From that one in the file on. Returns the numbers that they had in the book."""
        self.unread_from(file, first)
        rows = self._rows("DELETE FROM pages WHERE file = ? AND number_in_file >= ? RETURNING number", file.id, first)
        return {number for (number,) in rows}

    def remove(self, file: StoredFile) -> None:
        """Its copy is to be shredded once the transaction has succeeded."""
        self.remove_pages(file)
        self._rows("DELETE FROM files WHERE id = ?", file.id)
