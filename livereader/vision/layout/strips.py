"""From the lines that were found to strips and marks in reading order, on a page of running text."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from livereader.document import Box, Kind
from livereader.vision.detection.bridges import unbridged
from livereader.vision.detection.regions import Region
from livereader.vision.detection.scale_search import Detection
from livereader.vision.geometry.curves import Curve
from livereader.vision.geometry.flattening import flattened
from livereader.vision.geometry.rows import rows_of, usual_height, with_header_joined
from livereader.vision.image.rules import rules_round
from livereader.vision.image.view import View
from livereader.vision.layout.drop_capitals import with_drop_capitals
from livereader.vision.layout.edges import is_cut, sliver
from livereader.vision.layout.elements import Mark, Strip
from livereader.vision.layout.figures import Rectangle, figures_in, holds
from livereader.vision.layout.flow import in_flow_order
from livereader.vision.layout.grid import GridRow, grid_rows
from livereader.vision.layout.reading_order import Role, columns_of
from livereader.vision.layout.row_features import RowFeatures, features_of
from livereader.vision.layout.verse import verse_numbers, with_raggedness
from livereader.vision.layout.zone_strips import zone_strips
from livereader.vision.layout.zones import Zone, bands_of, zones

Read = Callable[[Region], str]

_LONG_ROW = 9  # line heights
_PROSE_ROWS = 4  # long rows that make a page of prose
_SIZING_ROWS = 3  # long rows that show the usual size of print


def with_zones(
    strips: list[Strip],
    usual: float,
    read: Read,
    is_flat: bool = False,
    zones_of: Callable[[list[GridRow]], Iterable[Zone]] = zones,
) -> list[Strip]:
    """Where cells stand side by side in a column, their words help to tell a table from blocks."""
    if sum(len(strip.regions) > 1 for strip in strips) < 2:
        return strips
    region_of = {region.curve: region for strip in strips for region in strip.regions}
    is_tabled = not is_flat and sum(len(strip.regions) > 2 for strip in strips) > 2
    rules = rules_round(list(region_of), strips[0].view) if is_tabled else None
    rows = grid_rows(flattened(list(region_of), rules, is_flat), lambda curve: read(region_of[curve]))
    result: list[Strip] = []
    for band, is_plain in bands_of(rows):
        regions = {region_of[piece.curve] for row in band for fragment in row for piece in fragment.pieces}
        own = [strip for strip in strips if not regions.isdisjoint(strip.regions)]
        is_whole = all(regions.issuperset(strip.regions) for strip in own)
        if is_whole and (is_plain or sum(len(strip.regions) > 1 for strip in own) < 2):
            result += own
        else:
            result += zone_strips(zones_of(band), strips[0].view, lambda curve: [region_of[curve]], Role.BODY, usual)
    return result


def _strips(found: Detection, curves: list[Curve], pitch: float | None, read: Read | None) -> list[Strip]:
    regions = {curve: Region(found.view, curve) for curve in curves}
    numbers = verse_numbers(curves, lambda curve: read(regions[curve])) if read else []
    lines = [region for curve, region in regions.items() if curve not in numbers]
    curves = [part.curve for line in lines for part in unbridged(line, lines)]
    columns = [replace(column, rows=with_header_joined(column.rows)) for column in columns_of(curves)]
    usual, ys = usual_height(curves), [curve.y for curve in curves]
    long_rows = sum(row.cells[0].width > _LONG_ROW * usual for column in columns for row in column.rows)
    extent = (min(ys), max(ys)) if long_rows >= _PROSE_ROWS else None
    if pitch:
        usual, extent = usual if long_rows >= _SIZING_ROWS else min(usual, pitch), (min(ys), np.inf)
    strips: list[Strip] = []
    for column in sorted(columns, key=lambda column: column.role is Role.FACING):
        own = [
            _strip(found.view, row.cells, features, all(piece in found.unsure for piece in row.pieces))
            for row, features in zip(column.rows, features_of(column, usual, extent), strict=True)
        ]
        strips += (
            with_zones(with_raggedness(own, bool(numbers)), usual, read) if read and column.role is Role.BODY else own
        )
    counted = [Strip.of([regions[number]], RowFeatures(Role.LINE_NUMBER)) for number in numbers]
    return with_drop_capitals(in_flow_order(strips, read), read) + counted if read else strips


def _strip(view: View, curves: list[Curve], features: RowFeatures, doubted: bool) -> Strip:
    return Strip.of([Region(view, curve) for curve in curves], features, doubted)


def place_of(figure: Rectangle, parts: list[Strip | Mark]) -> int:
    """Before the first line beside or below the picture, else after the last line above it."""
    left, top, right, _ = figure
    strips = [(i, part.curves) for i, part in enumerate(parts) if isinstance(part, Strip)]
    column = [i for i, cells in strips if cells[0].left < right and cells[-1].right > left]
    lower = [i for i, cells in strips if cells[0].y > top]
    last_above = max((i for i in column if i not in lower), default=None)
    return last_above + 1 if last_above is not None else min(column, default=len(parts))


_SHORTEST_CUT = 3  # line heights


def laid_out(found: Detection, read: Read | None = None, pitch: float | None = None) -> list[Strip | Mark]:
    """Where only the top of a page of text was looked at, `pitch` says how large its usual print is."""
    view, curves, cut_column = found.view, found.curves, False
    left_out: list[Strip] = []
    for side in ("left", "right"):
        stumps, own = sliver(view, curves, side)
        left_out += [_strip(view, [stump], RowFeatures(Role.CUT if own else Role.STUMP), True) for stump in stumps]
        curves, cut_column = [curve for curve in curves if curve not in stumps], cut_column or own
    figures = figures_in(found.pixels, [curve for curve in curves if curve not in found.unsure])
    scraps = [[curve for curve in curves if holds(figure, curve)] for figure in figures]
    curves = [curve for curve in curves if not any(curve in inside for inside in scraps)]
    parts: list[Strip | Mark] = [*_strips(found, curves, pitch, read)] if curves else []

    for i, part in enumerate(parts):
        if not isinstance(part, Strip) or part.features.role is not Role.BODY or part.doubted:
            continue
        if cut := [c for c in part.curves if c.width > _SHORTEST_CUT * c.height and is_cut(view, c)]:
            parts.insert(i, Mark(Kind.CUT_OFF, view.box_of(cut[0])))
            break
    else:
        parts += [Mark(Kind.CUT_OFF, Box(0, 0, 1, 1))] * cut_column
    for figure, inside in zip(figures, scraps, strict=True):
        box = view.box(np.array(figure[::2] * 2), np.repeat(figure[1::2], 2))
        labels = [_strip(view, row.cells, RowFeatures(Role.LABEL), True) for row in rows_of(inside)]
        place = place_of(figure, parts)
        parts[place:place] = [Mark(Kind.PICTURE, box), *labels]
    return [*parts, *left_out]
