"""Mending the detector's lines: merged ones are parted, broken ones joined, and missed ones found by their ink."""

import cv2
import numpy as np

from livereader.vision.detection.detector import INSIDE, Blob, blobs, curve_through
from livereader.vision.geometry.arrays import Floats, Grey, Mask, runs
from livereader.vision.geometry.curves import Curve, joined
from livereader.vision.image.skew_and_pitch import line_peaks

_WIDE_GAP = 0.9  # line heights: wider than the gap between two words


def _runs_by_column(weights: Floats) -> Floats:
    inside = weights > 0
    return inside[0] + (inside[1:] & ~inside[:-1]).sum(axis=0)


_MERGED_COLUMNS = 6  # columns that cross the blob more than once
_MERGED_SHARE = 0.1  # of all its columns


def is_merged(weights: Floats) -> bool:
    """Whether a blob holds one line above another, joined by a bridge."""
    return int(np.count_nonzero(_runs_by_column(weights) > 1)) > max(_MERGED_COLUMNS, _MERGED_SHARE * weights.shape[1])


_TRACE, _FIRM = 0.03, 0.5  # the detector's probability
_BRIDGE, _SHORTEST_TRAIL = 9, 60  # pixels
_FIRM_SHARES = (0.2, 0.75)  # of a flickering line's columns


def with_trails_joined(found: list[Blob], probabilities: Floats) -> list[Blob]:
    """The response to a faint line flickers, and leaves a few words on a weak trail. The whole trail is its blob."""
    weak = cv2.morphologyEx((probabilities > _TRACE).view(np.uint8), cv2.MORPH_CLOSE, np.ones((1, _BRIDGE), np.uint8))
    _, labels, stats, _ = cv2.connectedComponentsWithStats(weak, connectivity=4)
    owners = [labels[y + np.argmax(weights[:, 0]), x] for x, y, weights in found]
    trails = {}
    for label in set(owners):
        x, y, width, height, _ = stats[label].tolist()
        trail = probabilities[y : y + height, x : x + width] * (labels[y : y + height, x : x + width] == label)
        peaks = trail.max(axis=0)
        if width > _SHORTEST_TRAIL and _FIRM_SHARES[0] < np.mean(peaks > _FIRM) < _FIRM_SHARES[1]:
            even = trail / np.maximum(peaks, _TRACE)
            if not is_merged(weights := even * (even > INSIDE)):
                trails[label] = (x, y, weights)
    return [blob for blob, owner in zip(found, owners, strict=True) if owner not in trails] + [*trails.values()]


def _band(curve: Curve, pixels: Grey, depths: Floats) -> Grey:
    """Rows of `pixels` that follow the curve at these depths below it."""
    xs = np.arange(curve.left, curve.right, dtype=np.float32)
    ys = (np.interp(xs, curve.xs, curve.ys) + depths[:, None]).astype(np.float32)
    return cv2.remap(pixels, np.tile(xs, (len(depths), 1)), ys, cv2.INTER_NEAREST, borderMode=cv2.BORDER_REPLICATE)


_OPENINGS = ((0.6, 1), (0.8, 5), (0.9, 15))  # least probability and least length in pixels, gentlest first


def parted(blob: Blob, curve: Curve, ink: Mask) -> list[Curve]:
    """One curve for each printed line in the blob."""
    left, top, weights = blob
    if not is_merged(weights):
        return [curve]
    # Where the lines are long beside their bridges, opening the blob along them removes the bridges.
    for firmness, length in _OPENINGS:
        firm = cv2.morphologyEx(weights * (weights > firmness), cv2.MORPH_OPEN, np.ones((1, length), np.uint8))
        parts = list(blobs(firm))
        if len(parts) > 1 and not any(is_merged(part) for _, _, part in parts):
            return [curve_through(left + x, top + y, part) for x, y, part in parts]
    depths = np.arange(-len(weights), len(weights) + 1)
    shifted = Curve(curve.xs - left, curve.ys - top, curve.heights)
    inside = _band(shifted, np.pad(weights, ((0, 1), (0, 1))), depths).any(axis=1)
    peaks = line_peaks((_band(curve, ink, depths).sum(axis=1) * inside).astype(np.float32)) + depths[0]
    if len(peaks) < 2:
        return [curve]
    heights = np.full_like(curve.heights, 1.1 * np.diff(peaks).min())
    return [Curve(curve.xs, curve.ys + depth, heights) for depth in peaks]


_BLANK_CONTRAST = 0.25  # of the line's usual contrast


def _blanks(curve: Curve, pixels: Grey) -> Floats:
    """The runs of columns without ink, counted from the curve's left end."""
    band = _band(curve, pixels, np.linspace(-0.3, 0.3, 7) * curve.height)
    window = np.ones((1, int(4 * curve.height) | 1), np.uint8)
    contrast = cv2.dilate(band.max(axis=0)[None], window)[0] - band.min(axis=0).astype(np.float32)
    return runs(contrast < _BLANK_CONTRAST * np.median(contrast))


_STITCH_REACH = 0.5  # line heights from the end of one piece to the start of the next
_IN_STEP = 0.4  # line heights up or down at the seam
_ALIKE = 1.25  # most ratio of the two heights
_WORD_GAP = 0.55  # line heights, at most


