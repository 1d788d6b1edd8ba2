"""A display's values among the other print. Their reader knows segments better, but also sees them in small print."""

import re
from statistics import median

import numpy as np

from livereader.vision.detection.regions import Finder, Region
from livereader.vision.geometry.arrays import Colour
from livereader.vision.geometry.curves import Curve
from livereader.vision.geometry.reading import Reading
from livereader.vision.image.view import View
from livereader.vision.recognition.best_regions import WELL_READ, BestRegions, differ_in_size, is_well_read, overlap
from livereader.vision.recognition.display_units import add_unit
from livereader.vision.recognition.number_shapes import Company, numbers_in
from livereader.vision.recognition.segments import SegmentValue
from livereader.vision.recognition.variants import VARIANTS, reshaped
from livereader.vision.recognition.vote import UNLIKELY, Vote
from livereader.vision.recognition.word_gaps import Span

_LARGER = 1.7  # times the usual height of the print


def has_large_figures(regions: list[Region]) -> bool:
    """Whether a display may stand among this print, however much there is and however like a sheet it is set."""
    least = _LARGER * median([region.height for region in regions] or [0])
    return any(r.height > least and 2 * sum(map(str.isdigit, r.text)) > len(r.text) for r in regions)


_MARGIN = 1.2  # times the digits' height, as the detector leaves round a line


def _region(value: SegmentValue, picture: Colour) -> Region:
    top_left, top_right, _, bottom_left = value.corners @ (1, 1j)
    view = View.of(picture, float(np.degrees(np.angle(top_right - top_left))), 1.0)
    xs, ys = view.in_view(*value.corners.T)
    height = _MARGIN * abs(bottom_left - top_left)
    curve = Curve(np.array([xs.min(), xs.max()]), np.full(2, ys.mean()), np.full(2, height))
    return Region(view, curve, Finder.SEGMENTS)


def _span(text: str, confidence: float) -> Span:
    return Span(text, 0, 1, [confidence] * len(text))


def _longest_number(reading: Reading) -> Span:
    """The general recogniser takes the room beside a 1 for a space."""
    numbers = [number[0] for number in numbers_in(reading.text.replace(" ", ""))]
    return _span(max(numbers, key=len, default=""), reading.confidence)


_ROOM = 1.15, 0.7  # times the height, and heights at either end: for a figure that the reader of segments missed
_PLAIN_VARIANTS = 3  # the others suit segments badly


def _voted(value: SegmentValue, region: Region, rivals: list[Span], best: BestRegions) -> tuple[str, bool, bool]:
    """Its text, whether both readers read its figures, and whether it is in doubt."""
    own = [_span(*reading) for reading in value.readings]
    variants = VARIANTS[:_PLAIN_VARIANTS] if value.doubted else ()
    others = rivals + [_longest_number(variant.read(reshaped(region, *_ROOM), best.recogniser)) for variant in variants]
    vote = Vote(own + others, lambda text: 1 if any(text == s.text for s in own) else UNLIKELY, Company.NONE)
    text = vote.winner.text
    is_shared = all(re.sub(r"\D", "", text) in {re.sub(r"\D", "", s.text) for s in side} for side in (own, others))
    # Only a region that the detector found by itself shows that no figure lies beyond both readers' strip.
    is_cleared = any(rival.text == text for rival in rivals) and not vote.doubts(vote.winner)
    return text, is_shared, (value.doubted or text != value.text) and not is_cleared


_LARGE = 0.05  # of the picture's width: the detector of print misses digits that fill the frame, but not small ones
_PLAIN = 0.985  # the general recogniser's mean confidence
_CREDIBLE = 0.45  # the segment reader's confidence


def _is_believed(value: SegmentValue, region: Region, rivals: list[Region]) -> bool:
    """Of a value that the general recogniser did not read alike."""
    is_large = region.height > _LARGE
    is_print = any(r.is_legible and (r.confidence > _PLAIN or re.search(r"[^\W\d_]{2}", r.text)) for r in rivals)
    if value.confidence < _CREDIBLE or set(value.text) == {"1"}:
        return False  # any upright edge is a 1
    if len(value.text) <= 2 and is_print:
        return len(value.text) == 2 and is_large and not value.doubted
    return not value.doubted if is_print else is_large or (len(value.text) > 1 and not value.doubted)


def _is_own_print(rival: Region, value: Region) -> bool:
    """Small print within the value's box stays. One of its segments reads as a clear 1, and does not."""
    is_segment = not rival.text.strip("1Il|-_ ")
    return is_well_read(rival) and rival.height < value.height and differ_in_size(rival, value) and not is_segment


_RIVAL = 0.17  # share of a region's length that lies within another
_LEAST_UNIT = 0.35  # heights: as much as a unit beside large digits takes


def merge_segments(best: BestRegions, values: list[SegmentValue], picture: Colour) -> None:
    for value in values:
        region = _region(value, picture)
        if any(overlap(given, region) for given in best.given):
            continue
        rivals = [r for r in best.kept if overlap(r, region) > _RIVAL and not _is_own_print(r, region)]
        numbers = [_longest_number(rival.reading) for rival in rivals if rival.reading]
        text, is_shared, region.is_disputed = _voted(value, region, numbers, best)
        if not ((is_shared and len(text) > 1) or _is_believed(value, region, rivals)):
            continue
        count = len(text)  # its doubt is told apart from its confidence
        region.reading = Reading(text, (np.arange(count) + 0.5) / count, np.full(count, WELL_READ), np.zeros(count))
        rests = [best.read(rest) for r in rivals for rest in r.beyond([region], _LEAST_UNIT) if rest is not r]
        # A lone figure beside it may be the window's edge, or one of its own.
        region.is_disputed |= any(is_well_read(rest) and rest.text.isdigit() for rest in rests)
        others = [r for r in rests if (r.is_legible if len(r.text) > 1 else is_well_read(r) and not r.text.isdigit())]
        best.kept = [*(r for r in best.kept if r not in rivals), region, *others]
        add_unit(best, region)
