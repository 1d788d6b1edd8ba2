"""A sparse graph: each piece with those that it can see, beside it and below it."""

from dataclasses import dataclass

import numpy as np

from livereader.layout.levelling import Sheet, batches_with_peers
from livereader.layout.pieces import Array

# In line heights.
_SAME_ROW = 0.55  # between the levels of two pieces in one row
_OFF_ROW, _DRIFT = 1.7, 0.07  # by which a row's next piece may be off it, and further for each height of the gap
_NEAREST_TOLERANCE = 0.7  # pieces this much further below than the nearest count as equally near

_OFF_ROW_COST = 4  # for a step off the row, against one along it
_SIDE_NEIGHBOURS, _STACKED_NEIGHBOURS, _DIAGONAL_NEIGHBOURS = 3, 4, 2  # neighbours of each kind, either way


@dataclass(frozen=True)
class Edges:
    """The first is the left one of two that stand side by side, and otherwise the upper one."""

    firsts: Array
    seconds: Array
    is_beside: Array


def _nearest(costs: Array, count: int) -> tuple[Array, Array]:
    """The row and the column of each row's cheapest finite costs."""
    count = min(count, costs.shape[1])
    columns = np.argpartition(costs, count - 1, axis=1)[:, :count] if count > 1 else costs.argmin(axis=1)[:, None]
    rows, ranks = np.nonzero(np.isfinite(np.take_along_axis(costs, columns, axis=1)))
    return rows, columns[rows, ranks]


def _geometry(sheet: Sheet, a: Array, b: Array) -> tuple[Array, Array, Array]:
    """The gaps across and down between two pieces, and whether they stand side by side."""
    across = np.maximum(sheet.lefts[b] - sheet.rights[a], sheet.lefts[a] - sheet.rights[b])
    down = np.maximum(sheet.tops[b] - sheet.bottoms[a], sheet.tops[a] - sheet.bottoms[b])
    size = np.minimum(sheet.heights[a], sheet.heights[b])
    is_clear = across > -0.5 * np.minimum(np.minimum(sheet.widths[a], sheet.widths[b]), 2 * size)
    return across, down, is_clear & (down < (_OFF_ROW - 1) * size + _DRIFT * across)


def neighbours(sheet: Sheet) -> Edges:
    count, found = len(sheet.levels), []
    for batch, peers in batches_with_peers(sheet.levels):
        own = batch[:, None]
        across, down, is_beside = _geometry(sheet, own, peers)
        rightwards, drops = sheet.middles[peers] - sheet.middles[own], sheet.levels[peers] - sheet.levels[own]
        is_level = np.abs(drops) < _SAME_ROW * np.maximum(sheet.heights[peers], sheet.heights[own])
        for way in (1, -1):
            is_aside, is_onward = is_beside & (way * rightwards > 0), ~is_beside & (way * drops > 0)
            under = np.where(is_onward & (across < 0), down, np.inf)
            choices = (
                (np.where(is_aside & is_level, across, np.inf), 1),
                (np.where(is_aside, across + _OFF_ROW_COST * np.abs(drops), np.inf), _SIDE_NEIGHBOURS),
                (
                    np.where(under < under.min(axis=1, keepdims=True) + _NEAREST_TOLERANCE, under, np.inf),
                    _STACKED_NEIGHBOURS,
                ),
                (np.where(is_onward, np.maximum(across, 0) + _OFF_ROW_COST * down, np.inf), _DIAGONAL_NEIGHBOURS),
            )
            for rows, columns in (_nearest(*choice) for choice in choices):
                found.append(np.minimum(batch[rows], peers[columns]) * count + np.maximum(batch[rows], peers[columns]))
    a, b = np.divmod(np.unique(np.concatenate(found)), count)
    is_beside = _geometry(sheet, a, b)[2]
    is_turned = np.where(is_beside, sheet.middles[b] < sheet.middles[a], sheet.levels[b] < sheet.levels[a])
    firsts, seconds = np.where(is_turned, b, a), np.where(is_turned, a, b)
    from_top = np.argsort(sheet.levels[firsts], kind="stable")
    return Edges(firsts[from_top], seconds[from_top], is_beside[from_top])
