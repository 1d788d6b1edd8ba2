"""From colour to the grey in which print stands out most."""

import cv2
import numpy as np

from livereader.vision.geometry.arrays import Colour, Grey, quantiles

_FAINTEST = 48  # levels of 255: a weaker contrast is stretched no further, since it would be mostly noise


def strongest_grey(pixels: Colour | Grey) -> Grey:
    """Project onto the colour in which neighbouring pixels differ most, and stretch it.

    Red on green and yellow on white vanish in ordinary grey. Differences, unlike the colours themselves, are not
    misled by a shadow across the strip.
    """
    if pixels.ndim == 2:
        return pixels
    values = pixels.astype(np.float32)
    sample = np.ascontiguousarray(values[::2, ::2])
    steps = (sample[:, 1:] - sample[:, :-1]).reshape(-1, 3)
    axis = cv2.eigen(steps.T @ steps)[2][0]
    grey = (values.reshape(-1, 3) @ (axis if axis.sum() >= 0 else -axis)).reshape(pixels.shape[:2])
    low, high = quantiles(grey[::2, ::2], (0.01, 0.99))
    grey -= (low + high) / 2
    grey *= 190 / max(high - low, _FAINTEST)
    grey += 128
    return grey.clip(0, 255, out=grey).astype(np.uint8)


def plain_grey(pixels: Colour | Grey) -> Grey:
    return pixels if pixels.ndim == 2 else cv2.cvtColor(pixels, cv2.COLOR_BGR2GRAY)


_TILE = 48  # pixels: a little more than two lines, as the detector sees them
_MOST_GAIN = 4.0


def equalised(colour: Colour) -> Colour:
    """With its contrast raised where there is little, as for black figures on a dark band."""
    light, *hues = cv2.split(cv2.cvtColor(colour, cv2.COLOR_BGR2YCrCb))
    tiles = max(1, light.shape[1] // _TILE), max(1, len(light) // _TILE)
    return cv2.cvtColor(cv2.merge([cv2.createCLAHE(_MOST_GAIN, tiles).apply(light), *hues]), cv2.COLOR_YCrCb2BGR)
