"""The ink mask: Sauvola's threshold, then a filter that keeps what is shaped like print."""

from dataclasses import dataclass

import cv2
import numpy as np

from livereader.vision.geometry.arrays import Floats, Grey, Mask, weighted_quantile

_FAINT = 0.15  # of the print's contrast; what shows through from the other side has about 0.1


def sauvola(grey: Grey, window: int, k: float) -> Mask:
    """Ink is what lies below m(1 + k(s/128 - 1)). Running sums make the window's size cost nothing."""
    size, reach = (window, window), window // 2
    mean: Floats = cv2.boxFilter(grey, cv2.CV_32F, size, normalize=False, borderType=cv2.BORDER_CONSTANT)
    limit: Floats = cv2.sqrBoxFilter(grey, cv2.CV_32F, size, normalize=False, borderType=cv2.BORDER_CONSTANT)
    rows, columns = (
        (np.minimum(np.arange(side), reach) + np.minimum(np.arange(side), reach)[::-1] + 1).astype(np.float32)
        for side in grey.shape
    )
    counts = rows[:, None] * columns
    mean /= counts
    limit /= counts
    # In place, since new arrays of this size cost more than the arithmetic.
    limit -= np.square(mean, out=counts)
    np.sqrt(np.abs(limit, out=limit), out=limit)
    limit *= k / 128
    limit += 1 - k
    limit *= mean
    return (grey < limit).view(np.uint8)


def fitted_k(grey: Grey) -> float:
    """Sauvola's k for this picture: stained paper needs a large one, and faint print bears only a small one."""
    sample = np.ascontiguousarray(grey[::3, ::3])
    threshold = cv2.threshold(sample, 0, 1, cv2.THRESH_OTSU)[0]
    dark, light = sample[sample <= threshold], sample[sample > threshold]
    if not dark.size or not light.size:
        return 0.2
    contrast, stains = 1 - dark.mean() / light.mean(), light.std() / light.mean()
    return float(np.clip(min(0.04 + 3 * stains, 0.6 * contrast), 0.06, 0.3))


_LIGHTER = 0.15  # of the whole picture's skewness, with the opposite sign


def dark_on_light(grey: Grey) -> Grey:
    """Invert the parts whose fine detail is lighter than its surround, as white print on black is."""
    detail = cv2.subtract(grey, cv2.blur(grey, (15, 15)), dtype=cv2.CV_32F)[::2, ::2]
    coarse = (detail.shape[1] // 8 + 1, detail.shape[0] // 8 + 1)
    skew = cv2.resize(detail * detail * detail, coarse, interpolation=cv2.INTER_AREA)
    lighter = cv2.GaussianBlur(skew, (0, 0), 2.5) > -_LIGHTER * skew.mean()
    if not lighter.any():
        return grey
    lighter = cv2.resize(lighter.view(np.uint8), grey.shape[::-1], interpolation=cv2.INTER_NEAREST)
    return grey ^ (lighter * np.uint8(255))


@dataclass(frozen=True)
class Letters:
    """The marks that pass the component filter."""

    mask: Mask
    boxes: Floats  # x, y, width, height of each
    size: float  # pixels: the usual shorter side


_LEAST_AREA = 6  # pixels
_LEAST_THICKNESS = 2  # pixels
_LEAST_FILL = 0.12  # of the mark's box
_FEWEST_ACROSS = 4  # marks of this length that would fit along the picture
_MOST_ELONGATION = 14  # longer side over shorter
_MOST_THICKNESS = 4  # letter sizes
_LEAST_LENGTH = 0.6  # letter sizes


def letters_in(ink: Mask) -> Letters:
    """Drop marks that touch the border, are tiny, sparse or huge, or are far from the usual size."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink, connectivity=8)
    x, y, width, height, area = stats.T
    short, long = np.minimum(width, height), np.maximum(width, height)
    keep = (x > 0) & (y > 0) & (x + width < ink.shape[1]) & (y + height < ink.shape[0])
    keep &= (
        (area >= _LEAST_AREA)
        & (short >= _LEAST_THICKNESS)
        & (area > _LEAST_FILL * width * height)
        & (long < max(ink.shape) / _FEWEST_ACROSS)
    )
    keep &= long < _MOST_ELONGATION * short
    keep[0] = False
    size = weighted_quantile(short[keep], long[keep]) if keep.any() else 0.0
    keep &= (short < _MOST_THICKNESS * size) & (long > _LEAST_LENGTH * size)
    return Letters(keep.astype(np.uint8).take(labels), stats[keep, :4], size)


_LEAST_SHOW_THROUGH = 0.02  # of the strip's pixels


def without_show_through(strip: Grey) -> Grey | None:
    """The strip with its paper darkened to the shade of what shows through it, or None where nothing does."""
    darkest = np.quantile(strip, 0.03)
    paper = cv2.blur(np.quantile(strip, 0.9, axis=0)[None], (len(strip), 1))
    depth = (paper - strip) / np.maximum(paper - darkest, 1)
    is_clear_of_print = cv2.dilate((depth > 2 * _FAINT).view(np.uint8), np.ones((7, 7), np.uint8)) == 0
    if np.mean(is_clear_of_print & (depth > _FAINT / 2)) < _LEAST_SHOW_THROUGH:
        return None
    return np.minimum(strip, paper - _FAINT * (paper - darkest)).astype(np.uint8)


_LEAST_STROKES = 2.0  # levels of 255 from pixel to pixel, on average
_QUIETER = 1.8  # times the paper's unevenness above and below


def has_strokes(strip: Grey) -> bool:
    """Whether a strip is busy along its middle and quiet above and below, as print is and a texture is not."""
    busy = np.abs(np.diff(cv2.blur(strip, (3, 3)).astype(np.float32), axis=1)).mean(axis=1)
    quarter = len(busy) // 4
    middle = busy[quarter:-quarter].mean()
    return bool(middle > max(_LEAST_STROKES, _QUIETER * max(busy[:quarter].min(), busy[-quarter:].min())))
