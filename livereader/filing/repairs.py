"""Repairing a book that was taken with the camera. Pages are given by their numbers in the library."""

from livereader.errors import InputError
from livereader.filing.page_sentences import same_sentence
from livereader.library.books import Library
from livereader.messages import Place

_OF_A_FILE = (
    "This page is from a file, so it cannot be changed here. Change the file, and read it into this book again."
)


def _in_order(library: Library, book: int, number: int) -> list[int]:
    """Refuses a page of a file."""
    parts = library.parts(book)
    if not any(not part.file and part.pages[1].number == number for part in parts):
        raise InputError(_OF_A_FILE)
    return [page.number for part in parts for page in part.pages.values()]


def delete_page(library: Library, book: int, number: int) -> None:
    """Places on it move to the top of the next page, or of the one before where it was the last."""
    with library.transaction():
        order = _in_order(library, book, number)
        at = order.index(number)
        heirs = [*order[at + 1 :], *order[:at][-1:]]
        for mark, place in library.marks(book).items():
            if place.page == number:
                library.set_mark(book, mark, Place(heirs[0], 0) if heirs else None)
        library.delete_page(book, number)


def insert_page(library: Library, book: int, new: int, before: int) -> None:
    with library.transaction():
        _in_order(library, book, before)
        library.move_page(book, new, before)


def replace_page(library: Library, book: int, new: int, old: int) -> None:
    """Places stay on their sentences. A picture in which nothing could be read replaces nothing."""
    old_lines, new_lines = library.lines(book, old) or (), library.lines(book, new) or ()
    if not any(line.words for line in new_lines):
        raise InputError("Nothing could be read in the new picture, so the old page is kept.")
    with library.transaction():
        insert_page(library, book, new, old)
        for mark, place in library.marks(book).items():
            if place.page == old:
                library.set_mark(book, mark, Place(new, same_sentence(place.word, old_lines, new_lines)))
        library.delete_page(book, old)
