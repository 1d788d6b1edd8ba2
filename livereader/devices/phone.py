"""A phone's camera, microphone and speaker, as the graph sees them. The web server passes their data on."""

import asyncio
import threading
import time
from collections.abc import Callable

import numpy as np

from livereader.devices.microphones import BLOCK, Sound
from livereader.devices.speakers import Changed
from livereader.speech.playback import Playback
from livereader.speech.sound import RATE, Samples, silence
from livereader.vision.image.frame import PREVIEW_SIDE, Frame
from livereader.vision.image.picture import Picture
from livereader.vision.image.scaling import fitted

_SENT_AHEAD = 2 * RATE  # samples: enough to ride out a slow network, while "louder" is still soon heard
_FULL_SIZE_WAIT = 3.0  # seconds, after which the small frame serves


def frame_of(picture: Picture) -> Frame:
    return Frame(time.monotonic(), fitted(picture.colour(PREVIEW_SIDE), PREVIEW_SIDE), picture)


class PhoneCamera:
    """While no frame comes it just waits: the phone itself tells of a lost connection."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self.is_resting = self.is_lit = False
        self._changed, self._arrived = changed, threading.Condition()
        self._frame: Frame | None = None
        self._is_closed = False
        self._full_size: asyncio.Future[Picture] | None = None

    def open(self) -> None:
        self._is_closed = False

    def close(self) -> None:
        with self._arrived:
            self._is_closed = True
            self._arrived.notify_all()

    def give(self, frame: Frame) -> None:
        with self._arrived:
            self._frame = frame
            self._arrived.notify_all()

    def read(self, with_still: bool) -> Frame | None:
        self.is_resting = not with_still
        with self._arrived:
            self._arrived.wait_for(lambda: self._frame or self._is_closed)
            frame, self._frame = self._frame, None
        return frame

    def light(self, on: bool) -> None:
        self.is_lit = on

    @property
    def wants_full_size(self) -> bool:
        return bool(self._full_size and not self._full_size.done())

    def give_full_size(self, picture: Picture) -> None:
        if self._full_size and self.wants_full_size:
            self._full_size.set_result(picture)

    async def full_size(self) -> Picture | None:
        """What is in view now."""
        self._full_size = asyncio.get_running_loop().create_future()
        self._changed()
        try:
            return await asyncio.wait_for(self._full_size, _FULL_SIZE_WAIT)
        except TimeoutError:
            return None


class PhoneMicrophone:
    def __init__(self) -> None:
        self._deliver: Callable[[Sound], None] = lambda _: None
        self._rest = silence(0)

    def give(self, samples: Samples) -> None:
        samples = np.concatenate((self._rest, samples))
        whole = len(samples) // BLOCK * BLOCK
        self._rest = samples[whole:]
        for block in samples[:whole].reshape(-1, BLOCK):
            self._deliver(Sound(block))

    async def run(self, deliver: Callable[[Sound], None], changed: Callable[[bool], None]) -> None:
        self._deliver = deliver
        await asyncio.Future()


class PhoneSpeaker:
    """Sound stays in the playback until the phone reports it played, so what a network loses is simply sent again.

    A stream is the sound from one hush to the next. Positions count its samples.
    """

    def __init__(self, name: str, changed: Callable[[], None]) -> None:
        self._name, self._changed = name, changed
        self._playback: Playback | None = None
        self._floor = self._played = 0
        self._chime = silence(0)

    @property
    def stream(self) -> str:
        if self._playback and self._playback.floor != self._floor:
            self._floor, self._played = self._playback.floor, 0
        return f"{self._name}-{self._floor}"

    def sound_after(self, stream: str, received: int) -> tuple[int, Samples]:
        """With its position."""
        start = max(self._played, received) if stream == self.stream else self._played
        return start, self._playback.peek(start - self._played, _SENT_AHEAD) if self._playback else silence(0)

    def take_chime(self) -> Samples:
        chime, self._chime = self._chime, silence(0)
        return chime

    def note_played(self, stream: str, position: int) -> None:
        if (playback := self._playback) and stream == self.stream and position > self._played:
            self._keep_chime(playback)
            count = min(position - self._played, playback.buffered)
            self._played += count
            playback.pull(count)
            self._changed()

    def _keep_chime(self, playback: Playback) -> None:
        """It is played over the speech at once, rather than in its turn."""
        self._chime = chime if len(chime := playback.take_chime()) else self._chime

    async def run(self, playback: Playback, changed: Changed) -> None:
        self._playback = playback
        while True:
            self._keep_chime(playback)
            playback.pull(0)  # the end of an utterance may be marked after its last sample was played
            self._changed()
            await playback.stirred()
