"""Make models/question-matcher.npz: the phrasebook's vectors, and a weight for each signal.

Run: python -m tools.questions.train
"""

import json
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from livereader.language.profile import language
from livereader.questions.answering import pages_of
from livereader.questions.meaning.matcher import WEIGHTS, Matcher
from livereader.questions.meaning.minilm import Floats, MiniLM
from livereader.questions.meaning.phrasebook import Phrasebook
from livereader.questions.meaning.signals import Signals
from livereader.questions.pieces import pieces_of
from livereader.questions.statements import statements_of
from tools.questions.scores import holds
from tools.questions.things import things

_DECAY = 0.02  # of the weights; the best of several on things that were left out by turns
_STEPS, _RATE = 3000, 0.1
_LEAST_SPREAD = 0.05  # so that a rare signal gets no huge weight


class Example(NamedTuple):
    signals: Signals
    answers: list[bool]  # for each statement


def _phrasebook(encoder: MiniLM) -> dict[str, Any]:
    table = tomllib.loads(Path(__file__).with_name("phrasebook.toml").read_text("utf-8"))
    entries = [{"name": name, "form": "", "values": []} | entry for name, entry in table.items()]
    arrays: dict[str, Any] = {}
    for key in ("asked", "printed"):
        texts = [[text for text in entry.get(key, "").split(" | ") if text] for entry in entries]
        vectors = np.array([one.vector for own in texts for one in encoder.encoded(own)])
        arrays[key] = np.round(127 * vectors / abs(vectors).max(axis=1, keepdims=True)).astype(np.int8)
        entries = [entry | {key: len(own)} for entry, own in zip(entries, texts, strict=True)]
    return arrays | {"entries": json.dumps(entries)}


def _examples(matcher: Matcher) -> list[Example]:
    examples = []
    for thing in (thing for thing in things() if not thing.is_set_aside):
        pages = pages_of(pieces_of(thing.lines), language("en"))
        statements = statements_of(pages[0])
        for question in (question for question in thing.questions if question.kind != "identity"):
            answers = [holds(statement.text, question) for statement in statements]
            if any(answers) or not question.wanted:
                asked = matcher.asked(question.words, pages[0].vocabulary)
                examples.append(Example(matcher.signals(asked, statements, pages), answers))
    return examples


def _fitted(examples: list[Example]) -> tuple[Floats, float]:
    """A softmax over each question's statements and "none of them", whose score is zero, by gradient descent."""
    rows = np.concatenate([np.stack([*example.signals.values()], axis=1) for example in examples])
    owners = np.repeat(np.arange(len(examples)), [len(example.answers) for example in examples])
    answers = np.concatenate([example.answers for example in examples])
    is_absent = np.array([not any(example.answers) for example in examples])
    mean, spread = rows.mean(axis=0), rows.std(axis=0) + _LEAST_SPREAD
    rows, weights, bias = (rows - mean) / spread, np.zeros(len(mean)), 0.0
    for _ in range(_STEPS):
        odds = np.exp(rows @ weights + bias)
        of_all, of_right = 1 + np.bincount(owners, odds), is_absent + np.bincount(owners, odds * answers)
        slopes = odds * (1 / of_all[owners] - answers / of_right[owners]) / len(examples)
        weights, bias = weights - _RATE * (rows.T @ slopes + _DECAY * weights), bias - _RATE * slopes.sum()
    return weights / spread, bias - weights / spread @ mean


def main() -> None:
    matcher = Matcher()
    arrays = _phrasebook(matcher.encoder)
    matcher.phrasebook = Phrasebook(arrays)
    examples = _examples(matcher)
    weights, bias = _fitted(examples)
    np.savez_compressed(WEIGHTS, **arrays, signals=[*examples[0].signals], weights=weights, bias=bias)
    print(f"Fitted to {len(examples)} questions. {WEIGHTS.name} has {WEIGHTS.stat().st_size // 1000} KB.")


if __name__ == "__main__":
    main()
