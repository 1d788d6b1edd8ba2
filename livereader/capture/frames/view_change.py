"""How much of a view is new, once a hand's tremor and a change of exposure have been taken out."""

from dataclasses import dataclass

import cv2
import numpy as np

from livereader.capture.frames.optical_flow import Flow
from livereader.vision.geometry.arrays import Floats, Grey
from livereader.vision.image.scaling import fitted

_SIDE = 320  # pixels
_CORNERS = 40
_DIFFERENT = 0.1  # of the picture's own brightness
_LEAST_BRIGHTNESS = 40.0  # of 255: in the dark, scaling up would turn noise into change
_SLACK = 0.3  # of an edge's own step, since no two frames line up exactly
_NEAR = np.ones((3, 3), np.uint8)


def _levelled(grey: Grey) -> Floats:
    return cv2.GaussianBlur(grey.astype(np.float32), (0, 0), 0.7) / max(float(grey.mean()), _LEAST_BRIGHTNESS)


@dataclass(frozen=True)
class ViewChange:
    altered: float  # the share of the picture that shows something else
    entered: float  # the share that lay beyond its edge before, or that coming closer has added


def small_view(grey: Grey) -> Grey:
    return fitted(grey, _SIDE)


def view_change(before: Grey, after: Grey) -> ViewChange:
    """Of two small views."""
    if before.shape != after.shape:
        return ViewChange(1, 1)
    old, new = _levelled(before), _levelled(after)
    in_place = float(np.mean(np.abs(new - old) > _DIFFERENT))
    matrix = Flow.between(before, after, _CORNERS).transform() if in_place else None
    if matrix is None:
        return ViewChange(in_place, 0)
    size = after.shape[::-1]
    is_known = cv2.warpAffine(np.ones_like(before), matrix, size, flags=cv2.INTER_NEAREST) > 0
    is_inner = cv2.erode(is_known.view(np.uint8), _NEAR, iterations=2, borderValue=(0,)) > 0
    old = cv2.warpAffine(old, matrix, size, borderMode=cv2.BORDER_REPLICATE)
    is_other = np.abs(new - old) > _DIFFERENT + _SLACK * cv2.morphologyEx(old, cv2.MORPH_GRADIENT, _NEAR)
    magnified = max(0.0, 1 - 1 / max(1e-3, float(np.hypot(*matrix[:, 0]))))
    return ViewChange(float(np.mean(is_other & is_inner)), 1 - float(is_known.mean()) + magnified)
