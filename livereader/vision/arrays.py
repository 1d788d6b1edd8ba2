"""Array types, and the small helpers that every vision module needs."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Grey = NDArray[Any]  # rows by columns, uint8
Mask = NDArray[Any]  # rows by columns, uint8, 1 where true
Colour = NDArray[Any]  # rows by columns by blue, green and red, uint8
Floats = NDArray[Any]


def resized(grey: Grey, factor: float) -> Grey:
    """Scale without aliasing. Halving first is several times faster than one general area filter."""
    size = (max(1, round(grey.shape[1] * factor)), max(1, round(grey.shape[0] * factor)))
    while grey.shape[1] >= 2 * size[0] and grey.shape[0] >= 2 * size[1]:
        even = grey[: grey.shape[0] // 2 * 2, : grey.shape[1] // 2 * 2]
        grey = cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    if factor > 1:
        return cv2.resize(grey, size, interpolation=cv2.INTER_CUBIC)
    return cv2.resize(grey, size, interpolation=cv2.INTER_AREA if grey.shape[1] > 1.4 * size[0] else cv2.INTER_LINEAR)


def fitted(grey: Grey, long_side: int) -> Grey:
    """Reduce, never enlarge, to fit a square."""
    return resized(grey, long_side / max(grey.shape)) if max(grey.shape) > long_side else grey


def runs(flags: NDArray[Any]) -> NDArray[Any]:
    """The start and the end (exclusive) of each run of true values, one run a row."""
    padded = np.concatenate(([False], flags, [False]))
    return np.flatnonzero(padded[1:] != padded[:-1]).reshape(-1, 2)


def weighted_quantile(values: Floats, weights: Floats, share: float = 0.5) -> float:
    order = np.argsort(values)
    total = np.cumsum(weights[order])
    return float(values[order][np.searchsorted(total, share * total[-1])])
