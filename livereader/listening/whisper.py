"""Whisper on onnxruntime: a short sound in, and the likelihood of each next token out."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from livereader.errors import MissingError
from livereader.runtime import small_session
from livereader.speech.sound import HEARING_RATE, Samples

WIDTH, HEADS, LAYERS = 384, 6, 4
SHARES = 8  # graphs among which the vocabulary is divided
FRAMES = 600  # of 10 ms. It was trained on 30 seconds, but hears 6 nearly as well in a fifth of the time
END = 0  # the token that ends a text
token_record = np.dtype(("<f2", WIDTH))

_WINDOW, _HOP, _BANDS = 400, 160, 80
# The tokens that steer it, counted from the first after the texts.
_START, _TRANSCRIBE, _EARLIER_TEXT, _NO_TIMES = 0, 101, 103, 105
LANGUAGES = {"en": 1, "es": 4, "id": 17}  # those in which there are commands

Floats = NDArray[np.float32]


@cache
def _mel_filters() -> Floats:
    """Slaney's scale: even below 1 kHz, which is mel 15, and logarithmic above."""
    step = np.log(6.4) / 27
    mels = np.linspace(0, 15 + np.log(HEARING_RATE / 2000) / step, _BANDS + 2)
    edges = np.where(mels < 15, mels * 200 / 3, 1000 * np.exp(step * (mels - 15)))
    hertz = np.fft.rfftfreq(_WINDOW, 1 / HEARING_RATE)
    peaks = [np.interp(hertz, edges[i : i + 3], [0, 2 / (edges[i + 2] - edges[i]), 0]) for i in range(_BANDS)]
    return np.array(peaks, np.float32)


def _spectrogram(sound: Samples) -> Floats:
    padded = np.pad(sound[: FRAMES * _HOP - _WINDOW], (_WINDOW // 2, _WINDOW))
    windows = np.lib.stride_tricks.sliding_window_view(padded, _WINDOW)[::_HOP] * np.hanning(_WINDOW + 1)[:-1]
    power = np.zeros((_BANDS, FRAMES), np.float32)
    # Not `@`, which would wake the threads of the linear algebra library.
    power[:, : len(windows)] = np.einsum("bf,tf->bt", _mel_filters(), np.abs(np.fft.rfft(windows)) ** 2)[:, :FRAMES]
    levels = np.log10(np.maximum(power, 1e-10))
    return (np.maximum(levels, levels.max() - 8) + 4) / 4


@dataclass(frozen=True)
class Decoding:
    """A text so far. It is never changed, so several continuations can be tried from it."""

    sound: list[Floats]  # keys and values, for each layer
    past: list[Floats]  # the text's keys and values, for each layer
    scores: Floats  # the logarithm of each token's likelihood to come next


class Whisper:
    def __init__(self, folder: Path) -> None:
        try:
            self._encoder = [small_session(folder / f"encoder-{layer}.onnx") for layer in range(LAYERS + 1)]
            self._bridge = small_session(folder / "bridge.onnx")
            self._decoder = [small_session(folder / f"decoder-{layer}.onnx") for layer in range(LAYERS)]
            self._scorers = [small_session(folder / f"scores-{share}.onnx") for share in range(SHARES)]
            self._positions = np.load(folder / "positions.npy", mmap_mode="r")
            self._lower_case, self._texts = np.load(folder / "tokens.npy")
            self._embeddings = folder / "embeddings.bin"
            self._embedded([len(self._texts) + _NO_TIMES])
        except Exception as error:  # onnxruntime's errors share no narrower base
            raise MissingError(
                f"The model {folder.name} is damaged. Run: livereader models get {folder.name}"
            ) from error

    def text(self, token: int) -> str:
        return self._texts[token].decode()

    def spellings(self, text: str) -> range:
        """The tokens that write `text`, in whatever case."""
        key = text.lower().encode()
        if len(key) > self._lower_case.itemsize:
            return range(0)
        return range(self._lower_case.searchsorted(key), self._lower_case.searchsorted(key, "right"))

    def tokens(self, text: str) -> list[int]:
        """The longest that fits, each time. A character that no token writes is left out."""
        tokens = []
        while text:
            starts = (text[:length] for length in range(min(len(text), self._texts.itemsize), 0, -1))
            token = next((t for start in starts for t in self.spellings(start) if self.text(t) == start), None)
            tokens += [token] if token else []
            text = text[len(self.text(token)) if token else 1 :]
        return tokens

    def encoded(self, sound: Samples) -> list[Floats]:
        values = _spectrogram(sound)[None]
        for layer in self._encoder:
            (values,) = layer.run(None, {"x": values})
        return self._bridge.run(None, {"x": values})

    def begun(self, sound: list[Floats], language: str, earlier: list[int], text: tuple[int, ...] = ()) -> Decoding:
        """`earlier` is taken for what was said just before, and makes such words likelier."""
        special = len(self._texts)
        opening = [special + token for token in (_START, LANGUAGES[language], _TRANSCRIBE, _NO_TIMES)]
        nothing = np.zeros((1, HEADS, 0, WIDTH // HEADS), np.float32)
        prompt = [special + _EARLIER_TEXT, *earlier] if earlier else []
        return self.continued(Decoding(sound, [nothing] * 2 * LAYERS, nothing), [*prompt, *opening, *text])

    def continued(self, decoding: Decoding, tokens: list[int]) -> Decoding:
        start, past = decoding.past[0].shape[2], []
        values = (self._embedded(tokens) + self._positions[start : start + len(tokens)])[None]
        for index, layer in enumerate(self._decoder):
            pair = slice(2 * index, 2 * index + 2)
            names = ("x", "past_keys", "past_values", "sound_keys", "sound_values")
            inputs = values, *decoding.past[pair], *decoding.sound[pair]
            values, *remembered = layer.run(None, dict(zip(names, inputs, strict=True)))
            past += remembered
        scores = np.concatenate([scorer.run(None, {"x": values[0, -1:]})[0][0] for scorer in self._scorers])
        scores -= scores.max()
        return Decoding(decoding.sound, past, scores - np.log(np.exp(scores).sum()))

    def _embedded(self, tokens: list[int]) -> Floats:
        """Read row by row: mapped, the table would come to take 30 MB."""
        rows = []
        with self._embeddings.open("rb", buffering=0) as file:
            for token in tokens:
                file.seek(token * token_record.itemsize)
                rows.append(file.read(token_record.itemsize))
        return np.frombuffer(b"".join(rows), token_record).reshape(len(tokens), WIDTH).astype(np.float32)
