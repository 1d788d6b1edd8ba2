"""Train the layout's network on made pages: python -m tools.layout.train"""

import math
import random
from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy

from livereader.layout.features import TEXT_FEATURES
from livereader.layout.neighbours import Edges
from livereader.layout.relations import WEIGHTS, Relation, slots_of
from livereader.places import shipped
from tools.generator.browser import KINDS, Printer
from tools.layout.examples import UNKNOWN, Example, example
from tools.layout.network import Batch, Network

_FIRST_SEED, _PAGES, _VIEWS = 100_000, 15_000, 4  # the seeds below are kept for scoring
_SHARES = {"leaflet": 5, "book": 3, "form": 3, "report": 3, "receipt": 2, "bill": 2, "packet": 2}  # the others have 1
_STEPS, _EDGES = 30_000, 3000  # and the edges in each step
_LEARNING_RATE, _DECAY, _WARM_UP = 3e-3, 0.05, 200
_SHORT = (5, 9)  # heights, between which lies the longest piece that is read before a book's page is laid out


def _hidden_text(one: Example, chance: random.Random) -> np.ndarray:
    """A book's page is ordered before it is read, and a word list may not know the page's language."""
    pieces, draw = one.pieces.astype(np.float32), chance.random()
    longest = 0 if draw < 0.1 else chance.uniform(*_SHORT) if draw < 0.1 + 0.8 * np.mean(one.lengths > 14) else math.inf
    pieces[one.lengths > longest, -TEXT_FEATURES:] = 0
    pieces[:, [-1 - column for column in range(TEXT_FEATURES - 1) if chance.random() < 0.06]] = 0
    return pieces


def batch_of(examples: Sequence[Example], chance: random.Random) -> Batch:
    counts = [len(one.pieces) for one in examples]
    starts = np.repeat(np.cumsum([0, *counts[:-1]]), [len(one.links) for one in examples])
    firsts, seconds, is_beside = (np.concatenate(own) for own in zip(*(vars(e.edges).values() for e in examples)))  # noqa: B905
    edges = Edges(firsts + starts, seconds + starts, is_beside)
    arrays = (
        np.vstack([_hidden_text(one, chance) for one in examples]),
        np.vstack([one.links for one in examples]).astype(np.float32),
        *(edges.firsts, edges.seconds, slots_of(edges)),
        np.repeat(np.eye(len(counts), dtype=np.float32), counts, axis=1),
        np.concatenate([one.roles for one in examples]),
        np.vstack([one.relations for one in examples]).astype(np.float32),
    )
    return Batch(*map(torch.from_numpy, arrays))


def losses(network: Network, batch: Batch) -> Tensor:
    """One for each relation, and one for the roles. A page counts by the root of its size, so small ones are heard."""
    roles, relations = network(batch)
    weights = batch.pages.T @ (batch.pages.sum(1) + 20).rsqrt()
    by_edge = weights[batch.firsts, None] * (batch.relations != UNKNOWN)
    errors = binary_cross_entropy_with_logits(relations, batch.relations.clamp(0), by_edge, reduction="none")
    role_errors = cross_entropy(roles, batch.roles, ignore_index=UNKNOWN, reduction="none")
    return torch.cat([errors.sum(0) / weights[batch.firsts].sum(), (role_errors @ weights / weights.sum())[None]])


def train(network: Network, examples: Sequence[Example], steps: int, rate: float = _LEARNING_RATE) -> None:
    chance, importance = random.Random(1), torch.tensor([1, 1, 1.5, 3, 1, 1, 0.7, 0.7, 0.7])
    matrices = [p for p in network.parameters() if p.ndim == 2 and min(p.shape) > 2 * len(Relation)]
    others = [p for p in network.parameters() if not any(p is matrix for matrix in matrices)]
    optimisers = [
        torch.optim.Muon(matrices, rate, _DECAY, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, rate, weight_decay=0),
    ]
    recent = torch.zeros(len(importance))
    for step in range(steps):
        chosen = [chance.choice(examples)]
        while sum(len(one.links) for one in chosen) < _EDGES:
            chosen.append(chance.choice(examples))
        own = losses(network, batch_of(chosen, chance))
        network.zero_grad()
        (own @ importance).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = rate * min((step + 1) / _WARM_UP, 1, 1.6 * (1 - step / steps))
            optimiser.step()
        recent += own.detach() / 500
        if step % 500 == 499:
            print(step + 1, " ".join(f"{loss:.4f}" for loss in recent.tolist()), flush=True)
            recent.zero_()


def save(network: Network) -> None:
    weights = {name: values.numpy().astype(np.float16) for name, values in network.state_dict().items()}
    np.savez_compressed(shipped("models") / WEIGHTS, **weights)


def main() -> None:
    examples, kinds = [], [kind for kind in KINDS for _ in range(_SHARES.get(kind, 1))]
    with Printer() as printer:
        for seed in range(_FIRST_SEED, _FIRST_SEED + _PAGES):
            page = printer.page(kinds[seed % len(kinds)], seed)
            examples += [example(page, _VIEWS * seed + view) for view in range(_VIEWS)]
    torch.manual_seed(1)
    network = Network(examples[0].pieces.shape[1], examples[0].links.shape[1])
    train(network, examples, _STEPS)
    save(network)


if __name__ == "__main__":
    main()
