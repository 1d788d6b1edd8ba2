"""Which way up a page of running text is, by how surely the recogniser reads it."""

from collections.abc import Callable

from livereader.vision.detection.regions import Region
from livereader.vision.detection.scale_search import Detection
from livereader.vision.geometry.reading import Reading
from livereader.vision.recognition.recogniser import Recogniser

UPRIGHT = 0.93  # mean confidence; print read upside down scores about 0.6

_WORDY = 7  # different letters: a few, such as those of "NO", may read as well upside down
_FIRST_LINES, _LONGEST_LINES = 3, 6  # that are tried
_SAMPLE = 480  # pixels of a strip: about 25 letters
_DECISIVE_LEAD = 12  # confident letters
_TURNING_RATIO = 1.15  # times the upright reading's confident letters
_TURNING_LEAD = 0.5  # confident letters on top of that


def shows_upright(reading: Reading) -> bool:
    return reading.confidence > UPRIGHT and len(set(filter(str.isalpha, reading.text))) >= _WORDY


def _evidence(reading: Reading) -> float:
    """About the number of letters and digits that were read with confidence."""
    return sum(value**4 for letter, value in zip(reading.text, reading.confidences, strict=True) if letter.isalnum())


def shows_upside_down(found: Detection, recogniser: Recogniser) -> bool:
    """By its longest line alone, so only where that leaves no doubt."""
    if not found.curves:
        return False
    pixels = found.view.strip(max(found.curves, key=lambda curve: curve.width))[:, :_SAMPLE]
    return recogniser.read(pixels).confidence < UPRIGHT and shows_upright(recogniser.read(pixels[::-1, ::-1]))


def is_upside_down(regions: list[Region], read: Callable[[Region], Reading], recogniser: Recogniser) -> bool:
    """An upright page mostly shows it in its first lines, which have to be read anyway."""
    if any(shows_upright(read(region)) for region in sorted(regions, key=lambda r: r.curve.y)[:_FIRST_LINES]):
        return False
    upright = turned = 0.0
    for region in sorted(regions, key=lambda region: -region.length)[:_LONGEST_LINES]:
        pixels = region.strip()[:, :_SAMPLE]
        upright += _evidence(recogniser.read(pixels))
        turned += _evidence(recogniser.read(pixels[::-1, ::-1]))
        if abs(upright - turned) > _DECISIVE_LEAD:
            break
    return turned > _TURNING_RATIO * upright + _TURNING_LEAD
