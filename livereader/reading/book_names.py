"""The names of stored books, as they are listed aloud and asked for."""

from collections.abc import Iterable, Sequence

from livereader.language.commands import number_in, searchable
from livereader.language.profile import Language
from livereader.language.sound_alike import sounding_like


def _numbered(names: Sequence[str], indices: Iterable[int], tongue: Language) -> str:
    return "; ".join(tongue.prompt("numbered_book", number=index + 1, book=names[index]) for index in indices)


def book_list(names: Sequence[str], tongue: Language) -> str:
    if not names:
        return tongue.prompt("no_books")
    return tongue.prompt("books", names=_numbered(names, range(len(names)), tongue))


def books_named(words: str, names: Sequence[str], tongue: Language) -> list[int]:
    """By the whole name, by the number in the list, or by a part of the name or what sounds like it."""
    wanted = searchable(words)
    if whole := [index for index, name in enumerate(names) if searchable(name) == wanted]:
        return whole
    number = number_in(wanted.removeprefix(searchable(tongue.prompt("numbered_book", number="", book=""))), tongue)
    if number and number <= len(names):
        return [number - 1]
    found = dict(sounding_like(words, names, tongue))
    return [index for index, part in found.items() if part == searchable(names[index])] or list(found)


def names_meant(words: str, names: Sequence[str], tongue: Language) -> list[str]:
    """Of labels or bookmarks, which are not listed by number."""
    whole = [name for name in names if searchable(name) == searchable(words)]
    return whole or [names[index] for index, _ in sounding_like(words, names, tongue)]


def which_book(words: str, names: Sequence[str], found: Sequence[int], tongue: Language) -> str:
    """For words that fit several books, or none."""
    if not found:
        return tongue.prompt("no_such_book", book=words)
    return tongue.prompt("several_books", names=_numbered(names, found, tongue))
