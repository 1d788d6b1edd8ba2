"""Array types, and the small helpers that every vision module needs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Grey = NDArray[Any]  # rows by columns, uint8
Mask = NDArray[Any]  # rows by columns, uint8, 1 where true
Colour = NDArray[Any]  # rows by columns by blue, green and red, uint8
Floats = NDArray[Any]


def runs(flags: NDArray[Any]) -> NDArray[Any]:
    """The start and the end (exclusive) of each run of true values, one run a row."""
    padded = np.concatenate(([False], flags, [False]))
    return np.flatnonzero(padded[1:] != padded[:-1]).reshape(-1, 2)


def quantiles(values: NDArray[Any], shares: Sequence[float]) -> list[float]:
    """As `np.quantile`, whose own checks cost more than a strip's arithmetic."""
    places = [share * (values.size - 1) for share in shares]
    ordered = np.sort(values, axis=None)
    pairs = (ordered[int(place) : int(place) + 2].tolist() for place in places)
    return [pair[0] + (pair[-1] - pair[0]) * (place % 1) for pair, place in zip(pairs, places, strict=True)]


def median_level(pixels: Grey | Colour) -> int:
    """By counting, which is several times faster than sorting."""
    return int(np.searchsorted(np.bincount(pixels.ravel()).cumsum(), pixels.size / 2))


def weighted_quantile(values: Floats, weights: Floats, share: float = 0.5) -> float:
    order = np.argsort(values)
    total = np.cumsum(weights[order])
    return float(values[order][np.searchsorted(total, share * total[-1])])
