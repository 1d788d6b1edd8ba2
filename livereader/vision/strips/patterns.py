"""One mark over and over, as a spiral binding or a row of holes is. The recogniser may read it as a row of noughts."""

import cv2
import numpy as np

from livereader.vision.detection.regions import Region
from livereader.vision.geometry.arrays import runs
from livereader.vision.image.view import STRIP_HEIGHT

_BEYOND = 12  # heights either side, into which the pattern is followed
_STEPS = (STRIP_HEIGHT // 4, 3 * STRIP_HEIGHT)  # pixels from one mark to the next
_ALIKE = 0.75  # correlation of two neighbouring marks. Two different letters seldom reach 0.6
_FEWEST_MARKS = 12  # more than a printed number has noughts


def is_pattern(region: Region) -> bool:
    """By the ink alone, so it does not matter what the region was read as."""
    beyond = _BEYOND / region.length
    strip = cv2.GaussianBlur(region.part(-beyond, 1 + beyond).strip(), (0, 0), 2).astype(np.float32)
    strip -= strip.mean(axis=1, keepdims=True)
    start, end = (round(strip.shape[1] * share / (1 + 2 * beyond)) for share in (beyond, 1 + beyond))
    own = strip[:, start:end]
    scores = cv2.matchTemplate(strip[:, start + _STEPS[0] : end + _STEPS[1]], own, cv2.TM_CCOEFF_NORMED)[0]
    peaks = runs(scores > max(0.5, 0.8 * scores.max()))
    if not len(peaks):
        return False
    step = _STEPS[0] + peaks[0, 0] + int(scores[slice(*peaks[0])].argmax())
    places = range(0, strip.shape[1] - 2 * step - 3, step)
    likeness = [
        cv2.matchTemplate(strip[:, x + step - 3 : x + 2 * step + 3], strip[:, x : x + step], cv2.TM_CCOEFF_NORMED).max()
        * (np.ptp(strip[:, x : x + step], axis=1).max() > np.ptp(own) / 3)
        for x in places
    ]
    stretches = (runs(np.array(likeness) > _ALIKE) + np.array([0, 1])) * step
    return any(b - a >= _FEWEST_MARKS * step and a <= start + step and b >= end - step for a, b in stretches.tolist())
