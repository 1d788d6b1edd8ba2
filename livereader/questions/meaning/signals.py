"""The signs that a statement answers a question: its meaning, its words, its labels and its class of value."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from rapidfuzz.distance import Prefix

from livereader.language.profile import language
from livereader.questions.by_label import matches_on
from livereader.questions.fields import Field, Fields
from livereader.questions.meaning.minilm import Encoded, Floats
from livereader.questions.meaning.phrasebook import Intent
from livereader.questions.question import Query, form_in, queries_of
from livereader.questions.statements import Statement
from livereader.questions.vocabulary import Vocabulary, words_in

Signals = dict[str, Floats]  # for each name, a number for each statement

_RANK_WORTH = (1.0, 0.8, 0.4, 0.6)  # of a match by its label, in the order of `search`'s ranks
_COMMONEST = 6.5  # Zipf frequency of a word that tells nothing
_RARE = 3.5  # and of one that tells as much as any
LIKELY = 0.5  # chance of an intent
_STEM = 4  # letters
_NAME = re.compile(r"[A-Z][A-Za-z]+ [A-Z][A-Za-z]")


@dataclass(frozen=True)
class Asked:
    """A question, with what the sentence model makes of it."""

    text: str
    encoded: Encoded
    intents: list[tuple[Intent, float]]
    vocabulary: Vocabulary

    def chance_of(self, holds: Callable[[Intent], object]) -> float:
        return sum(chance for intent, chance in self.intents if holds(intent))

    def is_meant(self, name: str) -> bool:
        return self.chance_of(lambda intent: intent.name == name) > LIKELY

    @property
    def identity(self) -> float:
        """The chance that it asks what the thing is."""
        has_form = form_in(words_in(self.text), self.vocabulary)[0]
        return self.chance_of(lambda intent: intent.form == "identity" and not has_form)

    @cached_property
    def wants_passage(self) -> bool:
        words = words_in(self.text)
        is_opened = any(words[: len(opening)] == opening for opening in self.vocabulary.passages)
        return is_opened or self.chance_of(lambda intent: intent.form == "passage") > LIKELY

    @property
    def wants_yes_or_no(self) -> bool:
        return not self.vocabulary.yes_or_no.isdisjoint(words_in(self.text)[:1])

    def rules_out(self, statement: Statement) -> bool:
        """The day of packing is no expiry, however like one it looks."""
        topics = {label.topic.name for field in statement.fields for label in field.labels}
        meant = [self.vocabulary.topics.get(intent.name) for intent, chance in self.intents if chance > LIKELY]
        return any(topic and topic.name not in topics and topics & set(topic.never) for topic in meant)


def _each(values: Iterable[float]) -> Floats:
    return np.fromiter(values, np.float32)


def telling_words(question: str, vocabulary: Vocabulary) -> dict[str, float]:
    """Each with its weight, which is 1 for a rare one."""
    zipf, idle = language("en").lexicon.zipf, vocabulary.fillers | vocabulary.things | vocabulary.pointers
    weights = {word: (_COMMONEST - zipf(word)) / (_COMMONEST - _RARE) for word in words_in(question)}
    return {word: min(1, weight) for word, weight in weights.items() if weight > 0 and word not in idle}


def holds_word(statement: Statement, word: str, vocabulary: Vocabulary) -> bool:
    """In any form: "freeze" is in "freezing", and "cornflakes" in "corn flakes"."""

    def is_alike(other: str) -> bool:
        shared = Prefix.similarity(word, other)
        return shared >= max(_STEM, min(len(word), len(other)) - 1) or vocabulary.is_akin(word, other)

    own = statement.words
    return any(is_alike(other) for other in own if other[0] == word[0]) or word in map("".join, pairwise(own))


def _by_words(asked: Asked, statements: Sequence[Statement], encoded: Sequence[Encoded]) -> Signals:
    telling, own = telling_words(asked.text, asked.vocabulary), asked.encoded
    vectors = dict(zip(own.words, own.word_vectors, strict=True))
    weights, count = _each(telling.values()), len(statements)
    held = np.array([[holds_word(s, word, asked.vocabulary) for s in statements] for word in telling], bool).reshape(
        -1, count
    )
    near = np.array(
        [
            [(e.word_vectors @ vectors[word]).max(initial=0) if word in vectors else 0 for e in encoded]
            for word in telling
        ]
    ).reshape(-1, count)
    near, total = np.maximum(near, held), weights.sum() + 0.1
    index = {statement: place for place, statement in enumerate(statements)}
    above = held[:, [index.get(s.heading or s, place) for place, s in enumerate(statements)]]
    return {
        "words held": weights @ held / total,
        "words held here alone": (weights / np.maximum(1, held.sum(axis=1))) @ held,
        "words held with the heading": weights @ (held | above) / total,
        "words near": weights @ near / total,
        "nearest word": (weights[:, None] * near).max(axis=0, initial=0),
        "word lacking": (weights[:, None] * (1 - near)).max(axis=0, initial=0),
        "word lacking on the page": np.full(count, (weights * (1 - near.max(axis=1))).max(initial=0)),
    }


def _by_meaning(asked: Asked, statements: Sequence[Statement], encoded: Sequence[Encoded]) -> Signals:
    vectors = np.array([one.vector for one in encoded])
    index = {statement: place for place, statement in enumerate(statements)}
    headings = [index.get(s.heading or s, place) for place, s in enumerate(statements)]
    blocks = np.array(
        [[(a.piece.page, a.piece.block) == (b.piece.page, b.piece.block) for a in statements] for b in statements]
    )
    alike, usual = vectors @ asked.encoded.vector, np.zeros(len(statements), np.float32)
    for intent, chance in asked.intents:
        usual += chance * (vectors @ intent.printed.T).max(axis=1, initial=0)
    both = alike + usual
    return {
        "meaning": alike,
        "meaning behind the best": alike - alike.max(),
        "like the usual answer": usual,
        "very like the usual answer": np.maximum(0, usual - 0.5),
        "usual answer behind the best": usual - usual.max(),
        "meaning of the heading": both[headings] - both,
        "meaning of the block": (blocks * both).max(axis=1) - both,
        "meaning of the one before": np.maximum(0, np.append(0, both[:-1]) - both),
    }


def _matched(queries: Iterable[Query], statements: Sequence[Statement], pages: Sequence[Fields]) -> Floats:
    worth: dict[Field, float] = {}
    for query in queries:
        for page in pages:
            for match in matches_on(query, page):
                for field in match.fields:
                    worth[field] = max(worth.get(field, 0.0), _RANK_WORTH[match.rank])
        if worth:
            break
    return _each(max(worth.get(field, 0) for field in statement.fields) for statement in statements)


def _by_labels(asked: Asked, statements: Sequence[Statement], pages: Sequence[Fields]) -> Signals:
    vocabulary, (labelled, rival) = asked.vocabulary, np.zeros((2, len(statements)), np.float32)
    topics = [{label.topic for field in statement.fields for label in field.labels} for statement in statements]
    for intent, chance in asked.intents:
        if topic := vocabulary.topics.get(intent.name):
            own = _matched([Query(topic, (), topic.values)], statements, pages)
            labelled += chance * own
            rival += chance * (own == 0) * _each(any(o.values[0] == topic.values[0] for o in named) for named in topics)
    return {
        "label as asked": _matched(queries_of(asked.text, vocabulary), statements, pages),
        "label as meant": labelled,
        "another's label": rival,
    }


def _by_class(asked: Asked, statements: Sequence[Statement]) -> Signals:
    words, vocabulary = words_in(asked.text), asked.vocabulary
    wanted = set(vocabulary.forms.get(form_in(words, vocabulary)[0], ()))
    figures, is_polar = wanted - {"text"}, asked.wants_yes_or_no
    meant = _each(asked.chance_of(lambda intent, own=s.classes: intent.values & own) for s in statements)  # type: ignore[misc]
    has_figure, is_heading = _each(bool(s.classes) for s in statements), _each(s.is_heading for s in statements)
    wants_passage = asked.chance_of(lambda intent: intent.form == "passage")
    return {
        "class as asked": _each(bool(figures & s.classes) for s in statements),
        "lacks the class asked": _each(bool(figures) and not figures & s.classes for s in statements),
        "class as meant": meant,
        "lacks the class meant": (asked.chance_of(lambda intent: intent.values) - meant) * (not is_polar),
        "name as asked": _each("text" in wanted and bool(_NAME.search(s.text)) for s in statements),
        "figure unasked": has_figure * (not figures),
        "heading": is_heading,
        "heading of a passage": is_heading * wants_passage,
        "sentence": _each(s.is_sentence for s in statements),
        "length": np.log([len(s.words) for s in statements]),
        "yes or no": np.full(len(statements), is_polar),
        "passage": np.full(len(statements), wants_passage),
        "known question": np.full(len(statements), asked.chance_of(lambda intent: intent.form != "talk")),
        "talk": np.full(len(statements), asked.chance_of(lambda intent: intent.form == "talk")),
        "statements": np.full(len(statements), np.log(len(statements))),
    }


def signals_of(
    asked: Asked, statements: Sequence[Statement], encoded: Sequence[Encoded], pages: Sequence[Fields]
) -> Signals:
    return (
        _by_meaning(asked, statements, encoded)
        | _by_words(asked, statements, encoded)
        | _by_labels(asked, statements, pages)
        | _by_class(asked, statements)
    )
