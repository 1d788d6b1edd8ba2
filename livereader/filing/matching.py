"""Which of a book's files each given file is, if any."""

from collections.abc import Callable
from typing import NamedTuple

from livereader.library.copies import Original, StoredFile


class Match(NamedTuple):
    file: StoredFile
    has_changed: bool


def _is_same(given: Original, file: StoredFile) -> bool:
    return given.path == file.original.path and file.holds_same_as(given)


def _has_moved(given: Original, file: StoredFile) -> bool:
    """A twin under another name, beside a file that is still there, is a file of its own: a chorus may come twice."""
    is_alike = given.size == file.original.size
    return is_alike and (given.path.name == file.name or not file.original.is_unchanged) and file.holds_same_as(given)


def _has_changed(given: Original, file: StoredFile) -> bool:
    return given.path == file.original.path


def matches(given: list[Original], stored: list[StoredFile]) -> dict[Original, Match]:
    """Content outranks the path, so a folder whose files have been numbered anew replaces none."""
    found: dict[Original, Match] = {}
    free = list(stored)
    test: Callable[[Original, StoredFile], bool]
    for test in (_is_same, _has_moved, _has_changed):
        for original in given:
            if original not in found and (file := next((file for file in free if test(original, file)), None)):
                found[original] = Match(file, test is _has_changed)
                free.remove(file)
    return found
