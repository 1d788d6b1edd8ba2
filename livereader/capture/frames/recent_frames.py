"""The last few frames: the sharpest is read, and doubted numbers are checked in its neighbour."""

from collections import deque
from dataclasses import dataclass
from functools import cached_property

from livereader.capture.frames.image_quality import sharpness
from livereader.capture.frames.page_matching import Fingerprint
from livereader.vision.geometry.arrays import Grey
from livereader.vision.image.colour import plain_grey
from livereader.vision.image.frame import Frame
from livereader.vision.image.picture import Picture

_MOMENT = 0.7  # seconds from which the sharpest frame is chosen
_SHARPER = 1.2  # times
_KEPT = 4  # frames, each with its still


@dataclass(frozen=True)
class Choice:
    frame: Frame
    sharpness: float
    neighbour: Picture | None

    @property
    def still(self) -> Picture:
        assert self.frame.still
        return self.frame.still

    @cached_property
    def fingerprint(self) -> Fingerprint:
        return Fingerprint.of(plain_grey(self.frame.preview))


class RecentFrames:
    def __init__(self) -> None:
        self._frames: deque[tuple[float, Frame]] = deque(maxlen=_KEPT)  # each with its sharpness
        self._sharpness = 0.0

    def __len__(self) -> int:
        return len(self._frames)

    def add(self, frame: Frame, grey: Grey) -> None:
        self._sharpness = sharpness(grey)
        while self._frames and frame.time - self._frames[0][1].time > _MOMENT and (len(self) > 1 or not frame.still):
            self._frames.popleft()
        if frame.still:
            self._frames.append((self._sharpness, frame))

    def is_sharper_than(self, earlier: float) -> bool:
        """Of the newest frame. A lens may find its focus though nothing moves."""
        return self._sharpness > _SHARPER * earlier

    def sharpest(self, since: float) -> Choice:
        """Of those after that time; or else the newest."""
        ranked = sorted(self._frames, key=lambda pair: (pair[0], pair[1].time), reverse=True)
        score, frame = next((pair for pair in ranked if pair[1].time > since), self._frames[-1])
        return Choice(frame, score, next((other.still for _, other in ranked if other is not frame), None))
