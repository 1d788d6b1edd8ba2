"""A page's picture. A JPEG stays packed until it is needed, and is then decoded no larger than needed."""

from dataclasses import dataclass, field

import cv2
import numpy as np

from livereader.document import Box
from livereader.vision.geometry.arrays import Colour, Grey
from livereader.vision.image.colour import plain_grey
from livereader.vision.image.jpeg import decoded, size_of
from livereader.vision.image.scaling import fitted

LARGEST_SIDE = 5000  # pixels: enough for a whole newspaper page
_TALL, _TALL_SIDE = 4, 3000  # widths and pixels of height, from both of which a picture is a scroll
_WIDEST_SCROLL, LONGEST_SCROLL = 1500, 30_000  # pixels; OpenCV samples nothing longer than 32,767


def is_tall(width: int, height: int) -> bool:
    return height > max(_TALL * width, _TALL_SIDE)


def longest_side(width: int, height: int) -> int:
    """To which a picture is reduced. A scroll is held to a width instead, since its print would be lost."""
    return min(LONGEST_SCROLL, _WIDEST_SCROLL * height // width) if is_tall(width, height) else LARGEST_SIDE


def within_limits(pixels: Grey | Colour) -> Grey | Colour:
    return fitted(pixels, longest_side(*pixels.shape[1::-1]))


@dataclass(frozen=True)
class Picture:
    content: bytes | Grey | Colour  # a JPEG file, or pixels
    chroma: Colour | None = None  # for grey pixels: red and blue, as in YCrCb, at any smaller size
    # Where a camera saw lines of text: beyond them, fingers may pass for lines.
    prose: Box | None = field(default=None, kw_only=True)

    @property
    def size(self) -> tuple[int, int]:
        """Its width and height."""
        return size_of(self.content) if isinstance(self.content, bytes) else self.content.shape[1::-1]

    def pixels(self, long_side: int = LARGEST_SIDE) -> Grey:
        """Grey pixels. A JPEG is reduced while decoding, which is faster, as far as leaves `long_side`."""
        if not isinstance(self.content, bytes):
            return within_limits(plain_grey(self.content))
        return within_limits(decoded(self.content, "L", long_side))

    def colour(self, long_side: int) -> Colour:
        """At most one and a half times `long_side`, since colour takes three times the memory."""
        if isinstance(self.content, bytes):
            return cv2.cvtColor(fitted(decoded(self.content, "RGB", long_side), long_side * 3 // 2), cv2.COLOR_RGB2BGR)
        pixels = fitted(self.content, long_side * 3 // 2)
        if self.chroma is not None:
            return cv2.cvtColor(np.dstack((pixels, cv2.resize(self.chroma, pixels.shape[::-1]))), cv2.COLOR_YCrCb2BGR)
        return pixels if pixels.ndim == 3 else cv2.cvtColor(pixels, cv2.COLOR_GRAY2BGR)

    def jpeg(self) -> bytes:
        if isinstance(self.content, bytes):
            return self.content
        pixels = within_limits(self.content if self.chroma is None else self.colour(LARGEST_SIDE))
        return cv2.imencode(".jpg", pixels, [cv2.IMWRITE_JPEG_QUALITY, 92])[1].tobytes()


def part_of(grey: Grey, box: Box | None) -> Grey:
    if not box:
        return grey
    left, top, right, bottom = np.rint(np.multiply(box, grey.shape[::-1] * 2)).astype(int)
    return grey[top:bottom, left:right]
