"""A score for each edge and a role for each piece, from a small graph network. `tools/layout` trains it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache

import numpy as np

from livereader.layout.features import edge_features, piece_features
from livereader.layout.levelling import Sheet
from livereader.layout.neighbours import Edges, neighbours
from livereader.layout.pieces import Array, Piece
from livereader.places import shipped

WEIGHTS = "layout-network.npz"
ROUNDS = 7  # of passing messages along the edges
SIDES = 4  # on which a piece has neighbours


class Relation(IntEnum):
    """Of an edge's two pieces. Each of the first four takes in those before it."""

    LINE = 0  # they stand on one line of one block
    WRAP = 1  # one runs on into the other, with no break that the writer made
    BLOCK = 2  # they are in one paragraph or one cell
    ROW = 3  # in one row of a table; a label and its value are one too
    TABLE = 4
    BEFORE = 5  # the first is read before the second
    NEXT = 6  # no other block or row is read between theirs
    COLUMN = 7  # print that stands beside them is read before both or after both


class Role(IntEnum):
    PARAGRAPH = 0
    HEADING = 1
    LIST_ITEM = 2
    CAPTION = 3
    FOOTNOTE = 4
    MARGIN_NOTE = 5
    MARGIN_ROW = 6  # a running header or footer, or a page's number
    LINE_NUMBER = 7
    COLUMN_HEADING = 8
    CELL = 9
    PICTURE = 10
    FACING_PAGE = 11


@dataclass(frozen=True)
class Scores:
    edges: Edges
    relations: Array  # for each edge and `Relation`, the logarithm of the odds
    roles: Array  # for each piece and `Role`, the probability


@cache
def _weights() -> dict[str, Array]:
    with np.load(shipped("models") / WEIGHTS) as stored:
        return {name: stored[name].astype(np.float32) for name in stored}


def _linear(values: Array, name: str) -> Array:
    return values @ _weights()[f"{name}.weight"].T + _weights()[f"{name}.bias"]


def _hidden(values: Array, name: str) -> Array:
    return _linear(np.maximum(0, _linear(values, f"{name}.0")), f"{name}.2")


def _normal(values: Array) -> Array:
    centred = values - values.mean(axis=1, keepdims=True)
    return centred / np.sqrt(np.square(centred).mean(axis=1, keepdims=True) + np.float32(1e-5))


def slots_of(edges: Edges) -> Array:
    """Where each edge reports: to a side of its first piece, and then each to a side of its second."""
    return np.concatenate([SIDES * edges.firsts + edges.is_beside, SIDES * edges.seconds + 2 + edges.is_beside])


def run_network(pieces: Array, links: Array, edges: Edges) -> tuple[Array, Array]:
    """From the features of the pieces and the edges to their scores."""
    pieces, links, slots = _hidden(pieces, "piece_input"), _hidden(links, "edge_input"), slots_of(edges)
    by_slot = np.argsort(slots, kind="stable")
    used, starts = np.unique(slots[by_slot], return_index=True)
    for name in (f"rounds.{index}" for index in range(ROUNDS)):
        own = _normal(pieces)
        first, second = np.split(_linear(own, f"{name}.ends"), 2, axis=1)
        mixed = _linear(_normal(links), f"{name}.edge") + first[edges.firsts] + second[edges.seconds]
        links = links + _linear(np.maximum(0, mixed), f"{name}.edge_output")
        gates = 0.5 + 0.5 * np.tanh(_linear(links, f"{name}.gates").T.reshape(-1, 1) / 2)
        sums = np.zeros((SIDES * len(pieces), links.shape[1] + 1), np.float32)
        sums[used] = np.add.reduceat(np.hstack([gates * np.vstack([links, links]), gates])[by_slot], starts)
        heard = (sums[:, :-1] / (sums[:, -1:] + np.float32(0.1))).reshape(len(pieces), -1)
        pieces = pieces + _hidden(
            np.hstack([own, heard, np.broadcast_to(own.mean(axis=0), own.shape)]), f"{name}.piece"
        )
    return _hidden(_normal(pieces), "roles"), _hidden(_normal(links), "relations")


def scores_of(pieces: Sequence[Piece], sheet: Sheet) -> Scores:
    edges = neighbours(sheet)
    roles, relations = run_network(piece_features(pieces, sheet, edges), edge_features(pieces, sheet, edges), edges)
    odds = np.exp(roles - roles.max(axis=1, keepdims=True))
    return Scores(edges, relations, odds / odds.sum(axis=1, keepdims=True))
