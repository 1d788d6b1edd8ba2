"""A whole page's ink at full size. A compiled loop needs two rows of memory where array arithmetic needs 150 MB."""

import numpy as np

from livereader.runtime import kernel
from livereader.vision.geometry.arrays import Grey, Mask
from livereader.vision.image.ink import fitted_k

_WINDOW = 61  # pixels


@kernel
def sauvola_by_rows(grey: Grey, window: int, k: float) -> Mask:
    height, width = grey.shape
    reach = window // 2
    ink = np.empty((height, width), np.uint8)
    column_sums, column_squares = np.zeros(width, np.int64), np.zeros(width, np.int64)
    sums, squares = np.zeros(width + 1, np.int64), np.zeros(width + 1, np.int64)
    for y in range(-reach, height):
        for row, sign in ((y + reach, 1), (y - reach - 1, -1)):
            if 0 <= row < height:
                for x in range(width):
                    value = np.int64(grey[row, x])
                    column_sums[x] += sign * value
                    column_squares[x] += sign * value * value
        if y < 0:
            continue
        for x in range(width):
            sums[x + 1] = sums[x] + column_sums[x]
            squares[x + 1] = squares[x] + column_squares[x]
        rows = min(height, y + reach + 1) - max(0, y - reach)
        for x in range(width):
            left, right = max(0, x - reach), min(width, x + reach + 1)
            count = rows * (right - left)
            total = sums[right] - sums[left]
            if np.int64(grey[y, x]) * count >= total:  # paper: most pixels, and no square root needed
                ink[y, x] = 0
                continue
            mean = total / count
            spread = np.sqrt(max(0.0, (squares[right] - squares[left]) / count - mean * mean))
            ink[y, x] = grey[y, x] < mean * (1 + k * (spread / 128 - 1))
    return ink


def ink_mask(grey: Grey) -> Mask:
    return sauvola_by_rows(np.ascontiguousarray(grey), _WINDOW, fitted_k(grey))
