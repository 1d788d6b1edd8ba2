"""MiniLM on onnxruntime: vectors for a sentence and its words, and a sentence's relevance to a question."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from livereader.errors import MissingError
from livereader.runtime import small_session

WIDTH, HEADS, LAYERS = 384, 12, {"encoder": 12, "reranker": 6}
LONGEST = 96  # tokens of a text, or of a question with a text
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


class _Network:
    def __init__(self, folder: Path, name: str) -> None:
        self._start = small_session(folder / f"{name}-start.onnx")
        self._layers = [small_session(folder / f"{name}-{layer}.onnx") for layer in range(LAYERS[name])]
        self._words, self._places = folder / f"{name}-words.bin", np.load(folder / f"{name}-places.npy")

    def _embedded(self, tokens: list[int]) -> Floats:
        """Read row by row, since the table would take 23 MB. A second text begins after the first one's closing."""
        with self._words.open("rb", buffering=0) as file:
            rows = [file.read(WORD_RECORD.itemsize) for t in tokens if file.seek(t * WORD_RECORD.itemsize) >= 0]
        places = np.arange(len(tokens))
        sides = (places > tokens.index(_CLOSING)).astype(int)
        return np.frombuffer(b"".join(rows), WORD_RECORD) + self._places[sides, places]

    def states(self, texts: Sequence[list[int]]) -> Iterator[Floats]:
        """For each text, a row for each token. Texts stand end to end, and a mask keeps them from seeing each other."""
        for batch in _batches(texts):
            lengths = [*map(len, batch)]
            owners = np.repeat(np.arange(len(batch)), lengths)
            mask = np.where(owners[:, None] == owners, 0, -1e4).astype(np.float32)[None, None]
            (values,) = self._start.run(None, {"x": np.concatenate([*map(self._embedded, batch)])[None]})
            for layer in self._layers:
                (values,) = layer.run(None, {"x": values, "mask": mask})
            yield from np.split(values[0], np.cumsum(lengths)[:-1])


class MiniLM:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        try:
            self._encoder, self._reranker = _Network(folder, "encoder"), _Network(folder, "reranker")
            self._relevance = small_session(folder / "relevance.onnx")
            self._numbers = {text: i for i, text in enumerate((folder / "vocab.txt").read_text("utf-8").split("\n"))}
            self.encoded(["zebra"])
            self.relevance("zebra", ["zebra"])
        except Exception as error:  # onnxruntime's errors share no narrower base
            raise MissingError(
                f"The model {folder.name} is damaged. Run: livereader models get {folder.name}"
            ) from error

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

    def _tokenised(self, text: str, most: int) -> list[tuple[str, list[int]]]:
        spaced = unicodedata.normalize("NFD", " ".join(text.lower().split()))
        plain = "".join(c for c in spaced if unicodedata.category(c)[0] not in "MC")
        words = []
        for word in re.findall(r"[^\W_]+|\S", plain):
            if (most := most - len(tokens := self._pieces(word))) < 0:
                break
            words.append((word, tokens))
        return words

    def _tokens(self, text: str, most: int) -> list[int]:
        return [token for _, tokens in self._tokenised(text, most) for token in tokens]

    def encoded(self, texts: Sequence[str]) -> list[Encoded]:
        tokenised = [self._tokenised(text, LONGEST - 2) for text in texts]
        inputs = [[_OPENING, *(token for _, own in words for token in own), _CLOSING] for words in tokenised]
        found = []
        for words, states in zip(tokenised, self._encoder.states(inputs), strict=True):
            starts = np.cumsum([1, *(len(own) for _, own in words)])
            kept = [index for index, (word, _) in enumerate(words) if word.isalpha()]
            sums = np.add.reduceat(states, starts)[kept]
            found.append(Encoded(_unit(states.sum(axis=0)), tuple(words[index][0] for index in kept), _unit(sums)))
        return found

    def relevance(self, question: str, texts: Sequence[str]) -> Floats:
        """The logarithm of the odds that each text answers it."""
        asked = [_OPENING, *self._tokens(question, LONGEST // 3), _CLOSING]
        pairs = [[*asked, *self._tokens(text, LONGEST - len(asked) - 1), _CLOSING] for text in texts]
        firsts = np.array([states[0] for states in self._reranker.states(pairs)])
        return self._relevance.run(None, {"x": firsts})[0][:, 0]
