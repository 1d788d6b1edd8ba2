"""`books`: list, search, rename, export and delete."""

import argparse
import signal
from contextlib import closing
from types import FrameType

from livereader.cli.options import settings_of
from livereader.cli.progress import progress
from livereader.errors import InputError, NoAnswerError
from livereader.events import Events
from livereader.language.spoken import DOUBT
from livereader.library.books import Library, StoredBook


def _summary(book: StoredBook) -> str:
    place = f"heard to page {book.place.page}" if book.place else "not yet heard"
    return f"{book.name}: {book.pages} page{'s' * (book.pages != 1)}{' so far' * book.may_have_more}, {place}"


def _find(library: Library, words: str, events: Events) -> None:
    from livereader.filing.book_search import findings

    found = findings(library, words)
    for book, place, sentence, unread in found:
        if place:
            print(f"{book.name}, page {place.page}: {sentence.replace(DOUBT, '[possibly] ')}")
        elif unread:
            events.note(f"{book.name}: Pages that have not been read yet were not searched.")
    if not any(finding.place for finding in found):
        raise NoAnswerError(f"{words} was not found.")


def _interrupt(_: int, frame: FrameType | None) -> None:
    """As Ctrl-C would, so that asyncio cancels in good order. A background job starts with Ctrl-C ignored."""
    handler = signal.getsignal(signal.SIGINT)
    (handler if callable(handler) else signal.default_int_handler)(signal.SIGINT, frame)


def run(options: argparse.Namespace, events: Events) -> None:
    settings, is_list = settings_of(options), options.action in (None, "list")
    if not Library.exists():
        if not is_list and options.action != "find":
            raise InputError(f"There is no book named {options.name}, and none is stored yet. Store one with --book.")
        if not is_list:
            raise NoAnswerError("No book is stored yet.")
        events.note("No book is stored yet.")
        return
    with closing(Library()) as library:
        if is_list:
            for book in (books := library.books()):
                print(_summary(book))
            if not books:
                events.note("No book is stored yet.")
            return
        if options.action == "find":
            _find(library, " ".join(options.words), events)
            return
        book = library.need(options.name)
        if options.action == "rename":
            library.rename(book.id, options.new)
            print(f"{book.name} is now named {library.need(options.new).name}.")
            return
        if options.action == "delete":
            library.delete(book.id)
            print(f"{book.name} has been deleted.")
            return
        from livereader.exports.export import export

        signal.signal(signal.SIGTERM, _interrupt)  # so that no half file is left
        export(library, book, options.output, settings, events, progress)
        print(f"{book.name} has been saved as {options.output}")
