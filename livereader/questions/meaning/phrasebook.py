"""What people ask of print and how print answers it, as vectors. `tools/questions` makes them from their wordings."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from livereader.questions.meaning.minilm import Floats

_UNLIKE = 0.55  # cosine at which a wording is as likely to be meant as none at all
_SHARPNESS = 0.05  # of a cosine, by which the nearer of two wordings is e times likelier
_NEGLIGIBLE = 0.03  # chance


class Intent(NamedTuple):
    name: str
    form: str  # identity, passage, talk, or none
    values: frozenset[str]  # classes, of which an answer holds one
    asked: Floats  # a row for each wording
    printed: Floats  # and for each line that would answer it


def _vectors(levels: Any, counts: list[int]) -> list[Floats]:
    rows = levels.astype(np.float32)
    return np.split(rows / np.linalg.norm(rows, axis=1, keepdims=True), np.cumsum(counts)[:-1])


class Phrasebook:
    def __init__(self, arrays: Mapping[str, Any]) -> None:
        entries = json.loads(str(arrays["entries"]))
        asked, printed = (_vectors(arrays[key], [entry[key] for entry in entries]) for key in ("asked", "printed"))
        self._intents = [
            Intent(entry["name"], entry["form"], frozenset(entry["values"]), *vectors)
            for entry, *vectors in zip(entries, asked, printed, strict=True)
        ]

    def intents_of(self, question: Floats) -> list[tuple[Intent, float]]:
        """Each with its chance. What they leave of one is the chance that the question is none of these."""
        odds = np.exp([((intent.asked @ question).max() - _UNLIKE) / _SHARPNESS for intent in self._intents])
        chances = zip(self._intents, (odds / (1 + odds.sum())).tolist(), strict=True)
        return [(intent, chance) for intent, chance in chances if chance > _NEGLIGIBLE]
