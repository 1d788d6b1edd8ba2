"""Page analysis: from a picture to its strips, in reading order. The recogniser only says which way is up."""

from collections.abc import Callable, Iterator

from livereader.language.identification import words_in
from livereader.language.labels import is_unit
from livereader.language.lexicon import Lexicon
from livereader.vision.detection.detector import Detector
from livereader.vision.detection.regions import Region
from livereader.vision.detection.scale_search import Look, Response, find_lines, first_scale, is_prose
from livereader.vision.detection.unexplained import colour_only, sign_at
from livereader.vision.geometry.arrays import Colour
from livereader.vision.geometry.reading import Reading
from livereader.vision.image.picture import Picture, part_of
from livereader.vision.image.skew_and_pitch import skew_and_pitch
from livereader.vision.layout.elements import Mark, Strip, regions_in_parts
from livereader.vision.layout.opening import openings, without
from livereader.vision.layout.row_features import RowFeatures
from livereader.vision.layout.scattered import is_sheet, other_print, scattered_layout
from livereader.vision.layout.strips import laid_out
from livereader.vision.layout.title import first_said, largest
from livereader.vision.recognition.best_regions import BestRegions, is_well_read
from livereader.vision.recognition.number_check import has_figures
from livereader.vision.recognition.recogniser import Recogniser
from livereader.vision.recognition.segment_merge import merge_segments
from livereader.vision.recognition.segments import SegmentReader
from livereader.vision.second_look import COLOUR_SIDE, all_regions, fine_print, further_regions

Batches = Iterator[list[Strip | Mark]]

_MUCH_PRINT = 200  # line heights of length: more than an instrument with a display bears
_LONGEST_TITLE = 20  # heights: a longer line opens a paragraph
_SHORT_WORD = 3  # letters
_FIRST_SIDE = 1500  # pixels: a JPEG is first decoded at the smallest size that has this many
_HUE_SIDE = 640  # pixels: enough to notice print that only its colour shows
_LEAST_PITCH = 26  # pixels from line to line below which a larger size is worth decoding
_UPRIGHT = 0.93  # confidence; print read upside down scores about 0.6

_HEAD_START = 70  # letters: over two seconds of the fastest speech, in which the rest of the page is found
_SHORTEST_SIDE = 8  # pixels
_DECISIVE_LEAD = 12  # confident letters
_TURNING_RATIO = 1.15  # times the upright reading's confident letters
_TURNING_LEAD = 0.5  # confident letters on top of that


