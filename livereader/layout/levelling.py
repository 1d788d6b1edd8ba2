"""Where the pieces would stand if their sheet lay flat and square: rows level, and columns upright."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from livereader.layout.pieces import Array, Piece

_BATCH = 256  # pieces that are compared with their peers at once, which bounds the memory
_PEERS = 400  # pieces above a batch and below it: comparing every pair would make a huge table take minutes


def batches(count: int) -> Iterator[slice]:
    return (slice(start, start + _BATCH) for start in range(0, count, _BATCH))


def peers_of(levels: Array) -> Callable[[Array], Array]:
    """A function from some pieces to all that lie at about their level, in their own order."""
    from_top = np.argsort(levels, kind="stable")
    ranks = np.argsort(from_top)
    return lambda own: np.sort(from_top[max(0, ranks[own].min() - _PEERS) : ranks[own].max() + _PEERS])


def batches_with_peers(levels: Array) -> Iterator[tuple[Array, Array]]:
    """From the top down."""
    from_top, peers = np.argsort(levels, kind="stable"), peers_of(levels)
    return ((from_top[batch], peers(from_top[batch])) for batch in batches(len(levels)))


@dataclass(frozen=True)
class Sheet:
    """One value for each piece. Lengths are in the page's usual line height."""

    lefts: Array
    rights: Array
    levels: Array  # of the middles
    heights: Array
    is_picture: Array
    ends: Array  # where each really starts and ends, as two complex numbers
    leans: Array  # how far its column moved sideways for each step down

    @cached_property
    def tops(self) -> Array:
        return self.levels - self.heights / 2

    @cached_property
    def bottoms(self) -> Array:
        return self.levels + self.heights / 2

    @cached_property
    def middles(self) -> Array:
        return (self.lefts + self.rights) / 2

    @cached_property
    def widths(self) -> Array:
        return self.rights - self.lefts

    @cached_property
    def chords(self) -> Array:
        """Radians by which each really slopes, from end to end."""
        return np.angle(self.ends[:, 1] - self.ends[:, 0])


_SEGMENT = 6  # heights of a piece that give one sample of the slope
_SHORTEST_SLOPED = 1.5  # heights: so short a piece says next to nothing of the slope
_RULE_SEGMENT, _RULE_WEIGHT = 3, 1.5  # heights of a rule for one sample, and the weight of each height
_REACH = 6  # heights over which a sample's weight falls to a quarter
_TOLERANCES = (0.3, 0.12)  # of slope, by which a sample may differ from those near it, in turn
_STEPS = 10


def _slope_samples(pieces: Sequence[Piece], rules: Array, unit: float) -> Array:
    """A row for each: x, y, slope and weight."""
    samples = [(0.0, 0.0, 0.0, 1e-9)]
    for piece in (piece for piece in pieces if not piece.is_picture):
        xs, ys = piece.xs.tolist(), piece.ys.tolist()
        count = min(len(xs) - 1, max(1, round((xs[-1] - xs[0]) / piece.height / _SEGMENT)))
        for step in range(count):
            a, b = step * (len(xs) - 1) // count, (step + 1) * (len(xs) - 1) // count
            run = max(xs[b] - xs[a], 1e-6)
            weight = max(0.02, run / piece.height - _SHORTEST_SLOPED) ** 2
            samples.append(((xs[a] + xs[b]) / 2, (ys[a] + ys[b]) / 2, (ys[b] - ys[a]) / run, weight))
    for x, y, end_x, end_y in rules.tolist():
        run, slope = end_x - x, (end_y - y) / (end_x - x)
        count = int(abs(run) / unit / _RULE_SEGMENT) + 1
        places = ((step + 0.5) / count * run for step in range(count))
        samples += [(x + along, y + slope * along, slope, _RULE_WEIGHT * abs(run) / unit / count) for along in places]
    return (np.array(samples) / (unit, unit, 1, 1)).astype(np.float32)


def _slopes_at(xs: Array, ys: Array, samples: Array, turn: tuple[float, float]) -> Array:
    """`turn` is a slope that is likely everywhere, and its weight."""
    across, down = (own.astype(np.float32)[:, None] - samples[:, axis] for axis, own in enumerate((xs, ys)))
    nearness = np.square(1 / (_REACH**2 + across * across + down * down)) * _REACH**4
    return (nearness @ (samples[:, 2] * samples[:, 3]) + turn[0] * turn[1]) / (nearness @ samples[:, 3] + turn[1])


