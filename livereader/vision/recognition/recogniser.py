"""Reading one straight strip with the PP-OCRv6 recogniser."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

import numpy as np

from livereader.runtime import fused, in_parallel, session, threads
from livereader.vision.detection.ppocr import network_input, packaged
from livereader.vision.geometry.arrays import Colour, Floats, Grey
from livereader.vision.geometry.reading import Reading

if TYPE_CHECKING:
    from onnxruntime import InferenceSession

Sampler = Callable[[], Grey | Colour]  # gives a strip


def _is_wanted(character: str) -> bool:
    return unicodedata.east_asian_width(character[0]) not in "WFH" and unicodedata.category(character[0]) != "Lo"


_FEATURES = ("p2o.pd_op.pool2d.1.0", "p2o.pd_op.squeeze.0.0")  # the backbone's last layer, and the neck's


def _adapted(path: Path) -> bytes:
    """Cut the output layer down to the seventh of its characters that our languages hold, and give the features too."""
    import onnx
    from onnx import numpy_helper

    model = onnx.load(path)
    entry = next(entry for entry in model.metadata_props if entry.key == "character")
    characters = entry.value.splitlines()
    kept = [i for i, character in enumerate(characters) if _is_wanted(character)]
    classes = [0, *(i + 1 for i in kept), len(characters) + 1]  # the CTC blank is first, and the space last
    for tensor in model.graph.initializer:
        if tensor.dims and tensor.dims[-1] == len(characters) + 2:
            tensor.CopyFrom(numpy_helper.from_array(numpy_helper.to_array(tensor)[..., classes], tensor.name))
    model.graph.output[0].type.tensor_type.shape.dim[-1].dim_value = len(classes)
    model.graph.output.extend(onnx.helper.make_tensor_value_info(f, onnx.TensorProto.FLOAT, None) for f in _FEATURES)
    del model.graph.value_info[:]
    entry.value = "\n".join(characters[i] for i in kept)
    return model.SerializeToString()


def _lightened(path: Path) -> bytes:
    from livereader.vision.recognition.quantising import with_int8_mixers

    return with_int8_mixers(fused(_adapted(path)))


class Recogniser(Protocol):
    def read(self, strip: Grey | Colour) -> Reading: ...


class BatchRecogniser(Recogniser, Protocol):
    def read_each(self, samplers: Sequence[Sampler]) -> list[Reading]: ...


def _session(is_serial: bool) -> "InferenceSession":
    model = packaged("PP-OCRv6_rec_small.onnx")
    return session(model, "light-with-features", _lightened, for_pictures=True, is_serial=is_serial)


def _run(network: "InferenceSession", strip: Grey | Colour) -> tuple[Floats, Floats]:
    scores, *features = network.run(None, {"x": network_input(strip)})
    return scores[0], np.vstack([layer.reshape(-1, scores.shape[1]) for layer in features]).T


class Network:
    def __init__(self) -> None:
        self._session = _session(is_serial=False)
        self.alphabet = ["", *self._session.get_modelmeta().custom_metadata_map["character"].split("\n"), " "]
        index = {character: i for i, character in enumerate(self.alphabet)}
        self.other_case = np.array([index.get(character.swapcase(), i) for i, character in enumerate(self.alphabet)])

    def run(self, strip: Grey | Colour) -> tuple[Floats, Floats]:
        """For each step along the strip, the probability of each character, and the features that led to it."""
        return _run(self._session, strip)

    @cached_property
    def _serial_session(self) -> "InferenceSession":
        return _session(is_serial=True)

    def run_each(self, samplers: Sequence[Sampler]) -> list[tuple[Floats, Floats]]:
        """A strip for each core: a short one is too little work to be shared out."""
        if len(samplers) < 2 or threads() == 1:
            return [self.run(sample()) for sample in samplers]
        serial = self._serial_session
        return in_parallel(lambda sample: _run(serial, sample()), samplers)


_LEADER = re.compile(r"[.·…]*…[.·…]*|[.·]{3,}")
_CONSIDERED = 0.002  # probability from which a character counts as offered


class LatinRecogniser:
    def __init__(self, network: Network, letters: str = "") -> None:
        """Accented letters other than `letters` need strong evidence, which a foreign name still gives."""
        self._network, self._alphabet, self._other_case = network, network.alphabet, network.other_case
        self._points = [self._alphabet.index(mark) for mark in ".,"]
        foreign = [
            bool(letters) and c.isalpha() and not c.isascii() and c.lower() not in letters for c in self._alphabet
        ]
        self._weights = np.where(foreign, 0.05, 1).astype(np.float32) if letters else None

    def read(self, strip: Grey | Colour) -> Reading:
        return self.decoded(self._network.run(strip)[0])

    def decoded(self, scores: Floats) -> Reading:
        if self._weights is not None:
            scores = scores * self._weights / (scores @ self._weights)[:, None]
        best = scores.argmax(axis=1)
        starts = np.flatnonzero(np.concatenate(([True], best[1:] != best[:-1])))
        steps, other = np.arange(len(best)), self._other_case[best]
        # Doubt about the case alone, as in small capitals, is no doubt about the letter.
        confidences = np.maximum.reduceat(scores[steps, best] + scores[steps, other] * (other != best), starts)
        places = (starts + np.append(starts[1:], len(best))) / 2 / len(best)
        printed = best[starts] > 0
        # A letter that was nearly seen between two others, and dropped, casts its doubt on the one before.
        for run in np.flatnonzero(~printed[1:-1]) + 1:
            between = scores[starts[run] : starts[run + 1]]
            explained = between[:, list({0, -1, best[starts[run - 1]], best[starts[run + 1]]})].sum(axis=1)
            confidences[run - 1] = min(confidences[run - 1], explained.min())
        # A letter that is nearly broken off in its middle may be a doubled one.
        is_inner = np.concatenate(([False], (best[1:-1] == best[:-2]) & (best[1:-1] == best[2:]), [False]))[: len(best)]
        confidences = np.minimum(confidences, np.multiply.reduceat(np.where(is_inner, 1 - scores[:, 0], 1), starts))
        text = "".join(self._alphabet[index][0] for index in best[starts][printed])
        spaces = np.maximum.reduceat(scores[:, -1], np.concatenate(([0], starts[printed])))[:-1]
        points = np.maximum.reduceat(scores[:, self._points].sum(axis=1), np.concatenate(([0], starts[printed])))[:-1]
        seconds = self._seconds(scores, best, starts)
        confidences = confidences[printed]
        # How many dots a leader has is always in doubt, and never matters.
        for leader in _LEADER.finditer(text) if any(map(str.isalnum, text)) else ():
            confidences[slice(*leader.span())] = 1
        return Reading(text, places[printed], confidences, spaces, seconds, tuple(points.tolist()))

    def _seconds(self, scores: Floats, best: Floats, starts: Floats) -> str:
        """For each character, the likeliest other one; or itself, where none was considered."""
        printed = best[starts] > 0
        runs = zip(starts[printed], np.append(starts[1:], len(best))[printed], strict=True)
        chosen, others = best[starts][printed], np.zeros((np.count_nonzero(printed), scores.shape[1]), np.float32)
        for row, (start, end) in zip(others, runs, strict=True):  # many times faster than `reduceat` down the rows
            scores[start:end].max(axis=0, out=row)
        others[:, [0, -1]] = 0
        others[np.arange(len(chosen)), chosen] = _CONSIDERED
        return "".join(self._alphabet[index][0] for index in others.argmax(axis=1))
