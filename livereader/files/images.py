"""Photographs and scans, in any of the forms in which they are saved."""

import itertools
from collections.abc import Callable, Iterator
from functools import partial
from typing import BinaryIO

import cv2
import numpy as np
from PIL import Image, ImageOps

from livereader.errors import InputError
from livereader.files.decoding import Notify
from livereader.files.limits import LONGEST_ROLL
from livereader.vision.geometry.arrays import Colour, Grey
from livereader.vision.image.jpeg import DAMAGED
from livereader.vision.image.picture import LONGEST_SCROLL, Picture, is_tall, longest_side, within_limits

MOST_PIXELS = 120_000_000
_FORMATS = ["JPEG", "PNG", "TIFF", "WEBP", "GIF", "BMP", "PPM", "JPEG2000"]  # not EPS, which would run Ghostscript
_SIGNATURES = (b"\xff\xd8\xff", b"\x89PNG", b"II*\0", b"MM\0*", b"GIF8")

Image.MAX_IMAGE_PIXELS = None  # our own limit applies, with a clear message


class UnknownFormatError(InputError):
    """It does not even begin like a picture."""


def _opened(file: BinaryIO) -> Image.Image:
    file.seek(0)
    head, formats = file.read(16), _FORMATS
    if head[4:8] == b"ftyp":
        import pillow_heif

        pillow_heif.register_heif_opener()
        formats = ["HEIF", "AVIF"]
    try:
        return Image.open(file, formats=formats)
    except Exception as error:  # each decoder has errors of its own
        if head.startswith(_SIGNATURES) or head[8:12] == b"WEBP" or head[8:11] == b"hei":
            raise InputError(DAMAGED) from error
        raise UnknownFormatError("It is not a picture. Send a JPEG, PNG, HEIC, WebP or TIFF.") from error


def _flat(image: Image.Image) -> Grey | Colour:
    """An opaque picture. Colour is kept, since some print has no contrast without it."""
    if image.mode == "LAB" or Image.getmodebase(image.mode) == "L" or image.mode == "1":
        return within_limits(np.asarray(image.getchannel(0) if image.mode == "LAB" else image.convert("L")))
    image = image.convert("RGB") if image.mode != "RGB" else image
    if (excess := max(image.size) // longest_side(*image.size)) > 1:  # before it is copied
        image = image.reduce(excess)
    return cv2.cvtColor(within_limits(np.asarray(image)), cv2.COLOR_RGB2BGR)


def _pixels(image: Image.Image) -> Grey | Colour:
    ImageOps.exif_transpose(image, in_place=True)
    if image.mode.startswith(("I", "F")):  # more than eight bits, of which any range may be in use
        step = max(image.size) // longest_side(*image.size) + 1
        deep = np.asarray(image)[::step, ::step]
        low, high = float(deep.min()), float(deep.max())
        return ((deep.astype(np.float32) - low) * (255 / max(high - low, 1e-9))).astype(np.uint8)
    if not image.has_transparency_data:
        return _flat(image)
    image = image if image.mode in ("RGBA", "LA") else image.convert("RGBA")
    grey, alpha = image.convert("L"), image.getchannel("A")
    opaque = np.asarray(alpha)[::4, ::4] > 127
    is_light_print = opaque.any() and opaque.mean() < 0.4 and np.asarray(grey)[::4, ::4][opaque].mean() > 170
    paper = Image.new(image.mode[:-1], image.size, "black" if is_light_print else "white")
    paper.paste(image if image.mode == "RGBA" else grey, mask=alpha)
    return _flat(paper)


def _picture(image: Image.Image, file: BinaryIO) -> Picture | InputError:
    pixels = image.width * image.height
    if pixels > MOST_PIXELS:
        return InputError(f"It has {pixels // 10**6} megapixels, and the limit is 120. Save it smaller.")
    if is_tall(*image.size) and image.height > max(LONGEST_SCROLL, LONGEST_ROLL * image.width):
        return InputError(f"It is more than {LONGEST_ROLL} times as tall as it is wide. Cut it into shorter pictures.")
    if image.format in ("JPEG", "MPO"):
        file.seek(0)
        return Picture(file.read())
    try:
        return Picture(_pixels(image))
    except Exception:  # each decoder has errors of its own
        return InputError(DAMAGED)


def _has_frames(image: Image.Image) -> bool:
    try:
        return bool(getattr(image, "is_animated", False))
    except Exception:  # a second frame that is damaged
        return True


def pictures_in(file: BinaryIO, notify: Notify = lambda _: None) -> Iterator[Callable[[], Picture | InputError]]:
    """Each is decoded when it is called, which must be before the next is asked for.

    Only a TIFF has pages. The further frames of a JPEG are depth maps or previews.
    """
    image = _opened(file)
    if image.format not in ("TIFF", "MPO") and _has_frames(image):
        notify("It holds several pictures, and only the first is read. Save each as a file of its own.")
    yield partial(_picture, image, file)
    for frame in itertools.count(1) if image.format == "TIFF" else ():
        try:
            image.seek(frame)
        except EOFError:
            return
        except Exception as error:
            raise InputError(DAMAGED) from error
        yield partial(_picture, image, file)
