"""Signs of print that the first look at a page of prose leaves unexplained. A plain page has none."""

import cv2
import numpy as np

from livereader.vision.detection.regions import Region
from livereader.vision.geometry.arrays import Colour, Floats, Grey, Mask, runs
from livereader.vision.geometry.curves import Curve
from livereader.vision.image.colour import plain_grey
from livereader.vision.image.view import View

_WEAK = 0.08  # the detector's probability, from which it has at least noticed something
_LEAST_AREA = 25  # pixels: about two small letters' cores
_LEAST_COLOUR_EDGE = 14  # levels of 255
_MARGIN = 2.4  # times as high as its core
_TALL = 2  # times its width


def _boxes(marks: Mask) -> list[Curve]:
    stats = cv2.connectedComponentsWithStats(marks)[2][1:].tolist()
    return [
        Curve(np.array([x, x + width], float), np.full(2, y + height / 2), np.full(2, float(height)))
        for x, y, width, height, area in stats
        if area >= _LEAST_AREA
    ]


def sign_at(view: View, box: Curve) -> Region:
    """A box as a line of print that runs its longer way."""
    if box.height < _TALL * box.width:
        return Region(view, Curve(box.xs, box.ys, box.heights * _MARGIN))
    turned = View(view.picture, view.matrix @ np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]]), view.size)
    xs = box.y + np.array([-0.5, 0.5]) * box.height
    return Region(turned, Curve(xs, np.full(2, -box.xs.mean()), np.full(2, box.width * _MARGIN)))


def unclaimed(probabilities: Floats, claimed: Mask) -> list[Curve]:
    """Boxes round the detector's response outside every line: weak, or running up and down."""
    return _boxes(((probabilities > _WEAK) & (claimed == 0)).view(np.uint8))


_MARGIN_REACH = 7  # line heights round the text, which is likely to be paper
_FEWEST_MARKS, _THICKEST, _SHORTEST = 5, 1.6, 3  # a count, and line heights


def stray_letters(letters: Mask, claimed: Mask, height: float) -> list[Curve]:
    """Boxes round rows of letter-like marks in a page's margins, to which the detector gave no response at all."""
    x, y, width, tall = cv2.boundingRect(claimed)
    reach, near = int(_MARGIN_REACH * height), np.zeros_like(letters)
    window = np.s_[max(0, y - reach) : y + tall + reach, max(0, x - reach) : x + width + reach]
    near[window] = letters[window] & (1 - cv2.dilate(claimed, np.ones((5, 5), np.uint8))[window])
    count, labels, stats, _ = cv2.connectedComponentsWithStats(cv2.dilate(near, np.ones((int(0.6 * height) | 1,) * 2)))
    middles = cv2.connectedComponentsWithStats(near)[3][1:].astype(int)
    marks = np.bincount(labels[middles[:, 1], middles[:, 0]], minlength=count)
    short, long = np.sort(stats[:, 2:4], axis=1).T / height
    is_row = (marks >= _FEWEST_MARKS) & (short < _THICKEST) & (long > _SHORTEST) & (marks > long)
    rows = (is_row.take(labels) & (labels > 0)).view(np.uint8)
    return _boxes(cv2.erode(rows, np.ones((int(0.7 * height) | 1,) * 2)))


_BUSIER = 1.4  # times the unevenness of the ground above and below
_FAINT = 0.15, 2  # levels of 255 from pixel to pixel; the detector finds stronger print by itself


def faint_strokes(strip: Grey | Colour) -> tuple[float, float]:
    """The shares between which a strip is faintly busy along its middle alone, as dim print is."""
    height, width = strip.shape[:2]
    steps = np.abs(np.diff(cv2.GaussianBlur(plain_grey(strip).astype(np.float32), (0, 0), height / 24), axis=1))
    above, middle, below = (
        cv2.blur(rows.mean(axis=0)[None], (height, 1))[0] for rows in np.split(steps, [height // 8, -height // 8])
    )
    busy = runs((middle > _BUSIER * np.maximum(above, below)) & (middle > _FAINT[0]) & (middle < _FAINT[1]))
    start, end = max(busy.tolist(), key=lambda run: run[1] - run[0], default=(0, 0))
    return start / width, end / width


def colour_only(colour: Colour) -> list[Region]:
    """Boxes round fine detail that is stronger in hue than in brightness."""
    light, *hues = (
        cv2.morphologyEx(plane, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8))
        for plane in cv2.split(cv2.cvtColor(colour, cv2.COLOR_BGR2YCrCb))
    )
    hue = np.maximum(*hues)
    edges: Mask = ((hue > _LEAST_COLOUR_EDGE) & (hue > 1.5 * cv2.dilate(light, np.ones((3, 3))))).view(np.uint8)
    dense = cv2.morphologyEx(cv2.morphologyEx(edges, cv2.MORPH_CLOSE, np.ones((5, 5))), cv2.MORPH_OPEN, np.ones((7, 7)))
    return [sign_at(View.of(colour, 0, 1.0), box) for box in _boxes(dense)]
