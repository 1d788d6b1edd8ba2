"""Print at the picture's edge: a sliver of the facing page to leave out, or the page's own text cut off."""

import numpy as np

from livereader.vision.detection.regions import Region
from livereader.vision.geometry.curves import Curve, usual_height
from livereader.vision.image.view import View

_EDGE_REACH = 0.3  # line heights


def sides_touched(view: View, curve: Curve) -> set[str]:
    """Which of `left`, `right`, `top` and `bottom` of this line run out of the picture."""
    middle, reach = (curve.left + curve.right) / 2, _EDGE_REACH * curve.height
    y = curve.y_at(middle)
    xs = np.array([curve.left - reach, curve.right + reach, middle, middle])
    outside = ~view.holds(xs, np.array([curve.ys[0], curve.ys[-1], y - reach, y + reach]))
    return {side for side, out in zip(("left", "right", "top", "bottom"), outside, strict=True) if out}


_NEARBY = 3  # line heights above and below
_FRAGMENT_REACH = 10  # line heights from the nearest fragment, beyond which a line is not of its page
_FEWEST_WHOLE = 3  # lines
_WIDEST_FRAGMENT = 0.7  # of a whole line's width
_SHORTEST_WHOLE = 8  # line heights
_MOST_OVERLAP = 0.3  # line heights
_WIDEST_GUTTER = 1.2  # line heights
_SPINE = 2.5  # line heights
_WORDED = 0.7  # of the characters
_FEW_FRAGMENTS = 3  # lines: too few to be a column


def sliver(regions: list[Region], view: View, side: str) -> tuple[list[Region], bool]:
    """Print that has been read is one only if it is words that the edge cuts, and never a column of prices."""
    region_of = {region.curve_in(view): region for region in regions}
    curves, are_own = _sliver(view, list(region_of), side)
    fragments = [region_of[curve] for curve in curves]
    if text := "".join(fragment.text for fragment in fragments):
        is_worded = sum(map(str.isalpha, text)) > _WORDED * len(text)
        return (fragments, are_own) if is_worded and sum(map(cut_off, fragments)) >= _FEW_FRAGMENTS else ([], False)
    return fragments, are_own


def _sliver(view: View, curves: list[Curve], side: str) -> tuple[list[Curve], bool]:
    """The fragments of lines at one side, where whole lines stand beyond them; and whether they are this page's own.

    A column of the same page is parted from the next by a narrow gutter, and a facing page by two margins.
    """
    fragments = [curve for curve in curves if side in sides_touched(view, curve)]
    if not fragments:
        return [], False
    sign = 1 if side == "left" else -1

    def inward(curve: Curve) -> list[float]:
        return sorted((sign * curve.left, sign * curve.right))

    reaches, ys = (
        np.array([inward(fragment)[1] for fragment in fragments]),
        np.array([fragment.y for fragment in fragments]),
    )
    height = usual_height(curves)

    def reach_at(y: float) -> float:
        distances = np.abs(ys - y)
        return float(reaches[distances <= distances.min() + _NEARBY * height].max())

    among = [curve for curve in curves if np.abs(ys - curve.y).min() < _FRAGMENT_REACH * height]
    within = [c for c in among if c in fragments or sum(inward(c)) / 2 < reach_at(c.y)]
    beyond = [curve for curve in curves if curve not in within]
    if len(beyond) < _FEWEST_WHOLE:
        return [], False
    fragment_width, line_width = (np.quantile([c.width for c in part], 0.8) for part in (within, beyond))
    clearance = np.quantile([inward(curve)[0] - reach_at(curve.y) for curve in beyond], 0.15) / height
    if clearance > _SPINE:  # the page may have several columns, each hardly wider than a fragment
        line_width = max(line_width, np.ptp([inward(curve) for curve in beyond]) / 2)
    if (
        fragment_width > _WIDEST_FRAGMENT * line_width
        or line_width < _SHORTEST_WHOLE * height
        or clearance < -_MOST_OVERLAP
    ):
        return [], False
    return within, bool(clearance < _WIDEST_GUTTER and len(fragments) > _FEW_FRAGMENTS and _level(fragments))


_INK = 0.5  # of the strip's greatest contrast
_INKED_RIM = 0.1  # of the rim's pixels


def is_cut(view: View, curve: Curve) -> bool:
    """Whether the picture's edge goes through the line's ink. A line may also end just short of it."""
    sides = sides_touched(view, curve)
    if not sides:
        return False
    longer = curve.between(curve.left - 0.3 * curve.height, curve.right + 0.3 * curve.height)
    strip = view.strip(longer).astype(np.float32)  # what lies beyond the edge repeats the last pixels within it
    ink = np.abs(strip - np.median(strip)) > _INK * np.abs(strip - np.median(strip)).max()
    rims = {"left": ink[10:-10, 0], "right": ink[10:-10, -1], "top": ink[0], "bottom": ink[-1]}
    return any(rims[side].mean() > _INKED_RIM for side in sides)


_SHORTEST_CUT = 3  # heights


def cut_off(region: Region) -> bool:
    is_print = region.length > _SHORTEST_CUT and (not region.reading or region.is_legible)
    return is_print and is_cut(region.view, region.curve)


_LEVEL_SLOPE = 0.04  # rise over width


def _level(curves: list[Curve]) -> bool:
    return bool(abs(np.median([(curve.ys[-1] - curve.ys[0]) / curve.width for curve in curves])) < _LEVEL_SLOPE)


def is_among_fragments(region: Region, fragments: list[Region]) -> bool:
    """Whether it stands in the column of a facing page's fragments, as more of them do that are found later."""
    direction = sum(fragment.direction for fragment in fragments)
    starts, ends = ([(fragment.middle[end] / direction).real for fragment in fragments] for end in (0, -1))
    return len(fragments) > _FEW_FRAGMENTS and np.median(starts) < (region.centre / direction).real < np.median(ends)
