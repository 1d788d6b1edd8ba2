"""On a packet or a sign, the largest print tells what the thing is. So it comes first, and a repeat is known."""

from dataclasses import replace
from itertools import pairwise
from math import inf
from statistics import median

from livereader.layout.omissions import repeated
from livereader.layout.pieces import Piece
from livereader.layout.rows import Row

_LARGER = 1.4  # times the height of what would otherwise be said first
_SHORTEST = 2  # heights of length, for print that has not been read
_LONGEST_BRAND = 6  # heights of length: so little print before a title, such as its brand, keeps nobody waiting
CLOSE = 0.8  # line heights of paper between the rows of a title
_ALIKE = 1.5  # ratio of two heights
_LONGEST_TITLE = 4  # rows


def _length(piece: Piece) -> float:
    return float(piece.xs[-1] - piece.xs[0]) / piece.height


def _says_something(piece: Piece) -> bool:
    """A logo's letter does not."""
    if piece.text is None:
        return not piece.is_picture and _length(piece) > _SHORTEST
    return sum(map(str.isalnum, piece.text)) > 2 - any(map(str.isdigit, piece.text))


def prominence(row: Row) -> float:
    return max((piece.height for piece in row.pieces if _says_something(piece)), default=0.0)


def _passages(rows: list[Row]) -> list[list[Row]]:
    """Runs of rows, each right below the last."""
    starts = [index for index, row in enumerate(rows) if not index or row.placement.gap_above == inf]
    return [rows[start:end] for start, end in pairwise([*starts, len(rows)])]


def _opened(rows: list[Row]) -> list[Row]:
    return [replace(row, placement=replace(row.placement, joins=-inf, gap_above=inf)) for row in rows[:1]] + rows[1:]


def _is_headed(row: Row) -> bool:
    return bool(row.placement.table and row.placement.table.has_header)


def prominent_first(rows: list[Row], begun: Piece | None = None) -> list[Row]:
    """With the rows that belong to it. Where a piece has been said already, that is the one."""
    heights = [*map(prominence, rows)]
    said = [index for index, row in enumerate(rows) if begun in row.pieces]
    start = end = said[0] if said else max(range(len(rows)), key=heights.__getitem__, default=0)
    own = rows[start].placement if start else None
    if not own or (own.table and rows[start - 1].placement.table and own.gap_above < inf):  # a list keeps its order
        return rows
    if not said and heights[start] < _LARGER * max(heights[0], median(heights)):
        return rows

    def joins(index: int) -> bool:
        placement = rows[index].placement
        return not placement.table and placement.gap_above < CLOSE

    while start and joins(start) and heights[start - 1] * _ALIKE > heights[end]:
        start -= 1
    if not said and sum(_length(piece) for row in rows[:start] for piece in row.pieces) < _LONGEST_BRAND:
        return rows
    while end + 1 < len(rows) and (
        rows[end + 1].placement.joins > 0 or (joins(end + 1) and end - start < _LONGEST_TITLE - 1)
    ):
        end += 1
    return [*_opened(rows[start : end + 1]), *_opened(rows[:start]), *_opened(rows[end + 1 :])] if start else rows


def with_repeats_known(rows: list[Row]) -> list[Row]:
    groups = _passages(rows)
    flags = repeated([[" ".join(piece.text or "" for piece in row.pieces) for row in group] for group in groups])
    return [
        replace(row, placement=replace(row.placement, is_repeat=is_repeat and not _is_headed(row)))
        for group, own in zip(groups, flags, strict=True)
        for row, is_repeat in zip(group, own, strict=True)
    ]
