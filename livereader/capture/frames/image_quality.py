"""Image quality: darkness, a covered lens, blur, glare or a hand that keeps a page from being read."""

import cv2
import numpy as np

from livereader.vision.geometry.arrays import Colour, Grey, Mask
from livereader.vision.image.colour import plain_grey
from livereader.vision.image.scaling import resized

_DARK = 38  # the brightness, of 255, of the brightest hundredth of the picture
_BLACK, _BLACK_RANGE = 20, 5  # grey levels: the brightest hundredth under a cover, and its lead over the darkest
_FINGER_RANGE = 40  # grey levels from the darkest hundredth to the brightest, in light that comes through a finger
_FINGER_RED_RATIO, _FINGER_RED_LEAD = 2, 10  # red against the stronger other colour: times, and levels on top


def lighting_fault(preview: Colour, grey: Grey) -> str:
    """A covered lens shows no shapes at all, and is black, or red where light comes through a finger."""
    low, high = np.quantile(cv2.blur(grey, (5, 5))[::4, ::4], (0.01, 0.99))
    blue, green, red = preview[::8, ::8].mean(axis=(0, 1))
    is_black = high - low < _BLACK_RANGE and high < _BLACK
    is_red = high - low < _FINGER_RANGE and red > _FINGER_RED_RATIO * max(blue, green) + _FINGER_RED_LEAD
    if is_black or is_red:
        return "covered"
    return "dark" if high < _DARK else ""


def sharpness(grey: Grey) -> float:
    """For choosing among pictures of one scene."""
    return float(cv2.meanStdDev(cv2.Laplacian(grey, cv2.CV_16S))[1][0, 0])


_LEAST_CONTRAST = 15  # grey levels: a flatter picture has no edges to judge


def is_blurred(grey: Grey, widest: float) -> bool:
    """Whether even the steepest edges, across or down, take more than `widest` pixels to go from light to dark."""
    grey = cv2.blur(grey, (2, 2))
    contrast = np.quantile(cv2.morphologyEx(grey, cv2.MORPH_GRADIENT, np.ones((21, 21), np.uint8))[::4, ::4], 0.97)
    steps = cv2.absdiff(grey[2:], grey[:-2]), cv2.absdiff(grey[:, 2:], grey[:, :-2])
    return bool(
        contrast > _LEAST_CONTRAST and contrast > widest * min(np.quantile(step[::2, ::2], 0.998) for step in steps) / 2
    )


def masked_part(colour: Colour, mask: Mask, margin: int) -> Grey:
    """The mask has the preview's size, and so has the margin."""
    x, y, width, height = cv2.boundingRect(mask)
    left, top, right, bottom = np.array([x - margin, y - margin, x + width + margin, y + height + margin]).clip(0)
    zoom = colour.shape[1] / mask.shape[1]
    return plain_grey(colour[int(top * zoom) : int(bottom * zoom), int(left * zoom) : int(right * zoom)])


_JUDGED_PITCH = 24  # pixels from line to line, to which larger print is shrunk before its blur is judged
_WIDEST_PRINT_EDGE = 5  # pixels at that size
_JUDGED_ZOOM = 2.5  # times the preview's size, where the pitch is not known


def is_soft(colour: Colour, mask: Mask, pitch: float | None = None) -> bool:
    """Whether the print under the mask is too blurred for its size."""
    scale = _JUDGED_PITCH / pitch if pitch else _JUDGED_ZOOM * mask.shape[1] / colour.shape[1]
    return is_blurred(resized(masked_part(colour, mask, 0), min(1.0, scale)), _WIDEST_PRINT_EDGE)


def _text_area(printed: Mask) -> Mask:
    area = np.zeros_like(printed)
    cv2.fillConvexPoly(area, cv2.convexHull(cv2.findNonZero(printed)), (1,))
    return cv2.erode(area, np.ones((9, 9), np.uint8))


_BARE = 0.35  # of the text's own density of print
_LEAST_BLOB = 150  # pixels of the preview
_LEAST_HIDDEN = 0.012  # of the text's area
_LEAST_CONTACT = 40  # pixels of print in or beside the blob


def _hides_print(blob: Mask, printed: Mask, area: Mask) -> bool:
    """It lies within the text, holds no print itself, and lines run up against it."""
    inside: Mask = blob & area
    against = printed[cv2.dilate(inside, np.ones((11, 11), np.uint8)) > 0]
    is_bare = np.count_nonzero(inside & printed) < _BARE * inside.sum() * printed.sum() / area.sum()
    return bool(
        inside.sum() > max(_LEAST_BLOB, _LEAST_HIDDEN * area.sum()) and is_bare and against.sum() > _LEAST_CONTACT
    )


def _blobs(mask: Mask) -> list[Mask]:
    count, labels, stats, _ = cv2.connectedComponentsWithStats(
        cv2.morphologyEx(mask, cv2.MORPH_OPEN, np.ones((9, 9), np.uint8))
    )
    return [
        (labels == label).view(np.uint8) for label in range(1, count) if stats[label, cv2.CC_STAT_AREA] > _LEAST_BLOB
    ]


_WHITE_PAPER, _GLARE = 238, 250  # brightness, of 255


def has_glare(grey: Grey, printed: Mask) -> bool:
    """On paper that is itself as white as the camera goes, glare cannot be told from a blank space."""
    paper, area = np.median(cv2.dilate(grey, np.ones((5, 5), np.uint8))[printed > 0]), _text_area(printed)
    return paper < _WHITE_PAPER and any(
        _hides_print(blob, printed, area) for blob in _blobs((grey >= _GLARE).view(np.uint8))
    )


_SKIN_REDNESS = 0.11  # the logarithm of red over green, above the page's own
_SKIN_BLUE = (0.55, 1.1)  # over green: at least, against the page's own, or it is orange ink; and at most


def has_hand(preview: Colour, printed: Mask) -> bool:
    """Skin of any shade is redder than the paper in the same light. Unlike a picture, it reaches in from outside."""
    blue, green, red = cv2.split(cv2.blur(preview, (5, 5)).astype(np.float32) + 10)
    redness, blueness = (ratio / np.median(ratio[printed > 0]) for ratio in (red / green, blue / green))
    skin = ((np.log(redness) > _SKIN_REDNESS) & (blueness > _SKIN_BLUE[0]) & (blue < _SKIN_BLUE[1] * green)).view(
        np.uint8
    )
    area = _text_area(printed)
    outside = 1 - cv2.dilate(area, np.ones((41, 41), np.uint8))
    outside[[0, -1]] = outside[:, [0, -1]] = 1
    return any((blob & outside).any() and _hides_print(blob, printed, area) for blob in _blobs(skin))
