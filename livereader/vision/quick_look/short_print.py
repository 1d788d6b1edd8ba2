"""A quick reading of the largest print in view, for things that are not pages: a cover, a packet, a display."""

from collections.abc import Iterator

from livereader.vision.detection.regions import Region
from livereader.vision.engine import OcrEngine
from livereader.vision.geometry.arrays import Colour
from livereader.vision.image.frame import PREVIEW_SIDE
from livereader.vision.image.scaling import fitted
from livereader.vision.quick_look.legibility import is_surely_print, prominence
from livereader.vision.quick_look.text_blocks import TextBlock, blocks_of
from livereader.vision.recognition.best_regions import BestRegions
from livereader.vision.recognition.segment_merge import merge_segments
from livereader.vision.strips.elements import regions_in_parts

_FIGURES_SHARE = 0.5  # of a line's characters, from which it may be a display's
_LEAST_DISPLAY = 0.03  # of the picture's width: the height of its digits
_CERTAIN = 0.85  # the detector's mean probability over print that cannot be read


def _may_be_display(region: Region) -> bool:
    has_figures = sum(map(str.isdigit, region.text)) >= _FIGURES_SHARE * len(region.text) > 0
    return has_figures and region.height > _LEAST_DISPLAY


class ShortPrint:
    """Of one picture. Reading takes time by length, so it ends after about `length` line heights."""

    def __init__(self, ocr: OcrEngine, colour: Colour, length: float) -> None:
        self._ocr, self._colour, self._length_left = ocr, colour, length
        self._best = BestRegions(ocr.recogniser(), ocr.language.lexicon, [])
        self._given: set[Region] = set()
        self._has_sought_displays = False

    @property
    def legible(self) -> list[Region]:
        """The most prominent first."""
        return sorted(filter(is_surely_print, self._best.kept), key=prominence, reverse=True)

    @property
    def unread(self) -> list[Region]:
        return [r for r in self._best.kept if r.certainty >= _CERTAIN and not is_surely_print(r) and r.is_line_shaped]

    def blocks(self, regions: list[Region]) -> Iterator[TextBlock]:
        """The legible lines of each block, as soon as it has been read. What an earlier look gave is left out."""
        known = [region for region in self._given if is_surely_print(region)]
        for block in map(regions_in_parts, blocks_of([region for region in regions if region.beyond(known, 1)])):
            length = sum(region.length + 1 for region in block)
            if self._given and length > self._length_left:  # half a block would be out of order
                continue
            self._length_left -= length
            self._best.offer(block)
            if any(_may_be_display(region) for region in self._best.kept if region not in self._given):
                self._seek_displays()
            yield from self._new_blocks()

    def displays(self) -> Iterator[TextBlock]:
        self._seek_displays()
        yield from self._new_blocks()

    def _seek_displays(self) -> None:
        if not self._has_sought_displays:
            self._has_sought_displays, small = True, fitted(self._colour, PREVIEW_SIDE)
            merge_segments(self._best, self._ocr.segments.values_in(small), small)

    def _new_blocks(self) -> list[TextBlock]:
        new = [region for region in self._best.kept if region not in self._given]
        self._given.update(new)
        return blocks_of([region for region in new if is_surely_print(region)])
