"""Whether print can be read is found out by reading a little of it."""

import numpy as np

from livereader.vision.detection.detector import Blob
from livereader.vision.detection.regions import Finder, Region
from livereader.vision.image.ink import has_strokes
from livereader.vision.quick_look.print_finding import Sighting
from livereader.vision.recognition.recogniser import Recogniser
from livereader.vision.strips.edges import is_cut

# The recogniser's mean confidence.
LEGIBLE, CLEAR = 0.86, 0.96

_SAMPLE = 9  # line heights


def sampled(sighting: Sighting, lines: list[Blob], count: int, recogniser: Recogniser) -> list[Region]:
    """Stretches of some of a page's lines, from its top to its foot and from side to side, read the right way up."""
    chosen = [lines[i] for i in sorted({int((n + 0.5) * len(lines) / count) for n in range(count)})] if lines else []
    samples: list[Region] = []
    for number, blob in enumerate(chosen):
        if not (regions := sighting.regions([blob])):
            continue
        line = max(regions, key=lambda region: region.length)
        share = min(1.0, _SAMPLE / line.length)
        start = (1 - share) * (0.5, 0.1, 0.9)[number % 3]
        part = line.part(start, start + share)
        upright = next((sample.direction for sample in samples if sample.confidence >= LEGIBLE), None)
        ways = sorted((part, part.upside_down()), key=lambda way: -(way.direction / (upright or 1)).real)
        for way in ways[: 1 if upright else 2]:
            way.reading = recogniser.read(way.strip())
            if way.confidence >= CLEAR:
                break
        samples.append(max(ways, key=sureness))
    return samples


def sureness(sample: Region) -> float:
    """A blur may give just two or three letters, and those with confidence."""
    return sample.confidence * min(1.0, len(sample.text) / sample.length)


_WORD = 3  # letters and digits
_CERTAIN = 0.8  # the detector's mean probability


def is_surely_print(region: Region) -> bool:
    """Of a region that has been read. A knot in wood may pass for a letter, and a fence for a row of ones."""
    characters = [character for character in region.text if character.isalnum()]
    if region.finder is Finder.SEGMENTS:
        return len(characters) > 1
    if not region.is_legible or set(characters) <= set("1Il"):
        return False
    if len(characters) >= _WORD:
        return region.confidence >= LEGIBLE
    is_lone_letter = len(characters) == 1 and (characters[0].isalpha() or characters[0] == "0")
    is_plain = region.confidence >= CLEAR and region.certainty >= _CERTAIN
    return is_plain and not is_lone_letter and has_strokes(region.strip())


_EDGE = 0.5  # of its height, between a line's end and the picture's edge


def may_be_cut(region: Region) -> bool:
    """The edge may fall between two letters, where it goes through no ink."""
    curve, reach = region.curve, _EDGE * region.curve.height
    ends = np.array([curve.left - reach, curve.right + reach]), curve.ys[[0, -1]]
    return not region.view.holds(*ends).all() or is_cut(region.view, curve)


def prominence(region: Region) -> float:
    """Its height, which counts for half in a corner of the picture."""
    height, width = region.view.picture.shape[:2]
    middle = complex(0.5, height / width / 2)
    return region.height * (1 - 0.5 * abs(region.centre - middle) / abs(middle))
