"""The numbers by which the network knows each piece and each edge. A change here needs it trained again."""

from collections.abc import Sequence

import numpy as np

from livereader.layout.levelling import Sheet, batches, batches_with_peers, peers_of
from livereader.layout.neighbours import Edges
from livereader.layout.pieces import Array, Piece
from livereader.layout.text_features import text_features

TEXT_FEATURES = len(text_features("")) + 2  # a piece's last features, which are nought until it is read

# In line heights.
_NEARBY = 6  # above and below, in which a column's edges are sought
_FLUSH = 0.35
_FAR = 60
_SAME_DROP = 0.3  # by which the drops of two rows' pieces may differ
_PEERS = 192  # edges, before and after a batch of them, among which its like are sought


def _squashed(lengths: Array) -> Array:
    return np.sign(lengths) * np.log1p(np.abs(lengths).clip(max=_FAR)) / 2


def _least(count: int, owners: Array, values: Array) -> Array:
    least = np.full(count, float(_FAR))
    np.minimum.at(least, owners, values)
    return least


def _gaps(sheet: Sheet, edges: Edges) -> list[Array]:
    """For each piece: to its nearest neighbour on the right, on the left, below and above."""
    a, b, count = edges.firsts, edges.seconds, len(sheet.levels)
    across, down = sheet.lefts[b] - sheet.rights[a], sheet.tops[b] - sheet.bottoms[a]
    is_level = edges.is_beside & (np.abs(sheet.levels[b] - sheet.levels[a]) < 0.6 * sheet.heights[[a, b]].max(axis=0))
    is_under = ~edges.is_beside & (across < 0) & (sheet.lefts[a] < sheet.rights[b])
    return [
        _least(count, ends[own], gaps[own]) for own, gaps in ((is_level, across), (is_under, down)) for ends in (a, b)
    ]


def _in_column(sheet: Sheet, batch: Array, peers: Array) -> Array:
    """How each stands among the lines just above and below it."""
    lefts, rights, middles = sheet.lefts[batch, None], sheet.rights[batch, None], sheet.middles[batch, None]
    drops = sheet.levels[peers] - sheet.levels[batch, None]
    is_near = np.abs(drops) < _NEARBY * np.maximum(1, sheet.heights[batch, None])
    is_near &= (sheet.lefts[peers] < rights) & (sheet.rights[peers] > lefts)
    count = is_near.sum(axis=1)
    edges = ((sheet.lefts[peers], lefts), (sheet.rights[peers], rights), (sheet.middles[peers], middles))
    return np.column_stack(
        [
            *(((is_near & (np.abs(others - own) < _FLUSH)).sum(axis=1) - 1) / count for others, own in edges),
            _squashed(count),
            _squashed(np.where(is_near, lefts - sheet.lefts[peers], 0).max(axis=1)),
            _squashed(np.where(is_near, sheet.rights[peers] - rights, 0).max(axis=1)),
            np.log(sheet.heights[batch] * count / (is_near @ sheet.heights[peers])).clip(-1, 1) * 2,
        ]
    )


def _words(piece: Piece, width: float) -> tuple[float, ...]:
    if not piece.text:
        return (0,) * TEXT_FEATURES
    return 1, float(np.log(2.2 * width / len(piece.text))), *text_features(piece.text)


def piece_features(pieces: Sequence[Piece], sheet: Sheet, edges: Edges) -> Array:
    count, lengths = len(pieces), sheet.widths / sheet.heights
    left, right, top, bottom = sheet.lefts.min(), sheet.rights.max(), sheet.tops.min(), sheet.bottoms.max()
    page = (np.log(count) / 4, np.log(right - left) / 4, np.log(bottom - top) / 4, np.mean(lengths > 12))
    in_column = np.vstack([_in_column(sheet, *own) for own in batches_with_peers(sheet.levels)])
    columns = [
        2 * np.log(sheet.heights).clip(-1, 2),
        _squashed(sheet.widths),
        _squashed(lengths),
        sheet.widths / (right - left),
        (sheet.middles - left) / (right - left),
        (sheet.levels - top) / (bottom - top),
        *map(_squashed, (sheet.lefts - left, right - sheet.rights, sheet.tops - top, bottom - sheet.bottoms)),
        *map(_squashed, _gaps(sheet, edges)),
        np.tanh(5 * (sheet.chords - np.median(sheet.chords))),
        sheet.is_picture,
        [piece.is_bold for piece in pieces],
        [piece.order is not None for piece in pieces],
        np.tile(page, (count, 1)),
        in_column[np.argsort(np.argsort(sheet.levels, kind="stable"))],
        [_words(piece, width) for piece, width in zip(pieces, sheet.widths.tolist(), strict=True)],
    ]
    return np.column_stack(columns).astype(np.float32)


