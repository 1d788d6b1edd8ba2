"""A Piper voice, split in three so that sound streams from within a sentence."""

import json
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from livereader.errors import MissingError
from livereader.runtime import session
from livereader.speech.piper_graphs import NOISE_LENGTH, CannotSplitError, part_of_graph, whole_graph
from livereader.speech.sound import Samples

if TYPE_CHECKING:
    from onnxruntime import InferenceSession

Piece = tuple[int, Samples]  # which of the texts it belongs to, and its sound

_HOP = 256  # samples in a frame
_CONTEXT, _FLOW_CONTEXT = 14, 32  # frames that the decoder and the flow must see on each side of a window
_WINDOWS = (20, 48, 96)  # frames: a short one starts the sound, and longer ones waste less on context
_FIXED_SHARE = 0.2  # of a sound's length, which no length scale shortens, since lengths are rounded up to frames
_FLOW_GROWTH = 4  # times as many frames as have been through the flow, each time that more are needed


class PiperVoice:
    fastest = 280  # words a minute beyond which its sounds begin to drop out

    def __init__(self, path: Path, pace: int) -> None:
        import piper

        try:
            config = piper.PiperConfig.from_dict(json.loads(Path(f"{path}.json").read_bytes()))
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise MissingError(f"The file {path}.json is missing or damaged. Install the voice again.") from error
        try:
            self._first, *self._streaming = (
                session(path, part, partial(part_of_graph, part=part)) for part in ("encoder", "flow", "decoder")
            )
        except MissingError as error:
            if not isinstance(error.__cause__, CannotSplitError):
                raise
            self._first, self._streaming = session(path, "seeded-whole", whole_graph), []
        self._piper = piper.PiperVoice(session=self._first, config=config)
        self.config, self.pace, self.sample_rate = config, pace, config.sample_rate

    def _ids(self, texts: Sequence[str]) -> tuple[list[int], list[int]]:
        """The phoneme ids of all the texts, and the index of the id at which each text starts."""
        phonemes: list[str] = []
        starts = []
        for text in texts:
            starts.append(len(self._piper.phonemes_to_ids(phonemes)) - 1 if phonemes else 0)
            for sentence in self._piper.phonemize(text):
                phonemes += [sound for sound in sentence if sound in self.config.phoneme_id_map]
                phonemes += [" "] * (phonemes[-1:] != [" "])
        return self._piper.phonemes_to_ids(phonemes[:-1]), starts

    def speak(self, texts: Sequence[str], rate: float) -> Iterator[Piece]:
        """One sentence. The model's own durations say where each of its texts begins."""
        ids, starts = self._ids(texts)
        length = self.config.length_scale * max(0.3, (self.pace / rate - _FIXED_SHARE) / (1 - _FIXED_SHARE))
        inputs = {
            "input": np.array([ids], np.int64),
            "input_lengths": np.array([len(ids)], np.int64),
            "scales": np.array([self.config.noise_scale, length, self.config.noise_w_scale], np.float32),
            # Seeded by the phonemes, so that a sentence sounds the same whatever was said before it.
            "noise": np.random.default_rng(ids).standard_normal(NOISE_LENGTH, np.float32),
        }
        if self.config.num_speakers > 1:
            inputs["sid"] = np.zeros(1, np.int64)
        result = self._first.run(None, inputs)
        if not self._streaming:
            sound = result[0].ravel()
            yield from enumerate(np.split(sound, [start * len(sound) // len(ids) for start in starts[1:]]))
            return
        prior, durations = result
        edges = np.concatenate(([0], durations.ravel().cumsum()))[starts[1:]].astype(int) * _HOP
        position = 0
        for sound in self._decoded(prior):
            for index, part in enumerate(np.split(sound, (edges - position).clip(0, len(sound)))):
                if len(part):
                    yield index, part
            position += len(sound)

    def _decoded(self, prior: Samples) -> Iterator[Samples]:
        flow, decoder = self._streaming
        frames, total, start, sizes = prior[:, :, :0], prior.shape[2], 0, iter(_WINDOWS)
        while start < total:
            end = start + next(sizes, _WINDOWS[-1])
            end = total if end + _CONTEXT >= total else end
            if (done := frames.shape[2]) < min(total, end + _CONTEXT):
                wanted, first = max(end + _CONTEXT, _FLOW_GROWTH * done), max(0, done - _FLOW_CONTEXT)
                wanted = total if wanted + 2 * _FLOW_CONTEXT >= total else wanted
                window = prior[:, :, first : wanted + _FLOW_CONTEXT]
                more = _run(flow, window, np.ones_like(window[:, :1]))[:, :, done - first : wanted - first]
                frames = np.concatenate((frames, more), axis=2)
            first = max(0, start - _CONTEXT)
            sound = _run(decoder, frames[:, :, first : end + _CONTEXT]).ravel()
            yield sound[(start - first) * _HOP : (end - first) * _HOP]
            start = end


def _run(part: "InferenceSession", *inputs: Samples) -> Samples:
    return part.run(None, {given.name: value for given, value in zip(part.get_inputs(), inputs, strict=True)})[0]
