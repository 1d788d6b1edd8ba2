"""Pictures on the page: large marks that are not print, with paper all round them."""

import cv2
import numpy as np

from livereader.vision.detection.split_and_merge import covered
from livereader.vision.geometry.arrays import Floats, Grey, Mask
from livereader.vision.geometry.curves import Curve, usual_height
from livereader.vision.image.ink import sauvola
from livereader.vision.image.scaling import resized

Rectangle = tuple[float, float, float, float]  # left, top, right, bottom in the view

_LINE = 6  # pixels: the height of a line in the reduced copy


def _paper(small: Grey, text: Mask) -> Floats:
    """The paper's brightness everywhere: a plane through its brightness between the letters."""
    rows, columns = (places[::5] for places in np.nonzero(text))
    brightest = cv2.dilate(small, np.ones((_LINE, _LINE), np.uint8))[rows, columns]
    across, down = columns - columns.mean(), rows - rows.mean()
    tilts = [(offsets @ brightest) / (offsets @ offsets + 100 * len(offsets)) for offsets in (across, down)]
    ys, xs = np.ogrid[: small.shape[0], : small.shape[1]]
    return np.maximum(1, brightest.mean() + tilts[0] * (xs - columns.mean()) + tilts[1] * (ys - rows.mean()))


_DARK = 0.6  # of the paper's brightness
_SHORTEST_SIDE = 3.5  # line heights
_LEAST_FILL = 0.2  # of the bounding box
_MOST_TEXT = 0.12  # of the bounding box
_PAPER_TOLERANCE = 0.3  # of the paper's brightness
_PAPER_AROUND = 0.8  # of the pixels round the box
_PANEL_GAP = 2.5  # line heights


def figures_in(pixels: Grey, curves: list[Curve]) -> list[Rectangle]:
    if not curves:
        return []
    scale = min(1.0, _LINE / usual_height(curves))
    small = resized(pixels, scale)
    text = covered(curves, small.shape, scale)
    if not text.any():
        return []
    paper = _paper(small, text)
    marks: Mask = sauvola(small, 4 * _LINE + 1, 0.12) | (small < _DARK * paper)
    marks[cv2.dilate(text, np.ones((3, 3))) > 0] = 0
    marks = cv2.morphologyEx(marks, cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
    found: list[Rectangle] = []
    for x, y, width, height, area in cv2.connectedComponentsWithStats(marks)[2][1:].tolist():
        inside = np.s_[y : y + height, x : x + width]
        framed = min(x, y) >= 2 and x + width + 2 <= small.shape[1] and y + height + 2 <= small.shape[0]
        if (
            not framed
            or min(width, height) < _SHORTEST_SIDE * _LINE
            or area < _LEAST_FILL * width * height
            or text[inside].mean() > _MOST_TEXT
        ):
            continue
        around = np.s_[y - 2 : y + height + 2, x - 2 : x + width + 2]
        rim = np.pad(np.zeros((height, width), bool), 2, constant_values=True)
        if np.mean(np.abs(small[around][rim] / paper[around][rim] - 1) < _PAPER_TOLERANCE) > _PAPER_AROUND:
            found.append((x / scale, y / scale, (x + width) / scale, (y + height) / scale))
    return _gathered(found, _PANEL_GAP * _LINE / scale)


def _gathered(parts: list[Rectangle], reach: float) -> list[Rectangle]:
    """The panels of one figure are one picture."""
    whole: list[Rectangle] = []
    while parts:
        left, top, right, bottom = parts.pop()
        near = [r for r in whole if max(r[0] - right, left - r[2], r[1] - bottom, top - r[3]) < reach]
        if near:
            whole.remove(other := near[0])
            parts.append((min(left, other[0]), min(top, other[1]), max(right, other[2]), max(bottom, other[3])))
        else:
            whole.append((left, top, right, bottom))
    return sorted(whole, key=lambda rectangle: rectangle[1])


def holds(figure: Rectangle, curve: Curve) -> bool:
    return figure[0] < (curve.left + curve.right) / 2 < figure[2] and figure[1] < curve.y < figure[3]
