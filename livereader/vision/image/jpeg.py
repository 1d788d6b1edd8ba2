"""Decoding a JPEG no larger than is needed, and on all cores where its restart markers allow."""

import io
from itertools import pairwise
from math import lcm

import cv2
import numpy as np
from PIL import Image

from livereader.errors import InputError
from livereader.runtime import in_parallel, threads
from livereader.vision.geometry.arrays import Colour, Grey

DAMAGED = "The picture is damaged or cut short. Take or copy it again."

# The second bytes of markers.
_BASELINE, _RESTART, _END, _SCAN, _INTERVAL = 0xC0, 0xD0, 0xD9, 0xDA, 0xDD
_CYCLE = 8  # restart markers are numbered round and round, and a band must begin with the first
_BLOCK = 8  # pixels
_ORIENTATION = 0x0112  # the EXIF tag
_TRANSPOSED = (5, 6, 7, 8)  # of its values
_WORTH_PARTING = 500_000  # bytes


def _headers(jpeg: bytes) -> tuple[dict[int, int], int]:
    """Where the content of each kind of segment begins, and where the first scan's data does."""
    places: dict[int, int] = {}
    place = 2
    while _SCAN not in places and jpeg[place : place + 1] == b"\xff" and place + 4 < len(jpeg):
        places[jpeg[place + 1]] = place + 4
        place += 2 + int.from_bytes(jpeg[place + 2 : place + 4])
    return places, place


def bands_of(jpeg: bytes, count: int) -> list[bytes]:
    """Up to `count` JPEG files, which hold the picture's rows from the top down. Most cameras' files can be cut."""
    places, start = _headers(jpeg)
    if not {_BASELINE, _INTERVAL, _SCAN} <= places.keys():
        return [jpeg]
    frame = places[_BASELINE]
    height, width, interval = (int.from_bytes(jpeg[at : at + 2]) for at in (frame + 1, frame + 3, places[_INTERVAL]))
    samplings = jpeg[frame + 7 : frame + 6 + 3 * jpeg[frame + 5] : 3]
    if not interval or len(samplings) != 3 or jpeg[places[_SCAN]] != 3:
        return [jpeg]
    unit_height = _BLOCK * max(sampling % 16 for sampling in samplings)
    across, down = -(-width // (_BLOCK * max(sampling // 16 for sampling in samplings))), -(-height // unit_height)
    data = np.frombuffer(jpeg, np.uint8)
    markers = start + np.flatnonzero(data[start:-1] == 0xFF)
    ends = markers[data[markers + 1] == _END]
    restarts = markers[(data[markers + 1] // _CYCLE == _RESTART // _CYCLE) & (markers < ends[:1].sum())]
    if not len(restarts) or len(restarts) != (across * down - 1) // interval:  # damage is for the decoder to find
        return [jpeg]
    step = lcm(across, _CYCLE * interval) // across  # rows of units
    rows = sorted({round(down * share / count / step) * step for share in range(1, count)}.intersection(range(1, down)))
    cuts = [start - 2, *(restarts[row * across // interval - 1] for row in rows), len(jpeg)]
    heights = np.diff([0, *(row * unit_height for row in rows), height]).tolist()
    return [
        b"".join((jpeg[: frame + 1], own.to_bytes(2), jpeg[frame + 3 : start], jpeg[first + 2 : last], b"\xff\xd9"))
        for own, (first, last) in zip(heights, pairwise(cuts), strict=True)
    ]


def _reduced(jpeg: bytes, mode: str, reduction: int) -> Image.Image:
    image = Image.open(io.BytesIO(jpeg))
    image.draft(mode, (max(1, image.width // reduction), max(1, image.height // reduction)))
    image.load()
    return image if image.mode == mode else image.convert(mode)


def size_of(jpeg: bytes) -> tuple[int, int]:
    """Upright, from its header alone."""
    try:
        header = Image.open(io.BytesIO(jpeg))
        return header.size[::-1] if header.getexif().get(_ORIENTATION) in _TRANSPOSED else header.size
    except (OSError, ValueError, SyntaxError) as error:
        raise InputError(DAMAGED) from error


def decoded(jpeg: bytes, mode: str, long_side: int) -> Grey | Colour:
    """Upright, and halved as often as leaves `long_side`. `mode` is Pillow's."""
    try:
        header = Image.open(io.BytesIO(jpeg))
        reduction = next((times for times in (8, 4, 2) if max(header.size) >= times * long_side), 1)
        # Colour is smoothed across rows, so it would show the cuts.
        bands = bands_of(jpeg, threads()) if mode == "L" and len(jpeg) > _WORTH_PARTING else [jpeg]
        parts = in_parallel(lambda band: np.asarray(_reduced(band, mode, reduction)), bands)
        return _upright(parts[0] if len(parts) == 1 else np.vstack(parts), header.getexif().get(_ORIENTATION, 1))
    except (OSError, ValueError, SyntaxError) as error:
        raise InputError(DAMAGED) from error


def _upright(pixels: Grey | Colour, orientation: int) -> Grey | Colour:
    pixels = cv2.transpose(pixels) if orientation in _TRANSPOSED else pixels
    axis = {2: 1, 3: -1, 4: 0, 6: 1, 7: -1, 8: 0}.get(orientation)
    return pixels if axis is None else cv2.flip(pixels, axis)
