"""Motion detection: what differs from one frame to the next, whatever the light does."""

import cv2
import numpy as np

from livereader.vision.geometry.arrays import Floats, Grey, Mask
from livereader.vision.image.scaling import fitted

_SIDE = 160  # pixels: small enough that a hand's tremor is less than one
_NOISE = 0.1  # of the picture's own brightness
_SLIP = 0.003  # of the width, from one frame to the next: more than the tremor of a hand that tries to be still
_FIDGET, _FIDGET_WAIT = 0.03, 1.0  # a share of the picture, and seconds
_MEMORY = 0.9  # the share of the trace that outlasts a frame
_LEAST_BRIGHTNESS = 40.0  # of 255: in the dark, scaling up would turn noise into motion


def thumbnail(grey: Grey) -> Floats:
    small = cv2.GaussianBlur(fitted(grey, _SIDE).astype(np.float32), (0, 0), 1.0)
    return small / max(float(small.mean()), _LEAST_BRIGHTNESS)


def changed(before: Floats, after: Floats) -> Mask:
    """Otsu's threshold on the difference leaves what moved. A floor keeps it from leaving mere noise."""
    if before.shape != after.shape:
        return np.ones(after.shape, np.uint8)
    difference = cv2.convertScaleAbs(after - before, alpha=100)
    threshold = cv2.threshold(difference, 0, 1, cv2.THRESH_OTSU)[0]
    return (difference > np.clip(threshold, 100 * _NOISE, 200 * _NOISE)).view(np.uint8)


_LEAST_SLOPE = 0.01  # of the picture's own brightness, from one pixel to the next
_EDGE_SLOPE = 0.2  # of the slope of the steepest edges


def slip(before: Floats, after: Floats) -> float:
    """How far the picture's edges have moved, as a share of its width. It is exact only for less than a pixel."""
    if before.shape != after.shape:
        return 1.0
    slopes = np.hypot(*np.gradient(before + after)) / 2
    edges = slopes > max(_LEAST_SLOPE, _EDGE_SLOPE * float(np.quantile(slopes[::2, ::2], 0.98)))
    return float(np.abs(after - before)[edges].sum() / slopes[edges].sum()) / _SIDE if edges.any() else 0.0


_REST = 0.3  # seconds of stillness that end a movement


class Motion:
    def __init__(self, tolerance: float) -> None:
        """`tolerance` is the share of the picture that may change while it counts as still."""
        self.trace: Floats = np.zeros((1, 1), np.float32)  # where things have moved of late, from 0 to 1
        self.thumbnail: Floats = self.trace
        self.still_for = self.moving_for = 0.0  # seconds
        self._tolerance = tolerance
        self._stirred_at = self._moved_at = self._rested_at = 0.0

    def add(self, grey: Grey, now: float) -> None:
        before, self.thumbnail = self.thumbnail, thumbnail(grey)
        moved = changed(before, self.thumbnail)
        if before.shape != moved.shape:
            self.trace, self._rested_at = np.zeros(moved.shape, np.float32), now
        elif moved.any():
            self.trace = np.maximum(self.trace * _MEMORY, moved)
        if moved.mean() > _FIDGET or slip(before, self.thumbnail) > _SLIP:
            self._moved_at = self._stirred_at = now
        elif moved.mean() > self._tolerance:
            self._stirred_at = now
        # Fingers that hold a book open are never quite still, and are waited for only a little.
        self.still_for = max(now - self._stirred_at, now - self._moved_at - _FIDGET_WAIT)
        self._rested_at = now if self.still_for > _REST else self._rested_at
        self.moving_for = now - self._rested_at

    def differs_from(self, earlier: Floats) -> bool:
        """A page that fills the picture has too few strong edges for the threshold, so its slip counts too."""
        return bool(changed(earlier, self.thumbnail).mean() > self._tolerance) or slip(earlier, self.thumbnail) > _SLIP
