"""Faster speech at the same pitch, by overlapping windows that are chosen to be in phase (WSOLA)."""

import numpy as np

from livereader.speech.sound import Samples

_HOP = 220  # samples, 10 ms: short windows keep consonants at high speed
_SEARCH = 160  # samples each way: half the period of the deepest voice
_FADE = (0.5 - 0.5 * np.cos(np.pi * np.arange(_HOP) / _HOP)).astype(np.float32)


class Tempo:
    """Feed it one utterance, piece by piece."""

    def __init__(self, speed: float) -> None:
        self._step = speed * _HOP
        self._input = np.zeros(_SEARCH, np.float32)
        self._due = float(_SEARCH)  # where the next window would start if phase did not matter
        self._natural = _SEARCH  # where the sound already given out would go on

    def feed(self, samples: Samples) -> Samples:
        sound, given = np.concatenate((self._input, samples)), []
        while max(round(self._due) + _SEARCH, self._natural) + 2 * _HOP <= len(sound):
            first, expected = round(self._due) - _SEARCH, sound[self._natural : self._natural + 2 * _HOP]
            near = sound[first : first + 2 * _SEARCH + 2 * _HOP]
            energy = np.concatenate(([0], np.cumsum(np.square(near), dtype=np.float64)))
            likeness = np.correlate(near, expected) / np.sqrt(energy[2 * _HOP :] - energy[: -2 * _HOP] + 1e-6)
            start = first + int(likeness.argmax())
            given.append(expected[:_HOP] * (1 - _FADE) + sound[start : start + _HOP] * _FADE)
            self._natural, self._due = start + _HOP, self._due + self._step
        used = max(0, min(self._natural, round(self._due) - _SEARCH, len(sound)))
        self._input, self._natural, self._due = sound[used:], self._natural - used, self._due - used
        return np.concatenate(given) if given else sound[:0]

    def flush(self) -> Samples:
        return self.feed(np.zeros(_SEARCH + 2 * _HOP, np.float32))
