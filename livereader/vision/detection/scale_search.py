"""Choosing the direction and the scale at which the detector sees a page best."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import cv2
import numpy as np

from livereader.vision.detection.detector import Blob, Detector, blobs, curve_through
from livereader.vision.detection.looks import regions_of
from livereader.vision.detection.regions import Finder, Region
from livereader.vision.detection.split_and_merge import (
    apart_at_gaps,
    covered,
    is_merged,
    missed_lines,
    parted,
    stitched,
    with_trails_joined,
)
from livereader.vision.detection.unexplained import stray_letters, unclaimed
from livereader.vision.geometry.arrays import Colour, Floats, Grey, weighted_quantile
from livereader.vision.geometry.curves import Curve, usual_height
from livereader.vision.image.ink import dark_on_light, letters_in, sauvola
from livereader.vision.image.sag import Sag
from livereader.vision.image.skew_and_pitch import SkewAndPitch
from livereader.vision.image.view import View

_PITCH = 14  # pixels from line to line in the detector's view: lines begin to merge below 11
_SIDES = (704, 2400)  # least and most pixels along the view's long side
_SIDE_WITHOUT_PITCH = 960
_ASKEW = 15  # degrees


@dataclass(frozen=True)
class Detection:
    view: View
    angle: float
    pixels: Grey
    curves: list[Curve]
    unsure: list[Curve]  # those of `curves` that only the ink suggests
    unexplained: Callable[[], list[Curve]]  # boxes round what the detector noticed besides, which speech need not await


_NEARLY_SQUARE = 3  # degrees from a quarter turn, within which the view is not turned further


class Look:
    """A view of the page as the detector is given it: levelled, scaled, and with its sag taken out."""

    def __init__(self, grey: Grey, angle: float, scale: float) -> None:
        square = 90 * round(angle / 90)
        self.angle = square if abs(angle - square) <= _NEARLY_SQUARE else angle
        self.view = View.of(grey, self.angle, scale)
        self.pixels = self.view.pixels()
        inked = dark_on_light(self.pixels)
        letters = letters_in(sauvola(inked, 25, 0.1))
        self.letters, self.letter_count = letters.mask, len(letters.boxes)
        self.sag = Sag(self.letters)
        self.flat, self.flat_inked = self.sag.flattened(self.pixels), self.sag.flattened(inked)

    def share_of_side(self, length: float) -> float:
        """Of the picture's long side, for a length in the view."""
        return length / self.view.scale / max(self.view.picture.shape)

    def seen_by(self, detector: Detector, rows: int | None = None) -> "Response":
        probabilities = detector.probabilities(self.flat[:rows])
        return Response(self, probabilities, list(blobs(probabilities)))


@dataclass(frozen=True)
class Response:
    """The detector's response to a look."""

    look: Look
    probabilities: Floats
    blobs: list[Blob]

    def regions(self, colour: Colour) -> list[Region]:
        """Each blob by itself, whichever way it runs, to be read from this copy of the picture."""
        view = self.look.view
        found = list(blobs(self.look.sag.unflattened(self.probabilities, view.size)))
        over_colour = View(colour, view.matrix * (len(colour) / len(view.picture)), view.size)
        return regions_of(found, over_colour, self.look.pixels, Finder.FIRST)


_LEAST_ELONGATION = 0.75  # by second moments: 0 for a round blob, 1 for a thin line


def _direction(found: list[Blob]) -> float:
    """Degrees clockwise from level in which most of the long blobs run."""
    votes = []
    for _, _, weights in found:
        moments = cv2.moments(weights)
        along = complex(moments["mu20"] - moments["mu02"], 2 * moments["mu11"])
        if abs(along) > _LEAST_ELONGATION * (moments["mu20"] + moments["mu02"]):
            votes.append(along / abs(along) * np.sqrt(abs(along) / moments["m00"]))
    return float(np.degrees(np.angle(sum(votes)) / 2)) if votes else 0.0


_FINE_SHARE = 0.15  # of the blobs' total width: the finest print, whose core is judged
_THINNEST_CORE = 3.2  # pixels
_MOST_MERGED = 0.08  # of the blobs' total width


