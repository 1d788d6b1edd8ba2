"""A page that brings its own words, as a PDF's does, together with its picture."""

import json
import zlib
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from livereader.document import Box
from livereader.vision.image.picture import Picture


class Origin(IntEnum):
    PRINT = 0
    HIDDEN = 1  # laid over a scan or under it, by someone else's recognition
    ENTRY = 2  # a form's field, or text that was added; its place is only about right
    COMMENT = 3  # a note that is not shown on the page


class Run(NamedTuple):
    """Characters of one size on one baseline, without a space. Lengths are in the picture's pixels."""

    text: str
    x: float  # where its baseline starts
    y: float
    length: float
    size: float  # an em
    angle: int = 0  # degrees clockwise
    font: str = ""
    is_bold: bool = False
    origin: Origin = Origin.PRINT
    ends_word: bool = True  # the file puts a space after it
    is_mapped: bool = True  # the font says which characters its shapes are


_TRAILER = b"\xff\xd9livereader words\0"  # after a JPEG's end, where decoders do not look


@dataclass(frozen=True)
class TypesetPage(Picture):
    runs: tuple[Run, ...] = ()  # in the order in which they are stored
    figures: tuple[Box, ...] = ()
    is_scan: bool = False  # or it may show print for some other reason, for which it has no words
    identity: str = ""  # text that tells it from other pages; empty where only its picture does
    is_plain: bool = False  # it draws nothing but words and a few rules, so it has no tick box and no barcode

    def jpeg(self) -> bytes:
        """With its words, so that a page which is stored before it is read loses nothing."""
        facts = json.dumps([self.runs, self.figures, self.is_scan])
        return super().jpeg() + _TRAILER + zlib.compress(facts.encode())


def stored_picture(jpeg: bytes) -> Picture:
    picture, found, packed = jpeg.rpartition(_TRAILER)
    if not found:
        return Picture(jpeg)
    runs, figures, is_scan = json.loads(zlib.decompress(packed))
    own = tuple(run._replace(origin=Origin(run.origin)) for run in map(Run._make, runs))
    return TypesetPage(picture, None, own, tuple(map(Box._make, figures)), is_scan)
