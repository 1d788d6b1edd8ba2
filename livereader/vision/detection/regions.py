"""A region: one piece of print, running in any direction, with the view in which it lies level."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

import numpy as np

from livereader.document import Box, Word
from livereader.vision.geometry.arrays import Colour, Floats, Grey, runs
from livereader.vision.geometry.curves import Curve
from livereader.vision.geometry.reading import Reading
from livereader.vision.image.colour import strongest_grey
from livereader.vision.image.ink import has_strokes
from livereader.vision.image.slant import slant_of
from livereader.vision.image.view import View

RUNNING_LINE = 12  # heights: a shorter line is seldom running text

_SAMPLES = 96  # points along a region, by which overlaps are measured
_CORE = 0.4  # of a region's height, either side of its middle
_SCRAP = 2  # letters and digits
_SPARSE = 0.5  # characters for each height of length: with fewer, most of it gave no letters at all
_LEGIBLE, _LEGIBLE_SCRAP = 0.78, 0.85  # the recogniser's mean confidence
_CERTAIN, _CERTAIN_SCRAP, _CERTAIN_WORD = 0.75, 0.65, 0.84  # the detector's mean probability
_SHORTEST_LINE, _SHORTEST_SLANTED = 3.5, 2  # heights


class Finder(StrEnum):
    """The look that found a region."""

    FIRST = "first"
    COLOUR = "colour"
    SMALL = "small"
    LARGE = "large"
    CLOSE_UP = "close-up"
    FINE = "fine"
    FAINT = "faint"  # by following another region's row
    SEGMENTS = "segments"
    FILE = "file"


@dataclass(frozen=True)
class Known:
    """What a file itself says of a region."""

    words: tuple[Word, ...]
    order: int  # in which it is stored
    is_bold: bool = False
    font: str = ""
    is_hidden: bool = False
    is_mapped: bool = True
    entered: int = 0  # how many of its last words are a field's, or were added


@dataclass(eq=False)
class Region:
    view: View
    curve: Curve
    finder: Finder = Finder.FIRST
    certainty: float = 1.0  # the detector's mean probability
    reading: Reading | None = None  # once it has been read
    is_disputed: bool = False  # a display's value or unit that is in doubt, and that no other reading bears out
    known: Known | None = None  # then it is never recognised

    @property
    def text(self) -> str:
        if self.known:
            return " ".join(word.text for word in self.known.words)
        return self.reading.text.strip() if self.reading else ""

    @property
    def confidence(self) -> float:
        return self.reading.confidence if self.reading else 0.0

    @property
    def is_legible(self) -> bool:
        """One or two characters are easily seen in an icon or a texture, so they need more evidence."""
        count = sum(map(str.isalnum, self.text))
        if count > _SCRAP:
            return self.confidence >= _LEGIBLE and len(self.text) > _SPARSE * self.length
        is_sign = self.text in ("$", "£", "€", "%", "&")
        has_stray_mark = count == 1 and len(self.text) > 1 and self.finder is Finder.SMALL  # as a drawing gives
        is_sure = self.confidence >= _LEGIBLE_SCRAP and self.certainty >= (
            _CERTAIN_WORD if has_stray_mark else _CERTAIN_SCRAP
        )
        return bool(count or is_sign) and is_sure and self.length < 2 + 1.5 * len(self.text)

    @property
    def is_line_shaped(self) -> bool:
        """Whether it is print, even if nothing can be made of it."""
        is_word = sum(map(str.isalnum, self.text)) > _SCRAP and self.certainty >= _CERTAIN_WORD
        is_long = self.length >= _SHORTEST_LINE and self.certainty >= _CERTAIN
        return self.finder is Finder.FAINT or ((is_word or is_long) and has_strokes(self.strip()))

    @cached_property
    def box(self) -> Box:
        return self.view.box_of(self.curve)

    @property
    def length(self) -> float:
        """In its own heights."""
        return self.curve.width / self.curve.height

    @cached_property
    def height(self) -> float:
        """As a share of the picture's width, like `middle`, since looks decode the picture at different sizes."""
        return self.curve.height / self.view.scale / self.view.picture.shape[1]

    @cached_property
    def middle(self) -> Floats:
        """Points along it from its start to its end, as complex numbers."""
        xs = np.linspace(self.curve.left, self.curve.right, _SAMPLES)
        columns, rows = self.view.in_picture(xs, np.interp(xs, self.curve.xs, self.curve.ys))
        return (columns + 0.5 + 1j * (rows + 0.5)) / self.view.picture.shape[1]

    @cached_property
    def centre(self) -> complex:
        return complex(self.middle.mean())

    @cached_property
    def direction(self) -> complex:
        """In which it is read, as a complex number of size 1."""
        chord = self.middle[-1] - self.middle[0]
        return complex(chord / abs(chord))

    def strip(self) -> Grey:
        return strongest_grey(self.raw_strip())

    def raw_strip(self) -> Grey | Colour:
        return self._slanted if self.slant else self._unslanted

    @cached_property
    def _slanted(self) -> Grey | Colour:
        return self.view.raw_strip(self.curve, slant=self.slant)

    @cached_property
    def _unslanted(self) -> Grey | Colour:
        return self.view.raw_strip(self.curve)

    @cached_property
    def slant(self) -> float:
        """A page of prose is looked at in grey, and pays nothing for this. One or two letters do not show it."""
        is_told = self.view.picture.ndim == 3 and self.length > _SHORTEST_SLANTED
        return slant_of(strongest_grey(self._unslanted)) if is_told else 0.0

    def _placed(self, points: Floats, view: View) -> tuple[Floats, Floats]:
        points = points * view.picture.shape[1]
        return view.in_view(points.real - 0.5, points.imag - 0.5)

    @cached_property
    def _reach(self) -> float:
        return float(self.length * self.height / 2)

    @cached_property
    def _breadth(self) -> float:
        """How far it reaches to either side of the straight line through its centre."""
        return float(np.abs(((self.middle - self.centre) / self.direction).imag).max() + _CORE * self.height)

    def is_near(self, other: "Region") -> bool:
        """Whether they can touch at all. It is quick, since a crowded picture has a hundred thousand pairs."""
        step = (other.centre - self.centre) / self.direction
        across = self._breadth + other._breadth + other._reach * abs((other.direction / self.direction).imag)
        return abs(step) <= self._reach + other._reach and abs(step.imag) <= across

    def covers(self, other: "Region") -> Floats:
        """Which points along the other lie within this one."""
        if not self.is_near(other):
            return np.zeros(_SAMPLES, bool)
        (xs, ys), curve = self._placed(other.middle, self.view), self.curve
        is_level = np.abs(ys - np.interp(xs, curve.xs, curve.ys)) < _CORE * curve.height
        return is_level & (xs >= curve.left - 0.5) & (xs <= curve.right + 0.5)

    def beyond(self, others: list["Region"], least: float) -> list["Region"]:
        """Itself, if none of the others lies on it; or else what they leave that is longer than `least` heights."""
        is_covered = np.any([other.covers(self) for other in others if other.is_near(self)], axis=0)
        if not is_covered.any():
            return [self]
        shares = (runs(~is_covered) / _SAMPLES).tolist()
        return [self.part(start, end) for start, end in shares if (end - start) * self.length > least]

    def curve_in(self, view: View) -> Curve:
        """The same print in another view, which is less than a quarter turn from its own."""
        if view is self.view:
            return self.curve
        chosen = np.linspace(0, _SAMPLES - 1, int(np.clip(self.length + 1, 2, _SAMPLES))).astype(int)
        xs, ys = self._placed(self.middle[chosen], view)
        onward = np.maximum.accumulate(xs) + 0.01 * np.arange(len(xs))
        return Curve(onward, ys, np.full(len(xs), self.height * view.picture.shape[1] * view.scale))

    def over(self, picture: Grey | Colour) -> "Region":
        """The same print in another copy of the picture."""
        matrix = self.view.matrix * (len(picture) / len(self.view.picture))
        return replace(self, view=View(picture, matrix, self.view.size))

    def part(self, start: float, end: float) -> "Region":
        """Between two shares of its length."""
        left, width = self.curve.left, self.curve.width
        return replace(self, curve=self.curve.between(left + start * width, left + end * width), reading=None)

    def upside_down(self) -> "Region":
        view, curve = self.view, self.curve
        turned = replace(view, matrix=view.matrix * (-1, -1, 1))
        return Region(turned, Curve(-curve.xs[::-1], -curve.ys[::-1], curve.heights[::-1]), self.finder, self.certainty)


def length_of(regions: list[Region]) -> float:
    """How much print they are, in heights."""
    return sum(region.length for region in regions)
