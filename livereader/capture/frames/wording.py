"""Whether a line has been seen before, though no two frames read quite alike."""

import re
from collections.abc import Sequence
from itertools import pairwise

from rapidfuzz import fuzz

from livereader.language.lexicon import Lexicon

_MISREAD = 78  # likeness, of 100, between a word that is no word and what it was meant to be
_COMMON = 2.5  # Zipf frequency
_NUMBER = re.compile(r"(?:(?<!\w)[-−])?\d+(?:[.,:/]\d+)*|[¼-¾⅐-⅞]")


def numbers_in(text: str) -> list[str]:
    return _NUMBER.findall(text)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", text.casefold())


def letters_of(text: str) -> str:
    return "".join(_words(text))


def is_within(text: str, other: str, lexicon: Lexicon, may_be_misread: bool = True) -> bool:
    """Whether it says nothing that the other does not. One real word or one figure is enough to tell two tins apart."""
    numbers, words, letters = iter(numbers_in(other)), _words(other), letters_of(other)
    if not all(number in numbers for number in numbers_in(text)):
        return False
    joined = {first + second for first, second in pairwise(words)}
    return letters_of(text) == letters or all(
        word in words
        or word in joined
        or (may_be_misread and lexicon.zipf(word) < _COMMON and _is_misread(word, letters))
        for word in _words(text)
    )


def _is_misread(word: str, letters: str) -> bool:
    return (fuzz.partial_ratio if len(word) <= len(letters) else fuzz.ratio)(word, letters) >= _MISREAD


_PIECE = 74  # likeness, of 100, between part of a line and the whole


def is_piece(text: str, whole: str) -> bool:
    letters, others = letters_of(text), letters_of(whole)
    has_numbers = all(any(number in other for other in numbers_in(whole)) for number in numbers_in(text))
    return has_numbers and 0 < len(letters) <= len(others) + 1 and fuzz.partial_ratio(letters, others) >= _PIECE


_NEW_SHARE = 0.3  # of the characters


def _words_with_figures(lines: Sequence[str]) -> set[str]:
    return {letters_of(line) for line in lines if numbers_in(line)} - {""}


def is_same_thing(lines: Sequence[str], earlier: Sequence[str], lexicon: Lexicon) -> bool:
    """The lines come most prominent first. Another view of one thing may bring out a little more of its small print."""
    new = [line for line in lines if not any(is_within(line, o, lexicon) for o in (*earlier, " ".join(earlier)))]
    if _words_with_figures(new) & _words_with_figures(earlier):
        return False  # the same words with another figure, as on another strength of one medicine
    return not new or (lines[0] not in new and len("".join(new)) < _NEW_SHARE * len("".join(lines)))
