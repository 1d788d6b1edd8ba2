"""Great gaps: white channels that run down between pieces of print, upright or leaning."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from livereader.vision.geometry.arrays import Floats, runs
from livereader.vision.geometry.curves import Curve
from livereader.vision.geometry.rows import levels, usual_height

_LEANS = np.array(sorted(np.linspace(-0.2, 0.2, 21), key=abs))  # sideways pixels for each pixel down
_STEP = 0.25  # line heights between the channels tried
_MOST_TRIED = 12


@dataclass(frozen=True)
class Gutter:
    """The pieces of a region, shared out round one channel."""

    above: list[Curve]
    left: list[Curve]
    right: list[Curve]
    insets: list[Curve]  # set across the channel with text on both sides, as a caption between two columns is
    below: list[Curve]
    width: float  # line heights


_PIECES_PER_INSET = 4  # at least, on each side of the channel


def longest_stretches(lefts: Floats, rights: Floats, flanked: Floats, xs: Floats) -> Floats:
    """For each x: among pieces sorted from the top, the best unbroken stretch with print on both sides of it.

    A row holds its score (0 if there is none), its start, its end, and how many of its pieces lie to the left.
    """
    best = np.zeros((len(xs), 4), np.int64)
    # A last piece that lies across every channel keeps one row's stretches from running into the next row's.
    is_left = np.append(rights, np.inf) <= xs[:, None]
    is_right = (np.append(lefts, -np.inf) >= xs[:, None]) & ~is_left
    stretches = runs((is_left | is_right | np.append(flanked, False)).ravel())
    on_left, on_right = (
        np.add.reduceat(side.ravel(), stretches.ravel(), dtype=np.int32)[::2] for side in (is_left, is_right)
    )
    (rows, starts), lengths = np.divmod(stretches[:, 0], len(lefts) + 1), np.diff(stretches)[:, 0]
    insets, fewer = lengths - on_left - on_right, np.minimum(on_left, on_right)
    found = np.column_stack([lengths - 2 * insets, starts, starts + lengths, on_left])
    valid = np.flatnonzero((fewer > 0) & (_PIECES_PER_INSET * insets <= fewer))
    ranked = valid[np.argsort(-found[valid, 0], kind="stable")]
    chosen, firsts = np.unique(rows[ranked], return_index=True)
    best[chosen] = found[ranked[firsts]]
    return best


_ALONGSIDE = 0.8  # line heights between two levels, within which pieces stand side by side
_LEAST_SCORE = 3  # pieces beside a channel, less those set across it


def gutters(curves: list[Curve], is_flat: bool = False) -> Iterator[Gutter]:
    """Channels through a region: those that part the most print first, and the widest first among equals."""
    height, level = usual_height(curves), levels(curves)
    order = np.argsort(level)
    curves, level = [curves[i] for i in order], level[order]
    margins = np.array([min(0.3 * curve.height, 0.4 * curve.width) for curve in curves])
    ends = np.array([(curve.left, curve.right) for curve in curves]) + np.outer(margins, (1, -1))
    drops = np.array([curve.ys[[0, -1]] for curve in curves]) - level.mean()
    alongside = np.abs(level[:, None] - level) < _ALONGSIDE * height
    before = alongside & (ends[:, 1] <= ends[:, :1])
    flanked = before.any(axis=1) & before.any(axis=0)

    widest: dict[tuple[int, ...], tuple[int, Floats, float]] = {}
    for lean in _LEANS[:1] if is_flat else _LEANS:
        sheared = ends - lean * drops
        xs = np.arange(sheared[:, 1].min(), sheared[:, 0].max(), _STEP * height)
        found = longest_stretches(sheared[:, 0], sheared[:, 1], flanked, xs)
        changes = [0, *(np.flatnonzero((found[1:] != found[:-1]).any(axis=1)) + 1).tolist(), len(xs)]
        for first, last in pairwise(changes):
            if last > first and found[first, 0] >= _LEAST_SCORE:
                key = tuple(found[first].tolist())
                if last - first > widest.get(key, (0,))[0]:
                    widest[key] = (last - first, sheared, xs[(first + last) // 2])

    for key in sorted(widest, key=lambda key: (-key[0], -widest[key][0]))[:_MOST_TRIED]:
        (_, start, end, _), (steps, sheared, x) = key, widest[key]
        sides = (sheared[:, 0] >= x).astype(int) - (sheared[:, 1] <= x)
        left, insets, right = ([curves[i] for i in range(start, end) if sides[i] == side] for side in (-1, 0, 1))
        yield Gutter(curves[:start], left, right, insets, curves[end:], steps * _STEP)
