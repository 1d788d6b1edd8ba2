"""Searching all the stored books. Nothing is recognised for it, so a picture that has not been read is passed over."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from livereader.document import Line
from livereader.files.sheets import FilePage, pages_in
from livereader.filing.book_pages import has_unread_pages
from livereader.filing.page_sentences import sentence_text, sentences_on
from livereader.language.commands import searchable
from livereader.library.books import Library, StoredBook
from livereader.messages import Place
from livereader.text_and_json import text_of


class Finding(NamedTuple):
    book: StoredBook
    place: Place | None  # of the first sentence that holds the words
    sentence: str
    unread: int  # pages that could not be searched


def _pages(library: Library, book: int) -> Iterator[Sequence[Line] | None]:
    for part in library.parts(book):
        if not (part.file and has_unread_pages(part) and (path := part.file.readable)):
            yield from (library.lines(book, page.number) for page in part.pages.values())
            continue
        for found in pages_in(path, part.file.name, part.file.encoding):
            if isinstance(found, FilePage):
                stored = part.pages.get(found.number)
                yield found.lines or (library.lines(book, stored.number) if stored else None)


def _finding(library: Library, book: StoredBook, words: str) -> Finding:
    wanted, unread = f" {searchable(words)}", 0
    for page, lines in enumerate(_pages(library, book.id), 1):
        unread += lines is None
        if lines and wanted in f" {searchable(text_of(lines))}":
            sentences = sentences_on(lines)
            holding = (own for own in sentences if wanted in f" {searchable(sentence_text(own))}")
            if sentence := next(holding, None):
                return Finding(book, Place(page, sentence[0].place.word), sentence_text(sentence), 0)
            return Finding(book, Place(page, 0), words, 0)  # they run from one sentence or cell into the next
    return Finding(book, None, "", unread)


def findings(library: Library, words: str) -> list[Finding]:
    """One for each book, the one used last first."""
    return [_finding(library, book, words) for book in library.books()] if searchable(words) else []
