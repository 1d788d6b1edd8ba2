"""Lines, blocks and rows, decoded from the edges' scores. Every piece is in exactly one of each."""

import heapq
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from livereader.layout.levelling import Sheet
from livereader.layout.neighbours import Edges
from livereader.layout.pieces import Array
from livereader.layout.relations import Relation, Role, Scores

_SUREST = 6  # the most that one edge's score counts for, either way
_ROW_BONUS = 1  # added between two lone blocks: a value without its label is worse than two things said together
_FEWEST_CELLS = 6  # of a table whose vote outweighs one row's
_INITIAL, _WIDEST_INITIAL = 1.7, 1.5  # a dropped capital's least height in line heights, and most width in its own


def merged(groups: Array, edges: Edges, odds: Array) -> Array:
    """Each piece's group, once those are joined that the edges between them speak for, the surest first.

    All the edges between two groups have a say, so one wrong edge does not join two columns.
    """
    odds = odds.clip(-_SUREST, _SUREST)
    between: dict[int, dict[int, complex]] = defaultdict(dict)  # the sum of their scores, and their count
    for a, b, own in zip(groups[edges.firsts].tolist(), groups[edges.seconds].tolist(), odds.tolist(), strict=True):
        if a != b:
            between[a][b] = between[b][a] = between[a].get(b, 0) + complex(own, 1)
    queue = [(-v.real / v.imag, a, b) for a, own in between.items() for b, v in own.items() if a < b and v.real > 0]
    heapq.heapify(queue)
    owners = np.arange(len(groups))
    while queue:
        rank, a, b = heapq.heappop(queue)
        if (votes := between[a].get(b)) is None or rank != -votes.real / votes.imag:
            continue
        a, b = (a, b) if len(between[a]) >= len(between[b]) else (b, a)
        owners[b] = a
        for other, own_votes in between.pop(b).items():
            del between[other][b]
            if other != a:
                votes = between[a][other] = between[other][a] = between[a].get(other, 0) + own_votes
                if votes.real > 0:
                    heapq.heappush(queue, (-votes.real / votes.imag, a, other))
    while (owners[owners] != owners).any():
        owners = owners[owners]
    return owners[groups]


@dataclass(frozen=True, eq=False)
class Block:
    """A paragraph, a heading or a cell."""

    lines: list[list[int]]  # its pieces, from the top and from the left
    left: float
    top: float
    right: float
    bottom: float
    roles: Array  # the probability of each

    @cached_property
    def pieces(self) -> list[int]:
        return [piece for line in self.lines for piece in line]

    @cached_property
    def role(self) -> Role:
        return Role(int(self.roles.argmax()))


Unit = list[Block]  # what is read as one: a block by itself, or the cells of a row


def box_of(unit: Unit) -> tuple[float, float, float, float]:
    lefts, tops, rights, bottoms = zip(
        *((block.left, block.top, block.right, block.bottom) for block in unit), strict=True
    )
    return min(lefts), min(tops), max(rights), max(bottoms)


def _by_group(members: list[int], groups: list[int]) -> list[list[int]]:
    found = defaultdict(list)
    for member in members:
        found[groups[member]].append(member)
    return list(found.values())


def _block(lines: list[list[int]], is_initial: Array, sheet: Sheet, scores: Scores) -> Block:
    """A dropped capital opens the first line beside it."""
    lines = sorted(lines, key=lambda line: sheet.levels[max(line, key=sheet.widths.__getitem__)])
    for initial in [line for line in lines if len(line) == 1 and is_initial[line[0]]]:
        top, bottom = sheet.tops[initial[0]], sheet.bottoms[initial[0]]
        if beside := [line for line in lines if line is not initial and top < sheet.levels[line[0]] < bottom]:
            beside[0][:] = sorted(beside[0] + initial, key=sheet.middles.__getitem__)
            lines = [line for line in lines if line is not initial]
    own = [piece for line in lines for piece in line]
    left, top = sheet.lefts[own].min(), sheet.tops[own].min()
    roles = sheet.widths[own] @ scores.roles[own] / sheet.widths[own].sum()
    return Block(lines, left, top, sheet.rights[own].max(), sheet.bottoms[own].max(), roles)


def _parts_tables(blocks: Array, scores: Scores) -> Array:
    """Which edges lead from one table to another, by the vote of all the edges between the two."""
    tables = merged(blocks, scores.edges, scores.relations[:, Relation.TABLE])
    cells = np.bincount(tables[np.unique(blocks)], minlength=len(blocks))
    firsts, seconds = tables[scores.edges.firsts], tables[scores.edges.seconds]
    return (firsts != seconds) & (np.minimum(cells[firsts], cells[seconds]) >= _FEWEST_CELLS)


def units_of(sheet: Sheet, scores: Scores) -> list[Unit]:
    """In no order."""
    edges, is_initial = scores.edges, (sheet.heights > _INITIAL) & (sheet.widths < _WIDEST_INITIAL * sheet.heights)
    line_odds, block_odds, row_odds = scores.relations[:, [Relation.LINE, Relation.BLOCK, Relation.ROW]].T
    line_odds = np.where(is_initial[edges.firsts] | is_initial[edges.seconds], 0, line_odds)  # it stands by several
    lines = merged(np.arange(len(sheet.levels)), edges, line_odds)
    blocks = merged(lines, edges, block_odds)
    row_odds = row_odds - _SUREST * _parts_tables(blocks, scores)
    rows = merged(blocks, edges, row_odds)
    is_lone = np.bincount(rows)[rows] == np.bincount(blocks)[blocks]
    rows = merged(
        rows, edges, row_odds + _ROW_BONUS * (edges.is_beside & is_lone[edges.firsts] & is_lone[edges.seconds])
    )
    line_of, block_numbers = lines.tolist(), blocks.tolist()
    return [
        [_block(_by_group(block, line_of), is_initial, sheet, scores) for block in _by_group(row, block_numbers)]
        for row in _by_group(np.argsort(sheet.middles, kind="stable").tolist(), rows.tolist())
    ]
