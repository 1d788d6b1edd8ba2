"""The library's one SQLite file: opening it in any format, transactions, and what its failures mean."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from livereader.errors import InputError, reason
from livereader.library import schema
from livereader.places import private_folder

_CANNOT_WRITE = ("SQLITE_READONLY", "SQLITE_FULL", "SQLITE_CANTOPEN", "SQLITE_IOERR")
_WAIT = 20  # seconds for another reader to finish writing
_ZEROS = bytes(1 << 16)


class StorageError(InputError):
    """The library cannot be read or written."""


class DiskFullError(StorageError):
    pass


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turns a failure of the disk or of SQLite into a `StorageError`."""
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        cause = reason(error) if isinstance(error, OSError) else str(error)
        is_over_quota = "quota" in cause or getattr(error, "sqlite_errorname", "") == "SQLITE_IOERR_WRITE"
        if "full" in cause or "space" in cause or is_over_quota:
            raise DiskFullError("The disk is full, so nothing more can be stored. Delete a book.") from error
        if type(error) is sqlite3.DatabaseError:
            raise StorageError(f"The library is damaged. Move {path} away to start a new one.") from error
        raise StorageError(f"The library cannot be used: {cause}. Check the disk and its permissions.") from error


class Database:
    """For one thread at a time."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._not_upgraded: StorageError | None = None
        with explained(path):
            private_folder(path.parent)
            if not path.exists():
                os.close(os.open(path, os.O_CREAT, 0o600))  # SQLite gives its journal the same permissions
            self._connection = sqlite3.connect(path, _WAIT, isolation_level=None, check_same_thread=False)
            # A rollback journal, unlike a write-ahead log, can still be read on a full or read-only disk.
            self._connection.executescript(
                "PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY"
            )
        if (version := self.value("PRAGMA user_version")) != len(schema.MIGRATIONS):
            try:
                self._migrate(version)
            except StorageError as error:
                if not (version and getattr(error.__cause__, "sqlite_errorname", "").startswith(_CANNOT_WRITE)):
                    raise
                self._not_upgraded = error
                with explained(path):
                    schema.show_as_newest(self._connection)

    def _migrate(self, version: int) -> None:
        self._refuse_newer(version)
        if not version:
            self.rows("PRAGMA auto_vacuum = FULL")
        with self.transaction():
            self._refuse_newer(version := self.value("PRAGMA user_version"))  # another reader may have been quicker
            schema.upgrade(self._connection, version)

    def _refuse_newer(self, version: int) -> None:
        if version > len(schema.MIGRATIONS):
            raise StorageError(f"The library {self.path} was made by a newer livereader. Update livereader.")

    def rows(self, statement: str, *values: object) -> list[tuple[Any, ...]]:
        with explained(self.path):
            return self._connection.execute(statement, values).fetchall()

    def value(self, statement: str, *values: object) -> Any:
        """The first of the first row, or None."""
        return next((row[0] for row in self.rows(statement, *values)), None)

    @contextmanager
    def transaction(self, in_any_format: bool = False) -> Iterator[None]:
        """One within another is a part of it. A library that could not be upgraded takes only what fits any format."""
        if self._not_upgraded and not in_any_format:
            raise self._not_upgraded
        if self._connection.in_transaction:
            yield
            return
        with explained(self.path), self._connection:
            self._connection.execute("BEGIN IMMEDIATE")
            yield

    @contextmanager
    def setting(self, pragma: str, value: str) -> Iterator[None]:
        before = self.value(f"PRAGMA {pragma}")
        self.rows(f"PRAGMA {pragma} = {value}")
        try:
            yield
        finally:
            self.rows(f"PRAGMA {pragma} = {before}")

    def overwrite(self, table: str, column: str, row: int) -> None:
        """With zeros, where the value lies. Nothing else in the file moves."""
        with explained(self.path), self._connection.blobopen(table, column, row) as stored:
            while left := len(stored) - stored.tell():
                stored.write(_ZEROS[:left])

    def close(self) -> None:
        self._connection.close()
