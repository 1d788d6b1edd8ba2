"""What the layout is given, by a photograph, a PDF or a glance alike."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Piece:
    """A run of words on one line, or a picture. All of a page's are in one frame, in which print runs about level."""

    xs: Array  # points along its middle, from left to right
    ys: Array
    height: float  # of its letters and a little paper
    text: str | None = None  # None where it has not been read
    is_bold: bool = False  # only a file tells this
    order: int | None = None  # in which a file stores it
    is_picture: bool = False

    @staticmethod
    def picture(left: float, top: float, right: float, bottom: float) -> "Piece":
        return Piece(np.array([left, right]), np.full(2, (top + bottom) / 2), bottom - top, is_picture=True)
