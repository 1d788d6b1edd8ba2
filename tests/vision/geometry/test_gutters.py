"""The array arithmetic beside a plain statement of what it does."""

from itertools import groupby

import numpy as np

from livereader.vision.geometry.gutters import longest_stretches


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
