"""Doubted numbers are read again in a neighbouring frame. Its noise, blur and glare differ, so its mistakes do too."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from livereader.capture.frames.optical_flow import Flow
from livereader.capture.frames.wording import numbers_in
from livereader.document import Box, Line, Word
from livereader.vision.detection.regions import Finder, Region
from livereader.vision.engine import Element, OcrEngine
from livereader.vision.geometry.arrays import Colour, Grey
from livereader.vision.image.picture import Picture
from livereader.vision.image.scaling import fitted
from livereader.vision.image.view import View
from livereader.vision.recognition.postprocessing import Postprocessor
from livereader.vision.recognition.segments import SegmentValue
from livereader.vision.second_look import COLOUR_SIDE
from livereader.vision.strips.elements import Strip

_FLOW_SIDE = 960  # pixels
_DISPLAY_SIDE = 1000  # pixels
_CORNERS, _NEAR_CORNERS = 300, 16
_CONTEXT = 1.5  # line heights, either side of a word
_MOST_FAILURES = 4  # net of successes, after which the neighbouring frame is given up
_SAME_PLACE = 0.5  # of a word's size


def words_of(region: Region, ocr: OcrEngine) -> list[Word]:
    """With its numbers checked, as on a page."""
    recognised = Postprocessor(ocr.recogniser(), ocr.language).recognised(Strip.of(region))
    return [] if recognised.unread else recognised.words


def _middle(box: Box) -> complex:
    return complex(box.left + box.right, box.top + box.bottom) / 2


def _around(region: Region, box: Box) -> Region | None:
    """As much of the region as lies in a word's box, and a little more."""
    height, width = region.view.picture.shape[:2]
    xs, ys = region.middle.real, region.middle.imag * width / height
    inside = np.flatnonzero((xs >= box.left) & (xs <= box.right) & (ys >= box.top) & (ys <= box.bottom))
    if not len(inside):
        return None
    if region.finder is Finder.SEGMENTS:
        return region
    margin = _CONTEXT / region.length
    return region.part(max(0, inside[0] / len(xs) - margin), min(1, (inside[-1] + 1) / len(xs) + margin))


class CrossCheck:
    """Nothing is decoded until a number needs it."""

    def __init__(self, picture: Picture, neighbour: Picture, ocr: OcrEngine) -> None:
        self._picture, self._neighbour, self._ocr = picture, neighbour, ocr
        self._regions: list[Region] = []
        self._failures = 0

    @cached_property
    def _colour(self) -> Colour:
        return self._neighbour.colour(COLOUR_SIDE)

    @cached_property
    def _greys(self) -> list[Grey]:
        return [fitted(picture.pixels(_FLOW_SIDE), _FLOW_SIDE) for picture in (self._picture, self._neighbour)]

    @cached_property
    def _flow(self) -> Flow:
        return Flow.between(self._greys[0], self._greys[1], _CORNERS)

    @cached_property
    def _displayed(self) -> list[SegmentValue]:
        return self._ocr.segments.values_in(fitted(self._colour, _DISPLAY_SIDE))

    def _counterpart(self, region: Region) -> Region | None:
        width = self._greys[0].shape[1]
        if (moved := self._flow.near(region.centre * width, _NEAR_CORNERS).transform()) is None:
            return None
        to_flow = np.vstack([region.view.matrix * (width / region.view.picture.shape[1]), (0, 0, 1)])
        view = View(self._colour, moved @ to_flow * (self._colour.shape[1] / width), region.view.size)
        return replace(region, view=view, reading=None)

    def words(self, region: Region) -> list[Word]:
        """What it shows in the place of this region. Their boxes are as in the first picture."""
        if region.finder is Finder.SEGMENTS:
            same = [value for value in self._displayed if value.text == region.text]
            return [Word(value.text, region.box, value.confidence, doubted=value.doubted) for value in same[:1]]
        if not (other := self._counterpart(region)):
            return []
        shift = _middle(region.box) - _middle(other.box)
        back = (shift.real, shift.imag) * 2
        return [replace(word, box=Box(*np.add(word.box, back).tolist())) for word in words_of(other, self._ocr)]

    def note(self, part: Element) -> None:
        """Its words may come to be tried again."""
        self._regions += part.regions if isinstance(part, Strip) else []

    def retried(self, line: Line) -> Line:
        """A doubt is lifted where this frame is sure of the same figures."""
        words = [
            replace(word, doubted=False) if word.doubted and self._bears_out(word) else word for word in line.words
        ]
        return replace(line, words=tuple(words))

    def _bears_out(self, word: Word) -> bool:
        if self._failures >= _MOST_FAILURES:
            return False
        place, box, numbers = _middle(word.box), word.box, numbers_in(word.text)
        reach = _SAME_PLACE * min(box.right - box.left, box.bottom - box.top)
        agrees = any(
            not other.doubted and numbers_in(other.text) == numbers and abs(_middle(other.box) - place) <= reach
            for region in self._regions
            if (part := _around(region, box))
            for other in self.words(part)
        )
        self._failures += -1 if agrees else 1
        return agrees
