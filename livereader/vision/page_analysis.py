"""Page analysis: from a picture to its strips, in reading order, by the way of running text or of scattered print."""

from collections.abc import Callable, Generator, Iterator
from functools import cached_property
from itertools import tee
from math import prod

from livereader.language.lexicon import Lexicon
from livereader.vision.detection.detector import Detector
from livereader.vision.detection.regions import Region, length_of
from livereader.vision.detection.scale_search import Look, Response, find_lines, first_scale, is_prose
from livereader.vision.detection.unexplained import sign_at
from livereader.vision.first_words import ProminentLines, top_lines
from livereader.vision.geometry.reading import Reading
from livereader.vision.image.picture import Picture, part_of
from livereader.vision.image.skew_and_pitch import skew_and_pitch
from livereader.vision.image.view import View
from livereader.vision.layout.edges import is_among_stumps
from livereader.vision.layout.elements import Mark, Strip, regions_in_parts
from livereader.vision.layout.opening import bands_of, without
from livereader.vision.layout.reading_order import Role
from livereader.vision.layout.row_features import RowFeatures
from livereader.vision.layout.scattered import is_sheet, other_print, scattered_layout
from livereader.vision.layout.strips import laid_out
from livereader.vision.recognition.best_regions import BestRegions
from livereader.vision.recognition.orientation import is_upside_down, shows_upside_down
from livereader.vision.recognition.recogniser import Recogniser
from livereader.vision.recognition.segment_merge import merge_segments
from livereader.vision.recognition.segments import SegmentReader, SegmentValue
from livereader.vision.second_look import SecondLook

Batches = Iterator[list[Strip | Mark]]

_SHORTEST_SIDE = 8  # pixels
_FIRST_SIDE = 1500  # pixels: a JPEG is first decoded at the smallest size that has this many
_LEAST_PITCH = 26  # pixels from line to line below which a larger size is worth decoding
_LONG_LOOK = 1_100_000  # pixels
_MANY_LINES = 100  # by the ink, which only running text has
_MUCH_PRINT = 200  # line heights of length: more than an instrument with a display bears
_LITTLE_PRINT = 30  # likewise: as much as usually stands round a display


class PageAnalyser:
    """For one picture."""

    def __init__(
        self,
        picture: Picture,
        detector: Detector,
        recogniser: Recogniser,
        lexicon: Lexicon,
        segments: Callable[[], SegmentReader],
    ) -> None:
        self._picture, self._detector, self._recogniser, self._lexicon = picture, detector, recogniser, lexicon
        self._segments, self._second = segments, SecondLook(picture, detector)
        self._opening: list[Strip | Mark] = []

    def batches(self, opens_early: bool) -> Batches:
        """All the parts in order: at once, or with the first few ahead of the rest."""
        grey = self._picture.pixels(_FIRST_SIDE)
        if min(grey.shape) < _SHORTEST_SIDE:
            return
        ink = skew_and_pitch(part_of(grey, self._picture.prose))
        scale = first_scale(grey, ink)
        # Small print in a large picture makes the first look a long one, which only running text is worth.
        is_long = ink.lines < _MANY_LINES and prod(View.of(grey, ink.angle, scale).size) > _LONG_LOOK
        if is_long and ink.pitch and self._second.shows_no_prose(ink.pitch / max(grey.shape)):
            yield from self._scattered([], opens_early)
            return
        pitch = (ink.pitch or 0) * scale
        if ink.pitch and ink.pitch < _LEAST_PITCH:
            finer = self._picture.pixels(round(max(grey.shape) * _LEAST_PITCH / ink.pitch))
            grey, scale = finer, scale * len(grey) / len(finer)
        look = Look(grey, ink.angle, scale)
        if opens_early and pitch:
            is_turned = yield from self._top(look, pitch)
            if is_turned:
                look = Look(grey, ink.angle + 180, scale)
                yield from self._top(look, pitch)
        response = look.seen_by(self._detector)
        if is_prose(response.blobs, response.probabilities.size):
            yield from self._prose(response)
        else:
            yield from self._scattered(response.regions(self._second.colour), opens_early)

    def _top(self, look: Look, pitch: float) -> Generator[list[Strip | Mark], None, bool]:
        """Returns whether it gave nothing because the look is upside down."""
        bands, again = tee(bands_of(self._detector, look, pitch))
        yield from self._early(top_lines((band.opening for band in bands), self._read))
        return not self._opening and any(shows_upside_down(band.found, self._recogniser) for band in again)

    def _early(self, batches: Batches) -> Batches:
        for batch in batches:
            self._opening += batch
            yield batch

    def _prose(self, response: Response) -> Batches:
        found = find_lines(self._detector, response)
        parts = without(laid_out(found, self._text), self._opening)
        strips = [part for part in parts if isinstance(part, Strip) and not part.doubted]
        if not self._opening and is_upside_down(strips, self._read, self._recogniser):
            turned = Look(found.view.picture, found.angle + 180, found.view.scale)
            found = find_lines(self._detector, turned.seen_by(self._detector))
            parts = laid_out(found, self._text)
        yield parts
        stumps = regions_in_parts([p for p in parts if isinstance(p, Strip) and p.features.role is Role.STUMP])
        signs = [sign_at(found.view, box) for box in found.unexplained()]
        further = self._second.further_regions(
            [sign for sign in signs if not is_among_stumps(sign, stumps)],
            self._best(regions_in_parts(self._opening + parts)),
        )
        facing = [region for region in further if is_among_stumps(region, stumps)]
        if further:
            yield [
                *other_print([region for region in further if region not in facing]),
                *(Strip.of([region], RowFeatures(Role.STUMP), doubted=True) for region in facing),
            ]

    def _scattered(self, first: list[Region], opens_early: bool) -> Batches:
        second = self._second
        # A display's value is worth waiting for, and only its own reader finds it.
        if opens_early and not (length_of(first or second.coloured) < _LITTLE_PRINT and self._display_values):
            prominent = ProminentLines(self._recogniser, self._lexicon, regions_in_parts(self._opening))
            yield from self._early([strip] for strip in prominent.lines(first))
            yield from self._early([strip] for strip in prominent.lines(second.coloured))
        best = self._best(regions_in_parts(self._opening))
        legible = [region for region in second.all_regions(first, best) if region.is_legible]
        is_paper = is_sheet(legible)
        if not is_paper and length_of(legible) < _MUCH_PRINT:
            merge_segments(best, self._display_values, second.colour)
        given = [region.over(second.colour) for region in best.given]
        regions = best.kept + given
        yield without(scattered_layout(regions, is_paper, self._text, given), self._opening)
        if not is_paper:
            yield [
                *other_print(second.fine_print(self._best([r for r in regions if r.is_legible or r.is_line_shaped])))
            ]

    @cached_property
    def _display_values(self) -> list[SegmentValue]:
        return self._segments().values_in(self._second.colour)

    def _best(self, given: list[Region]) -> BestRegions:
        return BestRegions(self._recogniser, self._lexicon, given)

    def _read(self, region: Region) -> Reading:
        region.reading = region.reading or self._recogniser.read(region.strip())
        return region.reading

    def _text(self, region: Region) -> str:
        return self._read(region).text
