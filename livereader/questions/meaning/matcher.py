"""The chance that each statement answers a question, from its signals and the weights that `tools/questions` fits."""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from livereader.catalogue import SENTENCE_MODEL, catalogue
from livereader.document import Piece
from livereader.errors import MissingError
from livereader.language.profile import Language
from livereader.language.spoken import DOUBT
from livereader.places import shipped
from livereader.questions.fields import Fields
from livereader.questions.meaning.minilm import Encoded, Floats, MiniLM
from livereader.questions.meaning.phrasebook import Phrasebook
from livereader.questions.meaning.signals import Asked, Signals, holds_word, signals_of, telling_words
from livereader.questions.statements import Statement, statements_of
from livereader.questions.vocabulary import Vocabulary

WEIGHTS = shipped("models") / "question-matcher.npz"
NO_SENTENCE_MODEL = f"To understand any wording I need the sentence model. Run: livereader models get {SENTENCE_MODEL}"
_MOST_WORDS = 600  # that are encoded for one question, which takes under a second


class Weighed(NamedTuple):
    statements: list[Statement]  # in the order of reading
    chances: Floats  # what they leave of one is the chance that none answers


def _candidates(asked: Asked, statements: list[Statement]) -> list[Statement]:
    """Of too many, those that share most with the question's words, and then the first."""
    if sum(len(statement.words) for statement in statements) <= _MOST_WORDS:
        return statements
    telling = telling_words(asked.text, asked.vocabulary).items()
    ranked = sorted(statements, key=lambda s: -sum(w for word, w in telling if holds_word(s, word, asked.vocabulary)))
    counts = accumulate((len(statement.words) for statement in ranked), initial=0)
    kept = {statement for statement, before in zip(ranked, counts, strict=False) if before < _MOST_WORDS}
    return [statement for statement in statements if statement in kept]


class Matcher:
    """Nothing is loaded until a question needs it. For one thread at a time."""

    def __init__(self) -> None:
        self._model = catalogue()[SENTENCE_MODEL]
        self._encoded: dict[str, Encoded] = {}  # for the last question, since the next is mostly about the same print
        self._trouble, self._told = "", ""

    @cached_property
    def encoder(self) -> MiniLM:
        return MiniLM(self._model.path)

    @cached_property
    def phrasebook(self) -> Phrasebook:
        return Phrasebook(np.load(WEIGHTS))

    @cached_property
    def _weights(self) -> tuple[dict[str, float], float]:
        arrays = np.load(WEIGHTS)
        return dict(zip(arrays["signals"].tolist(), arrays["weights"].tolist(), strict=True)), float(arrays["bias"])

    def understands(self, tongue: Language, pieces: Sequence[Piece]) -> bool:
        """Where it is missing or damaged, `take_notice` will tell."""
        if tongue.code != self._model.language or all(piece.language != tongue.code for piece in pieces):
            return False
        try:
            self._trouble = "" if self._model.installed and self.encoder else NO_SENTENCE_MODEL
        except MissingError as error:
            self._trouble = str(error)
        return not self._trouble

    def take_notice(self) -> str:
        """Each is given once."""
        notice, self._told = self._trouble * (self._trouble != self._told), self._trouble or self._told
        return notice

    def asked(self, question: str, vocabulary: Vocabulary) -> Asked:
        (encoded,) = self.encoder.encoded([question.rstrip("?. ")])
        return Asked(question, encoded, self.phrasebook.intents_of(encoded.vector), vocabulary)

    def signals(self, asked: Asked, statements: list[Statement], pages: Sequence[Fields]) -> Signals:
        texts = [statement.text.replace(DOUBT, "") for statement in statements]
        new = [text for text in dict.fromkeys(texts) if text not in self._encoded]
        known = self._encoded | dict(zip(new, self.encoder.encoded(new), strict=True))
        self._encoded = {text: known[text] for text in texts}
        return signals_of(asked, statements, [known[text] for text in texts], pages)

    def weighed(self, asked: Asked, pages: Sequence[Fields]) -> Weighed:
        statements = [statement for page in pages for statement in statements_of(page)]
        if not (candidates := _candidates(asked, statements)):
            return Weighed([], np.zeros(0, np.float32))
        signals, (weights, bias) = self.signals(asked, candidates, pages), self._weights
        odds = np.exp(bias + sum(weight * signals[name] for name, weight in weights.items()))
        own = dict(zip(candidates, odds * [not asked.rules_out(statement) for statement in candidates], strict=True))
        odds = np.array([own.get(statement, 0) for statement in statements], np.float32)
        return Weighed(statements, odds / (1 + odds.sum()))