def stitched(curves: list[Curve], pixels: Grey) -> list[Curve]:
    """Join pieces that meet or overlap end to end with no more than a word gap in the ink, as they do on a crease."""
    whole: list[Curve] = []
    for piece in sorted(curves, key=lambda curve: curve.left):
        for i, before in enumerate(whole):
            height = min(before.height, piece.height)
            if not (before.left < piece.left < before.right + _STITCH_REACH * height and piece.right > before.right):
                continue
            seam = (before.right + piece.left) / 2
            in_step = abs(before.y_at(seam) - piece.y_at(seam)) < _IN_STEP * height
            if not in_step or max(before.height, piece.height) > _ALIKE * height:
                continue
            ends = min(before.right, seam) - 0.3 * height, max(piece.left, seam) + 0.3 * height
            if ends[0] <= before.left + 1 or ends[1] >= piece.right - 1:
                continue
            both = joined([before.between(before.left, ends[0]), piece.between(ends[1], piece.right)])
            blanks = _blanks(both.between(seam - 2 * height, seam + 2 * height), pixels)
            if not len(blanks) or np.diff(blanks).max() < _WORD_GAP * height:
                whole[i] = both
                break
        else:
            whole.append(piece)
    return whole


_SHORTEST_CUT = 6  # line heights: a shorter curve stays whole


def apart_at_gaps(curve: Curve, pixels: Grey) -> list[Curve]:
    """Cut a curve at wide blanks. It may have bridged a gutter; if not, the pieces meet again in their row."""
    if curve.width < _SHORTEST_CUT * curve.height:
        return [curve]
    gaps = _blanks(curve, pixels)
    gaps = gaps[(gaps[:, 1] - gaps[:, 0] > _WIDE_GAP * curve.height) & (gaps[:, 0] > 0) & (gaps[:, 1] < curve.width)]
    if not len(gaps):
        return [curve]
    margin = 0.25 * curve.height
    edges = [curve.left, *(curve.left + gaps + (margin, -margin)).ravel().tolist(), curve.right]
    return [curve.between(left, right) for left, right in zip(edges[::2], edges[1::2], strict=True)]


def covered(curves: list[Curve], shape: tuple[int, ...], scale: float = 1.0) -> Mask:
    mask = np.zeros(shape, np.uint8)
    for curve in curves:
        upper = np.column_stack([curve.xs, curve.ys - curve.heights / 2])
        lower = np.column_stack([curve.xs, curve.ys + curve.heights / 2])
        cv2.fillPoly(mask, [np.rint(np.vstack([upper, lower[::-1]]) * scale).astype(np.int32)], (1,))
    return mask


_INITIAL_LEAST_HEIGHT = 1.4  # line heights
_INITIAL_MOST_HEIGHT = 5  # line heights
_INITIAL_LEAST_WIDTH = 0.25  # of its own height
_INITIAL_MOST_WIDTH = 1.5  # of its own height
_INITIAL_REACH = 0.7  # line heights from its right edge to the start of a line


def _initials(curves: list[Curve], rest: Mask, height: float) -> list[Curve]:
    """Dropped capitals: tall marks with the starts of several lines right beside them."""
    starts = np.array([(curve.left, curve.ys[0]) for curve in curves])
    stats = cv2.connectedComponentsWithStats(rest)[2][1:]
    stats = stats[
        (stats[:, 3] > _INITIAL_LEAST_HEIGHT * height)
        & (stats[:, 3] < _INITIAL_MOST_HEIGHT * height)
        & (stats[:, 2] < _INITIAL_MOST_WIDTH * stats[:, 3])
    ]
    initials = []
    for x, y, width, tall, _ in stats.tolist():
        beside = (
            (np.abs(starts[:, 0] - x - width) < _INITIAL_REACH * height)
            & (y < starts[:, 1])
            & (starts[:, 1] < y + tall)
        )
        if beside.sum() >= 2 and width > _INITIAL_LEAST_WIDTH * tall:
            xs = np.array([x - 0.15 * tall, x + width + 2])
            initials.append(Curve(xs, np.full(2, y + tall / 2), np.full(2, 1.35 * tall)))
    return initials


_MISSED_LEAST_WIDTH = 1.5  # line heights
_MISSED_MOST_THICKNESS = 0.75  # line heights: its area over its width
_MISSED_MOST_HEIGHT = 2.5  # line heights
_LEAST_STROKES = 0.2  # edges between ink and paper for each pixel: a rule or a shadow has few
_LEAST_BESIDE_KNOWN = 0.6  # of its columns, with a found line close above or below


def missed_lines(curves: list[Curve], ink: Mask) -> list[Curve]:
    """Runs of letter-sized marks that no curve covers, just above or below lines that were found."""
    if not curves:
        return []
    height = float(np.median([curve.height for curve in curves]))
    known = covered(curves, ink.shape)
    rest = ink & (1 - known)
    smeared = cv2.morphologyEx(rest, cv2.MORPH_CLOSE, np.ones((1, int(0.7 * height) | 1), np.uint8))
    smeared = cv2.morphologyEx(smeared, cv2.MORPH_OPEN, np.ones((max(2, int(0.22 * height)), 3), np.uint8))
    _, labels, stats, _ = cv2.connectedComponentsWithStats(smeared)
    likely = (
        (stats[:, 2] > _MISSED_LEAST_WIDTH * height)
        & (stats[:, 4] < _MISSED_MOST_THICKNESS * height * stats[:, 2])
        & (stats[:, 3] < _MISSED_MOST_HEIGHT * height)
    )
    missed = _initials(curves, rest, height)
    for label in np.flatnonzero(likely):
        x, y, width, tall, _ = stats[label].tolist()
        blob = labels[y : y + tall, x : x + width] == label
        strokes = np.count_nonzero(np.diff(rest[y : y + tall, x : x + width] & blob, axis=1)) / blob.sum()
        near = known[max(0, y - int(1.5 * height)) : y + tall + int(1.5 * height), x : x + width]
        if strokes > _LEAST_STROKES and near.any(axis=0).mean() > _LEAST_BESIDE_KNOWN:
            curve = curve_through(x, y, blob.astype(np.float32))
            missed.append(Curve(curve.xs, curve.ys, np.full_like(curve.heights, height)))
    return missed
