"""One example for training: an imitated page's features, and the true answers for its pieces and edges."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from livereader.layout.features import edge_features, piece_features
from livereader.layout.levelling import levelled
from livereader.layout.neighbours import Edges, neighbours
from livereader.layout.pieces import Array
from livereader.layout.relations import Relation, Role
from tools.generator.truth import MadePage
from tools.layout.imitation import FACING, Imitation, imitated

UNKNOWN = -1
_OUT_OF_ORDER = (Role.MARGIN_NOTE, Role.LINE_NUMBER, Role.FACING_PAGE, UNKNOWN)  # these are not read in their place


class Example(NamedTuple):
    pieces: Array
    links: Array
    edges: Edges
    lengths: Array  # of the pieces, in their own heights
    roles: Array
    relations: Array  # 1, 0 or `UNKNOWN`


def _parted_at_columns(page: MadePage) -> MadePage:
    """A paragraph that runs on into the next column is two blocks here, or its halves would be read across."""
    rises = [
        a.block == b.block and b.baseline < a.baseline - a.size and page.blocks[a.block].row is None
        for a, b in pairwise(page.words)
    ]
    parts = list(zip((word.block for word in page.words), np.cumsum([0, *rises]).tolist(), strict=False))
    order = sorted({*parts, *((block, 0) for block in page.pictures)})
    index = {part: place for place, part in enumerate(order)}
    return replace(
        page,
        words=tuple(replace(word, block=index[part]) for word, part in zip(page.words, parts, strict=True)),
        blocks=tuple(page.blocks[block] for block, _ in order),
        pictures={index[block, 0]: box for block, box in page.pictures.items()},
    )


def _role(page: MadePage, block: int) -> int:
    if block < 0:
        return Role.FACING_PAGE if block == FACING else UNKNOWN
    return Role[page.blocks[block].kind.upper().replace("-", "_")]


def _groups(page: MadePage, line: int, run: int, block: int) -> tuple[int, ...]:
    """What it belongs to, for each of the first five relations."""
    if block < 0:
        return line, run, run, run, run
    true = page.blocks[block]
    row = 100_000 + true.row if true.row is not None else block
    return line, run, block, row, 200_000 + true.table if true.table is not None else row


def _order(units: Array, spans: Array, edges: Edges) -> list[Array]:
    """`units` ranks each piece's block or row in reading order, and `spans` has each one's top and bottom."""
    a, b, count = edges.firsts, edges.seconds, units.max() + 1
    tops, bottoms = np.full(count + 1, np.inf), np.full(count + 1, -np.inf)
    np.minimum.at(tops, units[units >= 0], spans[units >= 0, 0])
    np.maximum.at(bottoms, units[units >= 0] + 1, spans[units >= 0, 1])
    highest_from, lowest_before = np.minimum.accumulate(tops[::-1])[::-1], np.maximum.accumulate(bottoms)
    earlier, later = np.sort([units[a], units[b]], axis=0).clip(0)
    is_in_column = highest_from[(later + 1).clip(max=count)] < spans[a].mean(axis=1) + 1
    is_in_column |= lowest_before[earlier] > spans[b].mean(axis=1) - 1
    is_ordered, is_same = (units[a] >= 0) & (units[b] >= 0), units[a] == units[b]
    return [
        np.where(is_ordered & ~is_same, units[a] < units[b], UNKNOWN),
        np.where(is_ordered, later - earlier <= 1, UNKNOWN),
        np.where(is_ordered & ~edges.is_beside, is_in_column, UNKNOWN),
    ]


def _answers(page: MadePage, seen: Imitation, edges: Edges) -> tuple[Array, Array]:
    ends = [[_groups(page, p.line, p.run, p.word.block) for p in (run[0], run[-1])] for run in seen.runs]
    ends += [[_groups(page, 50_000 + block, 50_000 + block, block)] * 2 for block in seen.pictures]
    groups, words = np.array(ends), [max(run, key=lambda placed: len(placed.word.text)).word for run in seen.runs]
    blocks = [word.block for word in words] + seen.pictures
    roles = np.array([_role(page, block) for block in blocks])
    # A piece that holds two cells is related to the neighbours of both.
    shared = (groups[edges.firsts, :, None] == groups[edges.seconds, None]).any(axis=(1, 2))
    first_of_row = {true.row: index for index, true in reversed([*enumerate(page.blocks)]) if true.row is not None}
    firsts = np.array([first_of_row.get(page.blocks[max(0, block)].row, block) for block in blocks])  # type: ignore[arg-type]
    units, is_ordered = np.full(len(blocks), UNKNOWN), ~np.isin(roles, _OUT_OF_ORDER)
    units[is_ordered] = np.unique(firsts[is_ordered], return_inverse=True)[1]
    spans = [(word.baseline - 0.55 * word.size, word.baseline - 0.05 * word.size) for word in words]
    spans += [page.pictures[block][1::2] for block in seen.pictures]
    relations = np.column_stack([shared, *_order(units, np.array(spans), edges)])
    assert relations.shape[1] == len(Relation)
    return roles, relations.astype(np.int8)


def example(page: MadePage, seed: int) -> Example:
    page = _parted_at_columns(page)
    seen = imitated(page, seed)
    sheet = levelled(seen.pieces)
    edges = neighbours(sheet)
    features = piece_features(seen.pieces, sheet, edges), edge_features(seen.pieces, sheet, edges)
    lengths = sheet.widths / sheet.heights
    pieces, links = (own.astype(np.float16) for own in features)
    return Example(pieces, links, edges, lengths, *_answers(page, seen, edges))
