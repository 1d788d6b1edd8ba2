"""Straight edges that run along a sheet's rows: its rules, its bands of colour and its own edges."""

import cv2
import numpy as np

from livereader.vision.geometry.arrays import Floats
from livereader.vision.geometry.curves import Curve, usual_height
from livereader.vision.image.colour import plain_grey
from livereader.vision.image.view import View

_SIDE = 1100  # pixels
_SHORTEST = 16  # pixels: a shorter edge is a letter's
_STEEPEST = 0.75


def rules_round(curves: list[Curve], view: View) -> Floats:
    """Those among these lines, a row for each: its two ends' x and y."""
    margin, ys = 2 * usual_height(curves), np.concatenate([curve.ys for curve in curves])
    left, right = min(curve.left for curve in curves), max(curve.right for curve in curves)
    top, bottom = float(ys.min()) - margin, float(ys.max()) + margin
    scale = min(1.0, _SIDE / max(right - left, bottom - top))
    matrix = view.cropped(left, top, right, bottom).matrix / (scale, scale, 1)
    size = max(8, round((right - left) * scale)), max(8, round((bottom - top) * scale))
    grey = plain_grey(View(view.picture, matrix, size).pixels())
    found = cv2.createLineSegmentDetector().detect(cv2.createCLAHE(3.0).apply(grey))[0]
    segments = np.empty((0, 4)) if found is None else found.reshape(-1, 4)
    across, down = np.abs(segments[:, 2:] - segments[:, :2]).T
    segments = segments[(across > _SHORTEST) & (down < _STEEPEST * across)] / scale + (left, top, left, top)
    is_within = view.holds(segments[:, ::2], segments[:, 1::2] - 3 / scale) & view.holds(
        segments[:, ::2], segments[:, 1::2] + 3 / scale
    )
    return segments[is_within.all(axis=1)]
