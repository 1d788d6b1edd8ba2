"""Pages in pure black on white, for low vision: each as its ink, and its words with their places on it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from livereader.document import Box, Line, Word
from livereader.exports.binarising import ink_mask
from livereader.exports.straightening import Row, straightened
from livereader.text_and_json import with_doubts
from livereader.vision.geometry.arrays import Mask
from livereader.vision.image.ink import dark_on_light
from livereader.vision.image.picture import Picture
from livereader.vision.image.scaling import resized

Inked = tuple[Mask, list[Row]]

_SIDE = 3000  # pixels
_MARGIN = 0.03  # of the picture, kept round the text


def _quarter_turns(lines: Sequence[Line]) -> int:
    """Anticlockwise, that make the lines run from left to right."""
    ends = [(line.words[0].box, line.words[-1].box) for line in lines if line.words]
    way = sum(complex(last.left - first.left, last.top - first.top) for first, last in ends)
    return round(float(np.angle(way)) / (np.pi / 2)) % 4


def _turned(box: Box, turns: int) -> Box:
    return _turned(Box(box.top, 1 - box.right, box.bottom, 1 - box.left), turns - 1) if turns else box


def cleaned(jpeg: bytes, lines: Sequence[Line]) -> Inked:
    """Upright, straightened, and cropped to the page's own print."""
    grey, turns = Picture(jpeg).pixels(_SIDE), _quarter_turns(lines)
    grey = np.rot90(resized(grey, min(2.0, _SIDE / max(grey.shape))), turns)
    boxes = [box for line in lines for box in (line.box, *(word.box for word in line.words))]
    kept = Box.around(_turned(box, turns) for box in boxes) if lines else Box(0, 0, 1, 1)
    left, top, right, bottom = np.clip(np.array(kept) + np.array([-1, -1, 1, 1]) * _MARGIN, 0, 1).tolist()
    rows, columns = grey.shape
    crop = np.ascontiguousarray(
        grey[int(top * rows) : int(bottom * rows) + 1, int(left * columns) : int(right * columns) + 1]
    )
    origin, size = np.array([left, top] * 2), np.array([right - left, bottom - top] * 2)

    def placed(word: Word) -> Word:
        return replace(word, box=Box(*(_turned(word.box, turns) - origin) / size))

    straight, level = straightened(crop, [replace(n, words=tuple(map(placed, n.words))) for n in with_doubts(lines)])
    return ink_mask(dark_on_light(straight)), level
