"""Ways to redraw a strip's shades, each for one kind of print that the recogniser reads badly."""

import cv2
import numpy as np

from livereader.vision.geometry.arrays import Colour, Grey
from livereader.vision.image.colour import strongest_grey
from livereader.vision.image.ink import without_show_through


def in_colour(strip: Grey | Colour) -> Grey | Colour:
    return strip


def softened(strip: Grey | Colour) -> Grey:
    """Without grain, or the ragged edges of a fax or a till's print."""
    return strongest_grey(cv2.GaussianBlur(strip, (0, 0), len(strip) / 40))


def green(strip: Grey | Colour) -> Grey:
    """A lit display may burn out the other channels."""
    return strongest_grey(strip if strip.ndim == 2 else strip[:, :, [1, 1, 1]])


def cleaned(strip: Grey | Colour) -> Grey:
    """Without what shows through from the other side."""
    grey = strongest_grey(strip)
    clean = without_show_through(grey)
    return grey if clean is None else clean


def closed_up(strip: Grey | Colour) -> Grey:
    """Dots run together into strokes, as a dot-matrix date's do for someone who squints."""
    grey = strongest_grey(strip)
    low, middle, high = np.quantile(grey, (0.02, 0.5, 0.98))
    dark = 255 - grey if high - middle > middle - low else grey
    thick = cv2.erode(dark, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (3, 3)))
    return cv2.normalize(cv2.GaussianBlur(thick, (0, 0), len(grey) / 36), thick, 30, 230, cv2.NORM_MINMAX)


_EVEN_CONTRAST = 45  # levels of 255: the mean distance from the ground's shade


def evened(strip: Grey | Colour) -> Grey:
    """With the same contrast all along it: for dark print on a dark band, light on light, and dim beside bright."""
    grey = cv2.GaussianBlur(strongest_grey(strip).astype(np.float32), (0, 0), 1)
    middle, window = np.s_[len(grey) // 5 + 1 : -len(grey) // 5], (len(grey), 1)  # a band's edges would outweigh it
    detail = grey - cv2.blur(grey[middle].mean(axis=0)[None], window)
    contrast = cv2.blur(np.abs(detail[middle]).mean(axis=0)[None], window)
    return np.clip(128 + _EVEN_CONTRAST * detail / (contrast + 1), 0, 255).astype(np.uint8)