def _followed(xs: Array, ys: Array, to: float, samples: Array, turn: tuple[float, float]) -> Array:
    """The y at which the row through each point reaches this x. A crease or a shadow's edge runs another way."""
    weights = samples[:, 3].copy()
    for tolerance in _TOLERANCES:
        misses = (samples[:, 2] - _slopes_at(samples[:, 0], samples[:, 1], samples, turn)) / tolerance
        samples[:, 3] = weights * (np.exp(-np.square(misses)) + 1e-6)
    step = (to - xs) / _STEPS
    for index in range(_STEPS):
        ys = ys + step * _slopes_at(xs + (index + 0.5) * step, ys, samples, turn)
    return ys


_STACK = 8  # heights down to the pieces whose edges show a column's lean
_STEEPEST, _EDGE_ERROR = 0.35, 0.04  # sideways for each step down: the most that a column leans, and an edge's error
_FEWEST_EDGES = 4
_TURN_WEIGHT = 40  # of the slope that the lean implies, against those of the samples


def _lean(lefts: Array, rights: Array, levels: Array) -> tuple[float, float, float]:
    """How far columns move sideways for each step down, at x = 0 and for each further x. Perspective fans them out.

    The last is the share of the edges that bear it out.
    """
    drops = levels - levels[:, None]
    above, below = np.nonzero((drops > 0.5) & (drops < _STACK) & (lefts < rights[:, None]) & (rights > lefts[:, None]))
    xs = np.concatenate([lefts[above], rights[above]])
    weights = np.tile(drops[above, below], 2)
    leans = (np.concatenate([lefts[below], rights[below]]) - xs) / weights
    xs, weights, leans = (values[np.abs(leans) < _STEEPEST] for values in (xs, weights, leans))
    if len(xs) < _FEWEST_EDGES:
        return 0, 0, 0
    span = float(rights.max() - lefts.min())
    terms, fit = np.column_stack([np.ones(len(xs)), (xs - xs.mean()) / span]), np.array([np.median(leans), 0])
    for _ in range(6):
        trusted = terms.T * (weights / (1 + np.square((leans - terms @ fit) / _EDGE_ERROR)) ** 2)
        fit = np.linalg.solve(trusted @ terms + np.diag([0.5, 0.3]), trusted @ leans)
    return fit[0] - fit[1] * xs.mean() / span, fit[1] / span, trusted[0].sum() / (2 * drops[above, below].sum())


def usual_height(pieces: Sequence[Piece]) -> float:
    """That of the line in which the middle letter stands, with the lines sorted by height."""
    lines = sorted([p for p in pieces if not p.is_picture] or pieces, key=lambda piece: piece.height)
    lengths = np.cumsum([(piece.xs[-1] - piece.xs[0]) / piece.height for piece in lines])
    return lines[int(np.searchsorted(lengths, lengths[-1] / 2))].height


def levelled(pieces: Sequence[Piece], rules: Array | None = None) -> Sheet:
    """`rules` has the two ends of each straight edge that runs along the rows. They show the slope across wide gaps."""
    unit, is_picture = usual_height(pieces), np.array([piece.is_picture for piece in pieces])
    ends = np.array([(complex(p.xs[0], p.ys[0]), complex(p.xs[-1], p.ys[-1])) for p in pieces]) / unit
    (lefts, rights), levels, leans = ends.real.T, ends.imag.mean(axis=1), np.zeros(len(pieces))
    if ends.imag[:, 0].tolist() != ends.imag[:, 1].tolist():  # a file's own words lie flat already
        middle = (lefts.min() + rights.max()) / 2
        xs = np.clip(middle, lefts, rights)
        ys = np.array([np.interp(x * unit, piece.xs, piece.ys) for piece, x in zip(pieces, xs, strict=True)]) / unit
        samples = _slope_samples(pieces, np.empty((0, 4)) if rules is None else rules, unit)
        # Short words slope with their letters. Where there are no others, the columns show how the sheet is turned.
        lean, fan, share = _lean(lefts[~is_picture], rights[~is_picture], levels[~is_picture])
        weight = _TURN_WEIGHT * share**2 * np.exp(-samples[:, 3].max() / _TURN_WEIGHT)
        levels = _followed(xs, ys, middle, samples, (-lean - fan * middle, weight))
        lean, fan, _ = _lean(lefts[~is_picture], rights[~is_picture], levels[~is_picture])
        leans, drops = lean + fan * (lefts + rights) / 2, levels - levels.mean()
        lefts, rights = (side - (lean + fan * side) * drops for side in (lefts, rights))
    heights = np.array([piece.height for piece in pieces]) / unit
    return Sheet(lefts, np.maximum(rights, lefts + 0.1), levels, heights, is_picture, ends, leans)
