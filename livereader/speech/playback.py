"""The sound waiting to be played. The event loop fills it, and a speaker's own thread may empty it."""

import asyncio
import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from livereader.messages import Heard
from livereader.speech.sound import RATE, Samples, silence

AHEAD = 4.0  # seconds of sound that may wait
_UNITY = 7  # the volume at which sound is left as it is


@dataclass(frozen=True)
class Audio:
    utterance: int
    samples: Samples
    opens: int | None = None  # the part that begins with these samples; one past the last part marks the end


class Playback:
    def __init__(self, volume: int) -> None:
        self.volume = volume
        self.floor = 0  # utterances below this id are dead
        self.on_heard: Callable[[Heard], None] = lambda _: None
        self.recording: list[Samples] | None = None  # the speech played since its reader last emptied it
        self._loop = asyncio.get_running_loop()
        self._lock = threading.Lock()
        self._waiting: deque[Audio] = deque()
        self._chime = silence(0)
        self._buffered = 0  # samples
        self._changed = asyncio.Event()

    @property
    def buffered(self) -> int:
        return self._buffered

    @property
    def is_empty(self) -> bool:
        return not self._waiting and not len(self._chime)

    async def until(self, condition: Callable[[], object]) -> None:
        while not condition():
            await self._changed.wait()

    async def stirred(self) -> None:
        await self._changed.wait()

    def _stir(self) -> None:
        self._changed.set()
        self._changed.clear()

    async def add(self, audio: Audio) -> None:
        await self.until(lambda: self._buffered < AHEAD * RATE)
        if audio.utterance >= self.floor:
            with self._lock:
                self._waiting.append(audio)
                self._buffered += len(audio.samples)
            self._stir()

    def hush(self, floor: int) -> None:
        with self._lock:
            self.floor, self._buffered = floor, 0
            self._waiting.clear()
        self._stir()

    def mix_in(self, samples: Samples) -> None:
        with self._lock:
            self._chime = samples
        self._stir()

    def pull(self, frames: int, delay: float = 0.0) -> Samples:
        """The next block, filled up with silence. It will sound `delay` seconds from now."""
        block, filled, marks, finished = np.zeros(frames, np.float32), 0, [], False
        with self._lock:
            while self._waiting and (filled < frames or not len(self._waiting[0].samples)):
                audio = self._waiting.popleft()
                if audio.opens is not None:
                    marks.append((Heard(audio.utterance, audio.opens), delay + filled / RATE if delay else 0.0))
                taken, rest = audio.samples[: frames - filled], audio.samples[frames - filled :]
                block[filled : filled + len(taken)] = taken
                filled += len(taken)
                if len(rest):
                    self._waiting.appendleft(Audio(audio.utterance, rest))
                finished |= not len(rest)
            self._buffered -= filled
            mixed, self._chime = self._chime[:frames], self._chime[frames:]
            speech = block[:filled].copy() if self.recording is not None and filled else None
        block[: len(mixed)] += mixed
        if marks or finished or speech is not None:
            self._loop.call_soon_threadsafe(self._played, marks, speech)
        return self._at_volume(block)

    def _at_volume(self, sound: Samples) -> Samples:
        return np.tanh(sound * np.float32(10 ** (0.15 * (self.volume - _UNITY))))  # rounds off what would clip

    def peek(self, start: int, end: int) -> Samples:
        """Of the speech that waits, for a speaker far away, which pulls only what it has played."""
        with self._lock:
            return self._at_volume(np.concatenate([silence(0), *(audio.samples for audio in self._waiting)])[start:end])

    def take_chime(self) -> Samples:
        with self._lock:
            chime, self._chime = self._chime, silence(0)
        return self._at_volume(chime)

    def _played(self, marks: list[tuple[Heard, float]], speech: Samples | None) -> None:
        if speech is not None and self.recording is not None:
            self.recording.append(speech)
        self._stir()
        if marks:  # in one call, since timers with equal times may fire in any order
            self._loop.call_later(marks[0][1], lambda: [self.on_heard(heard) for heard, _ in marks])
