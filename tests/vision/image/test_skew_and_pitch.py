"""Each piece of array arithmetic beside a plain statement of what it does."""

from itertools import groupby

import numpy as np
import pytest

from livereader.vision.image.skew_and_pitch import Tiles, line_peaks


def test_tile_profiles(chance):
    (xs, ys), angle = chance.uniform(0, 100, (2, 200)).astype(np.float32), chance.uniform(-1.5, 1.5)
    profiles = Tiles(xs, ys, 40.0).profiles(angle, 3.0)
    depths = (ys % 40 - 20) * np.cos(angle) - (xs % 40 - 20) * np.sin(angle)
    shares = np.maximum(0, 1 - np.abs((depths[:, None] + 30) / 3 - np.arange(profiles.shape[1])))
    plain = np.zeros_like(profiles)
    np.add.at(plain, (ys // 40 * 3 + xs // 40).astype(int), shares)
    assert profiles == pytest.approx(plain, abs=1e-3)


def test_line_peaks(chance):
    """Lines with a shallow dip between the top and the foot of their letters, parted by clear paper."""
    lines = [chance.uniform(0.5, 1) * np.array([5, 9, *[6] * chance.integers(1, 5), 10, 4]) for _ in range(6)]
    profile = np.concatenate([np.pad(line, (chance.integers(1, 6), 1)) for line in lines]).astype(np.float32)
    spans = [list(rows) for is_ink, rows in groupby(range(len(profile)), lambda y: profile[y] > 0) if is_ink]
    assert line_peaks(profile) == pytest.approx([np.average(rows, weights=profile[rows]) for rows in spans], abs=1e-3)
