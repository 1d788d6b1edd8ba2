"""One recursive cut over the blocks and rows: top before bottom and left before right, wherever it costs least."""

from dataclasses import dataclass

import numpy as np

from livereader.layout.blocks import Unit, box_of
from livereader.layout.pieces import Array
from livereader.layout.relations import Relation, Role, Scores
from livereader.layout.stories import is_next_paragraph

# What a cut costs. Each link that forbids one across the page costs up to 1.
_THROUGH_UNIT_COST, _THROUGH_INSET_COST = (
    1.5,
    0.3,
)  # for going through the middle of a unit, and of a picture or a caption
_REVERSAL_COST = 2  # for each two units that it would put the wrong way round
_SPLIT_PAIR_COST = 0.3  # for two consecutive units that a cut down the page separates
_INTERRUPTION_COST = 0.7  # for such a pair, if something else would be read between them
_COLUMN_WEIGHT = 2  # a cut down the page gains where the print is in columns, and costs where it is not
_COST_TOLERANCE = 0.1  # cuts across the page that cost no more than this beyond the best are made with it

_FREE_DEPTH, _FULL_COST_DEPTH = (0.4, 0.25), (3, 1.2)  # line heights into a unit, across and down
_INSETS = (Role.PICTURE, Role.CAPTION)


@dataclass(frozen=True)
class _Links:
    """Between units. All but `ends` are probabilities."""

    ends: Array  # two indices for each
    before: Array  # the first is read before the second
    follows: Array  # nothing is read between them
    stacked: Array  # one follows the other from above it
    in_column: Array  # and that within a column, beside which other print waits its turn

    def among(self, chosen: Array, count: int) -> "_Links":
        index = np.full(count, -1)
        index[chosen] = np.arange(len(chosen))
        ends = index[self.ends]
        kept = (ends >= 0).all(axis=1)
        return _Links(ends[kept], self.before[kept], self.follows[kept], self.stacked[kept], self.in_column[kept])


def _links(units: list[Unit], scores: Scores) -> _Links:
    owners = np.full(len(scores.roles), -1)
    for index, unit in enumerate(units):
        owners[[piece for block in unit for piece in block.pieces]] = index
    a, b = owners[scores.edges.firsts], owners[scores.edges.seconds]
    kept = (a != b) & (a >= 0) & (b >= 0)
    a, b, is_under = a[kept], b[kept], ~scores.edges.is_beside[kept]
    before, follows, in_column = (0.5 + 0.5 * np.tanh(scores.relations[kept, Relation.BEFORE :] / 2)).T
    pairs, own = np.unique(np.minimum(a, b) * len(units) + np.maximum(a, b), return_inverse=True)

    def mean(values: Array, weights: Array) -> Array:
        return np.bincount(own, values * weights) / np.bincount(own, weights).clip(1)

    return _Links(
        np.column_stack(np.divmod(pairs, len(units))),
        *(mean(values, np.ones(len(a))) for values in (np.where(a < b, before, 1 - before), follows)),
        *(mean(values, is_under) for values in (follows, follows * in_column)),
    )


def _with_columns_of_text(links: _Links, units: list[Unit]) -> _Links:
    """Paragraphs that happen to end together look like the rows of a grid, but running text is read by columns."""
    goes_on = np.array([is_next_paragraph(units[a], units[b]) for a, b in links.ends.tolist()], bool)
    is_across = np.isin(links.ends, links.ends[goes_on]).all(axis=1) & ~goes_on & (links.in_column < 0.5)
    chains = (np.where(goes_on, 1, own * ~is_across) for own in (links.follows, links.stacked, links.in_column))
    return _Links(links.ends, np.where(is_across, 0.5, links.before), *chains)


def _cut_costs(boxes: Array, links: _Links, axis: int) -> tuple[Array, Array]:
    """The units in their order along this axis, and the cost of a cut after each but the last.

    A box's fifth number is the cost of going through it.
    """
    order = np.argsort(boxes[:, axis] + boxes[:, axis + 2], kind="stable")
    starts, ends, count = boxes[order, axis], boxes[order, axis + 2], len(order)
    is_first = np.tri(count - 1, count, dtype=bool)
    # It runs along the end of what comes first, or along the start of the rest.
    places = np.maximum.accumulate(ends)[:-1], np.minimum.accumulate(starts[::-1])[-2::-1], ends[:-1], starts[1:]
    depths = (
        np.where(is_first, ends - place[:, None], place[:, None] - starts) - _FREE_DEPTH[axis] for place in places
    )
    straddling = np.min([(depth / _FULL_COST_DEPTH[axis]).clip(0, 1) @ boxes[order, 4] for depth in depths], axis=0)
    a, b = np.argsort(order)[links.ends].T
    costs = links.in_column if axis else _SPLIT_PAIR_COST * links.follows
    costs = costs + _REVERSAL_COST * (np.sign(b - a) * (1 - 2 * links.before)).clip(0)
    changes = np.bincount(np.minimum(a, b), costs, count) - np.bincount(np.maximum(a, b), costs, count)
    return order, straddling + np.cumsum(changes)[:-1]


def _column_share(boxes: Array, links: _Links, left: Array, right: Array) -> float:
    """How far the print is in columns, by all the links that reading across these two parts would break."""
    levels = (boxes[links.ends, 1].max(axis=1) + boxes[links.ends, 3].min(axis=1)) / 2
    is_held = np.isin(links.ends, left).all(axis=1) & (levels > boxes[right, 1].min())
    is_held |= np.isin(links.ends, right).all(axis=1) & (levels < boxes[left, 3].max())
    return float((links.in_column[is_held].sum() + 0.2) / (links.stacked[is_held].sum() + 0.5))


def _parted(boxes: Array, links: _Links, left: Array, right: Array) -> float:
    """How many units that follow one another would be parted. One column's foot and the next one's top are not."""
    is_left = np.isin(links.ends, left)
    on_left, on_right = np.where(is_left[:, :1], links.ends, links.ends[:, ::-1]).T
    is_kept = (boxes[on_left, 3] > boxes[left, 1].max()) & (boxes[on_right, 1] < boxes[right, 3].min())
    return float(links.follows[(is_left[:, 0] != is_left[:, 1]) & ~is_kept].sum())


def in_order(units: list[Unit], scores: Scores) -> list[Unit]:
    if len(units) < 2:
        return units
    costs = [_THROUGH_INSET_COST if unit[0].role in _INSETS else _THROUGH_UNIT_COST for unit in units]
    boxes = np.array([(*box_of(unit), cost) for unit, cost in zip(units, costs, strict=True)])
    ordered, regions = [], [(np.arange(len(units)), _with_columns_of_text(_links(units, scores), units))]
    while regions:
        own, links = regions.pop()
        (from_left, down), (from_top, across) = (_cut_costs(boxes[own], links, axis) for axis in (0, 1))
        parts = np.split(from_left, [down.argmin() + 1])
        cost = down.min() + _INTERRUPTION_COST * _parted(boxes[own], links, *parts)
        if cost + _COLUMN_WEIGHT * (0.5 - _column_share(boxes[own], links, *parts)) > across.min():
            parts = np.split(from_top, np.flatnonzero(across < across.min() + _COST_TOLERANCE) + 1)
        regions += [(own[part], links.among(part, len(own)) if len(part) > 1 else links) for part in parts[::-1]]
        while regions and len(regions[-1][0]) == 1:
            ordered.append(units[regions.pop()[0][0]])
    return ordered
