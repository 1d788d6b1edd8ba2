"""Which entries of a table of contents are the chapters, and which one a listener means."""

import re
from collections.abc import Sequence
from contextlib import suppress

from roman_numerals import InvalidRomanNumeralError, RomanNumeral

from livereader.document import Entry
from livereader.language.commands import number_in, searchable
from livereader.language.profile import Language, language
from livereader.language.sound_alike import sounding_like

_LONGEST_NUMBER = 5  # words


def _roman(word: str) -> int | None:
    with suppress(InvalidRomanNumeralError):
        return int(RomanNumeral.from_string(word))
    return None


def chapter_number(title: str, tongue: Language) -> int | None:
    """Of a title such as "Chapter IV: The Flood"."""
    first, *rest = searchable(title).split() or [""]
    for own in (tongue, language("en")):
        if rest and first == searchable(own.prompt("chapter")):
            numbers = (number_in(" ".join(rest[:length]), own) for length in range(_LONGEST_NUMBER, 0, -1))
            return next(filter(None, numbers), _roman(rest[0]))
    return None


def chapters_among(entries: Sequence[Entry], tongue: Language) -> tuple[Entry, ...]:
    """The file's own contents come before its headings. The level is the highest that has several entries, or that of
    those which are called chapters. Of headings that all have one level, only those count."""
    entries = [entry for entry in entries if entry.is_listed] or entries
    called = [entry for entry in entries if chapter_number(entry.title, tongue)]
    depths = sorted(entry.depth for entry in entries)
    if len(called) > 1 and depths[0] == depths[-1] and not entries[0].is_listed:
        return tuple(called)
    depth = called[0].depth if len(called) > 1 else max(depths[:2], default=0)
    return tuple(entry for entry in entries if entry.depth <= depth)


def chapter_meant(words: str, chapters: Sequence[Entry], tongue: Language) -> Entry | None:
    """A number is the one in its title, since a preface may come first, and else its place in the list."""
    if not (number := number_in(words, tongue) or number_in(words, language("en"))):
        titles = [chapter.title for chapter in chapters]
        holding = (chapter for chapter in chapters if f" {searchable(words)} " in f" {searchable(chapter.title)} ")
        return next(holding, None) or next((chapters[index] for index, _ in sounding_like(words, titles, tongue)), None)
    for numbers in (
        [chapter_number(chapter.title, tongue) for chapter in chapters],
        [int(found[0]) if (found := re.match(r"\d{1,3}\b(?![.,]\d)", one.title)) else None for one in chapters],
    ):
        if sum(map(bool, numbers)) > 1 or number in numbers:
            return chapters[numbers.index(number)] if number in numbers else None
    return chapters[number - 1] if number <= len(chapters) else None
