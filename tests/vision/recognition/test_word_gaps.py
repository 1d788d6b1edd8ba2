"""The array arithmetic beside a plain statement of what it does."""

import numpy as np

from livereader.vision.recognition.word_gaps import two_medoids


def test_two_medoids(chance):
    values = chance.integers(0, 60, chance.integers(2, 25)).astype(float)

    def cost(pair):
        return np.abs(values[:, None] - pair).min(axis=1).sum()

    assert cost(two_medoids(values)) == min(cost((a, b)) for a in values for b in values)
