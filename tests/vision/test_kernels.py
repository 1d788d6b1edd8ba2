"""Each compiled kernel beside a plain statement of what it does, and the ordering's one promise."""

from itertools import groupby
from pathlib import Path

import cv2
import numpy as np
import pytest

from livereader.vision.curves import Curve
from livereader.vision.gutters import longest_stretches
from livereader.vision.ink import ink_mask, sauvola
from livereader.vision.order import columns_of
from livereader.vision.survey import line_peaks, tile_profiles
from livereader.vision.words import two_medoids

DIBCO = Path(__file__).parents[3] / "shared" / "corpus" / "dibco"


@pytest.fixture(params=range(12))
def chance(request):
    return np.random.default_rng(request.param)


def test_sauvola(chance):
    grey, reach, k = chance.integers(0, 256, chance.integers(1, 30, 2), np.uint8), int(chance.integers(1, 9)), 0.2
    for (y, x), is_ink in np.ndenumerate(sauvola(grey, 2 * reach + 1, k)):
        window = grey[max(0, y - reach) : y + reach + 1, max(0, x - reach) : x + reach + 1]
        assert is_ink == (grey[y, x] < window.mean() * (1 + k * (window.std() / 128 - 1)))


def test_two_medoids(chance):
    values = chance.integers(0, 60, chance.integers(2, 25)).astype(float)

    def cost(pair):
        return np.abs(values[:, None] - pair).min(axis=1).sum()

    assert cost(two_medoids(values)) == min(cost((a, b)) for a in values for b in values)


def test_tile_profiles(chance):
    (xs, ys), angle = chance.uniform(0, 100, (2, 200)).astype(np.float32), chance.uniform(-1.5, 1.5)
    profiles = tile_profiles(xs, ys, angle, 40.0, 3.0)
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


def test_longest_stretches(chance):
    lefts = chance.choice([0.0, 10, 45, 60], 30)
    rights, flanked, xs = lefts + chance.choice([15, 30, 35], 30), chance.random(30) < 0.5, np.arange(0.0, 100, 7)
    for x, found in zip(xs, longest_stretches(lefts, rights, flanked, xs), strict=True):
        sides = np.select([rights <= x, lefts >= x, flanked], ["left", "right", "inset"], "across")
        best = (0, 0, 0, 0)
        for is_across, group in groupby(range(30), lambda i, sides=sides: sides[i] == "across"):
            rows = list(group)
            left, right, insets = (list(sides[rows]).count(side) for side in ("left", "right", "inset"))
            if not is_across and left and right and 4 * insets <= min(left, right) and left + right - insets > best[0]:
                best = (left + right - insets, rows[0], rows[-1] + 1, left)
        assert tuple(found) == best


@pytest.mark.parametrize("seed", range(60))
def test_ordering_never_loses_or_repeats_a_line(seed):
    chance, curves = np.random.default_rng(seed), []
    tilt, columns = chance.uniform(-0.1, 0.1), chance.integers(1, 5)
    for _ in range(chance.integers(1, 90)):
        is_stray = chance.random() < 0.25
        left = chance.uniform(0, 900) if is_stray else 240.0 * chance.integers(columns)
        xs = np.linspace(left, left + (chance.uniform(8, 500) if is_stray else 200), 5)
        y, height = (chance.uniform(0, 600), chance.uniform(6, 40)) if is_stray else (15.0 * chance.integers(40), 13)
        curves.append(Curve(xs, y + tilt * xs, np.full(5, float(height))))
    ordered = [piece for column in columns_of(curves) for row in column.rows for piece in row.pieces]
    assert sorted(map(id, ordered)) == sorted(map(id, curves))


@pytest.mark.skipif(not DIBCO.is_dir(), reason="the DIBCO pages are not here")
def test_the_ink_mask_on_degraded_print():
    scores = []
    for truth in DIBCO.glob("*.gt.png"):
        picture = next(path for path in DIBCO.glob(truth.name.replace("gt.png", "*")) if path != truth)
        found, ink = ink_mask(cv2.imread(str(picture), 0)) > 0, cv2.imread(str(truth), 0) < 128
        scores.append(2 * (found & ink).sum() / (found.sum() + ink.sum()))
    assert np.mean(scores) >= 0.89
