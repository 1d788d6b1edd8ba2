"""Where a PDF's page shows its text otherwise than it stores it: painted over, switched off, or struck through."""

import ctypes
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from pypdfium2 import raw

from livereader.vision.geometry.arrays import Grey

Bounds = tuple[float, float, float, float]  # left, bottom, right and top, in points with y upwards

DEEPEST = 8  # forms within forms
_THICKEST_STRIKE = 3.0  # points
_OVERLAP = 0.4  # of a text's height, in both directions
_MOST_DRAWINGS = 6  # of the page, each without some of its text
_MOST_COMPARED = 20_000  # objects of a page


def address(handle: Any) -> int:
    return ctypes.addressof(handle.contents) if handle else 0


def placed_objects(page: pdfium.PdfPage) -> Iterator[tuple[pdfium.PdfObject, Bounds]]:
    """Texts, paths and pictures, in the order in which they are drawn."""
    for item in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_TEXT, raw.FPDF_PAGEOBJ_PATH], DEEPEST):
        try:
            bounds, container = item.get_bounds(), item.container
        except pdfium.PdfiumError:
            continue
        while container is not None:
            bounds, container = container.get_matrix().on_rect(*bounds), container.container
        yield item, bounds


@dataclass
class Appearance:
    under_scan: set[int] = field(default_factory=set)  # addresses of text objects
    changes: dict[int, Grey] = field(default_factory=dict)  # for some of them, where the picture differs without it
    strikes: Any = field(default_factory=lambda: np.zeros((0, 4)))  # bounds of thin level lines
    _spans: dict[tuple[float, float], Any] = field(default_factory=dict)  # of those across a baseline's letters

    def is_struck(self, x: float, baseline: float, em: float) -> bool:
        """Of a character with its middle at x. In points."""
        if (spans := self._spans.get((baseline, em))) is None:
            rise = (self.strikes[:, 1::2].mean(axis=1) - baseline) / em
            spans = self._spans[baseline, em] = self.strikes[(rise > 0.15) & (rise < 0.5), ::2]
        return len(spans) > 0 and bool(np.any((spans[:, 0] <= x) & (x <= spans[:, 1])))


def _is_filled(item: pdfium.PdfObject) -> bool:
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    return item.type == raw.FPDF_PAGEOBJ_IMAGE or bool(raw.FPDFPath_GetDrawMode(item, fill, stroke) and fill.value)


def _overlapping(boxes: Any, own: Bounds) -> Any:
    """Their indices."""
    level = np.flatnonzero((boxes[:, 1] <= own[3]) & (boxes[:, 3] >= own[1]))
    sides = np.minimum(boxes[level, 2:], own[2:]) - np.maximum(boxes[level, :2], own[:2])
    return level[(sides > _OVERLAP * min(own[2] - own[0], own[3] - own[1])).all(axis=1)]


def _suspects(objects: list[tuple[pdfium.PdfObject, Bounds]], passed: set[int]) -> list[list[pdfium.PdfObject]]:
    """Texts that share their place with another, or lie under something. Those of one group lie apart."""
    boxes = np.array([bounds for _, bounds in objects], order="F")
    is_text = np.array([item.type == raw.FPDF_PAGEOBJ_TEXT for item, _ in objects])
    may_cover = np.array([item.type != raw.FPDF_PAGEOBJ_TEXT and _is_filled(item) for item, _ in objects])
    groups: list[set[int]] = []
    for index in np.flatnonzero(is_text).tolist():
        item, near = objects[index][0], _overlapping(boxes, objects[index][1])
        is_drawn = raw.FPDFTextObj_GetTextRenderMode(item) != raw.FPDF_TEXTRENDERMODE_INVISIBLE
        is_crowded = is_text[near].sum() > 1 or may_cover[near[near > index]].any()
        if is_crowded and is_drawn and address(item.raw) not in passed:
            group = next((group for group in groups[:_MOST_DRAWINGS] if group.isdisjoint(near.tolist())), None)
            groups.append({index}) if group is None else group.add(index)
    return [[objects[index][0] for index in group] for group in groups[:_MOST_DRAWINGS]]


def level_rules(objects: list[tuple[pdfium.PdfObject, Bounds]]) -> list[Bounds]:
    paths = (box for item, box in objects if item.type == raw.FPDF_PAGEOBJ_PATH)
    return [box for box in paths if box[3] - box[1] <= _THICKEST_STRIKE < box[2] - box[0]]


def appearance_of(
    objects: list[tuple[pdfium.PdfObject, Bounds]], under_scan: set[int], pixels: Grey, draw: Callable[[], Grey]
) -> Appearance:
    """Text that may be hidden is so where the page looks the same without it."""
    appearance = Appearance(under_scan, strikes=np.array(level_rules(objects)).reshape(-1, 4))
    for group in _suspects(objects, under_scan) if 0 < len(objects) <= _MOST_COMPARED else ():
        for item in group:
            raw.FPDFPageObj_SetIsActive(item, False)
        appearance.changes |= dict.fromkeys((address(item.raw) for item in group), draw() != pixels)
        for item in group:
            raw.FPDFPageObj_SetIsActive(item, True)
    return appearance
