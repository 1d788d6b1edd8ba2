"""MiniLM on onnxruntime: vectors for a sentence and its words."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from livereader.errors import MissingError
from livereader.runtime import small_session

WIDTH, HEADS, LAYERS = 384, 12, 12
LONGEST = 96  # tokens of a text
WORD_RECORD = np.dtype(("<f2", WIDTH))

_UNKNOWN, _OPENING, _CLOSING = 100, 101, 102  # tokens
_BATCH = 128  # tokens of several texts, which go through together
_LONGEST_WORD = 40  # characters

Floats = NDArray[np.float32]


class Encoded(NamedTuple):
    """Every vector has length one."""

    vector: Floats
    words: tuple[str, ...]  # those of letters
    word_vectors: Floats  # each in its context


def _unit(vectors: Floats) -> Floats:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def _batches(texts: Sequence[list[int]]) -> Iterator[list[list[int]]]:
    batch: list[list[int]] = []
    for tokens in texts:
        if batch and sum(map(len, batch)) + len(tokens) > _BATCH:
            yield batch
            batch = []
        batch.append(tokens)
    yield from filter(None, [batch])


class MiniLM:
    def __init__(self, folder: Path) -> None:
        self._words = folder / "words.bin"
        try:
            self._start, self._places = small_session(folder / "start.onnx"), np.load(folder / "places.npy")
            self._layers = [small_session(folder / f"layer-{layer}.onnx") for layer in range(LAYERS)]
            self._numbers = {text: i for i, text in enumerate((folder / "vocab.txt").read_text("utf-8").split("\n"))}
            self.encoded(["zebra"])
        except Exception as error:  # onnxruntime's errors share no narrower base
            raise MissingError(
                f"The model {folder.name} is damaged. Run: livereader models get {folder.name}"
            ) from error

    def _embedded(self, tokens: list[int]) -> Floats:
        """Read row by row, since the table would take 23 MB."""
        with self._words.open("rb", buffering=0) as file:
            rows = [file.read(WORD_RECORD.itemsize) for t in tokens if file.seek(t * WORD_RECORD.itemsize) >= 0]
        return np.frombuffer(b"".join(rows), WORD_RECORD) + self._places[: len(tokens)]

    def _states(self, texts: Sequence[list[int]]) -> Iterator[Floats]:
        """For each text, a row for each token. Texts stand end to end, and a mask keeps them from seeing each other."""
        for batch in _batches(texts):
            lengths = [*map(len, batch)]
            owners = np.repeat(np.arange(len(batch)), lengths)
            mask = np.where(owners[:, None] == owners, 0, -1e4).astype(np.float32)[None, None]
            (values,) = self._start.run(None, {"x": np.concatenate([*map(self._embedded, batch)])[None]})
            for layer in self._layers:
                (values,) = layer.run(None, {"x": values, "mask": mask})
            yield from np.split(values[0], np.cumsum(lengths)[:-1])

    def _pieces(self, word: str) -> list[int]:
        """WordPiece: the longest that fits, each time."""
        tokens, start = list[int](), 0
        while start < len(word):
            ends = range(min(len(word), _LONGEST_WORD), start, -1)
            known = ((end, self._numbers.get("##" * bool(start) + word[start:end])) for end in ends)
            start, token = next(((end, token) for end, token in known if token), (0, 0))
            if not token:
                return [_UNKNOWN]
            tokens.append(token)
        return tokens

    def _tokenised(self, text: str) -> list[tuple[str, list[int]]]:
        spaced = unicodedata.normalize("NFD", " ".join(text.lower().split()))
        plain = "".join(c for c in spaced if unicodedata.category(c)[0] not in "MC")
        words, most = [], LONGEST - 2
        for word in re.findall(r"[^\W_]+|\S", plain):
            if (most := most - len(tokens := self._pieces(word))) < 0:
                break
            words.append((word, tokens))
        return words

    def encoded(self, texts: Sequence[str]) -> list[Encoded]:
        tokenised = [*map(self._tokenised, texts)]
        inputs = [[_OPENING, *(token for _, own in words for token in own), _CLOSING] for words in tokenised]
        found = []
        for words, states in zip(tokenised, self._states(inputs), strict=True):
            starts = np.cumsum([1, *(len(own) for _, own in words)])
            kept = [index for index, (word, _) in enumerate(words) if word.isalpha()]
            sums = np.add.reduceat(states, starts)[kept]
            found.append(Encoded(_unit(states.sum(axis=0)), tuple(words[index][0] for index in kept), _unit(sums)))
        return found