class PageAnalyser:
    def __init__(
        self, detector: Detector, recogniser: Recogniser, lexicon: Lexicon, segments: Callable[[], SegmentReader]
    ) -> None:
        self._detector, self._recogniser, self._segments = detector, recogniser, segments
        self._lexicon = lexicon

    def batches(self, picture: Picture, opens_early: bool) -> Batches:
        """All the parts in order: at once, or with the first few ahead of the rest."""
        grey = picture.pixels(_FIRST_SIDE)
        if min(grey.shape) < _SHORTEST_SIDE:
            return
        measured = skew_and_pitch(part_of(grey, picture.prose))
        scale = first_scale(grey, measured)
        pitch = (measured.pitch or 0) * scale
        if measured.pitch and measured.pitch < _LEAST_PITCH:
            finer = picture.pixels(round(max(grey.shape) * _LEAST_PITCH / measured.pitch))
            grey, scale = finer, scale * len(grey) / len(finer)
        look = Look(grey, measured.angle, scale)
        opening: list[Strip | Mark] = []
        for batch in self._proven(openings(self._detector, look, pitch)) if opens_early and pitch else ():
            opening += batch
            yield batch
        response = look.seen_by(self._detector)
        if is_prose(response.blobs, response.probabilities.size):
            yield from self._prose(picture, response, opening)
        else:
            yield from self._scattered(picture.colour(COLOUR_SIDE), response, opening, opens_early)

    def _prose(self, picture: Picture, response: Response, opening: list[Strip | Mark]) -> Batches:
        found = find_lines(self._detector, response)
        parts = without(laid_out(found, self._text), opening)
        strips = [part for part in parts if isinstance(part, Strip) and not part.doubted]
        if not (opening or self._reads_upright(strips[:3])) and self._is_upside_down(strips):
            turned = Look(found.view.picture, found.angle + 180, found.view.scale)
            found = find_lines(self._detector, turned.seen_by(self._detector))
            parts = laid_out(found, self._text)
        yield parts
        signs = [sign_at(found.view, box) for box in found.unexplained()] + colour_only(picture.colour(_HUE_SIDE))
        if signs:
            best = BestRegions(self._recogniser, self._lexicon, regions_in_parts(opening + parts))
            yield [*other_print(further_regions(picture.colour(COLOUR_SIDE), signs, self._detector, best))]

    def _scattered(self, colour: Colour, response: Response, opening: list[Strip | Mark], opens_early: bool) -> Batches:
        first = response.regions(colour)
        if opens_early and not opening and (opening := self._title(first)):
            yield opening
        given = regions_in_parts(opening)
        best = BestRegions(self._recogniser, self._lexicon, given)
        is_paper = is_sheet(all_regions(colour, first, self._detector, best))
        if not is_paper and sum(r.length for r in best.kept if r.is_legible) < _MUCH_PRINT:
            merge_segments(best, self._segments().values_in(colour), colour)
        given = [region.over(colour) for region in given]
        regions = best.kept + given
        yield without(scattered_layout(regions, is_paper, self._text, next(iter(given), None)), opening)
        if not is_paper:
            best = BestRegions(
                self._recogniser, self._lexicon, [r for r in regions if r.is_legible or r.is_line_shaped]
            )
            yield [*other_print(fine_print(colour, self._detector, best))]

    def _title(self, regions: list[Region]) -> list[Strip | Mark]:
        """Only clear words without figures, which no further look would change."""
        best = BestRegions(self._recogniser, self._lexicon, [])
        best.offer(filter(None, [largest(regions)]))
        if not (best.kept and is_well_read(best.kept[0]) and (first := first_said(regions, best.kept[0]))):
            return []
        best.offer([first])
        title = min(best.kept, key=lambda region: abs(region.centre - first.centre))
        is_worded = any(len(word) > _SHORT_WORD and self._lexicon.knows(word) for word in words_in(title.text))
        is_clear = is_worded and title.reading and title.reading.confidences.min() > _UPRIGHT
        is_title = is_clear and not (has_figures(title.text) or is_unit(title.text))
        features = RowFeatures(gap_below=1) if title.length > _LONGEST_TITLE else RowFeatures()
        return [Strip.of([title], features)] if is_title else []

    def _read(self, region: Region) -> Reading:
        region.reading = region.reading or self._recogniser.read(region.strip())
        return region.reading

    def _text(self, region: Region) -> str:
        return self._read(region).text

    def _proven(self, bands: Iterator[list[Strip | Mark]]) -> Batches:
        """Line by line, until speech has enough to go on with. Each must read cleanly, or the whole page decides."""
        given: list[Strip | Mark] = []
        letters, is_upright = 0, False
        for band in bands:
            held: list[Strip | Mark] = []
            for part in without(band, given):
                held.append(part)
                if isinstance(part, Mark) or part.doubted:
                    continue
                if letters and len(part.cells) > 1:  # perhaps a table's, whose columns only the whole page shows
                    return
                readings = [*map(self._read, part.regions)]
                if min(reading.confidence for reading in readings) < _UPRIGHT:
                    break
                is_upright |= any(map(_is_wordy, readings))
                if is_upright:
                    yield held
                    given, held = given + held, []
                    is_numbered_header = part.features.outermost and len(part.cells) > 1
                    letters += 0 if is_numbered_header else sum(len(reading.text) for reading in readings)
                if letters > _HEAD_START:
                    return

    def _reads_upright(self, strips: list[Strip]) -> bool:
        """An upright page shows it in its first lines, which have to be read anyway."""
        readings = (self._read(region) for strip in strips for region in strip.regions)
        return any(reading.confidence > _UPRIGHT and _is_wordy(reading) for reading in readings)

    def _is_upside_down(self, strips: list[Strip]) -> bool:
        cells = sorted(((c, s.view) for s in strips for c in s.curves), key=lambda pair: pair[0].height / pair[0].width)
        upright = turned = 0.0
        for cell, view in cells[:6]:
            pixels = view.strip(cell)[:, :480]
            upright += _evidence(self._recogniser.read(pixels))
            turned += _evidence(self._recogniser.read(pixels[::-1, ::-1]))
            if abs(upright - turned) > _DECISIVE_LEAD:
                break
        return turned > _TURNING_RATIO * upright + _TURNING_LEAD


_WORDY = 7  # different letters


def _is_wordy(reading: Reading) -> bool:
    """A few letters, such as those of "NO", may read as well upside down."""
    return len(set(filter(str.isalpha, reading.text))) >= _WORDY


def _evidence(reading: Reading) -> float:
    """About the number of letters and digits that were read with confidence."""
    return sum(value**4 for letter, value in zip(reading.text, reading.confidences, strict=True) if letter.isalnum())
