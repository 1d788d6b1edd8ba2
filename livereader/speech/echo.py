"""Taking the reader's own voice out of what the microphone hears, with WebRTC's echo canceller."""

from collections import deque

import numpy as np
import soxr

from livereader.speech.sound import HEARING_RATE, RATE, Samples

_MOST_AHEAD = HEARING_RATE // 2  # samples


class Echo:
    """`played` is for the speaker's thread, `reference` for the microphone's, and `removed` for the listener's."""

    def __init__(self) -> None:
        from pywebrtc_audio import EchoCanceller

        self._canceller = EchoCanceller(HEARING_RATE)
        self._converter = soxr.ResampleStream(RATE, HEARING_RATE, 1, quality="LQ")
        self._played: deque[Samples] = deque(maxlen=100)
        self._waiting = np.zeros(0, np.float32)

    def played(self, block: Samples) -> None:
        self._played.append(block)

    def reference(self, frames: int) -> Samples:
        """What was played, in step with the microphone.

        The canceller finds the delay by itself so long as it is steady, so the two streams are simply counted
        against each other. They slip only where one of them stalls.
        """
        blocks = [self._converter.resample_chunk(self._played.popleft()) for _ in range(len(self._played))]
        waiting = np.concatenate([self._waiting, *blocks])
        if len(waiting) > _MOST_AHEAD:
            waiting = waiting[-frames:]
        if len(waiting) < frames:
            self._waiting = waiting
            return np.zeros(frames, np.float32)
        self._waiting = waiting[frames:]
        return waiting[:frames]

    def removed(self, heard: Samples, reference: Samples) -> Samples:
        return self._canceller.process(heard, reference)
