"""One query on one page: which words and values of a field it is after."""

from collections.abc import Sequence
from dataclasses import dataclass

from livereader.language.values.classes import Value
from livereader.questions.fields import Field, Fields
from livereader.questions.question import Query
from livereader.questions.vocabulary import Vocabulary, Words, words_in

LABELLED, SECOND_BEST, IN_PASSING, UNLABELLED, NEAREST = range(5)  # ranks
MOST_SPARE = 3  # words in a label beyond those asked for; with more it is a sentence

_ROW = 150  # characters up to which a row is quoted whole


@dataclass(frozen=True)
class Match:
    fields: tuple[Field, ...]  # to be quoted
    value: str  # by which the same answer is known in two places
    rank: int
    spare_words: int = 0
    has_more: bool = False
    is_doubted: bool = False  # because other values disagree with it


class Search:
    def __init__(self, fields: Fields, query: Query, vocabulary: Vocabulary) -> None:
        self.fields, self.query, self.vocabulary = fields, query, vocabulary
        self.topic, self.wants_text = query.topic, not query.values or "text" in query.values

    def labels(self, field: Field) -> list[tuple[int, int, int]]:
        if self.topic:
            own = [label for label in field.labels if label.topic is self.topic]
            return [(label.start, label.end, SECOND_BEST if label.is_second_best else LABELLED) for label in own]
        found = [index for index, word in enumerate(field.words) if self.is_subject(word)]
        return [(index, index + 1, LABELLED) for index in found if index + 1 not in found]

    def is_subject(self, word: str) -> bool:
        subject = self.query.subject
        return word == "".join(subject) or any(self.vocabulary.is_akin(word, wanted) for wanted in subject)

    def holds_subject(self, fields: Sequence[Field]) -> bool:
        words = [word for field in fields for word in field.words + words_in(field.piece.heading)]
        subject = self.query.subject
        joined = "".join(subject)  # "cheese burger" for "cheeseburger", and the other way round
        return all(any(self.vocabulary.is_akin(wanted, word) for word in words) for wanted in subject) or any(
            joined in (word, word + following) for word, following in zip(words, [*words[1:], ""], strict=True)
        )

    def wanted(self, field: Field) -> list[Value]:
        classes, units = self.query.values, self.topic.units if self.topic else ()
        return [
            value
            for value in field.values
            if not classes or value.classes & set(classes)
            if not (units and "measure" in value.classes) or value.unit in units
        ]

    def spare(self, words: Words) -> int:
        idle = self.vocabulary.fillers | self.vocabulary.things
        return sum(word not in idle and not self.is_subject(word) for word in words)

    def row(self, field: Field) -> list[Field]:
        row = self.fields.block(field)
        if sum(len(cell.text) + len(cell.piece.heading) + 3 for cell in row) <= _ROW:
            return row
        named = [cell for cell in row if any(map(self.is_subject, cell.words + words_in(cell.piece.heading)))]
        has_value = any(self.wanted(cell) for cell in named if cell is not field)
        return [cell for cell in row if cell is field or cell in named or (not has_value and self.wanted(cell))]
