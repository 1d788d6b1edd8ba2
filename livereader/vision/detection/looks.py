"""One look of the detector at a picture in colour, at a chosen scale, for print that runs in any direction."""

from collections.abc import Iterator

import cv2
import numpy as np

from livereader.vision.detection.detector import Blob, Detector, blobs, curve_through
from livereader.vision.detection.regions import Finder, Region
from livereader.vision.detection.split_and_merge import apart_at_gaps, parted
from livereader.vision.geometry.arrays import Colour, Floats, Grey
from livereader.vision.image.colour import equalised, strongest_grey
from livereader.vision.image.ink import dark_on_light, sauvola
from livereader.vision.image.view import View

_LEAST_ELONGATION = (
    0.72  # by second moments: from here a blob, about 2.5 times as long as it is thick, shows its direction
)
_FIGURE_ELONGATION = 0.9  # by second moments: as slim as a single figure, which stands upright in its line


def _axis(weights: Floats) -> tuple[complex, float]:
    """The direction in which a blob runs, either way, and how elongated it is from 0 to 1."""
    moments = cv2.moments(weights)
    along = complex(moments["mu20"] - moments["mu02"], 2 * moments["mu11"])
    return complex(np.exp(0.5j * np.angle(along))), abs(along) / (moments["mu20"] + moments["mu02"] + 1e-6)


def _directions(found: list[Blob]) -> list[complex]:
    """A short blob runs as the long ones near it do, and as the view does where there are none."""
    axes, elongations = (np.array(values) for values in zip(*(_axis(weights) for _, _, weights in found), strict=True))
    centres = np.array([complex(x + weights.shape[1] / 2, y + len(weights) / 2) for x, y, weights in found])
    sizes = np.array([max(weights.shape) for _, _, weights in found], float)
    votes = axes**2 * (elongations > _FIGURE_ELONGATION) * sizes
    nearness = 1 / (1 + np.abs(centres[:, None] - centres) / sizes[:, None]) ** 2
    np.fill_diagonal(nearness, 0)
    around = np.exp(0.5j * np.angle(nearness @ votes + 0.02 * sizes))
    is_along = np.abs((axes / around).real) > 0.85
    is_sure = (elongations > _FIGURE_ELONGATION + 0.04) | ((elongations > _LEAST_ELONGATION) & is_along)
    own = np.where(
        is_along & (elongations < _FIGURE_ELONGATION), (axes * np.sign((axes / around).real) + around) / 2, axes
    )
    return np.where(is_sure, own / np.abs(own), around).tolist()


def _regions(blob: Blob, direction: complex, view: View, pixels: Grey | Colour, finder: Finder) -> Iterator[Region]:
    left, top, weights = blob
    turn = np.array([[direction.real, -direction.imag], [direction.imag, direction.real]])
    points = np.argwhere(weights)[:, ::-1] @ turn
    margin = 2 + 0.9 * min(np.ptp(points, axis=0))
    start, size = points.min(axis=0) - margin, tuple(np.ceil(np.ptp(points, axis=0) + 2 * margin).astype(int).tolist())
    to_blob = np.column_stack([turn, turn @ start])
    to_view = to_blob + np.array([[0, 0, left], [0, 0, top]])
    how = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    level = cv2.warpAffine(weights, to_blob, size, flags=how)
    level[level < 0.3] = 0
    if np.count_nonzero(level.any(axis=0)) < 2:
        return
    grey = dark_on_light(
        strongest_grey(cv2.warpAffine(pixels, to_view, size, flags=how, borderMode=cv2.BORDER_REPLICATE))
    )
    own = View(view.picture, view.matrix @ np.vstack([to_view, (0, 0, 1)]), (size[0], size[1]))
    certainty = float(weights[weights > 0].mean())
    for line in parted((0, 0, level), curve_through(0, 0, level), sauvola(grey, 25, 0.1)):
        yield from (Region(own, piece, finder, certainty) for piece in apart_at_gaps(line, grey))


def regions_of(found: list[Blob], view: View, pixels: Grey | Colour, finder: Finder) -> list[Region]:
    """Which way up each one is has not been decided."""
    directions = _directions(found) if found else []
    return [r for blob, way in zip(found, directions, strict=True) for r in _regions(blob, way, view, pixels, finder)]


def regions_in(detector: Detector, view: View, finder: Finder) -> list[Region]:
    pixels = equalised(view.pixels()) if finder is Finder.LARGE else view.pixels()
    return regions_of(list(blobs(detector.probabilities(pixels))), view, pixels, finder)
