"""From a picture to its strips: print is found, and each finding is laid out, less what has been given already."""

from collections.abc import Callable, Iterator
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
from livereader.vision.recognition.best_regions import BestRegions
from livereader.vision.recognition.orientation import is_upside_down, shows_upside_down
from livereader.vision.recognition.recogniser import BatchRecogniser
from livereader.vision.recognition.segment_merge import has_large_figures, merge_segments
from livereader.vision.recognition.segments import SegmentReader, SegmentValue
from livereader.vision.second_look import SecondLook
from livereader.vision.strips.arranging import arranged
from livereader.vision.strips.edges import is_among_fragments
from livereader.vision.strips.elements import Part, Parts, regions_in_parts, without
from livereader.vision.strips.findings import Found, other_print, running_text, scattered_print
from livereader.vision.strips.opening import bands_of, has_only_short_lines
from livereader.vision.strips.sheets import is_sheet

Batches = Iterator[Parts]

_SHORTEST_SIDE = 8  # pixels
_FIRST_SIDE = 1500  # pixels: a JPEG is first decoded at the smallest size that has this many
_LEAST_PITCH = 26  # pixels from line to line below which a larger size is worth decoding
_LONG_LOOK = 1_100_000  # pixels
_MANY_LINES = 100  # by the ink, which only running text has
_MUCH_PRINT = 200  # line heights of length: more than an instrument with a display bears
_LITTLE_PRINT = 30  # line heights of length: as much as usually stands round a display


class PageAnalyser:
    """For one picture. One that `is_section` of a taller one is read from its top, whatever it shows."""

    def __init__(
        self,
        picture: Picture,
        detector: Detector,
        recogniser: BatchRecogniser,
        lexicon: Lexicon,
        segments: Callable[[], SegmentReader],
        is_section: bool = False,
    ) -> None:
        self._picture, self._detector, self._recogniser, self._lexicon = picture, detector, recogniser, lexicon
        self._segments, self._second, self._is_section = segments, SecondLook(picture, detector), is_section
        self._opening: Parts = []

    def batches(self, opens_early: bool) -> Batches:
        """All the parts in order: at once, or with the first few ahead of the rest."""
        for batch in self._openings() if opens_early and self._has_size else ():
            self._opening += batch
            yield batch
        for found in self.findings():
            yield without(arranged(found, self._text), self._opening)

    def findings(self) -> Iterator[Found]:
        """The page's own print, and then what further looks add to it."""
        if self._has_size:
            yield from self._prose(self._response) if self._response and self._is_prose else self._scattered()

    @cached_property
    def _has_size(self) -> bool:
        return min(self._picture.size) >= _SHORTEST_SIDE

    @cached_property
    def _first_look(self) -> tuple[Look, float] | None:
        """With the line pitch in it. Small print in a large picture makes it a long one, which only prose is worth."""
        grey = self._picture.pixels(_FIRST_SIDE)
        ink = skew_and_pitch(part_of(grey, self._picture.prose))
        scale = first_scale(grey, ink)
        is_long = ink.lines < _MANY_LINES and prod(View.of(grey, ink.angle, scale).size) > _LONG_LOOK
        if is_long and ink.pitch and self._second.shows_no_prose(ink.pitch / max(grey.shape)):
            return None
        pitch = (ink.pitch or 0) * scale
        if ink.pitch and ink.pitch < _LEAST_PITCH:
            finer = self._picture.pixels(round(max(grey.shape) * _LEAST_PITCH / ink.pitch))
            grey, scale = finer, scale * len(grey) / len(finer)
        return Look(grey, ink.angle, scale), pitch

    @cached_property
    def _response(self) -> Response | None:
        """Once a bill's top lines are being spoken, the colour look alone will do for the rest."""
        if not self._first_look:
            return None
        look, pitch = self._first_look
        is_bill = self._opening and has_only_short_lines(look, pitch)
        return (
            None if is_bill and self._second.shows_no_prose(look.share_of_side(pitch)) else look.seen_by(self._detector)
        )

    @cached_property
    def _is_prose(self) -> bool:
        return bool(self._response and is_prose(self._response.blobs, self._response.probabilities.size))

    @cached_property
    def _first_regions(self) -> list[Region]:
        return self._response.regions(self._second.colour) if self._response else []

    def _openings(self) -> Batches:
        """A page's top lines, and then a packet's most prominent ones."""
        if self._first_look and self._first_look[1]:
            look, pitch = self._first_look
            bands, again = tee(bands_of(self._detector, look, pitch, self._text))
            yield from top_lines((band.opening for band in bands), self._read)
            if not self._opening and any(shows_upside_down(band.found, self._recogniser) for band in again):
                self._first_look = (look := Look(look.view.picture, look.angle + 180, look.view.scale)), pitch
                yield from top_lines(
                    (band.opening for band in bands_of(self._detector, look, pitch, self._text)), self._read
                )
        if self._is_prose or self._is_section:
            return
        # A display's value is worth waiting for, and only its own reader finds it.
        if not (length_of(self._first_regions or self._second.coloured) < _LITTLE_PRINT and self._display_values):
            prominent = ProminentLines(self._recogniser, self._lexicon, regions_in_parts(self._opening))
            yield from prominent.lines(self._first_regions)
            yield from prominent.lines(self._second.coloured)

    def _prose(self, response: Response) -> Iterator[Found]:
        lines = find_lines(self._detector, response)
        found = running_text(lines)
        if not self._opening and is_upside_down(found.groups[0], self._read, self._recogniser):
            turned = Look(lines.view.picture, lines.angle + 180, lines.view.scale)
            found = running_text(lines := find_lines(self._detector, turned.seen_by(self._detector)))
        yield found
        fragments = [strip.regions[0] for strip in found.left_out if strip.part is Part.FACING_FRAGMENT]
        signs = [sign_at(lines.view, box) for box in lines.unexplained()]
        seen = found.groups[0] + regions_in_parts([*self._opening, *found.left_out])
        further = self._second.further_regions(
            [s for s in signs if not is_among_fragments(s, fragments)], self._best(seen)
        )
        yield other_print(further, fragments)

    def _scattered(self) -> Iterator[Found]:
        second, best = self._second, self._best(regions_in_parts(self._opening))
        legible = [region for region in second.all_regions(self._first_regions, best) if region.is_legible]
        is_paper = self._is_section or is_sheet(legible)
        if (not is_paper and length_of(legible) < _MUCH_PRINT) or has_large_figures(legible):
            merge_segments(best, self._display_values, second.colour)
        given = [region.over(second.colour) for region in best.given]
        yield (found := scattered_print(best.distinct() + given, is_paper, next(iter(given), None)))
        if not is_paper:
            yield other_print(second.fine_print(self._best([region for group in found.groups for region in group])))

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
