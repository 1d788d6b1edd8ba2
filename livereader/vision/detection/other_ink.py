"""The ink of a page that its own words do not account for, and words that have no ink."""

import cv2
import numpy as np

from livereader.document import Box
from livereader.vision.detection.regions import Region
from livereader.vision.geometry.arrays import Grey, median_level
from livereader.vision.geometry.curves import Curve


def _window(box: Box, pixels: Grey) -> tuple[slice, slice]:
    height, width = pixels.shape
    return np.s_[
        int(box.top * height) : int(box.bottom * height) + 2, int(box.left * width) : int(box.right * width) + 1
    ]


_PADDING = 0.2  # line heights


def padded(curve: Curve) -> Curve:
    xs = curve.xs.astype(float)
    xs[0], xs[-1] = curve.left - _PADDING * curve.height, curve.right + _PADDING * curve.height
    return Curve(xs, curve.ys, curve.heights)


_FAINTEST = 12  # grey levels
_LAST_LATIN = "\u024f"


def is_shown(region: Region, pixels: Grey) -> bool:
    """White on white is not. In another script, it may only be the font that this machine lacks."""
    window = pixels[_window(region.box, pixels)]
    return max(region.text) > _LAST_LATIN or bool(window.size and np.ptp(window) > _FAINTEST)


def blanked(pixels: Grey, regions: list[Region]) -> Grey:
    """With paper in place of these regions."""
    rest = pixels.copy()
    for region in regions:
        curve, window = padded(region.curve), pixels[_window(region.box, pixels)]
        ys = np.concatenate([curve.ys - 0.55 * curve.heights, (curve.ys + 0.55 * curve.heights)[::-1]])
        outline = np.column_stack(region.view.in_picture(np.concatenate([curve.xs, curve.xs[::-1]]), ys))
        paper = median_level(window[::3, ::5]) if window.size else 255
        cv2.fillPoly(rest, [outline.round().astype(np.int32)], (paper,))
    return rest


def blanked_boxes(pixels: Grey, boxes: tuple[Box, ...]) -> Grey:
    rest = pixels.copy() if boxes else pixels
    for box in boxes:
        rest[_window(box, pixels)] = 255
    return rest


def only(pixels: Grey, box: Box) -> Grey:
    """White but for this box."""
    rest = np.full_like(pixels, 255)
    rest[_window(box, pixels)] = pixels[_window(box, pixels)]
    return rest


_EDGE = 60  # grey levels across a letter's outline
_LINE_HEIGHTS = (0.003, 0.03)  # of the page's long side
_SHORTEST_LINE = 4  # heights
_STROKES = 1.8  # changes between ink and paper along a line's middle, for each height of length
_ENOUGH_PRINT = 20  # heights of length, about 40 letters: a logo has less


def shows_print(rest: Grey) -> bool:
    """Whether there are rows of letter-like marks, as where text was turned into shapes or pasted in as a picture."""
    side = max(rest.shape)
    inked = np.flatnonzero(rest.max(axis=1) - rest.min(axis=1) > _EDGE)
    if not len(inked):
        return False
    rest = rest[np.union1d(inked, np.minimum(inked + 1, len(rest) - 1))]  # one bare row still parts the inked ones
    edges = (cv2.morphologyEx(rest, cv2.MORPH_GRADIENT, np.ones((1, 3), np.uint8)) > _EDGE).astype(np.uint8)
    rules = cv2.morphologyEx(edges, cv2.MORPH_OPEN, np.ones((round(_LINE_HEIGHTS[1] * side), 1), np.uint8))
    rows = cv2.morphologyEx(edges - rules, cv2.MORPH_CLOSE, np.ones((1, side // 120), np.uint8))
    length = 0.0
    for x, y, width, height in map(cv2.boundingRect, cv2.findContours(rows, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]):
        if _LINE_HEIGHTS[0] < height / side < _LINE_HEIGHTS[1] and width > _SHORTEST_LINE * height:
            middle = rest[y + height // 2, x : x + width]
            strokes = np.count_nonzero(np.diff(middle > (int(middle.min()) + int(middle.max())) / 2))
            length += width / height * (strokes > _STROKES * width / height)
    return length > _ENOUGH_PRINT
