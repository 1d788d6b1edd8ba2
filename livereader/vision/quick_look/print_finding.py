"""Where print lies in a frame: one look of the detector at the preview's size, and a closer one for fine print."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from livereader.vision.detection.detector import Blob, Detector, blobs
from livereader.vision.detection.looks import regions_of
from livereader.vision.detection.regions import Finder, Region
from livereader.vision.geometry.arrays import Colour, Grey, Mask
from livereader.vision.image.scaling import resized
from livereader.vision.image.view import View

_LONG_LINE = 22  # cores: about 20 letters
_PAGE_LINES = 6
FULL_PAGE = 500  # letters in long lines
_PLAIN = 0.8  # the detector's mean probability over lines that are large enough for it


def length_of(blob: Blob) -> float:
    """In its own thicknesses, each of which holds about a letter."""
    weights = blob[2]
    return float(np.square(weights.shape).sum() / np.count_nonzero(weights))


def thickness_of(blob: Blob) -> float:
    """In pixels."""
    return float(np.count_nonzero(blob[2]) / np.hypot(*blob[2].shape))


@dataclass(frozen=True)
class Sighting:
    """What the detector found in one view of a still."""

    view: View
    pixels: Colour
    found: list[Blob]

    @staticmethod
    def of(view: View, detector: Detector) -> "Sighting":
        pixels = view.pixels()
        return Sighting(view, pixels, list(blobs(detector.probabilities(pixels))))

    @cached_property
    def long_lines(self) -> list[Blob]:
        return [blob for blob in self.found if length_of(blob) > _LONG_LINE]

    @cached_property
    def prose(self) -> float:
        """About how many letters its long lines hold."""
        return sum(map(length_of, self.long_lines))

    @cached_property
    def letters(self) -> float:
        """About how many there are in all."""
        return sum(map(length_of, self.found))

    @property
    def is_page(self) -> bool:
        return len(self.long_lines) >= _PAGE_LINES

    @property
    def is_plain_page(self) -> bool:
        return self.is_page and bool(np.mean([w[w > 0].mean() for _, _, w in self.long_lines]) > _PLAIN)

    def regions(self, chosen: list[Blob]) -> list[Region]:
        return regions_of(chosen, self.view, self.pixels, Finder.COLOUR)

    def centre(self, blob: Blob) -> complex:
        """As `Region.centre` has it."""
        left, top, weights = blob
        x, y = self.view.matrix @ (left + weights.shape[1] / 2, top + len(weights) / 2, 1)
        return complex(x, y) / self.view.picture.shape[1]

    def mask(self, chosen: list[Blob], shape: tuple[int, ...]) -> Mask:
        """These blobs, in a copy of the whole picture that has this shape."""
        own = np.zeros(self.pixels.shape[:2], np.uint8)
        for left, top, weights in chosen:
            own[top : top + len(weights), left : left + weights.shape[1]] |= weights > 0
        matrix = self.view.matrix * (shape[1] / self.view.picture.shape[1])
        return cv2.warpAffine(own, matrix, (shape[1], shape[0]), flags=cv2.INTER_NEAREST)


def whole_view(colour: Colour, side: int) -> View:
    return View.of(colour, 0, side / max(colour.shape))


_SMALL_SIDE = 224  # pixels


def large_print(colour: Colour, detector: Detector) -> list[Region]:
    """Letters that fill the frame are found only in a small picture."""
    sighting = Sighting.of(whole_view(colour, _SMALL_SIDE), detector)
    return sighting.regions(sighting.found)


_CLOSE_PIXELS = 480_000
_ZOOMS = (1.8, 3.0)  # least and most, against the preview
_WORTHWHILE_ZOOM = 1.3
_BUSY = 0.3  # of the greatest density of fine detail
_LEAST_DETAIL = 0.8  # grey levels, on average
_SURROUND = 24  # pixels of the preview


def closer_view(colour: Colour, preview: Grey) -> View | None:
    """The part of the still that has the most fine detail. None where it would show no more than the preview."""
    native = colour.shape[1] / preview.shape[1]
    detail = cv2.morphologyEx(preview, cv2.MORPH_BLACKHAT, np.ones((5, 5), np.uint8)).clip(0, 20)
    density = cv2.GaussianBlur(resized(detail, 1 / 4).astype(np.float32), (0, 0), 4)
    if native < _WORTHWHILE_ZOOM or density.max() < _LEAST_DETAIL:
        return None
    x, y, width, height = 4 * np.array(cv2.boundingRect((density > _BUSY * density.max()).view(np.uint8)))
    start = np.maximum(0, np.array([x, y]) - _SURROUND)
    end = np.minimum(preview.shape[::-1], np.array([x + width, y + height]) + _SURROUND)
    fitting = float(np.sqrt(_CLOSE_PIXELS / np.prod(end - start)))
    zoom = min(native, float(np.clip(fitting, *_ZOOMS)))
    size = (end - start) * min(1.0, fitting / zoom)
    peak = 4 * np.array(cv2.minMaxLoc(cv2.GaussianBlur(density, (0, 0), 10))[3])
    start = np.clip(peak - size / 2, start, end - size)
    return View.of(colour, 0, zoom / native).cropped(*(start * zoom), *((start + size) * zoom))
