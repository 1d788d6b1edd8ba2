"""Page analysis for a page that brings its own words. Only what they get wrong or leave out is recognised."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeGuard

import numpy as np

from livereader.document import Box, Kind, Line, plain_line
from livereader.language.lexicon import Lexicon
from livereader.vision.detection.drawn_boxes import with_drawn_boxes
from livereader.vision.detection.known_print import known_regions
from livereader.vision.detection.other_ink import blanked, blanked_boxes, is_shown, only, shows_print
from livereader.vision.detection.regions import Finder, Region, length_of
from livereader.vision.geometry.arrays import Grey
from livereader.vision.image.picture import Picture
from livereader.vision.image.typeset import Origin, TypesetPage
from livereader.vision.recognition.recogniser import Recogniser
from livereader.vision.recognition.text_check import is_hidden_text_wrong, miscoded
from livereader.vision.strips.arranging import arranged
from livereader.vision.strips.elements import Mark, Part, Strip
from livereader.vision.strips.findings import typeset_print

Parts = Sequence[Strip | Mark | Line]
Analyse = Callable[[Picture, bool], Iterator[Parts]]

_COMMENT_BLOCKS = 100_000  # their first number, beyond any block of the page
_ALONG = 0.98  # cosine of the angle between two directions
_STAMP_LINES = 4
_SAME_PLACE = 0.002  # of the page


def _is_hidden(region: Region) -> bool:
    return bool(region.known and region.known.is_hidden)


def _is_entry(region: Region) -> bool:
    return bool(region.known and region.known.entered)


def _opened(parts: Parts) -> Parts:
    return [part.opened() if isinstance(part, Strip) and not index else part for index, part in enumerate(parts)]


def _is_read(part: Strip | Mark | Line) -> TypeGuard[Strip]:
    """Unlike a scrap or a fragment, of which the listener is at most told."""
    return isinstance(part, Strip) and not part.doubted


class _Analysis:
    def __init__(self, page: TypesetPage, lexicon: Lexicon, recogniser: Callable[[], Recogniser]) -> None:
        self._page, self._pixels, self._lexicon, self._recogniser = page, page.pixels(), lexicon, recogniser
        runs = [run for run in page.runs if run.origin is not Origin.COMMENT]
        runs = runs if page.is_scan or page.is_plain else with_drawn_boxes(self._pixels, runs)
        groups = known_regions(self._pixels, runs, lexicon.zipf)
        self._groups = [[region for region in group if self._is_seen(region)] for group in groups]

    def _is_seen(self, region: Region) -> bool:
        """An entry's place is only about right, and hidden text is checked as a whole."""
        return _is_hidden(region) or not (region.known and region.known.font) or is_shown(region, self._pixels)

    @property
    def _regions(self) -> list[Region]:
        return [region for group in self._groups for region in group]

    def _drop(self, regions: list[Region]) -> None:
        gone = set(regions)
        self._groups = [kept for group in self._groups if (kept := [r for r in group if r not in gone])]

    def _laid_out(self) -> list[Strip | Mark]:
        return arranged(typeset_print(self._groups, self._page.figures))

    def _drop_wrong_words(self) -> bool:
        """Returns whether there were any that the picture has to make up for."""
        hidden = [region for region in self._regions if _is_hidden(region)]
        wrong = miscoded(self._regions, self._lexicon, self._recogniser)
        if hidden and is_hidden_text_wrong(hidden, self._lexicon, self._recogniser()):
            wrong += hidden
        self._drop(wrong)
        return bool(wrong)

    def batches(self, analyse: Analyse) -> Iterator[Parts]:
        has_gaps = self._drop_wrong_words()
        if not self._groups:
            yield from analyse(Picture(self._pixels), True)
            return
        rest = blanked(self._pixels, self._regions)
        is_bare_scan = self._page.is_scan and not any(map(_is_hidden, self._regions))
        if has_gaps or is_bare_scan or shows_print(blanked_boxes(rest, self._page.figures)):
            yield self._with_recognised([part for batch in analyse(Picture(rest), False) for part in batch])
        else:
            yield from self._with_figures(rest, analyse)

    def _with_figures(self, rest: Grey, analyse: Analyse) -> Iterator[Parts]:
        """Print within a picture follows it. It is recognised only when the text before it has been given."""
        parts, done = self._laid_out(), 0
        marks = [(index, part.box) for index, part in enumerate(parts, 1) if isinstance(part, Mark)]

        def place(box: Box) -> int:
            return next((i for i, own in marks if np.allclose(own, box, atol=_SAME_PLACE)), len(parts))

        for index, box in sorted((place(box), box) for box in set(self._page.figures)):
            if shows_print(inside := only(rest, box)):
                yield parts[done:index]
                found = [part for batch in analyse(Picture(inside), False) for part in batch]
                yield [replace(p, part=Part.LABEL) if _is_read(p) else p for p in found if isinstance(p, Strip)]
                done = index
        yield parts[done:]

    def _is_stamped(self, found: list[Region]) -> bool:
        """Whether the file's own words are a mere addition, unlike the entries in a scanned form."""
        own, around = self._regions, Box.around(region.box for region in found)
        within = [r for r in own if around.top < r.box.top < around.bottom and around.left < r.box.right]
        within = [r for r in within if r.box.left < around.right and (r.direction / found[0].direction).real > _ALONG]
        is_slight = self._page.is_scan and len(within) <= _STAMP_LINES and not any(map(_is_entry, within))
        return (not within or is_slight) and (length_of(found) > length_of(own) or len(own) <= _STAMP_LINES)

    def _with_recognised(self, parts: Parts) -> Parts:
        """A stamp comes before or after the scan, which keeps its own layout. Otherwise both are laid out as one."""
        strips = [*filter(_is_read, parts)]
        found = [region for strip in strips for region in strip.regions]
        if found and self._is_stamped(found):
            top = min(region.box.top for region in found)
            stamp = [part for part in self._laid_out() if isinstance(part, Strip)]
            before = [strip for strip in stamp if strip.regions[0].box.top < top]
            after = [strip for strip in stamp if strip.regions[0].box.top >= top]
            return [*before, *_opened(parts), *_opened(after)]
        main = self._groups[0]
        view, direction = main[0].view, main[0].direction
        along = [region for region in found if (region.direction / direction).real > _ALONG]
        main += [replace(r, view=view, curve=r.curve_in(view)) for r in along if r.finder is not Finder.SEGMENTS]
        across = [
            Strip.of(region, Part.OTHER) for region in found if region not in along or region.finder is Finder.SEGMENTS
        ]
        return [*self._laid_out(), *across, *(part for part in parts if isinstance(part, Strip) and part.doubted)]


def typeset_batches(
    page: TypesetPage, lexicon: Lexicon, recogniser: Callable[[], Recogniser], analyse: Analyse
) -> Iterator[Parts]:
    """`analyse` is what is done to a mere picture."""
    yield from _Analysis(page, lexicon, recogniser).batches(analyse)
    comments = [run.text for run in page.runs if run.origin is Origin.COMMENT]
    lines = [plain_line(text, block, Kind.MARGIN_NOTE) for block, text in enumerate(comments, _COMMENT_BLOCKS)]
    yield [line for line in lines if line.words]
