"""Retake advice: how to take a photograph again, where its reading shows that it fell short."""

from collections.abc import Sequence
from statistics import fmean

import numpy as np

from livereader.capture.frames.image_quality import is_blurred
from livereader.document import Kind, Line
from livereader.vision.image.picture import Picture
from livereader.vision.image.scaling import fitted

_DIM = 70  # the brightness, of 255, of the brightest hundredth of the picture
_SURE = 0.98  # the recogniser's mean confidence in the words
_SIDE = 1000  # pixels, at which the photograph is judged
_WIDEST_EDGE = 6  # pixels at that size


def retake_advice(picture: Picture, lines: Sequence[Line]) -> str:
    """Empty where nothing would help."""
    kinds, confidences = {line.kind for line in lines}, [word.confidence for line in lines for word in line.words]
    advice = ["The text is cut off. Hold the phone farther from the page, and take it again."] * (Kind.CUT_OFF in kinds)
    grey = fitted(picture.pixels(_SIDE), _SIDE)
    is_poor = Kind.UNREADABLE in kinds or not confidences or fmean(confidences) < _SURE
    if np.quantile(grey, 0.99) < _DIM:
        advice.append("The photograph is dark. Switch on a light, and take it again.")
    elif is_poor and is_blurred(grey, _WIDEST_EDGE):
        advice.append("The photograph is blurred. Rest your elbows on the table, and take it again.")
    return " ".join(advice)
