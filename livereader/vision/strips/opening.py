"""A page's first lines, found in a band at its top, so that speech starts before the rest has been looked at.

They are given only where the ink below the band shows that nothing can come before them.
"""

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

import cv2
import numpy as np

from livereader.document import Kind
from livereader.layout.page import READ_AFTER
from livereader.layout.relations import Role
from livereader.vision.detection.detector import Detector
from livereader.vision.detection.scale_search import Detection, Look, find_top_lines
from livereader.vision.geometry.arrays import Mask, runs
from livereader.vision.strips.arranging import Read, arranged
from livereader.vision.strips.elements import Mark, Part, Parts, Strip
from livereader.vision.strips.findings import running_text

# In line pitches.
_BAND, _UNSURE_RIM, _SLAB, _COLUMN, _SHORTEST_LINE = 8, 2, 5, 7, 6
_PRINTED = 0.3  # of the density of the densest print
_STRAY_INK = 0.015  # of the page's ink: what may lie above the first line


def _columns(letters: Mask, pitch: float) -> list[tuple[int, int]]:
    """The bottom and the right edge of each stretch of running text, slab by slab down the page."""
    step, window = max(1, int(_SLAB * pitch)), np.ones(max(1, int(0.8 * pitch)))
    tops = range(0, len(letters), step)
    densities = np.array([np.convolve(slab, window, "same") for slab in np.add.reduceat(letters, tops, dtype=np.int32)])
    return [
        (top + step, end)
        for top, is_printed in zip(tops, densities > _PRINTED * np.quantile(densities, 0.97), strict=True)
        for start, end in runs(is_printed).tolist()
        if end - start > _COLUMN * pitch
    ]


_FEWEST_LETTERS = 130  # marks: with fewer it is a packet or a sign, which is not read from its top
_DEEPEST_BAND = 0.8  # of the page's height
_LONG_PIECE = 4  # line pitches


def _holds_a_line(letters: Mask, pitch: float) -> bool:
    """Whether letters follow one another as far as a heading's do."""
    words = cv2.dilate(letters, np.ones((3, int(pitch) | 1), np.uint8))
    lines = cv2.erode(words, np.ones((3, int(_SHORTEST_LINE * pitch)), np.uint8), borderValue=(0,))
    return bool(lines.any())


_LONG_LINE = 10  # line pitches
_FEW_LONG_LINES = 0.2  # of the print's area; a book has 0.3 to 0.8


def has_only_short_lines(look: Look, pitch: float) -> bool:
    """Whether the ink shows many letters, and hardly a line as long as running text has."""
    if not pitch or look.letter_count < _FEWEST_LETTERS:
        return False
    words = cv2.morphologyEx(look.sag.flattened(look.letters), cv2.MORPH_CLOSE, np.ones((3, int(pitch) | 1), np.uint8))
    lines = cv2.morphologyEx(
        words, cv2.MORPH_OPEN, np.ones((1, int(_LONG_LINE * pitch) | 1), np.uint8), borderValue=(0,)
    )
    return cv2.countNonZero(lines) < _FEW_LONG_LINES * cv2.countNonZero(words)


def _band_ends(letters: Mask, pitch: float, text_start: int) -> list[int]:
    """One below the first ink. Another below the first running text, where a picture has pushed that down."""
    ink = np.cumsum(letters.sum(axis=1))
    first = int(max(len(ink) / 5, np.searchsorted(ink, _STRAY_INK * ink[-1]) + _BAND * pitch))
    ends = [first]
    if text_start > first + _UNSURE_RIM * pitch:
        ends = [first] * _holds_a_line(letters[:first], pitch) + [int(text_start + pitch)]
    # Beyond these, too little would be saved.
    return [end for end in ends if end < _DEEPEST_BAND * len(ink) and ink[end] < ink[-1] / 2]


class Band(NamedTuple):
    found: Detection
    opening: Parts  # the parts that surely come first


def bands_of(detector: Detector, look: Look, pitch: float, read: Read) -> Iterator[Band]:
    """Ever deeper ones. `pitch` is in the pixels of the look."""
    if look.letter_count < _FEWEST_LETTERS:
        return
    letters = look.sag.flattened(look.letters)
    columns = _columns(letters, pitch)
    for end in _band_ends(letters, pitch, columns[0][0] if columns else 0):
        found = find_top_lines(detector, look, end)
        yield Band(found, _safe_parts(found, pitch, min((end for _, end in columns), default=np.inf), read))


def _safe_parts(found: Detection, pitch: float, column_end: float, read: Read) -> Parts:
    parts, lowest = arranged(running_text(found), read, is_early=True), len(found.pixels) - _UNSURE_RIM * pitch

    def is_safe(part: Strip | Mark) -> bool:
        if isinstance(part, Mark):
            return part.kind is Kind.PICTURE
        if part.doubted or part.part is not Part.PROSE or part.placement.role in READ_AFTER:
            return part.part is Part.LABEL
        first, last = part.regions[0].curve, part.regions[-1].curve
        # Two long pieces side by side may be two columns whose gutter the band is too low to show.
        is_one_line = sum(region.curve.width > _LONG_PIECE * pitch for region in part.regions) <= 1
        is_header = part is parts[0] and part.placement.role is Role.MARGIN_ROW
        return is_one_line and (is_header or first.left + pitch < column_end) and max(first.y, last.y) < lowest

    return list(takewhile(is_safe, parts))
