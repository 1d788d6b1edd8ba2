"""Answer blanks: solid or dotted rules where words would stand. The detector mostly passes over them."""

import cv2
import numpy as np

from livereader.vision.geometry.arrays import Floats, Grey, runs
from livereader.vision.geometry.curves import Curve
from livereader.vision.image.colour import plain_grey
from livereader.vision.image.view import STRIP_HEIGHT, View

_INK = 0.3  # of the line's contrast


def _strip(view: View, curve: Curve) -> Grey:
    """With its contrast as it is, since a blank's is compared with that of the words."""
    return plain_grey(view.raw_strip(curve))


def _ink(strip: Grey, contrast: float) -> Floats:
    return np.abs(strip - np.median(strip, axis=0)) > _INK * contrast


_THICKNESSES_PER_LINE = 5  # a rule is thinner than a line's height over this
_LATEST_START = 1.5  # line heights
_SHORTEST_RULE = 2  # line heights
_MOST_TALL = 0.03  # of a rule's columns


def _rule_length(ink: Floats) -> float:
    """In line heights: how far a thin mark runs on from near the left end."""
    columns = ink.sum(axis=0)
    columns[ink[0] | ink[-1]] = STRIP_HEIGHT  # the edge of something larger
    marked = (
        np.convolve(
            (columns > 0) & (columns < STRIP_HEIGHT / _THICKNESSES_PER_LINE), np.ones(STRIP_HEIGHT // 2), "same"
        )
        > 0
    )
    for start, end in runs(marked).tolist():
        tall = np.mean(columns[start:end] >= STRIP_HEIGHT / _THICKNESSES_PER_LINE)
        if start < _LATEST_START * STRIP_HEIGHT and end - start > _SHORTEST_RULE * STRIP_HEIGHT and tall < _MOST_TALL:
            return (end - start) / STRIP_HEIGHT
    return 0.0


def _contrast(view: View, curve: Curve) -> float:
    return float(np.ptp(np.quantile(_strip(view, curve)[::2, ::2], (0.02, 0.98))))


_MOST_INK_ABOVE = 0.02  # of the pixels in the strip's top third
_RULED_UNDER_WORDS, _RULED_IN_MARGIN = 0.93, 0.6  # shares of the columns that have ink in their lower half


def rule_at(view: View, line: Curve, left: float, right: float) -> Curve | None:
    """A rule on the line's foot between two places. One under or before the words too is the paper's ruling."""
    nearest = left + _SHORTEST_RULE * line.height
    while right >= nearest and not view.holds(np.array(right), np.array(line.y_at(right))):
        right -= line.height / 2  # beyond the picture its last pixels repeat, and would look like a rule
    if right < nearest:
        return None
    part = line.between(left, right)
    part = Curve(part.xs, part.ys + 0.15 * line.height, part.heights)
    words = line.between(max(line.left, left - 3 * line.height), left) if left > line.left + 1 else line
    ink = _ink(_strip(view, part), contrast := _contrast(view, words))
    length = _rule_length(ink)
    if not length or ink[: STRIP_HEIGHT // 3, : int(length * STRIP_HEIGHT)].mean() > _MOST_INK_ABOVE:
        return None
    margin = line.between(line.left - line.height, line.left - 0.2 * line.height)
    for beside, most in ((words, _RULED_UNDER_WORDS), (margin, _RULED_IN_MARGIN)):
        ruling = _ink(_strip(view, Curve(beside.xs, beside.ys + 0.15 * line.height, beside.heights)), contrast)
        if ruling[STRIP_HEIGHT // 2 :].any(axis=0).mean() > most:
            return None
    return line.between(left, min(right, left + length * line.height))


_FAINT = 0.05  # of the line's contrast, from one side of a stroke to the other
_STROKED = 0.12  # of the pixels above a rule


def is_empty(view: View, line: Curve, space: Curve) -> bool:
    """Whether nothing stands over a rule. Dark print on a dark band is too faint to count as ink, but has strokes."""
    strip = cv2.GaussianBlur(_strip(view, space), (0, 0), 1.5)[STRIP_HEIGHT // 4 : STRIP_HEIGHT * 3 // 5]
    strokes = np.abs(strip[:, 4:].astype(np.float32) - strip[:, :-4]) > _FAINT * _contrast(view, line)
    return bool(strokes.mean() < _STROKED)


_LONG_RULE = 6  # line heights


def blank_below(view: View, line: Curve) -> Curve | None:
    """A long rule in the space under a question."""
    reach = line.between(line.left, line.left + 12 * line.height)
    contrast = _contrast(view, line)
    for depth in (1.2, 1.7, 2.2):
        below = Curve(reach.xs, reach.ys + depth * line.height, reach.heights)
        for start in (0, 1.5):  # an answer is often indented
            part = below.between(below.left + start * line.height, below.right)
            if _rule_length(_ink(_strip(view, part), contrast)) > _LONG_RULE:
                return part
    return None
