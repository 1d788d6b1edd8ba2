"""Knowing a thing again, by its barcode or else by its print. A wrong name is far worse than none."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from livereader.document import Kind, Piece
from livereader.language.barcodes import product_number
from livereader.language.profile import language
from livereader.language.spoken import DOUBT
from livereader.questions.fields import Field, Fields
from livereader.questions.gist import prominent
from livereader.questions.vocabulary import Words, vocabulary_of

_FEWEST_WORDS = 2
_MOST_WORDS = 300
_SHARED = 0.6  # of the words of whichever view has fewer
_KNOWN, _COMMON = 2.0, 3.5  # Zipf frequencies from which a word is no misreading, and no medicine
_VARYING = frozenset({"expiry", "made", "batch", "serial", "date", "price"})  # topics that differ from pack to pack


class Appearance(NamedTuple):
    """Stored with a label, as JSON."""

    product: str  # its number
    words: Sequence[str]
    title: Sequence[str]  # the prominent ones

    @property
    def is_telling(self) -> bool:
        return bool(self.product) or len(self.words) >= _FEWEST_WORDS


def _lasting_words(field: Field) -> Words:
    """A figure keeps its decimals and loses its spaces, so "2.5 mg" is neither "25 mg" nor "5 mg"."""
    if _VARYING & {label.topic.name for label in field.labels}:
        return ()
    text = field.text
    for value in field.values:
        if value.classes & {"date", "time", "money"} and "number" not in value.classes:
            text = text[: value.start] + " " * len(value.text) + text[value.end :]
    found = re.findall(r"\d+(?:[.,]\d+)*|[^\W\d_]+", text.replace(DOUBT, "").casefold())
    return tuple(word.replace(",", ".") for word in found if len(word) > 1 or word.isdigit())


def appearance_of(pieces: Sequence[Piece]) -> Appearance:
    numbers = (product_number(piece.text) for piece in pieces if piece.kind is Kind.CODE)
    page = Fields([piece for piece in pieces if piece.kind is not Kind.CODE], vocabulary_of())
    words = [word for field in page.all for word in _lasting_words(field)][:_MOST_WORDS]
    title = [word for field in (prominent(page) if page.all else ()) for word in _lasting_words(field)]
    strengths = [word for word, unit in pairwise(words) if unit in page.vocabulary.topics["strength"].units]
    return Appearance(next(filter(None, numbers), ""), words, title + strengths[:1])


def _is_among(word: str, words: Sequence[str]) -> bool:
    """A misread common word still counts. A figure must be exact, and so must a rare word, which may be a medicine."""
    if word in words or (word.isalpha() and word in map("".join, pairwise(words))):
        return True
    zipf, is_same = language("en").lexicon.zipf, vocabulary_of().is_same
    return any(is_same(word, other) and max(zipf(word), zipf(other)) >= _COMMON for other in words)


def _is_known(word: str) -> bool:
    return not word.isalpha() or language("en").lexicon.zipf(word) >= _KNOWN


def _has_swap(one: Sequence[str], other: Sequence[str]) -> bool:
    """Whether, amid the same words, one has a word or figure where the other has another: a flavour, or a strength."""
    for change, start, end, other_start, other_end in SequenceMatcher(None, one, other, autojunk=False).get_opcodes():
        sides = ((one[start:end], other), (other[other_start:other_end], one))
        if change == "replace" and all(
            any(_is_known(word) and (not word.isalpha() or not _is_among(word, rest)) for word in own)
            for own, rest in sides
        ):
            return True
    return False


def is_same_thing(one: Appearance, other: Appearance) -> bool:
    if one.product and other.product:
        return one.product == other.product
    fewer, more = sorted((one.words, other.words), key=len)
    if len(fewer) < _FEWEST_WORDS or sum(word in more for word in fewer) < _SHARED * len(fewer):
        return False
    has_titles = all(_is_among(word, b.words) for a, b in ((one, other), (other, one)) for word in a.title)
    return has_titles and not _has_swap(one.words, other.words)
