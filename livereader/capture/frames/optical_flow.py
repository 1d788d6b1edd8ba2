"""Optical flow: where the corners of one frame have gone in another that is much like it."""

from dataclasses import dataclass

import cv2
import numpy as np

from livereader.vision.geometry.arrays import Floats, Grey

_ROUND_TRIP = 1.0  # pixels by which a corner, followed there and back, may miss its start
_FEWEST = 4  # corners
_INLIER_ERROR = 1.5  # pixels


@dataclass(frozen=True)
class Flow:
    before: Floats  # points, in pixels
    after: Floats

    @staticmethod
    def between(before: Grey, after: Grey, corners: int) -> "Flow":
        points = cv2.goodFeaturesToTrack(before, corners, 0.01, 6) if before.shape == after.shape else None
        if points is None:
            return Flow(np.zeros((0, 2)), np.zeros((0, 2)))
        after = cv2.convertScaleAbs(after, alpha=before.mean() / max(1.0, after.mean()))  # exposure may have changed
        there, was_found, _ = cv2.calcOpticalFlowPyrLK(before, after, points, points.copy(), maxLevel=4)
        back = cv2.calcOpticalFlowPyrLK(after, before, there, points.copy(), maxLevel=4)[0]
        is_kept = (was_found[:, 0] > 0) & (np.abs(back - points).max(axis=(1, 2)) < _ROUND_TRIP)
        return Flow(points[is_kept, 0], there[is_kept, 0])

    def near(self, place: complex, count: int) -> "Flow":
        nearest = np.argsort(np.abs(self.before @ (1, 1j) - place))[:count]
        return Flow(self.before[nearest], self.after[nearest])

    def transform(self) -> Floats | None:
        """The shift, turn and zoom that most corners agree on."""
        if len(self.before) < _FEWEST:
            return None
        matrix: Floats | None = cv2.estimateAffinePartial2D(
            self.before, self.after, ransacReprojThreshold=_INLIER_ERROR
        )[0]
        return matrix
