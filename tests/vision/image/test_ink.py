"""The ink mask: both forms of its threshold beside a plain statement, and its score on degraded print."""

from pathlib import Path

import cv2
import numpy as np
import pytest

from livereader.exports.binarising import ink_mask, sauvola_by_rows
from livereader.vision.image.ink import sauvola

DIBCO = Path(__file__).parents[4] / "shared" / "corpus" / "dibco"


@pytest.mark.parametrize("threshold", [sauvola, sauvola_by_rows])
def test_sauvola(threshold, chance):
    grey, reach, k = chance.integers(0, 256, chance.integers(1, 30, 2), np.uint8), int(chance.integers(1, 9)), 0.2
    for (y, x), is_ink in np.ndenumerate(threshold(grey, 2 * reach + 1, k)):
        window = grey[max(0, y - reach) : y + reach + 1, max(0, x - reach) : x + reach + 1]
        assert is_ink == (grey[y, x] < window.mean() * (1 + k * (window.std() / 128 - 1)))


@pytest.mark.skipif(not DIBCO.is_dir(), reason="the DIBCO pages are not here")
def test_the_ink_mask_on_degraded_print():
    scores = []
    for truth in DIBCO.glob("*.gt.png"):
        picture = next(path for path in DIBCO.glob(truth.name.replace("gt.png", "*")) if path != truth)
        found, ink = ink_mask(cv2.imread(str(picture), 0)) > 0, cv2.imread(str(truth), 0) < 128
        scores.append(2 * (found & ink).sum() / (found.sum() + ink.sum()))
    assert np.mean(scores) >= 0.89
