"""Straightened positions: which pieces of print stand on one line, however the page curves."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from livereader.vision.geometry.arrays import Floats, weighted_quantile
from livereader.vision.geometry.curves import Curve, joined

_CELL_GAP = 1.3  # line heights between two pieces from which they are cells of a row, not words of a line
_IN_STEP = 0.4  # line heights up or down between the facing ends of two pieces of a cell
_ALIKE_IN_CELL = 1.6  # most ratio of their heights


def usual_height(curves: list[Curve]) -> float:
    return weighted_quantile(np.array([c.height for c in curves]), np.array([c.width / c.height for c in curves]))


_ACROSS, _DOWN = np.mgrid[1:6, :3].reshape(2, -1)  # the powers in each term of the field
_STIFFNESS = np.diag(2e-4 * 4.0 ** (_ACROSS + _DOWN - 1))


def levels(curves: list[Curve]) -> Floats:
    """How far down each curve stands on the flattened page.

    A smooth field is fitted, such that y plus the field is the same all along every curve. Short pieces, whose own
    slope says little, so follow the long lines round them.
    """
    counts = [len(curve.xs) for curve in curves]
    xs, ys = np.concatenate([c.xs for c in curves]), np.concatenate([c.ys for c in curves])
    span = max(np.ptp(xs), np.ptp(ys), 1.0) / 2
    across, down = (xs - xs.mean()) / span, (ys - ys.mean()) / span
    terms = np.vander(across, 6, increasing=True)[:, _ACROSS] * np.vander(down, 3, increasing=True)[:, _DOWN]
    starts = np.cumsum([0, *counts[:-1]])
    mean_terms = np.add.reduceat(terms, starts) / np.array(counts)[:, None]
    mean_ys = np.array([curve.y for curve in curves])
    terms -= np.repeat(mean_terms, counts, axis=0)
    drops = ys - np.repeat(mean_ys, counts)
    field = np.linalg.solve(terms.T @ terms + _STIFFNESS, -terms.T @ drops)
    return mean_ys + mean_terms @ field


@dataclass(frozen=True, eq=False)
class Row:
    """Pieces on one line, from left to right."""

    pieces: list[Curve]
    level: float

    @property
    def left(self) -> float:
        return self.pieces[0].left

    @cached_property
    def right(self) -> float:
        return max(piece.right for piece in self.pieces)

    @property
    def width(self) -> float:
        return self.right - self.left

    @cached_property
    def height(self) -> float:
        return max(self.pieces, key=lambda piece: piece.width).height

    @cached_property
    def cells(self) -> list[Curve]:
        """The pieces, joined where only a word gap parts them and their print is alike."""
        groups = [[self.pieces[0]]]
        for piece in self.pieces[1:]:
            last = groups[-1][-1]
            low, high = sorted((piece.height, last.height))
            in_step = abs(piece.ys[0] - last.ys[-1]) < _IN_STEP * low and high < _ALIKE_IN_CELL * low
            if in_step and piece.left - last.right < _CELL_GAP * low:
                groups[-1].append(piece)
            else:
                groups.append([piece])
        return [joined(group) if len(group) > 1 else group[0] for group in groups]


_MOST_OVERLAP = 1.2  # line heights by which two pieces of a row may overlap
_MOST_OVERLAP_SHARE = 0.7  # of the narrower one's width
_NEIGHBOUR_GAP = 1.5  # line heights
_ALIKE_IN_ROW = 1.7  # ratio of two heights, up to which the taller is the measure of their misfit


def _misfit(piece: Curve, level: float, row: list[tuple[Curve, float]]) -> float:
    """How far the piece is from standing in the row, in line heights."""
    other, other_level = min(row, key=lambda member: max(member[0].left - piece.right, piece.left - member[0].right))
    gap, height = max(other.left - piece.right, piece.left - other.right), min(piece.height, other.height)
    if gap < -max(_MOST_OVERLAP * height, 0.0) or gap < -_MOST_OVERLAP_SHARE * min(piece.width, other.width):
        return np.inf
    by_level = abs(level - other_level)
    if gap < _NEIGHBOUR_GAP * height:  # neighbours' own ends say more than the field, on a crease
        first, second = sorted((piece, other), key=lambda curve: curve.left)
        by_level = min(by_level, abs(first.ys[-1] - second.ys[0]))
    tall = max(piece.height, other.height)
    return by_level / (tall if tall < _ALIKE_IN_ROW * height else 1.3 * height)


_INITIAL_LEAST_HEIGHT = 1.8  # line heights
_INITIAL_MOST_WIDTH = 1.3  # of its own height


def _is_initial(piece: Curve, height: float) -> bool:
    return piece.height > _INITIAL_LEAST_HEIGHT * height and piece.width < _INITIAL_MOST_WIDTH * piece.height


_ROW_REACH = 1.5  # line heights above and below a piece in which its row is sought
_INITIAL_REACH_ACROSS = 1.5  # of an initial's width, from its left edge to the start of a line beside it
_INITIAL_REACH_DOWN = 0.45  # of its height, either way from its middle
_MOST_MISFIT = 0.45  # line heights


def rows_of(curves: list[Curve]) -> list[Row]:
    """Group pieces into rows, from top to bottom. Every piece is in exactly one row."""
    if not curves:
        return []
    height = usual_height(curves)
    placed = sorted(zip(curves, levels(curves).tolist(), strict=True), key=lambda member: -member[0].width)
    rows: list[list[tuple[Curve, float]]] = []
    for piece, level in placed:
        near = [row for row in rows if abs(row[0][1] - level) < _ROW_REACH * max(height, piece.height)]
        beside = [row for row in near if 0 < row[0][0].left - piece.left < _INITIAL_REACH_ACROSS * piece.width]
        beside = [row for row in beside if abs(row[0][1] - level) < _INITIAL_REACH_DOWN * piece.height]
        if _is_initial(piece, height) and len(beside) > 1:  # a dropped capital opens the first line beside it
            min(beside, key=lambda row: row[0][1]).append((piece, level))
            continue
        misfits = [_misfit(piece, level, row) for row in near]
        if misfits and min(misfits) < _MOST_MISFIT:
            near[int(np.argmin(misfits))].append((piece, level))
        else:
            rows.append([(piece, level)])
    rows.sort(key=lambda row: row[0][1])
    return [Row(sorted((piece for piece, _ in row), key=lambda piece: piece.left), row[0][1]) for row in rows]


_FOLIO_WIDTH, _FOLIO_GAP, _FOLIO_DRIFT, _HEADER_CLEARANCE = 2.5, 3, 1.3, 1.5  # line heights


def with_header_joined(rows: list[Row]) -> list[Row]:
    """A page's number stands so far from its running title that a curl may put them on two levels."""
    if len(rows) < 3:
        return rows
    folio, title = sorted(rows[:2], key=lambda row: row.width)
    height, gap = title.height, max(folio.left - title.right, title.left - folio.right)
    is_beside = gap > _FOLIO_GAP * height and abs(folio.level - title.level) < _FOLIO_DRIFT * height
    is_clear = rows[2].level - rows[1].level > _HEADER_CLEARANCE * height
    if not (is_beside and is_clear and folio.width < _FOLIO_WIDTH * height):
        return rows
    return [Row(sorted(folio.pieces + title.pieces, key=lambda piece: piece.left), title.level), *rows[2:]]