def _channels(sheet: Sheet, edges: Edges) -> Array:
    """How far the white between two pieces side by side runs on, down and up, before print lies across it."""
    channels, beside, near = np.zeros((len(edges.firsts), 2)), np.flatnonzero(edges.is_beside), peers_of(sheet.levels)
    for own in (beside[batch] for batch in batches(len(beside))):
        a, b, peers = edges.firsts[own, None], edges.seconds[own, None], near(edges.firsts[own])
        middles, drops = (sheet.rights[a] + sheet.lefts[b]) / 2, sheet.levels[peers] - sheet.levels[a]
        is_across = (sheet.lefts[peers] + _FLUSH < middles) & (sheet.rights[peers] - _FLUSH > middles)
        for column, away in enumerate((drops, -drops)):
            channels[own, column] = np.where(is_across & (away > 0.5), away, _FAR).min(axis=1)
    return channels


def _support(sheet: Sheet, edges: Edges) -> Array:
    """For two pieces side by side, how many pairs in the same two columns have the same drop from left to right.

    On a tilted list the true rows have it most, since pairing each with its neighbour leaves one over.
    """
    support, beside = np.zeros(len(edges.firsts)), np.flatnonzero(edges.is_beside)
    a, b = edges.firsts[beside], edges.seconds[beside]
    drops, levels = sheet.levels[b] - sheet.levels[a], sheet.levels[a]
    for batch in batches(len(beside)):
        peers = slice(max(0, batch.start - _PEERS), batch.stop + _PEERS)
        is_like = np.abs(levels[batch, None] - levels[peers]) < 3 * _NEARBY
        for own in (a, b):
            is_like &= sheet.lefts[own[batch], None] < sheet.rights[own[peers]]
            is_like &= sheet.rights[own[batch], None] > sheet.lefts[own[peers]]
        likeness = np.maximum(0, 1 - np.square((drops[batch, None] - drops[peers]) / (2 * _SAME_DROP)))
        support[beside[batch]] = (likeness * is_like).sum(axis=1)
    return support


def _stored(pieces: Sequence[Piece], edges: Edges) -> list[Array]:
    is_stored = np.array([piece.order is not None for piece in pieces])
    ranks = np.argsort(np.argsort([piece.order or 0 for piece in pieces], kind="stable"))
    steps = (ranks[edges.seconds] - ranks[edges.firsts]) * (is_stored[edges.firsts] & is_stored[edges.seconds])
    return [steps == 1, _squashed(steps)]


def edge_features(pieces: Sequence[Piece], sheet: Sheet, edges: Edges) -> Array:
    a, b, is_beside, count = edges.firsts, edges.seconds, edges.is_beside, len(pieces)
    size = np.minimum(sheet.heights[a], sheet.heights[b])
    gap, drop = sheet.lefts[b] - sheet.rights[a], sheet.levels[b] - sheet.levels[a]
    down, (_, _, below, above) = sheet.tops[b] - sheet.bottoms[a], _gaps(sheet, edges)
    usual_gap = np.median(below[below < _NEARBY]) if (below < _NEARBY).any() else 0
    seam = sheet.ends[b, 0] - sheet.ends[a, 1]
    offsets = [
        *(own[b] - own[a] for own in (sheet.lefts, sheet.rights, sheet.middles, sheet.tops, sheet.bottoms)),
        *(gap, drop, down, down - usual_gap, down - above[a], down - below[b], down - below[a], down - above[b]),
        seam.imag,
        seam.imag + sheet.leans[a] * seam.real,  # what the drop is, if the sheet is only turned
    ]
    support = _support(sheet, edges)
    misses = np.where(is_beside, np.abs(drop), _FAR)
    overlap = np.minimum(sheet.rights[a], sheet.rights[b]) - np.maximum(sheet.lefts[a], sheet.lefts[b])
    columns = [
        is_beside,
        *(_squashed(offset / size) for offset in offsets),
        *(np.tanh(2 * offset / size) for offset in offsets),
        *(np.exp(-np.square(offset / size / _FLUSH)) for offset in (*offsets[:5], drop)),
        (overlap / np.minimum(sheet.widths[a], sheet.widths[b])).clip(0, 1),
        np.tanh(3 * np.log(sheet.heights[b] / sheet.heights[a])),
        np.tanh(np.log(sheet.widths[b] / sheet.widths[a])),
        np.tanh(8 * (sheet.chords[b] - sheet.chords[a])),
        _squashed(_channels(sheet, edges)),
        _squashed(support),
        *(np.tanh(support + _least(count, own, -support)[own]) * is_beside for own in (a, b)),
        *(np.tanh(2 * (misses - _least(count, own, misses)[own])) * is_beside for own in (a, b)),
        *_stored(pieces, edges),
    ]
    return np.column_stack(columns).astype(np.float32)
