"""Page matching: whether two previews show the same page, though it was nudged, lit otherwise or partly covered.

Keypoints bring the two into line. Then they are compared tile by tile, on what changes along a line of print: two
pages of one book share their margins and their lines, but not the places of their words.
"""

from dataclasses import dataclass

import cv2
import numpy as np

from livereader.vision.geometry.arrays import Floats, Grey

_TILE, _SLACK = 40, 5  # pixels; the slack allows for a page that has settled or been pressed flat
_ALIKE = 0.62  # correlation of a tile


@dataclass(frozen=True)
class Fingerprint:
    grey: Grey
    points: Floats
    descriptors: Floats | None

    @staticmethod
    def of(grey: Grey) -> "Fingerprint":
        even = cv2.divide(grey, cv2.add(cv2.blur(grey, (25, 25)), 8), scale=128)
        smooth = cv2.GaussianBlur(even, (0, 0), 1.3)  # small letters change with every step closer; words do not
        keypoints, descriptors = cv2.ORB.create(1200, 1.12, 6, fastThreshold=5).detectAndCompute(smooth, None)
        return Fingerprint(even, np.array([point.pt for point in keypoints], np.float32), descriptors)


_LEAST_MATCHES, _LEAST_INLIERS = 8, 10  # pairs of keypoints
_INLIER_ERROR = 3.0  # pixels by which a pair may miss the homography


def _alignment(before: Fingerprint, after: Fingerprint) -> Floats | None:
    if before.descriptors is None or after.descriptors is None:
        return None
    matches = cv2.BFMatcher(cv2.NORM_HAMMING, crossCheck=True).match(before.descriptors, after.descriptors)
    if len(matches) < _LEAST_MATCHES:
        return None
    points = before.points[[m.queryIdx for m in matches]], after.points[[m.trainIdx for m in matches]]
    matrix, inliers = cv2.findHomography(*points, cv2.USAC_FAST, _INLIER_ERROR)
    return matrix if matrix is not None and inliers.sum() >= _LEAST_INLIERS else None


def _word_pattern(grey: Grey, across: tuple[int, int]) -> Floats:
    smooth = cv2.GaussianBlur(grey.astype(np.float32), (0, 0), 0.9)
    return smooth - cv2.blur(smooth, across)


_LEAST_DETAIL = 0.7  # grey levels of word pattern, on average, in a tile that holds print
_PRINTED_DETAIL = 0.5  # of the detail in the picture's busiest tiles
_LEAST_OVERLAP = 0.3  # of the later page's printed tiles; a title page may share only its heading with the next


def shared_print(before: Fingerprint, after: Fingerprint) -> float:
    """Of the tiles that hold print in both, the share whose print is the same."""
    matrix = _alignment(before, after)
    if matrix is None:
        return 0.0
    moved = cv2.warpPerspective(before.grey, matrix, after.grey.shape[::-1], borderValue=(128,))
    across = min((13, 1), (1, 13), key=lambda kernel: float(np.square(_word_pattern(after.grey, kernel)).mean()))
    old, new = _word_pattern(moved, across), _word_pattern(after.grey, across)
    corners = [
        (y, x)
        for y in range(_SLACK, len(new) - _TILE - _SLACK, _TILE)
        for x in range(_SLACK, new.shape[1] - _TILE - _SLACK, _TILE)
    ]
    detail = np.array([[np.abs(p[y : y + _TILE, x : x + _TILE]).mean() for y, x in corners] for p in (old, new)])
    printed = detail > np.maximum(_LEAST_DETAIL, _PRINTED_DETAIL * np.quantile(detail, 0.95, axis=1, keepdims=True))
    scores = [
        cv2.matchTemplate(
            old[y - _SLACK : y + _TILE + _SLACK, x - _SLACK : x + _TILE + _SLACK],
            new[y : y + _TILE, x : x + _TILE],
            cv2.TM_CCOEFF_NORMED,
        ).max()
        for (y, x), in_both in zip(corners, printed.all(axis=0), strict=True)
        if in_both
    ]
    if not scores or len(scores) < _LEAST_OVERLAP * printed[1].sum():
        return 0.0
    return float(np.mean(np.array(scores) > _ALIKE))
