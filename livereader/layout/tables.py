"""Which cell of a table stands in which column, under which heading. A label with its value is a row without any."""

from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from livereader.language.values.classes import is_price
from livereader.layout.blocks import Block, Unit, merged
from livereader.layout.pieces import Array
from livereader.layout.relations import Relation, Role, Scores
from livereader.layout.rows import TablePlace

Cells = list[list[Block]]  # of one row, by column

_OVERLAP = 0.4  # line heights by which the margins of two cells may overlap
_NEW_COLUMN = 5  # line heights: a cell that is further from every column opens one
_MISALIGNED = 0.15  # for each line height between the nearest edges or middles of two cells
_COMPARED = 6  # cells of a column


def _is_over(upper: Block, lower: Block) -> bool:
    return (
        upper.bottom - _OVERLAP < lower.top and min(upper.right, lower.right) - max(upper.left, lower.left) > _OVERLAP
    )


def _bands(row: Unit) -> list[list[Block]]:
    """A row's cells line by line, as where an item's name stands over its price."""
    bands: list[list[Block]] = []
    for cell in sorted(row, key=lambda cell: cell.top):
        if not bands or any(_is_over(other, cell) for other in bands[-1]):
            bands.append([])
        bands[-1].append(cell)
    return [sorted(band, key=lambda cell: cell.left + cell.right) for band in bands]


def _distances(band: list[Block], columns: list[list[Block]]) -> Array:
    """From each cell to each column: to the nearest of its first cell and its last few."""
    if not columns:
        return np.zeros((len(band), 0))
    compared = [column[:1] + column[-_COMPARED:] for column in columns]
    lefts, rights = np.array([(cell.left, cell.right) for own in compared for cell in own]).T
    own_lefts, own_rights = np.array([(cell.left, cell.right) for cell in band]).T[..., None]
    left, right = own_lefts - lefts, own_rights - rights
    gaps = np.maximum(own_lefts - rights, lefts - own_rights).clip(0)
    distances = gaps + _MISALIGNED * np.abs([left, right, (left + right) / 2]).min(axis=0)
    return np.minimum.reduceat(distances, np.cumsum([0, *map(len, compared[:-1])]), axis=1)


def _add(band: list[Block], columns: list[list[Block]]) -> None:
    """Each cell joins a column or opens one, in their order and at the least cost, as two texts are aligned."""
    costs = np.zeros((len(band) + 1, len(columns) + 1))
    distances = _distances(band, columns)
    for i, cell in enumerate(band):
        place = sum(column[0].left + column[0].right < cell.left + cell.right for column in columns)
        opening = costs[i] + _NEW_COLUMN + 0.1 * np.abs(np.arange(len(columns) + 1) - place)
        costs[i + 1] = np.minimum.accumulate(np.minimum(opening, [np.inf, *(costs[i, :-1] + distances[i])]))
    j = len(columns)
    for i in reversed(range(len(band))):
        j = int(np.argmax(costs[i + 1] <= costs[i + 1, j]))
        if j and costs[i + 1, j] == costs[i, j - 1] + distances[i][j - 1]:
            j -= 1
            columns[j].append(band[i])
        else:
            columns.insert(j, [band[i]])


def _join_lone_headings(columns: list[list[Block]], header: Unit) -> None:
    """A heading in the middle of a wide column is far from the cells at its side, which have no other."""
    for index in reversed(range(len(columns) - 1)):
        first, second = columns[index : index + 2]
        for heading, cells in ((first, second), (second, first)):
            # A speck in the heading's box is no second heading.
            is_free = all(c.left < heading[0].right and heading[0].left < c.right for c in set(cells) & set(header))
            if set(heading) <= set(header) and is_free:
                columns[index : index + 2] = [heading + cells]
                break


def _by_column(rows: list[Unit]) -> list[Cells]:
    columns: list[list[Block]] = []
    banded = [_bands(row) for row in rows]
    for band in sorted((band for bands in banded for band in bands), key=len, reverse=True):
        _add(band, columns)
    _join_lone_headings(columns, rows[0])
    column_of = {cell: index for index, column in enumerate(columns) for cell in column}
    table: list[Cells] = [[[] for _ in columns] for _ in rows]
    for cells, bands in zip(table, banded, strict=True):
        for cell in (cell for band in bands for cell in band):
            cells[column_of[cell]].append(cell)
    return table


def _is_header(row: Unit) -> bool:
    return len(row) > 1 and bool(np.mean([cell.roles[Role.COLUMN_HEADING] for cell in row]) > 0.5)


def _tables(units: list[Unit], scores: Scores) -> Iterator[list[int]]:
    """The units of each. A row of headings opens one."""
    groups = np.arange(len(scores.roles))
    for unit in units:
        groups[[piece for block in unit for piece in block.pieces]] = unit[0].pieces[0]
    groups = merged(groups, scores.edges, scores.relations[:, Relation.TABLE])
    open_tables = defaultdict[int, list[int]](list)
    for index, unit in enumerate(units):
        group = groups[unit[0].pieces[0]]
        if _is_header(unit) and group in open_tables:
            yield open_tables.pop(group)
        if len(unit) > 1 or (unit[0].role is Role.CELL and group in open_tables):
            open_tables[group].append(index)
    yield from open_tables.values()


def table_rows(
    units: list[Unit], scores: Scores, text_of: Callable[[Block], str]
) -> dict[int, tuple[Cells, TablePlace]]:
    """For each of the units, which are in order, that is a row."""
    found = {}
    for indices in _tables(units, scores):
        table = _by_column([units[index] for index in indices])
        is_headed, priced = len(indices) > 1 and _is_header(units[indices[0]]), set[Block]()
        for column in zip(*table[is_headed:], strict=True):
            own = [cell for cells in column for cell in cells if any(map(str.isdigit, text_of(cell)))]
            priced.update(own * (2 * sum(is_price(text_of(cell)) for cell in own) >= max(2, len(own))))
        for index, cells in zip(indices, table, strict=True):
            cells = cells if is_headed else [[cell] for band in _bands(units[index]) for cell in band]
            prices = frozenset(i for i, column in enumerate(cells) if not priced.isdisjoint(column))
            is_first = index == indices[0]
            if len(cells) > 1:
                found[index] = cells, TablePlace(is_headed and is_first, is_headed and not is_first, prices)
    return found
