"""Print too blurred for the detector still shows as rows of ink. Unlike a grain or a weave, they have margins."""

import cv2
import numpy as np

from livereader.capture.frames.image_quality import is_soft
from livereader.vision.geometry.arrays import Colour, Floats, Mask
from livereader.vision.image.scaling import resized

_FINE, _COARSE = 0.9, 3.0  # pixels of the preview: the two blurs between which lines of print lie
_FAINTEST = 0.004  # mean ripple, as a share of the brightness
_ONE_WAY = 0.45  # coherence of the ripple's slopes, from 0 to 1
_NARROWEST = 29  # pixels: more than the ripple that a single edge leaves
_AREA = (0.03, 0.9)  # least and most, of the preview
_MARGIN = 21  # pixels
_BLANK = 0.45  # of the ripple within the rows
_PAPER = (0.015, 0.5)  # the logarithm of the margin's brightness over that of the rows
_SAME_TINT = 0.1  # the logarithm of red over blue
_LEAST_MARGIN = 0.25  # of the way round


def _square(side: int) -> Mask:
    return np.ones((side, side), np.uint8)


def _coherence(ripple: Floats) -> Floats:
    down, across = np.gradient(ripple)
    cap = np.hypot(down, across) + _FAINTEST / 2  # so that one strong edge does not outvote the rest
    xx, yy, xy = (cv2.blur(v / cap**2, (21, 21)) for v in (across * across, down * down, across * down))
    return np.hypot(xx - yy, 2 * xy) / (xx + yy + 1e-6)


def _has_margins(area: Mask, ripple: Floats, light: Floats, tint: Floats) -> bool:
    """Ink only darkens paper, so the blank beside it is of the same colour and a little lighter."""
    inside, ring = area > 0, cv2.dilate(area, _square(_MARGIN)) > area
    weights = area.astype(np.float32)
    reach = cv2.blur(weights, (61, 61))[ring]
    lighter, redder = (v[ring] - cv2.blur(v * weights, (61, 61))[ring] / reach for v in (light, tint))
    is_blank = ripple[ring] < _BLANK * np.median(ripple[inside])
    is_paper = (lighter > _PAPER[0]) & (lighter < _PAPER[1]) & (np.abs(redder) < _SAME_TINT)
    return bool(ring.any() and np.mean(is_blank & is_paper) > _LEAST_MARGIN)


_LONGEST_PITCH = 24  # pixels
_REGULAR = 0.3  # correlation of the rows with themselves, one pitch on


def _is_regular(area: Mask, signed: Floats) -> bool:
    """Lines of print come at even steps, and the streaks in wood do not."""
    x, y, width, height = cv2.boundingRect(area)
    rows = (np.tanh(signed / _FAINTEST) * area)[y : y + height, x : x + width]
    down, across = np.gradient(rows)
    angle = np.angle(np.sum((across + 1j * down) ** 2)) / 2
    shape = height + _LONGEST_PITCH, width + _LONGEST_PITCH
    likeness = np.fft.irfft2(np.abs(np.fft.rfft2(rows, shape)) ** 2, shape)
    steps = np.arange(_LONGEST_PITCH)
    along = likeness[np.rint(steps * np.sin(angle)).astype(int), np.rint(steps * np.cos(angle)).astype(int)]
    return bool(along[along.argmin() :].max() > _REGULAR * along[0])


_DARKEST = 0.47  # the logarithm of brightness by which paper may fall short of the lightest thing in view
_WHITE = 0.15  # the logarithm of red over blue: on so plain a ground, rows need not be evenly spaced


def _areas(pixels: Colour) -> list[Mask]:
    blue, light, red = cv2.split(np.log(cv2.GaussianBlur(pixels.astype(np.float32), (0, 0), _FINE) + 10))
    signed = light - cv2.GaussianBlur(light, (0, 0), _COARSE)
    ripple = cv2.blur(np.abs(signed), (7, 7))
    is_ruled = ((ripple > _FAINTEST) & (_coherence(signed) > _ONE_WAY)).view(np.uint8)
    blocks = cv2.morphologyEx(cv2.medianBlur(is_ruled, 7), cv2.MORPH_OPEN, _square(_NARROWEST))
    _, labels, stats, _ = cv2.connectedComponentsWithStats(blocks)
    shares = stats[1:, cv2.CC_STAT_AREA] / light.size
    areas = [(labels == i + 1).view(np.uint8) for i in np.flatnonzero((shares > _AREA[0]) & (shares < _AREA[1]))]
    tint, darkest = red - blue, np.quantile(light[::4, ::4], 0.97) - _DARKEST
    return [
        area
        for area in areas
        if np.median(light[area > 0]) > darkest
        and _has_margins(area, ripple, light, tint)
        and (abs(tint[area > 0].mean()) < _WHITE or _is_regular(area, signed))
    ]


def ruled_areas(preview: Colour) -> list[Mask]:
    """Each block of rows on paper, the largest first. Large print forms rows only in a smaller picture."""
    coarse = [cv2.resize(area, preview.shape[1::-1]) for area in _areas(resized(preview, 0.5))]
    return sorted(_areas(preview) + coarse, key=lambda area: -np.count_nonzero(area))


def blurred_share(preview: Colour, colour: Colour) -> float:
    """Of the picture: the largest block of rows that is too soft to be read."""
    return next((float(area.mean()) for area in ruled_areas(preview)[:2] if is_soft(colour, area)), 0.0)
