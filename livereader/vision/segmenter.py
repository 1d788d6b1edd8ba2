"""From a picture to its strips, in reading order. Geometry decides; the recogniser only says which way is up."""

from dataclasses import dataclass, field

import numpy as np

from livereader.document import Box, Kind
from livereader.vision.curves import Curve, View
from livereader.vision.detector import Detector
from livereader.vision.edges import is_cut, sliver
from livereader.vision.figures import Rectangle, figures_in, holds
from livereader.vision.finder import Found, find_lines, first_scale
from livereader.vision.order import Column, Role, columns_of
from livereader.vision.picture import Picture
from livereader.vision.recogniser import Reading, Recogniser
from livereader.vision.rows import rows_of, usual_height
from livereader.vision.shapes import Shape, shapes_of
from livereader.vision.survey import survey

_FIRST_SIDE = 1500  # pixels: a JPEG is first decoded at the smallest size that has this many
_LEAST_PITCH = 26  # pixels from line to line below which a larger size is worth decoding
_UPRIGHT = 0.93  # confidence; print read upside down scores about 0.6


@dataclass(frozen=True)
class Strip:
    """One row of print, ready to be sampled and read."""

    view: View
    cells: list[Curve]
    shape: Shape
    doubted: bool = False  # perhaps no print at all, so it counts only if it reads well
    read: dict[Curve, Reading] = field(default_factory=dict)  # cells that were read to find which way is up


@dataclass(frozen=True)
class Mark:
    """Something on the page that has no words: a picture, or the place where text is cut off."""

    kind: Kind
    box: Box


def _strips(found: Found, columns: list[Column], curves: list[Curve]) -> list[Strip]:
    usual, ys = usual_height(curves), [curve.y for curve in curves]
    long_rows = sum(row.cells[0].width > 9 * usual for column in columns for row in column.rows)
    extent = (min(ys), max(ys)) if long_rows >= 4 else None
    return [
        Strip(found.view, row.cells, shape, doubted=all(piece in found.unsure for piece in row.pieces))
        for column in sorted(columns, key=lambda column: column.role is Role.FACING)
        for row, shape in zip(column.rows, shapes_of(column, usual, extent), strict=True)
    ]


def _place_of(figure: Rectangle, parts: list[Strip | Mark]) -> int:
    """Before the first line beside or below the picture, else after the last line above it."""
    left, top, right, _ = figure
    strips = [(i, part.cells) for i, part in enumerate(parts) if isinstance(part, Strip)]
    column = [i for i, cells in strips if cells[0].left < right and cells[-1].right > left]
    lower = [i for i, cells in strips if cells[0].y > top]
    last_above = max((i for i in column if i not in lower), default=None)
    return last_above + 1 if last_above is not None else min(column, default=len(parts))


def _sideways(found: Found) -> list[Strip]:
    """Print that runs up or down an upright page, as on a spine or a tin. It is offered both ways up."""
    view = View.of(found.view.picture, found.angle + 90, found.view.scale)
    curves = [
        Curve(
            box.y + np.array([-0.5, 0.5]) * box.height,
            np.full(2, found.view.size[0] - (box.left + box.right) / 2),
            np.full(2, box.width),
        )
        for box in found.sideways
    ]
    return [Strip(view, [curve], Shape(Role.SIDEWAYS), doubted=True) for curve in curves]


def _laid_out(found: Found) -> list[Strip | Mark]:
    view, curves, cut_column = found.view, found.curves, False
    for side in ("left", "right"):
        stumps, own = sliver(view, curves, side)
        curves, cut_column = [curve for curve in curves if curve not in stumps], cut_column or own
    figures = figures_in(found.pixels, curves)
    scraps = [[curve for curve in curves if holds(figure, curve)] for figure in figures]
    curves = [curve for curve in curves if not any(curve in inside for inside in scraps)]
    parts: list[Strip | Mark] = [*_strips(found, list(columns_of(curves)), curves)] if curves else []

    for i, part in enumerate(parts):
        if not isinstance(part, Strip) or part.shape.role is not Role.BODY or part.doubted:
            continue
        if cut := [c for c in part.cells if c.width > 3 * c.height and is_cut(view, c)]:
            parts.insert(i, Mark(Kind.CUT_OFF, view.box_of(cut[0])))
            break
    else:
        parts += [Mark(Kind.CUT_OFF, Box(0, 0, 1, 1))] * cut_column
    for figure, inside in zip(figures, scraps, strict=True):
        box = view.box(np.array(figure[::2] * 2), np.repeat(figure[1::2], 2))
        labels = [Strip(view, row.cells, Shape(Role.LABEL), doubted=True) for row in rows_of(inside)]
        place = _place_of(figure, parts)
        parts[place:place] = [Mark(Kind.PICTURE, box), *labels]
    return parts + _sideways(found)


class Segmenter:
    def __init__(self, detector: Detector, recogniser: Recogniser) -> None:
        self._detector, self._recogniser = detector, recogniser

    def segment(self, picture: Picture) -> list[Strip | Mark]:
        grey = picture.pixels(_FIRST_SIDE)
        if min(grey.shape) < 8:
            return []
        surveyed = survey(grey)
        scale = first_scale(grey, surveyed)
        if surveyed.pitch and surveyed.pitch < _LEAST_PITCH:
            finer = picture.pixels(round(max(grey.shape) * _LEAST_PITCH / surveyed.pitch))
            grey, scale = finer, scale * len(grey) / len(finer)
        found = find_lines(self._detector, grey, surveyed.angle, scale)
        parts = _laid_out(found)
        if self._is_upside_down([part for part in parts if isinstance(part, Strip) and not part.doubted]):
            found = find_lines(self._detector, grey, found.angle + 180, found.view.scale)
            parts = _laid_out(found)
        return parts

    def _is_upside_down(self, strips: list[Strip]) -> bool:
        """An upright page shows it in its first lines, which have to be read anyway."""
        for strip in strips[:3]:
            for cell in strip.cells:
                reading = strip.read[cell] = self._recogniser.read(strip.view.strip(cell))
                if reading.confidence > _UPRIGHT and len(set(filter(str.isalpha, reading.text))) >= 7:
                    return False
        cells = sorted(((c, s.view) for s in strips for c in s.cells), key=lambda pair: pair[0].height / pair[0].width)
        upright = turned = 0.0
        for cell, view in cells[:6]:
            pixels = view.strip(cell)[:, :480]
            upright += _evidence(self._recogniser.read(pixels))
            turned += _evidence(self._recogniser.read(pixels[::-1, ::-1]))
            if abs(upright - turned) > 12:
                break
        return turned > 1.15 * upright + 0.5


def _evidence(reading: Reading) -> float:
    """About the number of letters and digits that were read with confidence."""
    return sum(value**4 for letter, value in zip(reading.text, reading.confidences, strict=True) if letter.isalnum())
