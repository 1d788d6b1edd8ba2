"""Frame assessment, with the real models. Every fault that it names has evidence of its own."""

from statistics import fmean, median
from typing import Protocol

import cv2
import numpy as np

from livereader.capture.frames.image_quality import has_glare, has_hand, is_soft, lighting_fault, masked_part
from livereader.capture.frames.ruled_areas import blurred_share, ruled_areas
from livereader.capture.guidance.scene import RIM, Scene, box_round, cut_sides, own_print
from livereader.document import Box, Line
from livereader.vision.detection.regions import Region
from livereader.vision.engine import OcrEngine
from livereader.vision.geometry.arrays import Colour, Floats, Mask
from livereader.vision.image.colour import plain_grey
from livereader.vision.image.frame import Frame
from livereader.vision.image.skew_and_pitch import skew_and_pitch
from livereader.vision.quick_look.legibility import CLEAR, LEGIBLE, may_be_cut, sampled, sureness
from livereader.vision.quick_look.print_finding import (
    FULL_PAGE,
    Sighting,
    closer_view,
    large_print,
    length_of,
    thickness_of,
    whole_view,
)
from livereader.vision.quick_look.short_print import ShortPrint
from livereader.vision.second_look import COLOUR_SIDE
from livereader.vision.strips.edges import is_cut


class FrameAssessor(Protocol):
    def scene(self, frame: Frame, trace: Floats) -> Scene:
        """Of a frame that has its still. `trace` is where things have moved of late."""
        ...


def _lies_in(place: complex, mask: Mask) -> bool:
    x, y = np.clip(np.array([place.real, place.imag]) * mask.shape[1], 0, np.array(mask.shape[::-1]) - 1).astype(int)
    return bool(mask[y, x])


def _middle(mask: Mask) -> complex:
    return complex(*np.argwhere(mask).mean(axis=0)[::-1]) / mask.shape[1]


_THICKEST = 5  # times a usual line: the detector takes a hand or a picture for one huge letter
_SAMPLES = 4
_LINE_GAP = 0.75  # of the pitch
_CUT_WORTH = 0.5  # of the same print seen whole
_LEAST_BLURRED = 0.15  # of the area of the text's box
_BESIDE = 0.6  # cosine of the angle between the lines and the way to the other page
_THING_LENGTH = 100  # line heights that are read of a thing
_MOSTLY_BLURRED = 2  # times the area of the legible print
_LEAST_CUT = 0.15  # of a thing's print: less is the edge of something beside it
_PITCH_PER_HEIGHT = 1.1


