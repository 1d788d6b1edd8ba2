"""The unit after a display's value. The detector may take it into the value's line, where it is too small to read."""

from collections import Counter
from dataclasses import replace

import cv2
import numpy as np

from livereader.language.labels import is_unit
from livereader.vision.detection.regions import Finder, Region
from livereader.vision.geometry.curves import Curve
from livereader.vision.geometry.reading import Reading
from livereader.vision.recognition.best_regions import WELL_READ, BestRegions, overlap
from livereader.vision.recognition.variants import VARIANTS

_REACH = 1.6  # heights of the value
_SMALLEST_LETTER = 0.08  # of that height
_WITH_MARGIN = 1.3  # times the ink's height, as the detector leaves round a line
_AGREEING = 3  # of the variants: with no more, the unit is doubted


def _ink_after(value: Region) -> Region | None:
    """The first run of marks. What touches the strip's edge is a digit or the display's frame."""
    after = value.part(1, 1 + _REACH / value.length)
    strip = after.strip()
    ground = np.median(strip[:, : len(strip) // 2])  # further on, the display may have ended
    contrast = cv2.absdiff(strip, np.full_like(strip, ground))
    _, ink = cv2.threshold(contrast, 0, 1, cv2.THRESH_OTSU)
    (height, width), run = strip.shape, None
    for x, y, across, down, _ in sorted(cv2.connectedComponentsWithStats(ink)[2][1:].tolist()):
        if not (x and y and x + across < width and y + down < height and down > _SMALLEST_LETTER * height):
            continue
        left, top, right, bottom = run = run or (x, y, x + across, y + down)
        if x - right < bottom - top and y < bottom and y + down > top:
            run = left, min(top, y), max(right, x + across), max(bottom, y + down)
    if not run:
        return None
    left, top, right, bottom = np.array(run) * after.curve.height / height
    tall, level = _WITH_MARGIN * (bottom - top), after.curve.ys[0] + (top + bottom - after.curve.height) / 2
    xs = after.curve.left + np.array([left - tall / 4, right + tall / 4])
    return Region(value.view, Curve(xs, np.full(2, level), np.full(2, tall)), Finder.CLOSE_UP)


def _as_unit(reading: Reading) -> Reading:
    """Without serifs, the l of "lb" or "ml" is also a capital I."""
    return reading if is_unit(reading.text) else replace(reading, text=reading.text.replace("I", "l"))


def add_unit(best: BestRegions, value: Region) -> None:
    """An icon may read as one letter every time, or as more once. So a unit needs two, and variants that agree."""
    if not (unit := _ink_after(value)) or any(overlap(given, unit) for given in best.given):
        return
    rivals = [region for region in best.kept if region is not value and overlap(region, unit)]
    if any(rival.is_legible and (is_unit(rival.text) or len(rival.text) > 1) for rival in rivals):
        return
    readings = [_as_unit(variant.read(unit, best.recogniser)) for variant in VARIANTS]
    votes = Counter(reading.text.casefold() for reading in readings if len(reading.text) > 1 and is_unit(reading.text))
    for text, count in votes.most_common(1):
        if count >= _AGREEING:
            reading = max((r for r in readings if r.text.casefold() == text), key=lambda r: r.confidence)
            unit.reading = replace(reading, confidences=reading.confidences.clip(WELL_READ))
            unit.is_disputed = count == _AGREEING
            best.kept = [*(region for region in best.kept if region not in rivals), unit]
