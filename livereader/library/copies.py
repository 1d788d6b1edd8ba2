"""The library's own copies of files. Each book has a folder of them, so that none outlasts it."""

import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from livereader.library.database import StorageError, explained
from livereader.places import data_folder, replacing

_CHUNK = 1 << 16  # bytes held at once


class Original(NamedTuple):
    """A user's file, as it was when it was looked at."""

    path: Path
    size: int  # bytes
    stamp: str  # its times, of which any write changes one

    @staticmethod
    def at(path: Path) -> "Original":
        with path.open("rb") as file:
            facts = os.fstat(file.fileno())
        return Original(path, facts.st_size, f"{facts.st_mtime_ns} {facts.st_ctime_ns}")

    @property
    def is_unchanged(self) -> bool:
        try:
            return Original.at(self.path) == self
        except OSError:
            return False


def folder_of(book: int) -> Path:
    return data_folder() / "copies" / str(book)


def copy_of(book: int, file: int) -> Path:
    return folder_of(book) / str(file)


@dataclass(frozen=True)
class StoredFile:
    id: int
    book: int
    original: Original
    encoding: str
    is_whole: bool  # it has been gone through to its end without a fault, and each of its pages is listed

    @property
    def name(self) -> str:
        return self.original.path.name

    @property
    def copy(self) -> Path:
        """It exists only once it is complete."""
        return copy_of(self.book, self.id)

    @property
    def readable(self) -> Path | None:
        """The original serves until the copy has been made."""
        return self.copy if self.copy.exists() else self.original.path if self.original.is_unchanged else None

    def holds_same_as(self, other: Original) -> bool:
        if other == self.original or other.size != self.original.size:
            return other == self.original
        if not (own_path := self.readable):
            return False
        with suppress(OSError), own_path.open("rb") as own, other.path.open("rb") as theirs:
            while (chunk := own.read(_CHUNK)) == theirs.read(_CHUNK):
                if not chunk:
                    return True
        return False

    def make_copy(self) -> None:
        if self.copy.exists():
            return
        changed = StorageError("It was changed or moved meanwhile. Read it into this book again.")
        if not self.original.is_unchanged:
            raise changed
        with explained(self.copy), self.original.path.open("rb") as source, replacing(self.copy, True) as partial:
            written_at = os.fstat(source.fileno()).st_mtime_ns
            with partial.open("wb") as target:
                while chunk := source.read(_CHUNK):
                    target.write(chunk)
            if os.fstat(source.fileno()).st_mtime_ns != written_at:
                raise changed


def shred(path: Path) -> None:
    """Overwrites a file where it lies, which takes no room, and removes it."""
    with explained(path), suppress(FileNotFoundError):  # another reader may be doing the same
        doomed = path.with_suffix(".deleted")  # so that a half-blank file is never taken for a copy
        with suppress(OSError):
            path = path.replace(doomed)
        with path.open("r+b") as file:
            size = os.fstat(file.fileno()).st_size
            while left := size - file.tell():
                file.write(bytes(min(left, _CHUNK)))
            file.flush()
            os.fsync(file.fileno())
        path.unlink()


def shred_all(book: int) -> None:
    with explained(folder := folder_of(book)), suppress(FileNotFoundError):
        for path in list(folder.iterdir()):
            shred(path)
        folder.rmdir()
