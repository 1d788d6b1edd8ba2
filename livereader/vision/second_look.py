"""The second look: what one grey look at one scale leaves unexplained is sought in colour, smaller and larger."""

from functools import cached_property

import numpy as np

from livereader.vision.detection.detector import Detector, blobs
from livereader.vision.detection.looks import regions_in, regions_of
from livereader.vision.detection.regions import RUNNING_LINE, Finder, Region
from livereader.vision.detection.unexplained import colour_only, sign_at, unclaimed
from livereader.vision.geometry.arrays import Colour, Floats, weighted_quantile
from livereader.vision.image.picture import Picture
from livereader.vision.image.view import View
from livereader.vision.recognition.best_regions import BestRegions, is_well_read
from livereader.vision.recognition.refinement import refine

COLOUR_SIDE = 2000  # pixels: a JPEG is decoded at the smallest size that has this many
_HUE_SIDE = 640  # pixels along the long side: enough to notice print that only its colour shows

# Pixels along the long side of a view of the whole picture.
_COLOUR_LOOK, _SMALL_LOOK = 960, 288
_GOOD_HEIGHT = 20  # pixels: of a line in the detector's view, at which even a lone figure is found
_FINE = 12  # pixels of a line's height in that view, below which a bad reading may be the detector's fault
_FINE_LOOK, _LARGEST_LOOK, _CLOSE_UP = 1_700_000, 1_250_000, 300_000  # pixels
_FINEST_PITCH, _FEWEST_LINES = 7, 12  # pixels in the colour look, and regions
_CLOSE_UPS = 3
_NEAR = 0.12  # of the picture's width
_WORTHWHILE_ZOOM = 1.25
_MOST_ENLARGED = 2.5  # pixels of the view for each of the picture


def _whole(colour: Colour, side: int) -> View:
    return View.of(colour, 0, min(_MOST_ENLARGED, side / max(colour.shape)))


def close_view(colour: Colour, regions: list[Region], most_pixels: int) -> View:
    """Just the part that holds these regions, levelled, at a scale that suits their smaller print."""
    lengths, width = np.array([region.length for region in regions]), colour.shape[1]
    angle = float(np.degrees(np.angle(sum(r.direction**4 * r.length**2 for r in regions)) / 4))
    angle += 90 * (sum((r.direction / np.exp(1j * np.radians(angle))) ** 2 * r.length**2 for r in regions).real < 0)
    height = weighted_quantile(np.array([region.height for region in regions]), lengths, 0.3) * width
    level = View.of(colour, angle, 1.0)
    points = np.concatenate([region.middle[[0, -1]] for region in regions]) * width
    xs, ys = level.in_view(points.real, points.imag)
    margin = 3 * height + 0.06 * max(np.ptp(xs), np.ptp(ys))
    box = np.array([xs.min() - margin, ys.min() - margin, xs.max() + margin, ys.max() + margin])
    box = box.clip(0, level.size * 2)
    area = max(1.0, float(np.prod(box[2:] - box[:2])))  # a false sign may lie wholly beyond the picture's edge
    scale = min(_GOOD_HEIGHT / height, _MOST_ENLARGED, float(np.sqrt(most_pixels / area)))
    return View.of(colour, angle, scale).cropped(*(box * scale))


def _clusters(signs: list[Region]) -> list[list[Region]]:
    """Those that fit one close-up together, the group that holds the most print first."""
    clusters = []
    while signs:
        centres, lengths = np.array([sign.centre for sign in signs]), np.array([sign.length for sign in signs])
        is_near = np.abs(centres[:, None] - centres) < _NEAR
        chosen = is_near[np.argmax(is_near @ lengths)]
        clusters.append([sign for sign, is_in in zip(signs, chosen, strict=True) if is_in])
        signs = [sign for sign, is_in in zip(signs, chosen, strict=True) if not is_in]
    return clusters


class SecondLook:
    """Nothing is decoded or detected until it is asked for, so a plain page pays nothing."""

    def __init__(self, picture: Picture, detector: Detector) -> None:
        self._picture, self._detector = picture, detector

    @cached_property
    def colour(self) -> Colour:
        return self._picture.colour(COLOUR_SIDE)

    @cached_property
    def _colour_look(self) -> tuple[View, Colour, Floats]:
        view = _whole(self.colour, _COLOUR_LOOK)
        pixels = view.pixels()
        return view, pixels, self._detector.probabilities(pixels)

    @cached_property
    def coloured(self) -> list[Region]:
        """What the colour look finds."""
        view, pixels, probabilities = self._colour_look
        return regions_of(list(blobs(probabilities)), view, pixels, Finder.COLOUR)

    def shows_no_prose(self, pitch: float) -> bool:
        """Of print whose lines are this share of the picture's long side apart, which must be enough to see them."""
        if pitch * _COLOUR_LOOK < _FINEST_PITCH:
            return False
        lengths = np.array([region.length for region in self.coloured])
        return len(lengths) >= _FEWEST_LINES and lengths[lengths > RUNNING_LINE].sum() < lengths.sum() / 2

    def _close_ups(self, signs: list[Region], best: BestRegions, finder: Finder, least_scale: float = 0) -> None:
        for cluster in _clusters(signs)[:_CLOSE_UPS]:
            if (view := close_view(self.colour, cluster, _CLOSE_UP)).scale > least_scale:
                best.offer(regions_in(self._detector, view, finder))

    def all_regions(self, first: list[Region], best: BestRegions) -> list[Region]:
        """Of scattered print. The look that is likely to be best is read first, and spares the rest."""
        whole, _, probabilities = self._colour_look
        seen, scale = self.coloured + first, whole.scale
        if seen and (large := close_view(self.colour, seen, _LARGEST_LOOK)).scale > _WORTHWHILE_ZOOM * scale:
            best.offer(regions_in(self._detector, large, Finder.LARGE))
            scale = large.scale
        best.offer(self.coloured)
        best.offer(first)
        best.offer(regions_in(self._detector, _whole(self.colour, _SMALL_LOOK), Finder.SMALL))
        faint = [sign_at(whole, box) for box in unclaimed(probabilities, np.zeros(probabilities.shape, np.uint8))]
        signs = [sign for sign in faint if not any(region.covers(sign).any() for region in best.kept)]
        signs += [region for region in best.kept if not is_well_read(region) and region.height * whole.size[0] < _FINE]
        self._close_ups(signs, best, Finder.CLOSE_UP, _WORTHWHILE_ZOOM * scale)
        refine(best)
        return best.kept

    def further_regions(self, signs: list[Region], best: BestRegions) -> list[Region]:
        """Of a page of prose: at these signs of print beyond its lines, and where only colour shows some."""
        self._close_ups(signs + colour_only(self._picture.colour(_HUE_SIDE)), best, Finder.CLOSE_UP)
        return best.distinct()

    def fine_print(self, best: BestRegions) -> list[Region]:
        """Of a large picture: print so small that the colour look gave no sign of it, such as a notice in a window."""
        view = View.of(self.colour, 0, min(1.0, float(np.sqrt(_FINE_LOOK / np.prod(self.colour.shape[:2])))))
        if max(view.size) < 1.4 * _COLOUR_LOOK:
            return []
        found = [part for region in regions_in(self._detector, view, Finder.FINE) for part in best.ungiven(region)]
        self._close_ups(found, best, Finder.FINE)
        best.offer(found)
        refine(best)
        return best.distinct()
