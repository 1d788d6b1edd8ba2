"""Getting the passwords of locked files: from `--password-file`, or else by asking in a terminal."""

import argparse
import getpass
import sys
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path

from livereader.document import printable
from livereader.errors import InputError
from livereader.files import passwords
from livereader.files.sheets import files_in
from livereader.filing.book_pages import has_unread_pages
from livereader.library.books import Library


def _files(options: argparse.Namespace) -> Iterator[tuple[str, Path]]:
    """Those that were named, and those of the stored book that have unread pages."""
    yield from ((path.name, path) for path in files_in(getattr(options, "paths", ())) if isinstance(path, Path))
    name = getattr(options, "book", None) or getattr(options, "name", None)
    if (name or options.command == "resume") and Library.exists():
        with suppress(InputError), closing(Library()) as library:
            unread = [part.file for part in library.parts(library.need(name).id) if has_unread_pages(part)]
            yield from [(file.name, path) for file in unread if file and (path := file.readable)]


def unlock(options: argparse.Namespace) -> None:
    if options.password_file:
        passwords.read_from(options.password_file)
    elif sys.stdin and sys.stdin.isatty():
        with suppress(EOFError):
            passwords.ask_for(_files(options), lambda prompt: getpass.getpass(printable(prompt)))
