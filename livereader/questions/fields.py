"""Pieces cut into fields, each one sentence or one label with its value, and what stands next to each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from livereader.document import Piece
from livereader.language.profile import language
from livereader.language.sentences import ends_between
from livereader.language.values.classes import Value
from livereader.questions.values import askable_values
from livereader.questions.vocabulary import Token, Topic, Vocabulary, Words, tokens_in

_SHORTEST_SENTENCE = 3  # words: "Exp. Dt." ends none


class Label(NamedTuple):
    topic: Topic
    start: int  # in words
    end: int
    is_second_best: bool


@dataclass(frozen=True, eq=False)
class Field:
    text: str
    piece: Piece
    vocabulary: Vocabulary

    @cached_property
    def tokens(self) -> list[Token]:
        return tokens_in(self.text)

    @cached_property
    def words(self) -> Words:
        return tuple(token.word for token in self.tokens)

    @cached_property
    def values(self) -> list[Value]:
        return askable_values(self.text, language(self.piece.language), self.vocabulary)

    @cached_property
    def labels(self) -> list[Label]:
        """The known ones, but not "total" within "sub total"."""
        found = [
            Label(topic, start, end, is_second_best)
            for topic, phrase, is_second_best in self.vocabulary.labels_begun_in(self.words)
            for start, end in self.vocabulary.places(phrase, self.words)
            if not phrase.endswith(":") or self.has_colon_after(end)
        ]
        return [a for a in found if not any(b.start <= a.start and a.end <= b.end and a[1:3] != b[1:3] for b in found)]

    def has_colon_after(self, count: int) -> bool:
        return bool(re.match(r"[.) ]*[:：]", self.text[self.tokens[count - 1].end :]))

    def plain_words(self, start: int = 0, end: int | None = None) -> Words:
        """Between two characters, and in no value."""
        return tuple(
            token.word
            for token in self.tokens
            if start <= token.start < (len(self.text) if end is None else end)
            and not any(value.start <= token.start < value.end for value in self.values)
        )

    @property
    def is_label(self) -> bool:
        return any(label.end - label.start == len(self.words) for label in self.labels)

    @property
    def opens_with_value(self) -> bool:
        return bool(self.values) and self.plain_words(0, self.values[0].start) in ((), ("#",))


def _sentence_starts(piece: Piece) -> Iterator[int]:
    count = 0
    for word, following in pairwise(re.finditer(r"\S+", piece.text)):
        count += 1
        may_end = count >= _SHORTEST_SENTENCE and following[0][0].isalpha()
        if may_end and ends_between(word[0], following[0], language(piece.language), False):
            count = 0
            yield following.start()


def _label_starts(field: Field) -> Iterator[int]:
    """Where another label begins, in a line such as "Name: Ann Lee Date of birth: 2/3/1960"."""
    tokens, text, opened = field.tokens, field.text, 0
    known = {label.start: label.end for label in field.labels}
    covered = {index for start, end in known.items() for index in range(start + 1, end)}
    for index, token in enumerate(tokens):
        if index in covered or not text[: token.start].endswith(" ") or not text[token.start].isalpha():
            continue
        end, before = known.get(index, index + 1), text[opened : token.start]
        is_capital = text[token.start].isupper()
        has_value = any(opened < value.start < token.start for value in field.values)
        follows_value = has_value and not field.plain_words(tokens[index - 1].start, token.start)
        value_follows = any(
            value.start >= tokens[end - 1].end and not field.plain_words(tokens[end - 1].end, value.start)
            for value in field.values
        )
        if (
            (is_capital and field.has_colon_after(end) and (follows_value or re.search(r"\D: *\S", before)))
            or (index in known and follows_value and value_follows and (is_capital or before.endswith((", ", "; "))))
        ) and field.plain_words(opened, token.start):
            opened = token.start
            yield opened


def _cut(text: str, starts: Iterator[int]) -> list[str]:
    return [text[start:end].strip(" ,;") for start, end in pairwise([0, *starts, len(text)])]


class Fields:
    """Those of one page."""

    def __init__(self, pieces: Sequence[Piece], vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.all = [
            Field(text, piece, vocabulary)
            for piece in pieces
            for sentence in _cut(piece.text, _sentence_starts(piece))
            for text in _cut(sentence, _label_starts(Field(sentence, piece, vocabulary)))
        ]
        self._following = dict(pairwise(self.all))
        self._blocks: dict[int, list[Field]] = {}
        for field in self.all:
            self._blocks.setdefault(field.piece.block, []).append(field)

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(word for field in self.all for word in field.words)

    @cached_property
    def labels_before(self) -> dict[Field | None, list[Label]]:
        """For each field, those that stand without a value just before it."""
        found: dict[Field | None, list[Label]] = {}
        for field in self.all:
            for following in (self.beside(field), self.after(field)) if field.labels and not field.values else ():
                found.setdefault(following, []).extend(field.labels)
        return found

    def block(self, field: Field) -> list[Field]:
        return self._blocks[field.piece.block]

    def rest_of_block(self, field: Field) -> list[Field]:
        block = self.block(field)
        return block[block.index(field) + 1 :]

    def beside(self, field: Field) -> Field | None:
        """The next cell of its row. The layout makes a row of a label and its value, wherever the value stands."""
        return next(iter(self.rest_of_block(field)), None) if field.piece.is_cell else None

    def after(self, field: Field) -> Field | None:
        """What is read next, unless either is a cell, which belongs to its row."""
        following = self._following.get(field)
        return following if following and not (field.piece.is_cell or following.piece.is_cell) else None
