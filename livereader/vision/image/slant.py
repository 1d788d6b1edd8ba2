"""How far a strip's letters lean, as they do on a curled sheet or round a tin."""

import cv2
import numpy as np

from livereader.vision.geometry.arrays import Grey

_SLANTS = np.linspace(-0.9, 0.9, 13)  # that are tried, as shares of the letters' height
_LEAST_SLANT = 0.25  # the recogniser knows italics
_CLEAR_GAIN = 1.25  # times the contrast between columns as the strip stands


def slant_of(strip: Grey) -> float:
    """To the right: the shear at which its strokes stand best in columns. Nought where that is not clear."""
    letters = cv2.resize(strip, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)[4:-4].astype(np.float32)
    size, how = letters.shape[::-1], cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP

    def contrast(slant: float) -> float:
        shear = np.array([[1, -slant, slant * len(letters) / 2], [0, 1, 0]])
        sheared = cv2.warpAffine(letters, shear, size, flags=how, borderMode=cv2.BORDER_REPLICATE)
        columns = cv2.reduce(sheared, 0, cv2.REDUCE_SUM)
        return cv2.norm(columns[:, 1:], columns[:, :-1], cv2.NORM_L2SQR)

    contrasts = np.array([*map(contrast, _SLANTS)])
    best, is_clear = float(_SLANTS[contrasts.argmax()]), contrasts.max() > _CLEAR_GAIN * contrasts[len(_SLANTS) // 2]
    return best if is_clear and abs(best) > _LEAST_SLANT else 0.0
