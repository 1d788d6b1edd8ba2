"""The passwords that the user has given for locked PDFs. They stay in memory, and each is tried on each such file."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from livereader.errors import InputError, reason

known: list[str] = []

_TRIES = 3


class LockedError(InputError):
    pass


def read_from(path: Path) -> None:
    """One a line."""
    try:
        known.extend(filter(None, path.read_bytes().decode("utf-8-sig", "replace").splitlines()))
    except OSError as error:
        raise InputError(f"{path}: It cannot be opened: {reason(error)}. Check its name and permissions.") from error


def _is_locked(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        if b"%PDF-" in file.read(1024):
            from livereader.files.pdf import opened

            try:
                opened(file).close()
            except InputError as error:
                return isinstance(error, LockedError)
    return False


def ask_for(files: Iterable[tuple[str, Path]], ask: Callable[[str], str]) -> None:
    """Before reading begins, while nothing else wants the keyboard. An empty answer passes the file over."""
    for name, path in files:
        for tried in range(_TRIES):
            if not _is_locked(path) or not (
                password := ask("That is not it. " * bool(tried) + f"Password for {name}: ")
            ):
                break
            known.append(password)
