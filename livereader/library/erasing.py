"""Deleting a book: overwritten, on a full disk too, and so that a kill at any moment harms no other book.

One DELETE would copy the whole book into SQLite's journal. So the book is marked, its content is overwritten where it
lies, and then its rows and their room are given up in steps as small as the disk demands.
"""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from livereader.library.copies import shred_all
from livereader.library.database import Database, DiskFullError, explained

IS_KEPT = "used >= 0"  # of a row of `books`; one that is being deleted has -1

_RESERVE = 1 << 18  # bytes: several times the journal of the smallest step
_LARGEST_STEP = 4096  # rows, or pages of the database
_CONTENT = {"pictures": "jpeg", "pages": "lines"}


def _reserve(database: Database) -> Path:
    return database.path.with_suffix(".reserve")


def hold_reserve(database: Database) -> None:
    """Room that is set aside for the journal of a deletion. Random bytes take room on a disk that compresses, too."""
    path = _reserve(database)
    with suppress(OSError):
        if not path.exists() or path.stat().st_size < _RESERVE:
            path.touch(0o600)
            path.write_bytes(os.urandom(_RESERVE))


def _in_steps(database: Database, step: Callable[[int], object]) -> None:
    """Calls `step` with the size that it may take, until it returns something false."""
    size = _LARGEST_STEP
    while True:
        try:
            more, size = step(size), min(2 * size, _LARGEST_STEP)
        except DiskFullError:
            if size > 1:
                size = max(1, size // 8)
                continue
            # Not even a reserve, as when an older release filled the disk. The first few steps then make one.
            with database.setting("journal_mode", "MEMORY"):
                more = step(size)
        if not more:
            return


def _once(database: Database, statement: str, *values: object) -> None:
    _in_steps(database, lambda _: database.rows(statement, *values))


def _overwrite(database: Database, book: int) -> None:
    """It needs no journal, since no byte changes but the book's own."""
    with database.setting("journal_mode", "OFF"), database.transaction(in_any_format=True):
        for table, column in _CONTENT.items():
            for (row,) in database.rows(f"SELECT rowid FROM main.{table} WHERE book = ? AND {column} NOT NULL", book):
                database.overwrite(table, column, row)


def _give_up(database: Database, book: int, size: int) -> bool:
    """Free room goes back to the disk before more rows are deleted, so that each step has more than the last."""
    with database.transaction(in_any_format=True):
        if free := database.value("PRAGMA freelist_count"):
            for _ in range(min(size, free)):
                database.rows("PRAGMA incremental_vacuum(1)")
            if database.value("PRAGMA freelist_count") < free:
                return True
        for table in _CONTENT:
            some = f"SELECT rowid FROM main.{table} WHERE book = ? LIMIT ?"
            if database.rows(f"DELETE FROM main.{table} WHERE rowid IN ({some}) RETURNING 1", book, size):
                return True
    return False


def erase(database: Database, book: int) -> None:
    """It also finishes a deletion that was cut short."""
    with explained(database.path):
        _reserve(database).unlink(missing_ok=True)
    # No book's name begins with a space, so its own is free at once.
    _once(database, "UPDATE main.books SET used = -1, name = ' ' || id WHERE id = ?", book)
    shred_all(book)
    _overwrite(database, book)
    _once(database, "PRAGMA auto_vacuum = INCREMENTAL")
    with database.setting("secure_delete", "FAST"):  # or the zeros would be overwritten again, through the journal
        _in_steps(database, partial(_give_up, database, book))
    _once(database, "DELETE FROM main.books WHERE id = ?", book)
    _in_steps(database, partial(_give_up, database, book))
    hold_reserve(database)
