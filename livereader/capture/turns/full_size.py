"""A camera that guides by small frames takes a full-size one a moment later, when the page may have moved."""

from dataclasses import replace

from livereader.capture.frames.image_quality import sharpness
from livereader.capture.frames.page_matching import Fingerprint, shared_print
from livereader.capture.turns.last_page import SAME
from livereader.capture.turns.trigger import Shot
from livereader.vision.image.frame import PREVIEW_SIDE
from livereader.vision.image.picture import Picture
from livereader.vision.image.scaling import fitted

_AS_SHARP = 0.7  # of the small frame's sharpness


def enlarged(shot: Shot, full: Picture) -> Shot:
    """Where the full-size frame shows the same print, and about as sharply."""
    small, large = (fitted(picture.pixels(2 * PREVIEW_SIDE), PREVIEW_SIDE) for picture in (shot.picture, full))
    if shot.parts or max(full.size) <= max(shot.picture.size) or sharpness(large) < _AS_SHARP * sharpness(small):
        return shot
    is_same = shared_print(Fingerprint.of(small), Fingerprint.of(large)) >= SAME
    return replace(shot, picture=replace(full, prose=shot.picture.prose), neighbour=None) if is_same else shot