def _too_fine(found: list[Blob]) -> bool:
    """Whether a good part of the print is so small in this view that its lines merge or break up."""
    widths = np.array([weights.shape[1] for _, _, weights in found])
    cores = np.array([np.count_nonzero(weights) for _, _, weights in found]) / widths
    merged = sum(weights.shape[1] for _, _, weights in found if is_merged(weights))
    return weighted_quantile(cores, widths, _FINE_SHARE) < _THINNEST_CORE or merged > _MOST_MERGED * widths.sum()


def first_scale(grey: Grey, skew_and_pitch: SkewAndPitch) -> float:
    long_side = max(grey.shape)
    wanted = long_side * _PITCH / skew_and_pitch.pitch if skew_and_pitch.pitch else _SIDE_WITHOUT_PITCH
    return min(2.0, float(np.clip(wanted, *_SIDES)) / long_side)


def _unexplained(response: Response, curves: list[Curve]) -> list[Curve]:
    if not curves:
        return []
    look, claimed = response.look, covered(curves, response.probabilities.shape)
    strays = stray_letters(look.sag.flattened(look.letters), claimed, usual_height(curves))
    return [*map(look.sag.restored, unclaimed(response.probabilities, claimed) + strays)]


def _detection(response: Response, rows: int | None = None) -> Detection:
    look = response.look
    flat = look.flat_inked[:rows]
    ink = sauvola(flat, 25, 0.1)
    level = with_trails_joined([blob for blob in response.blobs if not _runs_down(blob[2])], response.probabilities)
    curves = stitched([line for blob in level for line in parted(blob, curve_through(*blob), ink)], flat)
    curves = [piece for curve in curves for piece in apart_at_gaps(curve, flat)]
    missed = missed_lines(curves, ink)
    sure, unsure = ([*map(look.sag.restored, part)] for part in (curves, missed))
    pixels = look.pixels if rows is None else look.pixels[: look.sag.rows_within(rows)]
    return Detection(
        look.view, look.angle, pixels, sure + unsure, unsure, partial(_unexplained, response, curves + missed)
    )


_PROSE_LINE = 30  # cores: about 28 letters
_PROSE_LINES = 8
_PROSE_SHARE = 0.5  # of all the blobs' length
_FILLED = 0.2  # of the view, by the blobs: fewer lines then leave no room for other print
_SHORT_PROSE_LINES, _SHORT_PROSE_SHARE = 4, 0.85


def is_prose(seen: list[Blob], area: int) -> bool:
    """Whether most of the print stands in long lines, as running text does."""
    sides = np.array([max(weights.shape) for _, _, weights in seen], float)
    lengths = sides**2 / np.array([np.count_nonzero(weights) for _, _, weights in seen])
    long = lengths[lengths > _PROSE_LINE]
    share = _PROSE_SHARE if len(long) >= _PROSE_LINES else _SHORT_PROSE_SHARE
    covered = sum(weights.size for _, _, weights in seen) / area
    is_enough = len(long) >= _SHORT_PROSE_LINES or covered > _FILLED
    return bool(is_enough and long.sum() > share * lengths.sum())


def find_top_lines(detector: Detector, look: Look, rows: int) -> Detection:
    return _detection(look.seen_by(detector, rows), rows)


_ZOOM = 1.6  # times larger at each further look
_ZOOM_BELOW = 1.3  # pixels of the view for each of the picture


def find_lines(detector: Detector, response: Response) -> Detection:
    """The lines of a response, or of another where it shows that the look's angle or scale was wrong."""
    look = response.look
    if abs(turn := _direction(response.blobs)) > _ASKEW:
        look = Look(look.view.picture, look.angle + turn, look.view.scale)
        response = look.seen_by(detector)
    while response.blobs and _too_fine(response.blobs):
        if max(look.view.size) * _ZOOM > _SIDES[1] or look.view.scale >= _ZOOM_BELOW:
            break
        look = Look(look.view.picture, look.angle, look.view.scale * _ZOOM)
        response = look.seen_by(detector)
    return _detection(response)


_UPRIGHT_RATIO = 2.5  # least height over width
_UPRIGHT_HEIGHT = 2  # line pitches, at least


def _runs_down(weights: Floats) -> bool:
    return weights.shape[0] > _UPRIGHT_RATIO * weights.shape[1] and weights.shape[0] > _UPRIGHT_HEIGHT * _PITCH
