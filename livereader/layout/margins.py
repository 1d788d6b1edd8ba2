"""What stands in a page's margins: headers, footers, line numbers and the facing page. This is the gate's evidence.

Print that is taken for any of these may go unsaid, so the network's word is never enough.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from livereader.language.labels import shows_letter
from livereader.layout.blocks import Block, Unit, box_of
from livereader.layout.folios import holds_folio
from livereader.layout.levelling import Sheet
from livereader.layout.pieces import Piece
from livereader.layout.relations import Relation, Role, Scores
from livereader.layout.rows import Placement

_POSSIBLY, _SURELY = 0.2, 0.8  # probabilities
_PROSE_LINES, _DENSE_LINES = 3, 12  # wrapped lines that show a page of running text, and a full one
_STEPS = (1, 5, 10)  # from one line's number to the next
_STEADY = 0.7  # of the steps
_FEWEST_LINE_NUMBERS, _MANY_LINE_NUMBERS = 4, 20  # in a row: beside running text, and beside any print
_FEWEST_FACING, _UNLIKE_SLOPE = 4, 0.05  # pieces, and radians by which they slope unlike the page's own
_STRAYS = 0.1  # of a page's pieces, which may lie beyond its edge

# In line heights.
_RUNNING_LINE = 10
_LARGEST_HEADER = 1.15
_CLEAR = 0.6  # of paper
_OUTERMOST = 1.2  # that other print may stand further out
_HEADER_LEVEL_GAP = 2  # between the levels of a page's number and its title, which a curl may part


def with_facing_page_checked(scores: Scores, sheet: Sheet) -> Scores:
    """Lines beyond a spine lie to one side of the page's own, and slope unlike them."""
    is_facing = scores.roles.argmax(axis=1) == Role.FACING_PAGE
    slopes = sheet.chords
    is_aside = _FEWEST_FACING <= is_facing.sum() < len(slopes) and not (
        np.quantile(sheet.lefts[~is_facing], _STRAYS)
        < np.median(sheet.middles[is_facing])
        < np.quantile(sheet.rights[~is_facing], 1 - _STRAYS)
    )
    if is_aside and abs(np.median(slopes[is_facing]) - np.median(slopes[~is_facing])) > _UNLIKE_SLOPE:
        return scores
    return replace(scores, roles=scores.roles * (np.arange(len(Role)) != Role.FACING_PAGE))


def is_margin_row(unit: Unit) -> bool:
    return all(block.role is Role.MARGIN_ROW and len(block.lines) == 1 for block in unit)


def _are_abreast(blocks: Unit) -> bool:
    is_level = np.ptp([block.top for block in blocks]) < _HEADER_LEVEL_GAP
    return bool(is_level) and all(a.right < b.left for a, b in pairwise(blocks))


def with_margin_rows_joined(units: list[Unit]) -> list[Unit]:
    joined: list[Unit] = []
    for unit in units:
        both = sorted((joined[-1] if joined else []) + unit, key=lambda block: block.left)
        if joined and is_margin_row(both) and _are_abreast(both):
            joined[-1] = both
        else:
            joined.append(unit)
    return joined


class Margins:
    def __init__(self, pieces: Sequence[Piece], sheet: Sheet, scores: Scores) -> None:
        wrapped = scores.edges.firsts[(scores.relations[:, Relation.WRAP] > 0) & ~scores.edges.is_beside]
        is_long = sheet.widths > _RUNNING_LINE * sheet.heights
        is_letter = any(shows_letter(piece.text or "") for piece in pieces)
        outermost = np.flatnonzero(scores.roles[:, Role.MARGIN_ROW] > _POSSIBLY).tolist()
        self._sheet, self._running = sheet, 0 if is_letter else int(is_long[np.unique(wrapped)].sum())
        self._is_numbered = any(holds_folio(pieces[index].text or "") for index in outermost)

    def line_numbers(self, units: list[Unit], text_of: Callable[[Block], str]) -> list[Unit]:
        """Those that look the part, if they also count up steadily. A list's or a table's numbers mean something."""
        found = [u for u in units if len(u) == 1 and u[0].role is Role.LINE_NUMBER and text_of(u[0]).isdecimal()]
        found.sort(key=lambda unit: int(text_of(unit[0])[:9]))
        steps = [b - a for a, b in pairwise(int(text_of(unit[0])[:9]) for unit in found)]
        step = max(_STEPS, key=steps.count)
        fewest = 2 if step > 1 else _FEWEST_LINE_NUMBERS if self._running >= _PROSE_LINES else _MANY_LINE_NUMBERS
        return found if len(found) >= fewest and steps.count(step) >= _STEADY * len(steps) else []

    def _side(self, unit: Unit) -> str:
        """`top` or `bottom` for a single row that stands out there, clear of the rest."""
        sheet, (_, top, _, bottom) = self._sheet, box_of(unit)
        if is_margin_row(unit):
            return "top" if top + bottom < sheet.tops.min() + sheet.bottoms.max() else "bottom"
        if any(len(block.lines) > 1 for block in unit):
            return ""
        if top < sheet.tops.min() + _OUTERMOST and (below := sheet.tops[sheet.levels > bottom]).size:
            return "top" * bool(below.min() > bottom + _CLEAR)
        if bottom > sheet.bottoms.max() - _OUTERMOST and (above := sheet.bottoms[sheet.levels < top]).size:
            return "bottom" * bool(above.max() < top - _CLEAR)
        return ""

    def placed(self, unit: Unit, placement: Placement) -> Placement:
        """A packet's name, a sheet's title and a table's headings may come again, and are no running header."""
        table, is_prose = placement.table, self._running >= _PROSE_LINES
        if not (is_prose or self._is_numbered) or (table and (table.is_header or table.has_header)):
            return placement
        likelihood = min(float(block.roles[Role.MARGIN_ROW]) for block in unit)
        is_small = bool(self._sheet.heights[max(unit, key=lambda b: b.right - b.left).pieces].mean() < _LARGEST_HEADER)
        if not (side := self._side(unit) if is_small or likelihood > _POSSIBLY else ""):
            return placement
        is_furniture = self._is_numbered and self._running >= _DENSE_LINES and likelihood > _SURELY and is_small
        return replace(
            placement, margin=side, is_on_work=is_prose and likelihood > _POSSIBLY, is_furniture=is_furniture
        )
