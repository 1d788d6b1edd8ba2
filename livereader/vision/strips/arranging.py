"""From the print that was found, however it was found, through the layout to strips and marks in reading order."""

from collections.abc import Callable, Sequence

import numpy as np

from livereader.document import Kind
from livereader.layout.page import laid_out
from livereader.layout.pieces import Piece
from livereader.layout.prominence import prominent_first, with_repeats_known
from livereader.layout.rows import Row
from livereader.vision.detection.regions import Region
from livereader.vision.geometry.arrays import Floats
from livereader.vision.geometry.curves import Curve, joined
from livereader.vision.image.rules import rules_round
from livereader.vision.strips.drop_capitals import with_drop_capitals
from livereader.vision.strips.edges import cut_off
from livereader.vision.strips.elements import WHOLE, Mark, Part, Parts, Strip
from livereader.vision.strips.figures import holds
from livereader.vision.strips.findings import Found, Surface
from livereader.vision.strips.sheets import level_view

Read = Callable[[Region], str]


_SHORT = 7  # heights: such print is read before its page is laid out, since it may be a label or a value
_WORD_GAP, _IN_STEP, _ALIKE = 1.3, 0.4, 1.6  # within a line: heights along it and across it, and a ratio of two heights
_FEWEST_CELLS = 6  # short pieces, from which a sheet's rules are worth finding
_PARTS = {Surface.PROSE: Part.PROSE, Surface.FILE: Part.PROSE, Surface.ASIDE: Part.OTHER}


def _piece(region: Region, curve: Curve) -> Piece:
    known = region.known
    is_bold, order = (known.is_bold, known.order) if known else (False, None)
    return Piece(curve.xs, curve.ys, curve.height, region.text or None, is_bold, order)


def pieces_in(regions: list[Region], surface: Surface, read: Read | None = None) -> tuple[list[Piece], Floats | None]:
    """For regions that run about the same way; and the rules among them, where a photograph may show a table."""
    view, short = level_view(regions), [region for region in regions if region.length < _SHORT]
    curves, rules = [region.curve_in(view) for region in regions], None
    if read:
        for region in short:
            read(region)
        if surface in (Surface.SHEET, Surface.PROSE) and len(short) >= max(_FEWEST_CELLS, len(regions) / 3):
            rules = rules_round(curves, view)
    return [*map(_piece, regions, curves)], rules


def _whole_lines(regions: list[Region]) -> list[Region]:
    """What only a word gap parts is read as one strip."""
    whole = regions[:1]
    for region in regions[1:]:
        last, own = whole[-1].curve, region.curve
        low, high = sorted((last.height, own.height))
        is_next = own.right > last.right and own.left - last.right < _WORD_GAP * low and own.left > last.left
        is_next &= min(region.length, whole[-1].length) < _SHORT  # two long ones may be two columns' after all
        if is_next and abs(own.ys[0] - last.ys[-1]) < _IN_STEP * low and high < _ALIKE * low:
            whole[-1] = Region(region.view, joined([last, own]))
        else:
            whole.append(region)
    return whole


class _Arrangement:
    def __init__(self, found: Found, read: Read | None, is_early: bool) -> None:
        self._found, self._read, self._read_ahead = found, read, None if is_early else read
        self._region_of: dict[Piece, Region] = {}
        self._figure_of: dict[Piece, Parts] = {}

    def _rows(self, regions: list[Region], figures: Sequence[Piece] = ()) -> list[Row]:
        pieces, rules = pieces_in(regions, self._found.surface, self._read_ahead) if regions else ([], None)
        self._region_of.update(zip(pieces, regions, strict=True))
        return laid_out([*pieces, *figures], rules)

    def _parts(self, rows: list[Row], part: Part) -> Parts:
        parts: Parts = []
        for row in rows:
            columns = [[self._region_of[piece] for piece in own if not piece.is_picture] for own in row.columns]
            if regions := [region for column in columns for region in column]:
                doubted = part is Part.LABEL or all(region in self._found.unsure for region in regions)
                columns = [*map(_whole_lines, columns)] if self._found.surface is Surface.PROSE else columns
                parts.append(Strip(columns, row.placement, part, doubted and not regions[0].known))
            parts += [own for piece in row.pieces if piece.is_picture for own in self._figure_of[piece]]
        return parts

    def _without_figures(self, regions: list[Region]) -> list[Region]:
        """Each picture is one piece, and the print within it follows it."""
        for figure in self._found.figures:
            view = self._found.groups[0][0].view
            inside = [r for r in regions if holds(figure, r.curve) and self._found.surface is Surface.PROSE]
            mark = Mark(Kind.PICTURE, view.box(np.array(figure[::2] * 2), np.repeat(figure[1::2], 2)))
            self._figure_of[Piece.picture(*figure)] = [mark, *self._parts(self._rows(inside), Part.LABEL)]
            regions = [region for region in regions if region not in inside]
        return regions

    def parts(self) -> Parts:
        found, surface = self._found, self._found.surface
        if not any(found.groups):
            return [*found.left_out]
        rows = self._rows(self._without_figures(found.groups[0]), list(self._figure_of))
        others = [row for group in found.groups[1:] for row in self._rows(group)]
        if surface is Surface.PACKET:
            begun = next((piece for piece, region in self._region_of.items() if region is found.begun), None)
            rows, others = with_repeats_known(prominent_first(rows + others, begun)), []
        parts = self._parts(rows, _PARTS.get(surface, Part.SCATTERED))
        if self._read and surface in (Surface.PROSE, Surface.SHEET):
            parts = with_drop_capitals(parts, self._read)
        parts += self._parts(others, Part.OTHER)
        return [*(parts if surface in (Surface.FILE, Surface.ASIDE) else _with_cut_told(parts, found)), *found.left_out]


def _with_cut_told(parts: Parts, found: Found) -> Parts:
    """In running text, where it happens. Otherwise at the end."""
    is_prose = found.surface is Surface.PROSE
    for index, part in enumerate(parts):
        if isinstance(part, Strip) and not part.doubted and (cut := next(filter(cut_off, part.regions), None)):
            place = index if is_prose else len(parts)
            return [*parts[:place], Mark(Kind.CUT_OFF, cut.box), *parts[place:]]
    is_lost = any(strip.part is (Part.CUT if is_prose else Part.FACING_FRAGMENT) for strip in found.left_out)
    return parts + [Mark(Kind.CUT_OFF, WHOLE)] * is_lost


def arranged(found: Found, read: Read | None = None, is_early: bool = False) -> Parts:
    """Every region is in exactly one strip. For an early opening, only a dropped capital is read on the way."""
    return _Arrangement(found, read, is_early).parts()
