"""Where a line is parted into words."""

import numpy as np

from livereader.language.profile import language
from livereader.vision.geometry.reading import Reading
from livereader.vision.recognition.word_gaps import spans_of, two_medoids


def test_two_medoids(chance):
    values = chance.integers(0, 60, chance.integers(2, 25)).astype(float)

    def cost(pair):
        return np.abs(values[:, None] - pair).min(axis=1).sum()

    assert cost(two_medoids(values)) == min(cost((a, b)) for a in values for b in values)


def words(text, nearly_spaced=()):
    """The ink shows no gap."""
    spaces = 0.4 * np.isin(np.arange(len(text)), nearly_spaced)
    reading = Reading(text, np.linspace(0.05, 0.95, len(text)), np.ones(len(text)), spaces)
    strip = np.tile(np.uint8([20, 20, 230]), (48, 100))
    return [span.text for span in spans_of(reading, strip, language("en").lexicon)]


def test_a_section_number_is_parted_from_its_title_but_not_from_a_unit():
    assert (words("5.3Restoration"), words("5.3Ah")) == (["5.3", "Restoration"], ["5.3Ah"])


def test_a_space_that_was_nearly_read_parts_only_an_unknown_word_into_known_ones():
    assert words("Keepawayfrom", [4, 8]) == ["Keep", "away", "from"]
    assert (words("cannot", [3]), words("Zolpitamide", [5])) == (["cannot"], ["Zolpitamide"])
