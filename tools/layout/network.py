"""The network in PyTorch. `livereader.layout.relations` runs the same steps in numpy."""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn.functional import layer_norm, relu

from livereader.layout.relations import ROUNDS, SIDES, Relation, Role

_WIDTH, _HIDDEN = 48, 96


class Batch(NamedTuple):
    """Several pages as one graph."""

    pieces: Tensor
    links: Tensor
    firsts: Tensor
    seconds: Tensor
    slots: Tensor
    pages: Tensor  # for each page and piece, 1 if it stands there
    roles: Tensor
    relations: Tensor


def _layers(inputs: int, hidden: int, outputs: int) -> nn.Sequential:
    return nn.Sequential(nn.Linear(inputs, hidden), nn.ReLU(), nn.Linear(hidden, outputs))


def _normal(values: Tensor) -> Tensor:
    return layer_norm(values, (_WIDTH,))


class _Round(nn.Module):  # type: ignore[misc,unused-ignore]
    def __init__(self) -> None:
        super().__init__()
        self.ends, self.edge = nn.Linear(_WIDTH, 2 * _HIDDEN), nn.Linear(_WIDTH, _HIDDEN)
        self.edge_output, self.gates = nn.Linear(_HIDDEN, _WIDTH), nn.Linear(_WIDTH, 2)
        self.piece = _layers((SIDES + 2) * _WIDTH, 72, _WIDTH)

    def forward(self, pieces: Tensor, links: Tensor, batch: Batch) -> tuple[Tensor, Tensor]:
        own = _normal(pieces)
        first, second = (half.contiguous() for half in self.ends(own).chunk(2, 1))
        mixed = self.edge(_normal(links)) + first.index_select(0, batch.firsts) + second.index_select(0, batch.seconds)
        links = links + self.edge_output(relu(mixed))
        gates = torch.sigmoid(self.gates(links)).T[:, :, None]
        sums = links.new_zeros(SIDES * len(pieces), _WIDTH).index_add(0, batch.slots, (gates * links).flatten(0, 1))
        weights = links.new_full((SIDES * len(pieces),), 0.1).index_add(0, batch.slots, gates.flatten())
        heard = (sums / weights[:, None]).view(len(pieces), -1)
        whole = batch.pages.T @ (batch.pages @ own / batch.pages.sum(1, keepdim=True))
        return pieces + self.piece(torch.cat([own, heard, whole], 1)), links


class Network(nn.Module):  # type: ignore[misc,unused-ignore]
    def __init__(self, piece_features: int, edge_features: int) -> None:
        super().__init__()
        self.piece_input = _layers(piece_features, _HIDDEN, _WIDTH)
        self.edge_input = _layers(edge_features, _HIDDEN, _WIDTH)
        self.rounds = nn.ModuleList(_Round() for _ in range(ROUNDS))
        self.roles, self.relations = _layers(_WIDTH, _WIDTH, len(Role)), _layers(_WIDTH, _WIDTH, len(Relation))

    def forward(self, batch: Batch) -> tuple[Tensor, Tensor]:
        pieces, links = self.piece_input(batch.pieces), self.edge_input(batch.links)
        for step in self.rounds:
            pieces, links = step(pieces, links, batch)
        return self.roles(_normal(pieces)), self.relations(_normal(links))
