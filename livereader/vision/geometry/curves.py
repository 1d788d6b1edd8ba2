"""A line of print as a smooth curve."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from livereader.vision.geometry.arrays import Floats, weighted_quantile


@dataclass(frozen=True, eq=False)
class Curve:
    """The middle of a line, left to right, in the levelled view. `heights` span the letters and a margin."""

    xs: Floats
    ys: Floats
    heights: Floats

    @cached_property
    def left(self) -> float:
        return float(self.xs[0])

    @cached_property
    def right(self) -> float:
        return float(self.xs[-1])

    @cached_property
    def width(self) -> float:
        return self.right - self.left

    @cached_property
    def height(self) -> float:
        return float(self.heights.sum()) / len(self.heights)  # several times faster than `mean`

    @cached_property
    def y(self) -> float:
        return float(self.ys.sum()) / len(self.ys)

    @cached_property
    def _end_slopes(self) -> Floats:
        return (np.diff(self.ys) / np.diff(self.xs))[[0, -1]]

    def y_at(self, x: float) -> float:
        return float(np.interp(x, self.xs, self.ys))

    def between(self, left: float, right: float) -> "Curve":
        """A part of the curve; beyond its ends it goes straight on."""
        xs = np.linspace(left, right, max(2, int((right - left) / self.height) + 1))
        first, last = self._end_slopes
        beyond = first * np.minimum(0, xs - self.left) + last * np.maximum(0, xs - self.right)
        return Curve(xs, np.interp(xs, self.xs, self.ys) + beyond, np.interp(xs, self.xs, self.heights))


def usual_height(curves: list[Curve]) -> float:
    return weighted_quantile(np.array([c.height for c in curves]), np.array([c.width / c.height for c in curves]))


_LEAST_ADVANCE = 0.5  # pixels to the right of all points before


def joined(pieces: list[Curve]) -> Curve:
    """One curve through pieces that follow each other from left to right."""
    xs, ys, heights = (np.concatenate([getattr(p, name) for p in pieces]) for name in ("xs", "ys", "heights"))
    onward = np.concatenate(([True], xs[1:] > np.maximum.accumulate(xs)[:-1] + _LEAST_ADVANCE))
    return Curve(xs[onward], ys[onward], heights[onward])
