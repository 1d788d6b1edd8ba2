"""A very tall picture, such as a screenshot or a till roll, is read in sections, so that its print keeps its size."""

from itertools import pairwise

import cv2
import numpy as np

from livereader.document import Box
from livereader.vision.image.picture import Picture, is_tall, longest_side, within_limits

_SECTION, _LEEWAY = 2.0, 0.5  # widths: a section's usual height, and by how much it may differ
_LEAST_HEIGHT = 1200  # pixels
_GAP = 0.03  # widths of paper, within which a cut is best in the middle


def sections_of(picture: Picture) -> list[tuple[Picture, Box]]:
    """Each with its place, cut where the rows hold least print. Any other picture has none."""
    if not is_tall(*picture.size):
        return []
    pixels = within_limits(picture.colour(longest_side(*picture.size)))
    height, width = pixels.shape[:2]
    usual = max(_LEAST_HEIGHT, round(_SECTION * width))
    busy = cv2.reduce(cv2.absdiff(pixels[:, 1:, 1], pixels[:, :-1, 1]), 1, cv2.REDUCE_AVG, dtype=cv2.CV_32F)
    busy = (busy + cv2.GaussianBlur(busy, (1, 0), 1, sigmaY=_GAP * width))[:, 0]
    cuts, leeway = [0], round(usual * _LEEWAY / _SECTION)
    while height - cuts[-1] > usual + 2 * leeway:
        start = cuts[-1] + usual - leeway
        cuts.append(start + int(np.argmin(busy[start : start + 2 * leeway])))
    return [
        (Picture(pixels[top:bottom]), Box(0, top / height, 1, bottom / height))
        for top, bottom in pairwise([*cuts, height])
    ]
