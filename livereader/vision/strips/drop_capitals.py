"""A large initial beside a paragraph's first lines, which the detector often passes over."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from livereader.vision.detection.regions import Region
from livereader.vision.geometry.curves import Curve
from livereader.vision.image.view import View
from livereader.vision.strips.elements import Parts, Strip, regions_in_parts
from livereader.vision.strips.sheets import level_view

# In line heights.
_NOTCH, _FLUSH = 1.0, 0.7  # by which the lines beside it are indented, and by which they may differ
_LINE = 7  # the least width of a line of text
_NEXT_LINE = 1.6

_INITIAL = 1.6  # the widest piece that may be one

_MOST_LINES = 6
_WIDEST = 1.5  # times its height
_SURE = 0.7  # the recogniser's confidence


def _line(strip: Strip, view: View) -> Curve:
    return next(region for region in strip.regions if region.length > _INITIAL).curve_in(view)


def _is_text(strip: Strip) -> bool:
    return not (strip.placement.table or strip.doubted) and any(region.length > _INITIAL for region in strip.regions)


def _follows(first: Curve, second: Curve) -> bool:
    is_next = 0 < second.ys[0] - first.ys[0] < _NEXT_LINE * second.height
    return is_next and min(first.width, second.width) > _LINE * second.height


def _notch(lines: list[Curve], end: int) -> tuple[int, Curve] | None:
    """The first of the indented lines that end before this one, and the room that they leave."""
    full, start = lines[end], end - 1
    if not _follows(lines[start], lines[end]) or lines[start].left - full.left < _NOTCH * full.height:
        return None
    while start and _follows(lines[start - 1], lines[start]):
        if abs(lines[start - 1].left - lines[start].left) > _FLUSH * full.height:
            break
        start -= 1
    first, last = lines[start], lines[end - 1]
    top, bottom = first.ys[0] - 0.8 * full.height, last.ys[0] + 0.6 * full.height
    xs = np.array([full.left, min(first.left, last.left) + 0.2 * full.height])
    if not 1 < end - start <= _MOST_LINES or xs[1] - xs[0] > _WIDEST * (bottom - top):
        return None
    return start, Curve(xs, np.full(2, (top + bottom) / 2), np.full(2, bottom - top))


def with_drop_capitals(parts: Parts, read: Callable[[Region], str]) -> Parts:
    """What was found of an initial gives way to the whole of it, at the start of its line."""
    texts = [(i, part) for i, part in enumerate(parts) if isinstance(part, Strip) and _is_text(part)]
    if not texts:
        return parts
    regions = regions_in_parts([strip for _, strip in texts])
    view, initials, pieces = level_view(regions), dict[int, Region](), list[Region]()
    lines = [_line(strip, view) for _, strip in texts]
    for start, room in filter(None, (_notch(lines, end) for end in range(2, len(lines)))):
        initial = Region(view, room)
        found = [region for region in regions_in_parts(parts) if initial.covers(region).mean() > 0.5]
        if any(len(read(piece).strip()) > 1 and piece.confidence > _SURE for piece in found):  # a list's number
            continue
        if len(letter := read(initial).strip()) == 1 and letter.isalpha() and initial.confidence > _SURE:
            initials[texts[start][0]] = initial
            pieces += found
    result: Parts = []
    for index, part in enumerate(parts):
        if isinstance(part, Strip) and initials:
            columns = [[region for region in column if region not in pieces] for column in part.columns]
            columns[0][:0] = [initials[index]] if index in initials else []
            result += [replace(part, columns=columns)] * any(columns)
        else:
            result.append(part)
    return result