class PageAssessor:
    def __init__(self, ocr: OcrEngine) -> None:
        self._ocr = ocr

    def scene(self, frame: Frame, trace: Floats) -> Scene:
        assert frame.still
        grey = plain_grey(frame.preview)
        if fault := lighting_fault(frame.preview, grey):
            return Scene(defect=fault)
        colour = frame.still.colour(COLOUR_SIDE)
        sightings = [Sighting.of(whole_view(colour, max(grey.shape)), self._ocr.detector)]
        if not sightings[0].is_plain_page and (closer := closer_view(colour, grey)):
            sightings.append(Sighting.of(closer, self._ocr.detector))
        best = max(sightings, key=lambda sighting: sighting.prose)
        page = self._page(frame.preview, colour, sightings, best, trace) if best.is_page else None
        if page and (best.prose >= FULL_PAGE or page.is_legible):
            return page
        scene = self._thing(frame.preview, colour, sightings)
        return page if page and not scene.is_legible else scene

    def _page(self, preview: Colour, colour: Colour, sightings: list[Sighting], best: Sighting, trace: Floats) -> Scene:
        grey = plain_grey(preview)
        thickest = _THICKEST * median(map(thickness_of, best.long_lines)) / best.view.scale
        masks = [
            s.mask([b for b in s.found if thickness_of(b) < thickest * s.view.scale], grey.shape) for s in sightings
        ]
        own = own_print(grey, np.maximum.reduce(masks), trace)
        near = cv2.dilate(own, np.ones((9, 9), np.uint8))
        lines = [blob for blob in best.long_lines if _lies_in(best.centre(blob), near)] or best.long_lines
        samples = sampled(best, lines, _SAMPLES, self._ocr.recogniser())
        measured = skew_and_pitch(masked_part(colour, own, 8))
        legible = [sample for sample in samples if sureness(sample) >= LEGIBLE]
        blurred_part, blurred = self._out_of_focus(preview, best, legible, box_round(own), measured.pitch)
        sure = sorted(sureness(sample) for sample in samples if not _lies_in(sample.centre, blurred))
        confidence = fmean(sure[len(sure) > 2 :] or [0.0])  # one of them may be a formula, or lie under a finger
        defect = "hand" if has_hand(preview, own) else "glare" if has_glare(grey, own) else ""
        if confidence < LEGIBLE and is_soft(colour, own, measured.pitch):
            defect = "blurred"
        gap = _LINE_GAP * (measured.pitch or 0) * grey.shape[1] / colour.shape[1]
        return Scene(
            box_round(own),
            cut_sides(own, min(gap, 3 * RIM)),
            (measured.angle + 45) % 90 - 45,
            measured.pitch,
            defect,
            confidence=confidence,
            letters=sum(length_of(line) for line in lines if not _lies_in(best.centre(line), blurred)),
            blurred_part=blurred_part,
        )

    def _out_of_focus(
        self, preview: Colour, sighting: Sighting, legible: list[Region], text: Box, pitch: float | None
    ) -> tuple[str, Mask]:
        """Which page of a spread is blurred, though the other is legible; and where that lies."""
        blurred = np.zeros(preview.shape[:2], np.uint8)
        least = _LEAST_BLURRED * (text.right - text.left) * (text.bottom - text.top)
        for area in ruled_areas(preview) if legible else ():
            is_read = any(_lies_in(sample.centre, area) for sample in legible)
            if is_read or area.mean() < least or not is_soft(sighting.view.picture, area, pitch):
                continue
            lines = [blob for blob in sighting.long_lines if _lies_in(sighting.centre(blob), area)]
            if all(sureness(sample) < LEGIBLE for sample in sampled(sighting, lines, 2, self._ocr.recogniser())):
                blurred |= area
        if not blurred.any():
            return "", blurred
        way = (_middle(blurred) - np.mean([sample.centre for sample in legible])) / legible[0].direction
        return "part" if abs(way.real) < _BESIDE * abs(way) else "right" if way.real > 0 else "left", blurred

    def _thing(self, preview: Colour, colour: Colour, sightings: list[Sighting]) -> Scene:
        short = ShortPrint(self._ocr, colour, _THING_LENGTH * len(sightings))
        for sighting in sightings:
            list(short.blocks(sighting.regions(sighting.found)))
        if not short.legible:
            list(short.blocks(large_print(colour, self._ocr.detector)))
        list(short.displays())
        legible, unread = short.legible, short.unread
        printed = legible or unread
        # A blurred page may still give its heading, and a word here and there.
        read_share = sum(r.length * r.height**2 for r in legible) * colour.shape[1] / len(colour)
        is_blurred_page = blurred_share(preview, colour) > _MOSTLY_BLURRED * read_share
        if not printed:
            return Scene(defect="blurred" * is_blurred_page)
        cut = [region for region in printed if is_cut(region.view, region.curve)]
        whole = [region for region in legible if region not in cut]
        is_much_cut = sum(r.length * r.height for r in cut) > _LEAST_CUT * sum(r.length * r.height for r in printed)
        own: Mask = np.zeros(preview.shape[:2], np.uint8)
        for region in printed:
            points = np.column_stack([region.middle.real, region.middle.imag]) * own.shape[1]
            cv2.polylines(own, [points.astype(np.int32)], False, (1,), max(1, round(region.height * own.shape[1] / 2)))
        pitch = _PITCH_PER_HEIGHT * median(region.height for region in printed) * colour.shape[1]
        return Scene(
            box_round(own),
            dict.fromkeys(cut_sides(own, 2 * RIM), 1.0) if is_much_cut else {},
            pitch=pitch,
            defect="blurred" if is_blurred_page or (not legible and is_soft(colour, own, pitch)) else "",
            is_page=False,
            confidence=fmean(region.confidence for region in legible) if legible else 0.0,
            letters=sum(len(region.text) * (1 if region in whole else _CUT_WORTH) for region in legible),
            unread=sum(region.length for region in unread) / sum(region.length for region in legible + unread),
            wording=tuple(r.text for r in [r for r in whole if r.confidence >= CLEAR and not may_be_cut(r)] or legible),
        )


class PlateAssessor:
    """A plate that can be read is framed well enough."""

    def __init__(self, ocr: OcrEngine) -> None:
        self._ocr = ocr

    def scene(self, frame: Frame, trace: Floats) -> Scene:
        assert frame.still
        if fault := lighting_fault(frame.preview, frame.preview[:, :, 1]):
            return Scene(defect=fault)
        plates = self._ocr.segment(frame.still)
        if not (first := next((plate.text for plate in plates if isinstance(plate, Line)), "")):
            return Scene()
        return Scene(Box(0.2, 0.2, 0.8, 0.8), is_page=False, confidence=1, letters=1, wording=(first,), parts=plates)
